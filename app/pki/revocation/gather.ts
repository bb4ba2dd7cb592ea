import { setTimeout as sleep } from 'node:timers/promises';
import { hasCode, reasonOf } from '../../common/errors.js';
import { distinctMessages, message, type Message } from '../../messages/message.js';
import type { Certificate } from '../certificate.js';
import type { Fetcher } from '../fetcher.js';
import type { Asking } from '../net/reply-cache.js';
import { EXTENSION } from '../oids.js';
import { readDistributionPoints, type DistributionPoint } from '../x509/certificate-extensions.js';
import { httpUrls } from '../x509/general-names.js';
import type { Crl } from './crl.js';
import { crlIssuers, statusesInCrls } from './crl-status.js';
import { isCurrentAt, isIssuedSince } from './freshness.js';
import type { AttestedStatus, Inquiry } from './inquiry.js';
import { statusesInOcspResponse } from './ocsp-status.js';

const MAX_URLS = 4;
/** How long to wait for a responder whose clock is behind the timestamp authority's. */
const MAX_LAG_MS = 3_000;

/** From the evidence that is embedded or supplied. */
export async function statusesAtHand(inquiry: Inquiry): Promise<AttestedStatus[]> {
  const { certificate, context } = inquiry;
  const statuses = await statusesInCrls(
    crlIssuers(certificate).flatMap((name) => context.evidence.crlsFrom(name)),
    inquiry,
  );
  for (const response of context.evidence.ocspResponsesAbout(certificate.serialNumber)) {
    statuses.push(...(await statusesInOcspResponse(response, inquiry)));
  }
  return statuses;
}

interface Lookup {
  readonly statuses: AttestedStatus[];
  /** Why each server that was asked was of no use; empty when one of them settled the question. */
  readonly failures: Message[];
}

/** From the servers, or from what an earlier run stored when none of them gives a genuine answer. */
export async function fetchStatuses(
  inquiry: Inquiry,
  fetcher: Fetcher,
  isConclusive: (attested: AttestedStatus) => boolean,
): Promise<Lookup> {
  const { issuedAfter, provenAt } = inquiry.options;
  if (issuedAfter) return askInTurn(inquiry, fetcher, { since: issuedAfter, retry: true }, isConclusive);
  const since = provenAt && provenAt < inquiry.context.at && provenAt < new Date() ? provenAt : undefined;
  const live = await askInTurn(inquiry, fetcher, { since }, isConclusive);
  if (live.statuses.length > 0) return live;
  const stored = await askInTurn({ ...inquiry, notes: [] }, fetcher, { stored: true }, isConclusive);
  return { statuses: stored.statuses, failures: live.failures };
}

/** At the certificate's own addresses, OCSP first, until one gives a status that is conclusive. */
async function askInTurn(
  inquiry: Inquiry,
  fetcher: Fetcher,
  asking: Asking,
  isConclusive: (attested: AttestedStatus) => boolean,
): Promise<Lookup> {
  const { certificate, notes } = inquiry;
  const crls: Crl[] = [];
  const sources = [
    ...certificate.ocspUrls.slice(0, MAX_URLS).map((url) => () => askOcsp(url, inquiry, fetcher, asking)),
    ...urlsOf(certificate.distributionPoints).map((url) => () => askCrl(url, crls, inquiry, fetcher, asking)),
  ];
  if (sources.length === 0) notes.push(message('pki.revocation.no-address'));
  const statuses: AttestedStatus[] = [];
  const failures: Message[] = [];
  for (const source of sources) {
    try {
      statuses.push(...(await source()).map((attested) => ({ ...attested, fetched: true })));
      if (statuses.some(isConclusive)) return { statuses, failures: [] };
      failures.push(message('pki.revocation.useless-answer'));
    } catch (error) {
      notes.push(reasonOf(error));
      if (!hasCode(error, 'ERR_OFFLINE')) failures.push(reasonOf(error));
    }
  }
  return { statuses, failures: distinctMessages(failures) };
}

async function askOcsp(url: string, inquiry: Inquiry, fetcher: Fetcher, asking: Asking): Promise<AttestedStatus[]> {
  const { issuedAfter } = inquiry.options;
  const ask = async (since: Date | undefined): Promise<AttestedStatus[]> => {
    const fetched = await fetcher.ocsp(url, inquiry.certificate, inquiry.issuer, { ...asking, since });
    const statuses = await statusesInOcspResponse(fetched.value, inquiry);
    if (statuses.some((attested) => isWorthKeeping(attested, inquiry))) await fetched.keep();
    return statuses;
  };
  const statuses = await ask(asking.since);
  const [answer] = statuses;
  if (!answer || !issuedAfter || isIssuedSince(answer, issuedAfter)) return statuses;
  const lag = issuedAfter.getTime() - answer.thisUpdate.getTime();
  if (lag > MAX_LAG_MS) return statuses;
  await sleep(lag);
  return [...statuses, ...(await ask(new Date()).catch(() => []))];
}

/** `crls` collects the lists fetched so far, since several may be needed to cover every reason. */
async function askCrl(
  url: string,
  crls: Crl[],
  inquiry: Inquiry,
  fetcher: Fetcher,
  asking: Asking,
): Promise<AttestedStatus[]> {
  const base = await fetcher.crl(url, asking);
  const replies = [base];
  crls.push(base.value);
  let statuses = await statusesInCrls(crls, inquiry);
  const isUsed = (crl: Crl, attested: AttestedStatus): boolean => attested.encodings.includes(crl.der);
  // A list's own addresses are followed only once its signature has been checked.
  const [deltaUrl] = statuses.some((each) => isUsed(base.value, each))
    ? deltaUrls(base.value, inquiry.certificate)
    : [];
  const delta = deltaUrl ? await fetcher.crl(deltaUrl, asking).catch(() => undefined) : undefined;
  if (delta) {
    replies.push(delta);
    crls.push(delta.value);
    statuses = await statusesInCrls(crls, inquiry);
  }
  for (const reply of replies) {
    if (statuses.some((each) => isUsed(reply.value, each) && isWorthKeeping(each, inquiry))) await reply.keep();
  }
  return statuses;
}

const isWorthKeeping = (attested: AttestedStatus, inquiry: Inquiry): boolean =>
  attested.status !== 'unknown' && isCurrentAt(attested, new Date(), inquiry);

const urlsOf = (points: readonly DistributionPoint[]): string[] =>
  points.flatMap(({ names }) => httpUrls(names ?? [])).slice(0, MAX_URLS);

function deltaUrls(crl: Crl, certificate: Certificate): string[] {
  return [crl, certificate].flatMap(({ extensions }) =>
    urlsOf(extensions.read(EXTENSION.freshestCrl, (value) => readDistributionPoints(value, crl.issuer)) ?? []),
  );
}
