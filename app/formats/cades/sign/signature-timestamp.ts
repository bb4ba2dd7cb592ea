/** Adds unsigned attributes to a SignedData in memory that has one signer: a PDF's signature, or a token. */
import { ATTRIBUTE } from '../../../cms/attributes.js';
import { splitSignedData } from '../../../cms/signed-data.js';
import { attribute, fieldsOf, withUnsignedAttribute, writeSignedData } from '../../../cms/write.js';
import type { Bytes } from '../../../common/bytes.js';

/** The attribute's type and headers, and the longer lengths of the elements around it. */
export const TIMESTAMP_OVERHEAD = 64;

export function withSignatureTimestamp(cms: Uint8Array, token: Uint8Array): Bytes {
  return withAttribute(cms, attribute(ATTRIBUTE.signatureTimestamp, token));
}

export function withAttribute(cms: Uint8Array, added: Bytes): Bytes {
  const envelope = splitSignedData(cms);
  const fields = fieldsOf(cms, envelope);
  const { start, length } = envelope.encapsulatedRange;
  const signerInfos = fields.signerInfos.with(0, withUnsignedAttribute(fields.signerInfos[0]!, added));
  return writeSignedData({ ...fields, signerInfos }, cms.subarray(start, start + length));
}
