import { SealwrightError } from '../../common/errors.js';
import type { Source } from '../../common/source.js';
import { withXml } from '../../xml/document.js';
import { markupView, utf16Layout } from '../../xml/encoding.js';
import { isSameDocument } from '../../xmldsig/dereference.js';
import { DSIG } from '../../xmldsig/namespaces.js';
import type { Nature } from '../../signature/reading.js';

/** Counts a document's signatures, and verifies nothing. */
export async function natureOfXml(source: Source): Promise<Nature> {
  const mediaType = 'application/xml';
  let bytes: Uint8Array = new Uint8Array();
  try {
    bytes = await source.read('xmlBytes');
    return await withXml(bytes, source.name, (document) => {
      const signatures = document.elementsNamed(DSIG, 'Signature').length;
      const uris = signatures > 0 ? document.elementsNamed(DSIG, 'Reference').map((each) => each.attribute('URI')) : [];
      const externalData = [...new Set(uris.filter((uri) => !isSameDocument(uri)).map((uri) => uri ?? ''))];
      return { kind: signatures > 0 ? 'signed' : 'xml', mediaType, signatures, externalData };
    });
  } catch (error) {
    if (!(error instanceof SealwrightError)) throw error;
    // Whoever drops a damaged signed file needs to hear that it is damaged, not to be offered to sign it.
    const looksSigned = markupView(bytes, utf16Layout(bytes) ?? 'utf-8').includes('SignedInfo');
    return looksSigned ? { kind: 'signed', mediaType } : { kind: 'text', mediaType: 'text/plain' };
  }
}
