import { FileUp } from 'lucide-react';
import { useLayoutEffect, useState, type ReactNode } from 'react';
import { api } from '../state/app.js';
import { open } from '../state/opening.js';
import { t } from '../texts/translate.js';
import { Medallion } from '../widgets/tone.js';

/** Makes the whole window a drop target, and says so while files are over it. */
export function DropOverlay(): ReactNode {
  const [over, setOver] = useState(false);
  useLayoutEffect(() => {
    const listening = new AbortController();
    const onFiles = (type: 'dragover' | 'dragleave' | 'drop', handle: (event: DragEvent) => void): void =>
      window.addEventListener(type, (event) => event.dataTransfer?.types.includes('Files') && handle(event), listening);
    onFiles('dragover', (event) => {
      event.preventDefault();
      setOver(true);
    });
    onFiles('dragleave', (event) => setOver(event.relatedTarget !== null));
    onFiles('drop', (event) => {
      event.preventDefault();
      setOver(false);
      void open(api.drop([...(event.dataTransfer?.files ?? [])]));
    });
    // The start-up benchmark waits for this mark.
    performance.mark('ready');
    return () => listening.abort();
  }, []);

  return (
    over && (
      <div className="drop-overlay placeholder" aria-hidden>
        <Medallion tone="info" icon={FileUp} />
        <h2>{t('frame.drop-now')}</h2>
      </div>
    )
  );
}
