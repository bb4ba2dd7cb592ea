import { toBase64 } from '../../common/bytes.js';
import { Certificate } from '../../pki/certificate.js';
import type { QcType } from '../../pki/x509/certificate-extensions.js';
import type { XmlElement } from '../../xml/document.js';
import { ADDITIONAL_TYPES, below, QUALIFICATIONS, textBelow, timeBelow, TSL, withoutPrefix } from './elements.js';
import type { Criteria, Service, ServicePeriod } from './model.js';
import { subjectTag } from './services.js';

const SERVICE_TYPE = 'http://uri.etsi.org/TrstSvc/Svctype/';
const STATUS = 'http://uri.etsi.org/TrstSvc/TrustedList/Svcstatus/';
const EXTENSION = 'http://uri.etsi.org/TrstSvc/TrustedList/SvcInfoExt/';

const PURPOSES: ReadonlyMap<string, QcType> = new Map([
  [`${EXTENSION}ForeSignatures`, 'esign'],
  [`${EXTENSION}ForeSeals`, 'eseal'],
  [`${EXTENSION}ForWebSiteAuthentication`, 'web'],
]);
const RETENTION = 'ExpiredCertsRevocationInfo';
const KNOWN_EXTENSIONS = ['AdditionalServiceInformation', 'Qualifications', 'TakenOverBy', RETENTION];

/** Reads a TSPService element. */
export function readService(service: XmlElement, provider: string): Service {
  const periods = [...below(service, 'ServiceInformation'), ...below(service, 'ServiceHistory/ServiceHistoryInstance')];
  return {
    provider,
    certificates: certificatesBelow(service, 'ServiceInformation/ServiceDigitalIdentity').map((certificate) => ({
      subject: subjectTag(certificate.subject),
      der: toBase64(certificate.der),
    })),
    history: periods.map(readPeriod).sort((a, b) => b.from.localeCompare(a.from)),
  };
}

export function certificatesBelow(element: XmlElement, identityPath: string): Certificate[] {
  return below(element, `${identityPath}/DigitalId/X509Certificate`).flatMap((encoded) => {
    try {
      return [Certificate.fromDer(encoded.base64())];
    } catch {
      // One provider's unreadable certificate must not take a whole country's list away.
      return [];
    }
  });
}

function readPeriod(period: XmlElement): ServicePeriod {
  const extensions = below(period, 'ServiceInformationExtensions/Extension');
  const rules = extensions
    .flatMap((extension) => below(extension, 'Qualifications/QualificationElement', QUALIFICATIONS))
    .map((rule) => ({
      qualifiers: below(rule, 'Qualifiers/Qualifier', QUALIFICATIONS).map((qualifier) =>
        withoutPrefix(qualifier.attribute('uri')?.trim() ?? '', EXTENSION),
      ),
      criteria: readCriteria(rule.child(QUALIFICATIONS, 'CriteriaList')),
    }));
  const unknownExtension = extensions
    .filter((extension) => /^(true|1)$/.test(extension.attribute('Critical') ?? ''))
    .some((extension) => extension.children().some(({ localName }) => !KNOWN_EXTENSIONS.includes(localName)));
  const retention = extensions.find((extension) => extension.child(TSL, RETENTION));
  return {
    from: timeBelow(period, 'StatusStartingTime'),
    type: withoutPrefix(textBelow(period, 'ServiceTypeIdentifier'), SERVICE_TYPE),
    status: withoutPrefix(textBelow(period, 'ServiceStatus'), STATUS),
    purposes: extensions
      .flatMap((extension) => below(extension, 'AdditionalServiceInformation/URI', TSL))
      .flatMap((uri) => PURPOSES.get(uri.text.trim()) ?? []),
    rules,
    keepsExpiredSince: retention && timeBelow(retention, RETENTION),
    unknownTerms: unknownExtension || rules.some(({ criteria }) => hasUnknown(criteria)),
  };
}

function readCriteria(element: XmlElement | undefined): Criteria {
  if (element?.is(QUALIFICATIONS, 'CriteriaList')) {
    const kind = element.attribute('assert') ?? 'all';
    if (kind !== 'all' && kind !== 'atLeastOne' && kind !== 'none') return { kind: 'unknown' };
    const parts = element
      .children()
      .filter((child) => child.localName !== 'Description')
      .flatMap((child) => (child.localName === 'otherCriteriaList' ? child.children() : [child]));
    return { kind, criteria: parts.map(readCriteria) };
  }
  if (element?.is(QUALIFICATIONS, 'KeyUsage')) {
    const bits = element.children().map((bit) => [bit.attribute('name'), /^(true|1)$/.test(bit.text.trim())]);
    return { kind: 'keyUsage', bits: Object.fromEntries(bits) as Record<string, boolean> };
  }
  if (element?.is(QUALIFICATIONS, 'PolicySet')) return { kind: 'policies', oids: oidsIn(element) };
  if (element?.is(ADDITIONAL_TYPES, 'ExtendedKeyUsage')) return { kind: 'extendedKeyUsage', oids: oidsIn(element) };
  if (element?.is(ADDITIONAL_TYPES, 'CertSubjectDNAttribute'))
    return { kind: 'subjectAttributes', oids: oidsIn(element) };
  return { kind: 'unknown' };
}

function oidsIn(element: XmlElement): string[] {
  return element
    .children()
    .flatMap((child) => child.children().filter(({ localName }) => localName === 'Identifier'))
    .map((identifier) => identifier.text.trim().replace(/^urn:oid:/i, ''));
}

function hasUnknown(criteria: Criteria): boolean {
  return criteria.kind === 'unknown' || ('criteria' in criteria && criteria.criteria.some(hasUnknown));
}
