/** Adds unsigned attributes to a SignedData in memory that has one signer: a PDF's signature, or a token. */
import { ATTRIBUTE } from '../../../cms/attributes.js';
import { attribute, withFields, withUnsignedAttribute } from '../../../cms/write.js';
import type { Bytes } from '../../../common/bytes.js';

/** The attribute's type and headers, and the longer lengths of the elements around it. */
export const TIMESTAMP_OVERHEAD = 64;

export function withSignatureTimestamp(cms: Uint8Array, token: Uint8Array): Bytes {
  return withAttribute(cms, attribute(ATTRIBUTE.signatureTimestamp, token));
}

export function withAttribute(cms: Uint8Array, added: Bytes): Bytes {
  return withFields(cms, (fields) => ({
    ...fields,
    signerInfos: fields.signerInfos.with(0, withUnsignedAttribute(fields.signerInfos[0]!, added)),
  }));
}
