import type { Container } from '../../formats/asic/container.js';
import { detectFormat, type Format } from '../../formats/detect.js';
import { SealwrightError } from '../../common/errors.js';
import { inputLabel, type Input, type Source } from '../../common/source.js';
import type { Packaging } from '../../signature/choices.js';
import { mediaTypeByName, UNKNOWN_MEDIA_TYPE, XML_MEDIA_TYPE } from '../../common/media-types.js';
import type { PlanOptions } from '../options.js';
import { markedPath } from './output.js';
import type { Settings } from './settings.js';

export interface FileToSign {
  readonly source: Source;
  readonly mediaType: string;
  readonly isXml: boolean;
}

/** What is signed and how it is packaged, as far as the files' first bytes tell. */
export interface Route {
  readonly packaging: Packaging;
  readonly files: readonly [FileToSign, ...FileToSign[]];
  /** Set when the one input is a container that takes another signature. */
  readonly container: Container | undefined;
}

const TYPE_BY_CONTENT: Partial<Record<Format['kind'], string>> = { xml: XML_MEDIA_TYPE, pdf: 'application/pdf' };

export async function chooseRoute(
  sources: readonly Source[],
  options: PlanOptions,
  settings: Settings,
): Promise<Route> {
  const files: FileToSign[] = [];
  let format: Format | undefined;
  for (const source of sources) {
    format = await detectFormat(source);
    const byName = mediaTypeByName(source.name);
    const mediaType = options.mimeType || byName || TYPE_BY_CONTENT[format.kind] || UNKNOWN_MEDIA_TYPE;
    files.push({ source, mediaType, isXml: format.kind === 'xml' });
  }
  const only = files.length === 1 ? files[0] : undefined;
  // A damaged .xml file is better refused with its line and column than put in a container as it is.
  const meantAsXml = only?.isXml || (format?.kind === 'other' && /\.xml$/i.test(only?.source.name ?? ''));
  const packaging = options.packaging ?? settings.profile?.packagings[0] ?? (meantAsXml ? 'enveloped' : 'asice');
  if (packaging === 'enveloped' && !meantAsXml) {
    const cause = only ? `${only.source.name} is not XML` : 'an enveloped signature goes into one document';
    throw new SealwrightError('ERR_PACKAGING', `Cannot sign enveloped: ${cause}. Sign in a container instead.`);
  }
  if (packaging !== 'enveloped' && options.parent !== undefined) {
    throw new SealwrightError('ERR_USAGE', 'Only an enveloped signature has a parent element.');
  }
  const container = only && packaging === 'asice' && format?.kind === 'container' ? format.container : undefined;
  return {
    packaging,
    files: files as [FileToSign],
    container: container && takesSigner(container) ? container : undefined,
  };
}

/** OpenDocument, ADOC and containers with CAdES have rules of their own, so they are signed whole, like any file. */
function takesSigner({ format, mimeType, unsupportedSignature, signatureFiles, dataFiles }: Container): boolean {
  const isAsic = mimeType === undefined || mimeType.startsWith('application/vnd.etsi.asic-');
  const hasPlace = format === 'asic-e' || signatureFiles.length === 1;
  return isAsic && hasPlace && !unsupportedSignature && dataFiles.length > 0;
}

/** A new file keeps the whole name of its input, so that a.pdf and a.docx do not compete for one output. */
export function suggestedOutput(input: Input, { packaging, container, files }: Route): string {
  if (packaging === 'enveloped' || container) return markedPath(input, 'signed');
  if (packaging === 'enveloping' && files[0].isXml) return markedPath(input, 'signed');
  return inputLabel(input) + { enveloping: '.signed.xml', detached: '.xades.xml', asice: '.asice' }[packaging];
}
