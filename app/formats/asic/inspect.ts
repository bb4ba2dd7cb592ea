import { LIMITS } from '../../common/limits.js';
import type { Nature } from '../../signature/reading.js';
import { natureOfXml } from '../xades/inspect.js';
import type { Container } from './container.js';

export async function natureOfContainer(container: Container): Promise<Nature> {
  const { signatureFiles, cadesFiles, timestampFiles, dataFiles, mimeType, format } = container;
  let signatures = cadesFiles.length > 0 ? await (await import('./cades.js')).countSigners(cadesFiles) : 0;
  for (const file of signatureFiles.slice(0, LIMITS.signatures.max)) {
    signatures += (await natureOfXml(file)).signatures ?? 0;
  }
  const mediaType = format === 'odf' ? mimeType! : `application/vnd.etsi.${format}+zip`;
  const kind = signatureFiles.length + cadesFiles.length + timestampFiles.length > 0 ? 'signed' : 'other';
  return { kind, mediaType, signatures, dataFiles: dataFiles.map(({ name }) => name) };
}

/** `start` is the first bytes as Latin-1, where the first entries' names and the media type stand unpacked. */
export function natureOfDamagedZip(start: string): Nature {
  const looksSigned = /vnd\.etsi\.asic|vnd\.bdoc|META-INF\/.{0,40}signatures/.test(start);
  return { kind: looksSigned ? 'signed' : 'other', mediaType: 'application/zip' };
}
