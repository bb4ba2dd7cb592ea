/** Whether a certificate is qualified, and on a qualified device: ETSI TS 119 615, 4.4 and 4.5. */
import type { Certificate } from '../pki/certificate.js';
import type { QcType } from '../pki/x509/certificate-extensions.js';
import type { Criteria, ServicePeriod } from './lists/model.js';
import {
  EIDAS_START,
  inGoodStanding,
  periodAt,
  servicesNamed,
  type ListedService,
  type OpenList,
} from './lists/services.js';
import type { Qualification } from './model.js';

// ETSI TS 101 456: under the Directive these policies said what the QC statements say now.
const POLICY_WITH_DEVICE = '0.4.0.1456.1.1';
const POLICY_WITHOUT_DEVICE = '0.4.0.1456.1.2';

const TYPE_QUALIFIERS: Readonly<Record<string, QcType>> = { QCForESig: 'esign', QCForESeal: 'eseal', QCForWSA: 'web' };
const WITH_DEVICE = ['QCWithQSCD', 'QCWithSSCD', 'QCQSCDManagedOnBehalf'];
const WITHOUT_DEVICE = ['QCNoQSCD', 'QCNoSSCD'];

interface Standing {
  readonly entry: ListedService;
  readonly type: QcType;
  readonly device: boolean;
}

/** The standing of a signature made at `time` with the first certificate of `chain`, provided that it passes. */
export function qualify(lists: readonly OpenList[], chain: readonly Certificate[], time: Date): Qualification {
  const [certificate, ...issuers] = chain;
  if (!certificate || certificate.demo) return notQualified('A demo certificate is never qualified.');
  if (!lists.some(({ kind }) => kind === 'member-state')) {
    return notKnown('No trusted list of a member state is in use, and only those can show a qualified status.');
  }
  const entries = issuers.flatMap((issuer) =>
    servicesNamed(lists, issuer.subject).filter(
      (entry) => entry.list.kind === 'member-state' && entry.certificate.hasSameNameAndKey(issuer),
    ),
  );
  if (entries.length === 0) return unlisted(certificate, lists);

  // Article 32(1)(a) and (b) of the Regulation: qualified when it was issued, and when it was used.
  const whenIssued = standingAt(certificate, entries, certificate.notBefore, 'when the certificate was issued');
  if (typeof whenIssued === 'string') return notQualified(whenIssued, entries[0]);
  const standing = standingAt(certificate, entries, time, 'at the time that counts for this signature');
  if (typeof standing === 'string') return notQualified(standing, entries[0]);

  const { entry, type, device } = standing;
  const overdue = entry.list.nextUpdate !== null && Date.parse(entry.list.nextUpdate) < time.getTime();
  const caveat = overdue ? ' That copy of the list was overdue for an update by then.' : '';
  const listed = `The ${entry.list.territory} trusted list shows ${entry.service.provider} as a qualified provider`;
  const facts = { known: true, qualifiedCertificate: true, qualifiedDevice: device, ...origin(entry) };
  if (type === 'web')
    return { ...facts, level: 'advanced', reason: `${listed}, but the certificate is for a website.${caveat}` };
  if (!device) {
    const reason = `${listed}, but the key is not stated to be on a qualified device.${caveat}`;
    return { ...facts, level: 'advanced-with-qualified-certificate', reason };
  }
  const level = type === 'esign' ? 'qualified-signature' : 'qualified-seal';
  return { ...facts, level, reason: `${listed}, and the key is on a qualified device.${caveat}` };
}

/** Absence from the lists in use says nothing when the one list that would have the issuer is not among them. */
function unlisted(certificate: Certificate, lists: readonly OpenList[]): Qualification {
  const country = certificate.issuer.get('C')?.toUpperCase();
  const territory = country === 'GR' ? 'EL' : country;
  if (territory && isQualified(certificate, []) && !lists.some((list) => list.territory === territory)) {
    return notKnown(`The certificate claims to be qualified, but no trusted list of ${territory} is in use.`);
  }
  return notQualified("The certificate's issuer is on no EU trusted list.");
}

