/** The attributes of CMS (RFC 5652), ESS (RFC 5035) and CAdES (ETSI EN 319 122-1, TS 101 733). */
import { malformed, TAG, type Der } from '../common/der.js';
import { enforceLimit } from '../common/limits.js';
import { message } from '../messages/message.js';

export const ATTRIBUTE = {
  contentType: '1.2.840.113549.1.9.3',
  messageDigest: '1.2.840.113549.1.9.4',
  signingTime: '1.2.840.113549.1.9.5',
  counterSignature: '1.2.840.113549.1.9.6',
  algorithmProtection: '1.2.840.113549.1.9.52',
  signingCertificate: '1.2.840.113549.1.9.16.2.12',
  signatureTimestamp: '1.2.840.113549.1.9.16.2.14',
  signaturePolicy: '1.2.840.113549.1.9.16.2.15',
  commitmentType: '1.2.840.113549.1.9.16.2.16',
  signerLocation: '1.2.840.113549.1.9.16.2.17',
  signerAttributes: '1.2.840.113549.1.9.16.2.18',
  otherSigningCertificate: '1.2.840.113549.1.9.16.2.19',
  contentTimestamp: '1.2.840.113549.1.9.16.2.20',
  certificateReferences: '1.2.840.113549.1.9.16.2.21',
  revocationReferences: '1.2.840.113549.1.9.16.2.22',
  certificateValues: '1.2.840.113549.1.9.16.2.23',
  revocationValues: '1.2.840.113549.1.9.16.2.24',
  signatureAndReferencesTimestamp: '1.2.840.113549.1.9.16.2.25',
  referencesTimestamp: '1.2.840.113549.1.9.16.2.26',
  signingCertificateV2: '1.2.840.113549.1.9.16.2.47',
  archiveTimestampV2: '1.2.840.113549.1.9.16.2.48',
  archiveTimestampV3: '0.4.0.1733.2.4',
  hashIndex: '0.4.0.1733.2.5',
  signerAttributesV2: '0.4.0.19122.1.1',
  hashIndexV2: '0.4.0.19122.1.4',
  hashIndexV3: '0.4.0.19122.1.5',
  adobeRevocation: '1.2.840.113583.1.1.8',
} as const;

export interface Attribute {
  readonly type: string;
  readonly encodedType: Der;
  readonly values: readonly Der[];
  readonly element: Der;
}

export function readAttributes(set: Der): Attribute[] {
  let count = 0;
  return set.children().map((element) => {
    const [encodedType, valueSet, surplus] = element.expect(TAG.sequence).children();
    if (!encodedType || !valueSet || surplus) throw malformed(message('cms.damaged-attribute'));
    const values = valueSet.expect(TAG.set).children();
    count += Math.max(values.length, 1);
    enforceLimit('cmsAttributes', count);
    return { type: encodedType.oid(), encodedType, values, element };
  });
}

export function ofType(attributes: readonly Attribute[] | undefined, ...types: string[]): Attribute[] {
  return attributes?.filter(({ type }) => types.includes(type)) ?? [];
}

export function valuesOf(attributes: readonly Attribute[] | undefined, ...types: string[]): Der[] {
  return ofType(attributes, ...types).flatMap(({ values }) => values);
}

/** Undefined also when there are several, since programs would differ on which counts. */
export function onlyValueOf(attributes: readonly Attribute[] | undefined, type: string): Der | undefined {
  const values = valuesOf(attributes, type);
  return values.length === 1 ? values[0] : undefined;
}
