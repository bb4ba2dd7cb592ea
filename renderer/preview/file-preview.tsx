import { EyeOff } from 'lucide-react';
import { useCallback, type ReactNode } from 'react';
import type { FileInfo } from '../../main/ipc/contract.js';
import { isPdf } from '../state/entries.js';
import { useOutcome } from '../state/outcome.js';
import { errorText, t } from '../texts/translate.js';
import { Busy, Placeholder } from '../widgets/placeholder.js';
import { PdfPreview, type PdfView } from './pdf-preview.js';
import { readFile } from './read-file.js';
import { Scroller } from './scroller.js';
import { openText } from './text-document.js';
import { TextPreview } from './text-preview.js';

const MB = 1024 * 1024;
const LARGEST_PREVIEW = 256 * MB;
const LARGEST_OUTLINE = 32 * MB;

function none(title: string, detail = t('preview.elsewhere')): ReactNode {
  return <Placeholder icon={EyeOff} title={title} detail={detail} />;
}

async function imagePreview(file: FileInfo, signal: AbortSignal): Promise<ReactNode> {
  const image = new Image();
  image.src = URL.createObjectURL(new Blob([await readFile(file, signal)], { type: file.mediaType }));
  signal.addEventListener('abort', () => URL.revokeObjectURL(image.src));
  try {
    await image.decode();
  } catch {
    return none(t('preview.none'));
  }
  return (
    <Scroller className="pages" count={1} blockHeight={image.height}>
      {() => (
        <figure>
          <img src={image.src} alt={t('preview.image', { name: file.name })} draggable={false} />
        </figure>
      )}
    </Scroller>
  );
}

async function prepare(file: FileInfo, signal: AbortSignal): Promise<ReactNode> {
  const xml = file.kind === 'xml' || (file.kind === 'signed' && file.mediaType.endsWith('xml'));
  if (file.size === 0) return none(t('preview.empty'), t('preview.empty-why'));
  if (file.size > LARGEST_PREVIEW) return none(t('preview.too-large'));
  if (file.kind === 'image') return imagePreview(file, signal);
  if (!xml && file.kind !== 'text') return none(t('preview.none'));
  const outline = xml && file.size <= LARGEST_OUTLINE;
  const document = await openText(await readFile(file, signal), outline, signal);
  return (
    <TextPreview
      document={document}
      noTree={outline ? t('preview.no-tree') : xml ? t('preview.tree-too-large') : undefined}
    />
  );
}

export function FilePreview({ file, ...view }: { file: FileInfo } & PdfView): ReactNode {
  return isPdf(file) && file.size <= LARGEST_PREVIEW ? (
    <PdfPreview file={file} {...view} />
  ) : (
    <OtherPreview file={file} />
  );
}

function OtherPreview({ file }: { file: FileInfo }): ReactNode {
  const preview = useOutcome(useCallback((signal) => prepare(file, signal), [file]));
  if (!preview) return <Busy>{t('preview.reading')}</Busy>;
  return preview.error ? (
    <Placeholder tone="caution" title={t('preview.failed')} detail={errorText(preview.error)} />
  ) : (
    preview.value
  );
}
