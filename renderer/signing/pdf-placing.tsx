/** Joins the preview of the PDF that is shown to the choice of a place for its signature. */
import { useCallback, useRef, useState } from 'react';
import type { FileInfo, PdfLayout, Placement } from '../../main/ipc/contract.js';
import type { PdfView } from '../preview/pdf-preview.js';
import { api } from '../state/app.js';
import { passwordOf, type SignedEntry, type UnsignedEntry } from '../state/entries.js';
import { useOutcome } from '../state/outcome.js';
import { replace } from '../state/workspace.js';
import type { Choices } from './choices.js';
import { PageOverlay, type Placing } from './page-overlay.js';

interface Props {
  readonly entry: UnsignedEntry | SignedEntry;
  readonly file: FileInfo;
  /** The file's signature is to go inside it. */
  readonly active: boolean;
  readonly choices: Choices;
  onChoose(choices: Choices): void;
}

/** `placing` is undefined until the PDF could be read; the plan tells why it cannot. */
export function usePdfPlacing(props: Props): { view: PdfView; placing: Placing | undefined } {
  const { entry, file, active, choices, onChoose } = props;
  const password = passwordOf(entry, file.id);
  const layout = useOutcome<PdfLayout | undefined>(
    useCallback(async () => (active ? api.pdfLayout(file.id, password) : undefined), [active, file.id, password]),
  )?.value;
  const [goTo, setGoTo] = useState<{ file: FileInfo; index: number }>();
  const focusWanted = useRef(false);

  const placing: Placing | undefined = layout && {
    layout,
    placement: choices.placements[file.id] ?? {},
    place: (placement: Placement) =>
      onChoose({ ...choices, placements: { ...choices.placements, [file.id]: placement } }),
    showPage(page, focusBox) {
      focusWanted.current = focusBox;
      setGoTo({ file, index: page - 1 });
    },
    takeFocus() {
      const wanted = focusWanted.current;
      focusWanted.current = false;
      return wanted;
    },
  };
  const onPassword = (typed: string): void => {
    if (entry.kind === 'unsigned')
      replace(entry.id, [{ ...entry, passwords: { ...entry.passwords, [file.id]: typed } }]);
  };
  const overlay: PdfView['overlay'] = placing && ((page) => <PageOverlay number={page} placing={placing} />);
  return { view: { password, onPassword, overlay, goTo: goTo?.file === file ? goTo : undefined }, placing };
}
