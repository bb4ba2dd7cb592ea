import type { Bytes } from '../../../common/bytes.js';
import { hasCode } from '../../../common/errors.js';
import { Certificate } from '../../../pki/certificate.js';
import type { EvidenceItems } from '../../../pki/evidence.js';
import { Crl } from '../../../pki/revocation/crl.js';
import { readOcspResponse, type OcspResponse } from '../../../pki/revocation/ocsp-response.js';
import type { XmlElement } from '../../../xml/document.js';
import { keyInfoCertificates } from '../../../xmldsig/key-info.js';
import { DSIG } from '../../../xmldsig/namespaces.js';
import type { XmlSignature } from '../../../xmldsig/signature.js';
import { xadesChildren, xadesPath, type QualifyingProperties } from './properties.js';
import type { EmbeddedTimestamp } from './timestamps.js';

/** The certificates, CRLs and OCSP responses that a signature carries, those in its timestamps included. */
export interface XadesEvidence extends Required<EvidenceItems> {
  /** For each CRL's and response's `der`, the unsigned property or the KeyInfo that holds it. */
  readonly holders: ReadonlyMap<Bytes, XmlElement>;
  /** How many values could not be read. */
  readonly unreadable: number;
}

const WRAPPERS = ['TimeStampValidationData', 'AnyValidationData'];
const CERTIFICATE_VALUES = ['CertificateValues', 'AttrAuthoritiesCertValues'];
const REVOCATION_VALUES = ['RevocationValues', 'AttributeRevocationValues'];

export async function readEmbeddedEvidence(
  signature: XmlSignature,
  properties: QualifyingProperties | undefined,
  timestamps: readonly EmbeddedTimestamp[],
): Promise<XadesEvidence> {
  const certificates = keyInfoCertificates(signature);
  const crls: Crl[] = [];
  const ocspResponses: OcspResponse[] = [];
  const holders = new Map<Bytes, XmlElement>();
  let unreadable = 0;
  const collect = async <T extends { der: Bytes }>(
    into: T[],
    read: (der: Bytes) => T | Promise<T>,
    values: readonly XmlElement[],
    holder: XmlElement,
  ): Promise<void> => {
    for (const value of values) {
      try {
        const item = await read(value.base64());
        into.push(item);
        holders.set(item.der, holder);
      } catch (error) {
        if (hasCode(error, 'ERR_LIMIT')) throw error;
        unreadable += 1;
      }
    }
  };

  const { keyInfo } = signature;
  if (keyInfo) await collect(crls, Crl.fromDer, keyInfo.descendants(DSIG, 'X509CRL'), keyInfo);
  for (const holder of xadesChildren(properties?.unsigned)) {
    for (const values of WRAPPERS.includes(holder.localName) ? xadesChildren(holder) : [holder]) {
      if (CERTIFICATE_VALUES.includes(values.localName)) {
        await collect(certificates, Certificate.fromDer, xadesPath(values, 'EncapsulatedX509Certificate'), holder);
      } else if (REVOCATION_VALUES.includes(values.localName)) {
        await collect(crls, Crl.fromDer, xadesPath(values, 'CRLValues', 'EncapsulatedCRLValue'), holder);
        await collect(
          ocspResponses,
          readOcspResponse,
          xadesPath(values, 'OCSPValues', 'EncapsulatedOCSPValue'),
          holder,
        );
      }
    }
  }
  for (const { token, property } of timestamps) {
    for (const certificate of token?.certificates ?? []) certificates.push(certificate);
    for (const crl of token?.crls ?? []) {
      crls.push(crl);
      holders.set(crl.der, property);
    }
  }
  return { certificates, crls, ocspResponses, holders, unreadable };
}
