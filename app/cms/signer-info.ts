/** A SignerInfo (RFC 5652, 5.3), in its original bytes. */
import type { Bytes } from '../common/bytes.js';
import { encodeDer, malformed, required, TAG, type Der } from '../common/der.js';
import { hasCode } from '../common/errors.js';
import { message } from '../messages/message.js';
import { readAttributes, type Attribute } from './attributes.js';

/** For Ed448. CMS states the length (RFC 8419, 2.3), and a PDF implies 512 bits (ISO/TS 32002, 5.1.2). */
export const SHAKE256_OIDS = { implied: '2.16.840.1.101.3.4.2.12', withLength: '2.16.840.1.101.3.4.2.18' } as const;

export interface SignerInfo {
  /** From the version to the signature value: all but the unsigned attributes. */
  readonly fields: readonly Der[];
  /** An IssuerAndSerialNumber, or a key identifier tagged `[0]`. Nothing signs it. */
  readonly identifier: Der;
  readonly digestAlgorithm: Der;
  readonly signatureAlgorithm: Der;
  readonly value: Bytes;
  readonly signedSet: Der | undefined;
  /** Undefined when the value signs the content itself. */
  readonly signed: readonly Attribute[] | undefined;
  readonly unsigned: readonly Attribute[];
}

export function readSignerInfo(element: Der): SignerInfo {
  const children = element.expect(TAG.sequence).children();
  const signedSet = children[3]?.contextTag === 0 ? children[3] : undefined;
  const [version, identifier, digestAlgorithm, signatureAlgorithm, value, unsignedSet, surplus] = children.filter(
    (child) => child !== signedSet,
  );
  required(version).expect(TAG.integer);
  if (surplus || (unsignedSet && unsignedSet.contextTag !== 1)) throw malformed(message('common.asn1.unexpected-tag'));
  return {
    fields: children.filter((child) => child !== unsignedSet),
    identifier: required(identifier),
    digestAlgorithm: required(digestAlgorithm).expect(TAG.sequence),
    signatureAlgorithm: required(signatureAlgorithm).expect(TAG.sequence),
    value: required(value).octets(),
    signedSet,
    signed: signedSet && readAttributes(signedSet),
    unsigned: unsignedSet ? readAttributes(unsignedSet) : [],
  };
}

/** RFC 5652, 5.4: what is signed is the attributes as a SET OF, not under their implicit tag. */
export const asSigned = (signedSet: Der): Bytes => encodeDer(TAG.set, signedSet.content);

/** Undefined for damaged ASN.1, where the caller can say what its absence means. */
export function unlessMalformed<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (hasCode(error, 'ERR_ASN1_MALFORMED')) return undefined;
    throw error;
  }
}
