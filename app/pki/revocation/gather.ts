import { setTimeout as sleep } from 'node:timers/promises';
import { hasCode, messageOf } from '../../common/errors.js';
import type { Certificate } from '../certificate.js';
import type { Fetcher } from '../fetcher.js';
import type { Asking } from '../net/reply-cache.js';
import { EXTENSION } from '../oids.js';
import { readDistributionPoints, type DistributionPoint } from '../x509/certificate-extensions.js';
import { httpUrls } from '../x509/general-names.js';
import type { Crl } from './crl.js';
import { crlFindings } from './crl-findings.js';
import { crlIssuers } from './crl-scope.js';
import { isCurrentAt, isIssuedSince } from './freshness.js';
import type { Finding, Inquiry } from './inquiry.js';
import { ocspFindings } from './ocsp-findings.js';

const MAX_URLS = 4;
/** How long to wait for a responder whose clock is behind the timestamp authority's. */
const MAX_LAG_MS = 3_000;

/** From the evidence that is embedded or supplied. */
export async function findingsAtHand(inquiry: Inquiry): Promise<Finding[]> {
  const { certificate, context } = inquiry;
  const findings = await crlFindings(
    crlIssuers(certificate).flatMap((name) => context.evidence.crlsFrom(name)),
    inquiry,
  );
  for (const response of context.evidence.ocspResponsesAbout(certificate.serialNumber)) {
    findings.push(...(await ocspFindings(response, inquiry)));
  }
  return findings;
}

interface Lookup {
  readonly findings: Finding[];
  /** Why each server that was asked was of no use; empty when one of them settled the question. */
  readonly failures: string[];
}

/** From the servers, or from what an earlier run stored when none of them gives a genuine answer. */
export async function fetchFindings(
  inquiry: Inquiry,
  fetcher: Fetcher,
  settles: (finding: Finding) => boolean,
): Promise<Lookup> {
  const { issuedAfter, provenAt } = inquiry.options;
  if (issuedAfter) return askInTurn(inquiry, fetcher, { since: issuedAfter, retry: true }, settles);
  const since = provenAt && provenAt < inquiry.context.at && provenAt < new Date() ? provenAt : undefined;
  const live = await askInTurn(inquiry, fetcher, { since }, settles);
  if (live.findings.length > 0) return live;
  const stored = await askInTurn({ ...inquiry, notes: [] }, fetcher, { stored: true }, settles);
  return { findings: stored.findings, failures: live.failures };
}

/** At the certificate's own addresses, OCSP first, until one gives a finding that `settles` the question. */
async function askInTurn(
  inquiry: Inquiry,
  fetcher: Fetcher,
  asking: Asking,
  settles: (finding: Finding) => boolean,
): Promise<Lookup> {
  const { certificate, notes } = inquiry;
  const crls: Crl[] = [];
  const sources = [
    ...certificate.ocspUrls.slice(0, MAX_URLS).map((url) => () => askOcsp(url, inquiry, fetcher, asking)),
    ...urlsOf(certificate.distributionPoints).map((url) => () => askCrl(url, crls, inquiry, fetcher, asking)),
  ];
  if (sources.length === 0) notes.push('The certificate names no HTTP address to ask.');
  const findings: Finding[] = [];
  const failures: string[] = [];
  for (const source of sources) {
    try {
      findings.push(...(await source()).map((finding) => ({ ...finding, fetched: true })));
      if (findings.some(settles)) return { findings, failures: [] };
      failures.push('A server answered, but not with a current and genuine status.');
    } catch (error) {
      notes.push(messageOf(error));
      if (!hasCode(error, 'ERR_OFFLINE')) failures.push(messageOf(error));
    }
  }
  return { findings, failures: [...new Set(failures)] };
}

async function askOcsp(url: string, inquiry: Inquiry, fetcher: Fetcher, asking: Asking): Promise<Finding[]> {
  const { issuedAfter } = inquiry.options;
  const ask = async (since: Date | undefined): Promise<Finding[]> => {
    const fetched = await fetcher.ocsp(url, inquiry.certificate, inquiry.issuer, { ...asking, since });
    const findings = await ocspFindings(fetched.value, inquiry);
    if (findings.some((finding) => isWorthKeeping(finding, inquiry))) await fetched.keep();
    return findings;
  };
  const findings = await ask(asking.since);
  const [answer] = findings;
  if (!answer || !issuedAfter || isIssuedSince(answer, issuedAfter)) return findings;
  const lag = issuedAfter.getTime() - answer.thisUpdate.getTime();
  if (lag > MAX_LAG_MS) return findings;
  await sleep(lag);
  return [...findings, ...(await ask(new Date()).catch(() => []))];
}

/** `crls` collects the lists fetched so far, since several may be needed to cover every reason. */
async function askCrl(
  url: string,
  crls: Crl[],
  inquiry: Inquiry,
  fetcher: Fetcher,
  asking: Asking,
): Promise<Finding[]> {
  const base = await fetcher.crl(url, asking);
  const replies = [base];
  crls.push(base.value);
  let findings = await crlFindings(crls, inquiry);
  const isUsed = (crl: Crl, finding: Finding): boolean => finding.encodings.includes(crl.der);
  // A list's own addresses are followed only once its signature has been checked.
  const [deltaUrl] = findings.some((each) => isUsed(base.value, each))
    ? deltaUrls(base.value, inquiry.certificate)
    : [];
  const delta = deltaUrl ? await fetcher.crl(deltaUrl, asking).catch(() => undefined) : undefined;
  if (delta) {
    replies.push(delta);
    crls.push(delta.value);
    findings = await crlFindings(crls, inquiry);
  }
  for (const reply of replies) {
    if (findings.some((each) => isUsed(reply.value, each) && isWorthKeeping(each, inquiry))) await reply.keep();
  }
  return findings;
}

const isWorthKeeping = (finding: Finding, inquiry: Inquiry): boolean =>
  finding.status !== 'unknown' && isCurrentAt(finding, new Date(), inquiry);

const urlsOf = (points: readonly DistributionPoint[]): string[] =>
  points.flatMap(({ names }) => httpUrls(names ?? [])).slice(0, MAX_URLS);

function deltaUrls(crl: Crl, certificate: Certificate): string[] {
  return [crl, certificate].flatMap(({ extensions }) =>
    urlsOf(extensions.read(EXTENSION.freshestCrl, (value) => readDistributionPoints(value, crl.issuer)) ?? []),
  );
}
