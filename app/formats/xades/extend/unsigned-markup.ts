import { xml } from 'xadesjs';
import type { XmlObject } from 'xml-core';
import type { ValidationValues } from '../../../signature/signing.js';
import { CustomElement, filled, toElement, toMarkup } from '../build/element-model.js';
import { XADES_141 } from '../../../xmldsig/namespaces.js';

const IN_141 = { prefix: 'xades141', namespaceURI: XADES_141 };

const markupOf = (models: readonly XmlObject[]): string => models.map((model) => toMarkup(toElement(model))).join('');

/** ETSI EN 319 132-1, 5.3 and 5.5.2. */
export function timestampMarkup(
  type: 'signature' | 'archive',
  id: string,
  canonicalization: string,
  token: Uint8Array,
): string {
  const timestamp = type === 'signature' ? new xml.SignatureTimeStamp() : new xml.ArchiveTimeStamp(IN_141);
  timestamp.Id = id;
  timestamp.CanonicalizationMethod.Algorithm = canonicalization;
  timestamp.EncapsulatedTimeStamp.Add(filled(new xml.EncapsulatedTimeStamp(), { Value: token }));
  return markupOf([timestamp]);
}

/** CertificateValues and RevocationValues (5.4), each only if it has content. */
export const valuesMarkup = (values: ValidationValues): string => markupOf(valueModels(values));

/** 5.5.1. Without a URI, it belongs to the timestamp that it follows. */
export function timestampValuesMarkup(values: ValidationValues, timestampId?: string): string {
  const models = valueModels(values);
  const name = { ...IN_141, localName: 'TimeStampValidationData' };
  return markupOf(
    models.length > 0 ? [new CustomElement(name, models, timestampId ? { URI: `#${timestampId}` } : {})] : [],
  );
}

function valueModels({ certificates, crls, ocspResponses }: ValidationValues): XmlObject[] {
  const certificateValues = new xml.CertificateValues();
  const revocationValues = new xml.RevocationValues();
  for (const { der } of certificates) {
    certificateValues.EncapsulatedX509Certificates.Add(filled(new xml.EncapsulatedX509Certificate(), { Value: der }));
  }
  for (const der of crls) revocationValues.CRLValues.Add(filled(new xml.EncapsulatedCRLValue(), { Value: der }));
  for (const der of ocspResponses) {
    revocationValues.OCSPValues.Add(filled(new xml.EncapsulatedOCSPValue(), { Value: der }));
  }
  return [
    ...(certificates.length > 0 ? [certificateValues] : []),
    ...(crls.length + ocspResponses.length > 0 ? [revocationValues] : []),
  ];
}
