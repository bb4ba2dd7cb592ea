/** Chooses the format that makes a signature, or that adds to a signed file. */
import { SealwrightError } from '../common/errors.js';
import { mediaTypeByName, UNKNOWN_MEDIA_TYPE, XML_MEDIA_TYPE } from '../common/media-types.js';
import type { Source } from '../common/source.js';
import { message } from '../messages/message.js';
import type { Packaging, SignatureChoices } from '../signature/choices.js';
import type {
  FileToSign,
  OpenedFile,
  OpenRequest,
  Route,
  Run,
  SigningFormat,
  SignRequest,
} from '../signature/signing.js';
import { detectFormat, type Format } from './detect.js';
import { xades } from './xades/sign.js';

export { applyProfile } from './xades/style.js';

interface Entry {
  readonly makes: readonly Packaging[];
  readonly opens: Format['kind'];
  load(): Promise<SigningFormat<Format>>;
}

/** Only XAdES is loaded beforehand, since most files are XML. */
const FORMATS: readonly Entry[] = [
  { makes: ['enveloped', 'enveloping', 'detached'], opens: 'xml', load: async () => xades },
  { makes: ['asice'], opens: 'container', load: async () => (await import('./asic/sign.js')).asic },
  { makes: ['cades', 'cades-detached'], opens: 'cms', load: async () => (await import('./cades/sign/file.js')).cades },
  { makes: ['asice-cades'], opens: 'container', load: async () => (await import('./asic/sign-cades.js')).asicCades },
  { makes: ['pades'], opens: 'pdf', load: async () => (await import('./pades/sign/format.js')).pades },
];

const PDF_CHOICES = ['field', 'visible', 'image', 'reason', 'certify'] as const;

const TYPE_BY_CONTENT: Partial<Record<Format['kind'], string>> = { xml: XML_MEDIA_TYPE, pdf: 'application/pdf' };

/** How the files are packaged, as far as their first bytes tell. */
export async function chooseRoute(
  [first, ...others]: readonly [Source, ...Source[]],
  request: Omit<SignRequest, 'files' | 'packaging'>,
  run: Run,
): Promise<{ packaging: Packaging; route: Route }> {
  const { choices } = request;
  const files: [FileToSign<Format>, ...FileToSign<Format>[]] = [await describeFile(first, choices)];
  for (const source of others) files.push(await describeFile(source, choices));
  const packaging = choosePackaging(files, choices);
  const format = await FORMATS.find(({ makes }) => makes.includes(packaging))!.load();
  return { packaging, route: format.route({ ...request, files, packaging }, run) };
}

/** Throws when the file has no signature that can be added to. */
export async function openSignedFile(
  source: Source,
  { detached = [], password }: Partial<Pick<OpenRequest, 'detached' | 'password'>>,
  run: Run,
): Promise<OpenedFile> {
  const content = await detectFormat(source);
  const format = await FORMATS.find(({ opens }) => opens === content.kind)?.load();
  const file = await format?.open({ source, content, detached, password }, run);
  if (file) return file;
  if (content.kind === 'unreadable-zip') throw content.error;
  const { name } = source;
  if (content.kind === 'pdf')
    throw new SealwrightError('ERR_NO_SIGNATURE', message('signing.cannot-add-to.pdf', { name }));
  throw new SealwrightError('ERR_NO_SIGNATURE', message('signing.cannot-add-to.unsigned', { name }));
}

async function describeFile(source: Source, { mimeType }: SignatureChoices): Promise<FileToSign<Format>> {
  const content = await detectFormat(source);
  const mediaType = mimeType || mediaTypeByName(source.name) || TYPE_BY_CONTENT[content.kind] || UNKNOWN_MEDIA_TYPE;
  return { source, mediaType, content };
}

function choosePackaging(files: readonly FileToSign<Format>[], choices: SignatureChoices): Packaging {
  const only = files.length === 1 ? files[0] : undefined;
  const isOneDocument = only !== undefined && isMeantAsXml(only);
  const packaging = choices.packaging ?? (isOneDocument ? 'enveloped' : 'asice');
  if (packaging === 'enveloped' && !isOneDocument) {
    const why = only
      ? message('signing.enveloped.not-xml', { name: only.source.name })
      : message('signing.enveloped.several-files');
    throw new SealwrightError('ERR_PACKAGING', why);
  }
  if (packaging !== 'enveloped' && choices.parent !== undefined) {
    throw new SealwrightError('ERR_USAGE', message('signing.parent.not-enveloped'));
  }
  const forPdf = PDF_CHOICES.find((option) => choices[option] !== undefined);
  if (packaging !== 'pades' && forPdf) {
    throw new SealwrightError('ERR_USAGE', message('signing.only-for-pdf', { option: forPdf }));
  }
  return packaging;
}

/** A damaged .xml file is better refused with its line and column than put in a container as it is. */
function isMeantAsXml({ source, content }: FileToSign<Format>): boolean {
  return content.kind === 'xml' || (content.kind === 'other' && /\.xml$/i.test(source.name));
}
