import { fromBase64, toBase64, utf8 } from '../../common/bytes.js';
import { isoTime } from '../../common/text.js';
import type { Message } from '../../messages/message.js';
import { worded } from '../../messages/words.js';
import type { Anchor, AnchorSource, ServiceStanding } from '../../pki/anchors.js';
import { Certificate } from '../../pki/certificate.js';
import type { Name } from '../../pki/name.js';
import { digest } from '../../webcrypto/digest.js';
import type { TrustedListStatus } from '../model.js';
import type { Service, ServicePeriod, TrustedList } from './model.js';

/** A list without its services, which are read only when `subjects` says that they matter. */
export interface ListSummary extends Pick<
  TrustedList,
  'territory' | 'kind' | 'sequenceNumber' | 'issuedAt' | 'nextUpdate'
> {
  readonly fetchedAt: string | null;
  readonly serviceCount: number;
  /** The `subjectTag` of every certificate, with spaces between. */
  readonly subjects: string;
}

export interface OpenList extends ListSummary {
  readonly error: Message | null;
  services(): readonly Service[];
}

export interface ListedService {
  readonly list: OpenList;
  readonly service: Service;
  readonly certificate: Certificate;
}

const GOOD_STANDING = [
  'granted',
  'recognisedatnationallevel',
  // Under Directive 1999/93/EC.
  'undersupervision',
  'supervisionincessation',
  'accredited',
  'setbynationallaw',
];

// The Directive's statuses told a fault from an orderly end. Under eIDAS both are `withdrawn`.
const REVOKED = ['supervisionrevoked', 'accreditationrevoked'];

// 1 July 2016 in Brussels, when Regulation 910/2014 replaced Directive 1999/93/EC.
export const EIDAS_START = Date.parse('2016-06-30T22:00:00Z');

const TIME_OR_STATUS_TYPES = /^(TSA|Certstatus\/)/;
// The services that issue certificates, timestamps or revocation data.
const ANCHOR_TYPES = /^(CA\/|TSA|Certstatus\/|NationalRootCA-QC)/;

export const subjectTag = (name: Name): string => toBase64(digest('SHA-256', utf8(name.key)).subarray(0, 6));

export const inGoodStanding = (period: ServicePeriod): boolean => GOOD_STANDING.includes(period.status);

const dateOf = (time: string | undefined): Date | undefined => (time ? new Date(time) : undefined);

export function periodAt({ history }: Service, time: Date): ServicePeriod | undefined {
  return history.find(({ from }) => Date.parse(from) <= time.getTime());
}

export function summarizeList(list: TrustedList, fetchedAt: string | null): ListSummary {
  const { territory, kind, sequenceNumber, issuedAt, nextUpdate, services } = list;
  const subjects = new Set(services.flatMap((service) => service.certificates.map(({ subject }) => subject)));
  const serviceCount = services.length;
  return {
    territory,
    kind,
    sequenceNumber,
    issuedAt,
    nextUpdate,
    fetchedAt,
    serviceCount,
    subjects: [...subjects].join(' '),
  };
}

export function statusOf(list: OpenList, at: Date): TrustedListStatus {
  const { territory, sequenceNumber, fetchedAt, error, nextUpdate } = list;
  return {
    territory,
    sequenceNumber,
    issuedAt: isoTime(new Date(list.issuedAt)),
    nextUpdate: nextUpdate && isoTime(new Date(nextUpdate)),
    fetchedAt,
    stale: nextUpdate !== null && Date.parse(nextUpdate) < at.getTime(),
    services: list.serviceCount,
    ...worded({ error }),
  };
}

export function servicesNamed(lists: readonly OpenList[], name: Name): ListedService[] {
  if (lists.length === 0) return [];
  const tag = subjectTag(name);
  const inService = (list: OpenList, service: Service): ListedService[] =>
    service.certificates
      .filter(({ subject }) => subject === tag)
      .map(({ der }) => ({ list, service, certificate: Certificate.fromDer(fromBase64(der)) }));
  return lists
    .filter(({ subjects }) => subjects.includes(tag))
    .flatMap((list) => list.services().flatMap((service) => inService(list, service)))
    .filter(({ certificate }) => certificate.subject.equals(name));
}

/** Lists began long after many services did, so the oldest known status stands for the time before it. */
const periodStandingFor = (service: Service, time: Date): ServicePeriod | undefined =>
  periodAt(service, time) ?? service.history.at(-1);

/** A listed service is an anchor for the times at which it was in good standing. */
export function listedAnchors(lists: readonly OpenList[]): AnchorSource {
  const anchorOf = ({ list, service, certificate }: ListedService): Anchor => ({
    certificate,
    origin: 'trusted-list',
    service: { type: service.history[0]?.type ?? '', provider: `${list.territory} ${service.provider}` },
    keepsExpiredSince: dateOf(service.history[0]?.keepsExpiredSince),
    trustedAt(time) {
      const period = periodStandingFor(service, time);
      return period !== undefined && inGoodStanding(period) && ANCHOR_TYPES.test(period.type);
    },
    standingAt: (time) => serviceStanding(list, service, time),
  });
  return { bySubject: (name) => servicesNamed(lists, name).map(anchorOf) };
}

function serviceStanding(list: OpenList, service: Service, time: Date): ServiceStanding | undefined {
  const period = periodStandingFor(service, time);
  if (!period || !TIME_OR_STATUS_TYPES.test(period.type)) return undefined;
  const hadBegun = Date.parse(period.from) <= time.getTime();
  const isQualified = period.type === 'TSA/QTST' && period.status === 'granted' && !period.unknownTerms;
  const otherwise = hadBegun ? 'withdrawn' : 'unapproved';
  return {
    kind: period.type.startsWith('TSA') ? 'timestamp' : 'revocation',
    status: inGoodStanding(period) ? 'approved' : otherwise,
    qualifiedTimestamps: isQualified && hadBegun && list.kind === 'member-state' && time.getTime() >= EIDAS_START,
    revokedAt: dateOf(lastingRevocation(service)?.from),
  };
}

function lastingRevocation({ history }: Service): ServicePeriod | undefined {
  const lastApproval = history.findIndex(inGoodStanding);
  const sinceThen = lastApproval < 0 ? history : history.slice(0, lastApproval);
  return sinceThen.findLast(({ status }) => REVOKED.includes(status));
}
