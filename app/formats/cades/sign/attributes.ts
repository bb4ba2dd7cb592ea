/** What a signer states, as signed attributes (ETSI EN 319 122-1, 5.2). */
import { ATTRIBUTE } from '../../../cms/attributes.js';
import { attribute, identifier, octetString, sequence, tagged } from '../../../cms/write.js';
import { fromBase64, utf8, type Bytes } from '../../../common/bytes.js';
import { encodeDer, TAG } from '../../../common/der.js';
import { SealwrightError } from '../../../common/errors.js';
import { message } from '../../../messages/message.js';
import { COMMITMENTS, isOid, type SignaturePolicy, type SignatureProperties } from '../../../signature/choices.js';
import { HASHES } from '../../../webcrypto/digest.js';
import type { HashName } from '../../../webcrypto/schemes.js';

const UTF8_STRING = 0x0c;
const IA5_STRING = 0x16;
const COMMITMENT_ARC = '1.2.840.113549.1.9.16.6';
const POLICY_URI_QUALIFIER = '1.2.840.113549.1.9.16.5.1';
const ROLE = '2.5.4.72';
const MIME_TYPE = '0.4.0.1733.2.1';
const CONTENT_HINTS = '1.2.840.113549.1.9.16.2.4';

const text = (value: string): Bytes => encodeDer(UTF8_STRING, utf8(value));

/** RFC 5754, 2: without parameters. */
export const hashIdentifier = (hash: HashName): Bytes => sequence(identifier(HASHES[hash].oid));

/** Throws for what CAdES cannot state. */
export function checkCadesProperties(properties: SignatureProperties): void {
  statementAttributes(properties);
}

export function statementAttributes({ commitment, roles = [], policy }: SignatureProperties): Bytes[] {
  const attributes: Bytes[] = [];
  if (commitment) attributes.push(attribute(ATTRIBUTE.commitmentType, sequence(commitmentIdentifier(commitment))));
  if (policy) attributes.push(attribute(ATTRIBUTE.signaturePolicy, policyIdentifier(policy)));
  if (roles.length > 0) {
    const claimed = roles.map((role) => attribute(ROLE, text(role)));
    attributes.push(attribute(ATTRIBUTE.signerAttributesV2, sequence(tagged(0, sequence(...claimed)))));
  }
  return attributes;
}

export function placeAttributes({ place = {} }: SignatureProperties): Bytes[] {
  const { country, city, street, postalCode, region } = place;
  const address = [street, postalCode, region].flatMap((line) => (line ? [text(line)] : []));
  const fields = [
    ...(country ? [tagged(0, text(country))] : []),
    ...(city ? [tagged(1, text(city))] : []),
    ...(address.length > 0 ? [tagged(2, sequence(...address))] : []),
  ];
  return fields.length > 0 ? [attribute(ATTRIBUTE.signerLocation, sequence(...fields))] : [];
}

export function contentAttributes({ mimeType, description }: SignatureProperties, contentType: string): Bytes[] {
  return [
    ...(mimeType ? [attribute(MIME_TYPE, text(mimeType))] : []),
    ...(description ? [attribute(CONTENT_HINTS, sequence(text(description), identifier(contentType)))] : []),
  ];
}

/** RFC 5652, 11.3: UTCTime until 2049. */
export function signingTimeAttribute(time: Date): Bytes {
  const digits = time.toISOString().replace(/\.\d+|[-:T]/g, '');
  const isShort = time.getUTCFullYear() < 2050;
  const value = isShort ? encodeDer(TAG.utcTime, utf8(digits.slice(2))) : encodeDer(TAG.generalizedTime, utf8(digits));
  return attribute(ATTRIBUTE.signingTime, value);
}

function asOid(id: string): string | undefined {
  const dotted = id.replace(/^urn:oid:/i, '');
  return isOid(dotted) ? dotted : undefined;
}

/** RFC 5126, 5.11.1, numbers the named commitments in their order. */
function commitmentIdentifier(commitment: string): Bytes {
  const index = [...COMMITMENTS].findIndex((names) => names.includes(commitment));
  const dotted = index >= 0 ? `${COMMITMENT_ARC}.${index + 1}` : asOid(commitment);
  if (dotted) return identifier(dotted);
  const allowed = [...COMMITMENTS.keys()];
  throw new SealwrightError('ERR_USAGE', message('cades-sign.commitment-not-oid', { commitment, allowed }));
}

function policyIdentifier({ id, hash, digest, url }: SignaturePolicy): Bytes {
  const dotted = asOid(id);
  if (!dotted) throw new SealwrightError('ERR_USAGE', message('cades-sign.policy-not-oid', { id }));
  const fields = [identifier(dotted), sequence(hashIdentifier(hash as HashName), octetString(fromBase64(digest)))];
  if (url) {
    const ascii = url.replace(/\P{ASCII}+/gu, encodeURI);
    fields.push(sequence(sequence(identifier(POLICY_URI_QUALIFIER), encodeDer(IA5_STRING, utf8(ascii)))));
  }
  return sequence(...fields);
}
