import { fromBase64, toBase64 } from '../../../common/bytes.js';
import { SealwrightError } from '../../../common/errors.js';
import { DIGEST_LENGTHS } from '../../../webcrypto/digest.js';
import type { HashName } from '../../../webcrypto/schemes.js';
import { COMMITMENTS, isOid, type SignaturePolicy, type SignatureProperties } from '../../../signature/choices.js';

// The complement of Char in XML 1.0, 2.2.
const NOT_XML = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;
const MEDIA_TYPE = /^[\w!#$&^.+-]+\/[\w!#$&^.+-]+(?:\s*;[ -~]*)?$/;

const isUri = (text: string): boolean => /^[a-z][a-z0-9+.-]*:\S+$/i.test(text);

export const fitsInXml = (text: string): boolean => !NOT_XML.test(text);

/** Throws ERR_USAGE for what could not be written, or would be refused by a schema. */
export function checkProperties(properties: SignatureProperties): void {
  const { commitment, roles = [], place = {}, policy, mimeType, description } = properties;
  const texts = [commitment, ...roles, ...Object.values(place), description, policy?.id, policy?.url];
  const unfit = texts.find((text) => text !== undefined && !fitsInXml(text));
  if (unfit) refuse(`${JSON.stringify(unfit)} has a control character, which XML cannot hold.`);
  if (roles.some((role) => role.trim() === '')) refuse('A role cannot be empty.');
  // ETSI EN 319 132-1, 5.2.3, forbids an OID here, even as a URN.
  if (commitment && !COMMITMENTS.has(commitment) && (!isUri(commitment) || /^urn:oid:/i.test(commitment))) {
    refuse(
      `"${commitment}" is not a commitment type. Use ${[...COMMITMENTS.keys()].join(', ')}, or a URI that is not an OID.`,
    );
  }
  if (mimeType && !MEDIA_TYPE.test(mimeType)) refuse(`"${mimeType}" is not a media type such as application/pdf.`);
  if (policy) checkPolicy(policy);
}

function checkPolicy({ id, hash, digest, url }: SignaturePolicy): void {
  if (!isUri(id) && !isOid(id)) refuse(`A signature policy is named by a URI or an OID, which "${id}" is not.`);
  if (url && !isUri(url)) refuse(`The signature policy's address "${url}" is not a URL.`);
  if (!Object.hasOwn(DIGEST_LENGTHS, hash)) {
    refuse(`"${hash}" is not a hash for a signature policy. Use one of ${Object.keys(DIGEST_LENGTHS).join(', ')}.`);
  }
  const bytes = fromBase64(digest);
  if (bytes.length !== DIGEST_LENGTHS[hash as HashName] || toBase64(bytes) !== digest) {
    refuse(`The signature policy's digest is not a ${hash} digest in base64.`);
  }
}

function refuse(message: string): never {
  throw new SealwrightError('ERR_USAGE', message);
}
