/** Whether a certificate is qualified, and on a qualified device: ETSI TS 119 615, 4.4 and 4.5. */
import { message, paragraph, type Message } from '../messages/message.js';
import { worded } from '../messages/words.js';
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

interface NoStanding {
  readonly whyNot: Message;
}

/** The standing of a signature made at `time` with the first certificate of `chain`, provided that it passes. */
export function qualify(lists: readonly OpenList[], chain: readonly Certificate[], time: Date): Qualification {
  const [certificate, ...issuers] = chain;
  if (!certificate || certificate.demo) return notQualified(message('trust.qualification.demo'));
  if (!lists.some(({ kind }) => kind === 'member-state')) {
    return notKnown(message('trust.qualification.no-lists'));
  }
  const entries = issuers.flatMap((issuer) =>
    servicesNamed(lists, issuer.subject).filter(
      (entry) => entry.list.kind === 'member-state' && entry.certificate.hasSameNameAndKey(issuer),
    ),
  );
  if (entries.length === 0) return unlisted(certificate, lists);

  // Article 32(1)(a) and (b) of the Regulation: qualified when it was issued, and when it was used.
  const whenIssued = standingAt(certificate, entries, certificate.notBefore, 'issuance');
  if ('whyNot' in whenIssued) return notQualified(whenIssued.whyNot, entries[0]);
  const standing = standingAt(certificate, entries, time, 'signing');
  if ('whyNot' in standing) return notQualified(standing.whyNot, entries[0]);

  const { entry, type, device } = standing;
  const overdue = entry.list.nextUpdate !== null && Date.parse(entry.list.nextUpdate) < time.getTime();
  const caveats = overdue ? [message('trust.qualification.overdue')] : [];
  const listed = { territory: entry.list.territory, provider: entry.service.provider };
  const facts = { known: true, qualifiedCertificate: true, qualifiedDevice: device, ...origin(entry) };
  const atLevel = (level: Qualification['level'], reason: Message): Qualification => ({
    ...facts,
    level,
    ...worded({ reason: paragraph([reason, ...caveats]) }),
  });
  if (type === 'web') return atLevel('advanced', message('trust.qualification.website', listed));
  if (!device) return atLevel('advanced-with-qualified-certificate', message('trust.qualification.no-device', listed));
  const level = type === 'esign' ? 'qualified-signature' : 'qualified-seal';
  return atLevel(level, message('trust.qualification.on-device', listed));
}

/** Absence from the lists in use says nothing when the one list that would have the issuer is not among them. */
function unlisted(certificate: Certificate, lists: readonly OpenList[]): Qualification {
  const country = certificate.issuer.get('C')?.toUpperCase();
  const territory = country === 'GR' ? 'EL' : country;
  if (territory && isQualified(certificate, []) && !lists.some((list) => list.territory === territory)) {
    return notKnown(message('trust.qualification.list-missing', { territory }));
  }
  return notQualified(message('trust.qualification.unlisted'));
}

/** The certificate's qualified standing at a time, or why it has none. Entries that disagree give the weaker answer. */
function standingAt(
  certificate: Certificate,
  entries: readonly ListedService[],
  time: Date,
  when: 'issuance' | 'signing',
): Standing | NoStanding {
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
  if (!first) return { whyNot: message(`trust.qualification.not-listed-at-${when}`) };
  if (!applicable.every(({ period }) => wasQualified(period, underDirective))) {
    return { whyNot: message(`trust.qualification.not-granted-at-${when}`) };
  }
  if (applicable.some(({ period, type }) => period.unknownTerms || type !== first.type)) {
    return { whyNot: message('trust.qualification.unknown-terms') };
  }
  if (!applicable.every(({ qualifiers }) => isQualified(certificate, qualifiers))) {
    return { whyNot: message('trust.qualification.not-stated') };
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

function notQualified(reason: Message, entry?: ListedService): Qualification {
  const facts = { known: true, qualifiedCertificate: false, qualifiedDevice: false, ...origin(entry) };
  return { level: 'advanced', ...facts, ...worded({ reason }) };
}

const notKnown = (reason: Message): Qualification => ({ ...notQualified(reason), known: false });