/** The certificate's qualified standing at a time, or why it has none. Entries that disagree give the weaker answer. */
function standingAt(
  certificate: Certificate,
  entries: readonly ListedService[],
  time: Date,
  when: string,
): Standing | string {
  const underDirective = time.getTime() < EIDAS_START;
  const applicable = entries.flatMap((entry) => {
    const period = periodAt(entry.service, time);
    if (period?.type !== 'CA/QC') return [];
    const qualifiers = period.rules.flatMap((rule) => (meets(certificate, rule.criteria) ? rule.qualifiers : []));
    const type = typeOf(certificate, qualifiers);
    const forThisType = type && (underDirective ? type === 'esign' : period.purposes.includes(type));
    return forThisType ? [{ entry, period, qualifiers, type }] : [];
  });
  const [first] = applicable;
  if (!first) return `The issuer was not listed for qualified certificates of this kind ${when}.`;
  if (!applicable.every(({ period }) => wasQualified(period, underDirective))) {
    return `The issuer did not have qualified status ${when}.`;
  }
  if (applicable.some(({ period, type }) => period.unknownTerms || type !== first.type)) {
    return 'The trusted list describes the issuer in terms that are unknown or contradict each other.';
  }
  if (!applicable.every(({ qualifiers }) => isQualified(certificate, qualifiers))) {
    return 'Neither the certificate nor the trusted list says that this certificate is qualified.';
  }
  const device = applicable.every(({ qualifiers }) => isOnDevice(certificate, qualifiers));
  return { entry: first.entry, type: first.type, device };
}

function wasQualified(period: ServicePeriod, underDirective: boolean): boolean {
  return underDirective ? inGoodStanding(period) : period.status === 'granted';
}

function typeOf({ qcStatements }: Certificate, qualifiers: readonly string[]): QcType | undefined {
  const listed = [...new Set(qualifiers.flatMap((qualifier) => TYPE_QUALIFIERS[qualifier] ?? []))];
  const types = listed.length > 0 ? listed : qcStatements.types;
  // EN 319 412-5, 4.2.3: no stated type means a certificate for signatures.
  return types.length > 1 ? undefined : (types[0] ?? 'esign');
}

function isQualified(certificate: Certificate, qualifiers: readonly string[]): boolean {
  if (qualifiers.includes('NotQualified')) return false;
  const { compliance, legislation } = certificate.qcStatements;
  const byPolicy = [POLICY_WITH_DEVICE, POLICY_WITHOUT_DEVICE].some((oid) => hasDirectivePolicy(certificate, oid));
  return qualifiers.includes('QCStatement') || (compliance && legislation.length === 0) || byPolicy;
}

function isOnDevice(certificate: Certificate, qualifiers: readonly string[]): boolean {
  if (qualifiers.some((qualifier) => WITHOUT_DEVICE.includes(qualifier))) return false;
  if (qualifiers.some((qualifier) => WITH_DEVICE.includes(qualifier))) return true;
  return certificate.qcStatements.sscd || hasDirectivePolicy(certificate, POLICY_WITH_DEVICE);
}

function hasDirectivePolicy({ notBefore, policies }: Certificate, oid: string): boolean {
  return notBefore.getTime() < EIDAS_START && policies.includes(oid);
}

function meets(certificate: Certificate, criteria: Criteria): boolean {
  const met = (part: Criteria): boolean => meets(certificate, part);
  switch (criteria.kind) {
    case 'all':
      return criteria.criteria.every(met);
    case 'atLeastOne':
      return criteria.criteria.some(met);
    case 'none':
      return !criteria.criteria.some(met);
    case 'keyUsage': {
      // The list's schema spells cRLSign as crlSign.
      const usages = certificate.keyUsage?.map((usage) => usage.toLowerCase()) ?? [];
      return Object.entries(criteria.bits).every(([bit, set]) => usages.includes(bit.toLowerCase()) === set);
    }
    case 'policies':
      return criteria.oids.every((oid) => certificate.policies.includes(oid));
    case 'extendedKeyUsage':
      return criteria.oids.every((oid) => certificate.extendedKeyUsage?.includes(oid));
    case 'subjectAttributes':
      return criteria.oids.every((oid) => certificate.subject.rdns.flat().some((attribute) => attribute.oid === oid));
    case 'unknown':
      return false;
  }
}

function origin(entry: ListedService | undefined): Pick<Qualification, 'provider' | 'territory'> {
  return { provider: entry?.service.provider ?? null, territory: entry?.list.territory ?? null };
}

function notQualified(reason: string, entry?: ListedService): Qualification {
  const facts = { known: true, qualifiedCertificate: false, qualifiedDevice: false, ...origin(entry) };
  return { level: 'advanced', ...facts, reason };
}

const notKnown = (reason: string): Qualification => ({ ...notQualified(reason), known: false });
