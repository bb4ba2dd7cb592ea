import { equalBytes } from '../../common/bytes.js';
import { LIMITS } from '../../common/limits.js';
import { entriesAbout, entryAgainst, isTrustedFor, standingFor, type Anchor, type KeyUse } from '../anchors.js';
import { message, type Message } from '../../messages/message.js';
import { nameOf, type Certificate } from '../certificate.js';
import type { PkiContext } from '../context.js';
import { Evidence } from '../evidence.js';
import { checkSignature } from '../signatures.js';

/** From a certificate up to an anchor, each signed by the next. */
export interface Path {
  readonly certificates: readonly Certificate[];
  readonly anchor: Anchor;
}

interface PathSearch {
  /** The shortest first. */
  readonly paths: readonly Path[];
  /** When there is no path: the longest chain found, and why it ends there. */
  readonly partial: readonly Certificate[];
  readonly reason: Message;
  /** Some chain goes on beyond the longest that is allowed. */
  readonly tooLong: boolean;
}

const MAX_PATHS = 16;
const MAX_LOOKUPS = 5;

/**
 * The paths to anchors that were trusted at `time`. Missing issuers are fetched only if there is no path without.
 * `token` is for a service's certificate: the timestamp or evidence that it signed.
 */
export async function buildPaths(
  certificate: Certificate,
  context: PkiContext,
  time: Date,
  token?: KeyUse['token'],
): Promise<PathSearch> {
  const asked = new Set<string>();
  for (let { evidence } = context; ;) {
    const { reached, ...found } = await search(certificate, { ...context, evidence }, { provenAt: time, token });
    if (found.paths.length > 0 || !context.fetcher) return found;
    const url = reached
      .flatMap((each) => (each.selfIssued ? [] : each.issuerUrls))
      .findLast((each) => !asked.has(each));
    if (!url || asked.size >= MAX_LOOKUPS) return found;
    asked.add(url);
    evidence = new Evidence({ certificates: await context.fetcher.issuers(url).catch(() => []) }, evidence);
  }
}

/** Breadth first, so that a maze of cross-certificates cannot hide a short path. */
async function search(
  leaf: Certificate,
  context: PkiContext,
  use: KeyUse,
): Promise<PathSearch & { reached: Certificate[] }> {
  const paths: Path[] = [];
  const chains: Certificate[][] = [[leaf]];
  let obstacle: Message | undefined;
  let stepsLeft: number = LIMITS.pathSteps.max;

  let tooLong = false;

  const ownEntries = entriesAbout(leaf, context.anchors);
  const ownRefusal = entryAgainst(ownEntries, use);
  const accept = (certificates: Certificate[], anchor: Anchor): void => {
    const refused = anchor.origin === 'trusted-list' ? ownRefusal : undefined;
    if (!refused && isTrustedFor(anchor, use)) paths.push({ certificates, anchor });
    else obstacle = whyNotTrusted(refused ?? anchor, use);
  };
  const signs = async (issuer: Certificate, child: Certificate): Promise<boolean> => {
    if (stepsLeft-- <= 0) return false;
    context.meter?.issuerCheck(child, issuer);
    const check = await checkSignature(child.signature, issuer);
    if (check === 'unsupported') obstacle ??= message('pki.chain.unsupported-algorithm', { name: nameOf(child) });
    if (check === 'invalid' && keyIdsMatch(child, issuer)) {
      obstacle ??= message('pki.chain.bad-signature', { name: nameOf(child) });
    }
    return check === 'valid';
  };

  for (const anchor of ownEntries) if (anchor.certificate.equals(leaf)) accept([leaf], anchor);
  const isItselfTrusted = paths.length > 0;
  // The loop also visits the chains that it adds.
  for (const chain of chains) {
    if (isItselfTrusted || stepsLeft <= 0 || paths.length >= MAX_PATHS) break;
    const top = chain.at(-1)!;
    const anchors = context.anchors.bySubject(top.issuer);
    const issuers = context.evidence.certificatesNamed(top.issuer);
    if (chain.length >= LIMITS.pathLength.max) {
      const above = [...anchors.map(({ certificate }) => certificate), ...issuers];
      for (const issuer of above) tooLong ||= !top.hasSameNameAndKey(issuer) && (await signs(issuer, top));
      continue;
    }
    for (const anchor of anchors)
      if (await signs(anchor.certificate, top)) accept([...chain, anchor.certificate], anchor);
    for (const issuer of issuers.toSorted((a, b) => Number(keyIdsMatch(top, b)) - Number(keyIdsMatch(top, a)))) {
      const trusted = paths.some(({ anchor }) => anchor.certificate.equals(issuer));
      if (trusted || chain.some((each) => each.hasSameNameAndKey(issuer))) continue;
      if (await signs(issuer, top)) chains.push([...chain, issuer]);
    }
  }
  const partial = chains.at(-1)!;
  const reason = stepsLeft < 0 ? message('pki.chain.too-many') : (obstacle ?? deadEnd(partial.at(-1)!));
  return { paths, partial, reason, tooLong, reached: chains.map((chain) => chain.at(-1)!) };
}

function whyNotTrusted(anchor: Anchor, use: KeyUse): Message {
  const standing = standingFor(anchor, use);
  if (standing?.status === 'approved' && standing.revokedAt) {
    return message('pki.chain.approval-revoked', { name: nameOf(anchor.certificate), at: standing.revokedAt });
  }
  return message('pki.chain.not-approved', { name: nameOf(anchor.certificate) });
}

function keyIdsMatch({ authorityKeyId }: Certificate, { subjectKeyId }: Certificate): boolean {
  return authorityKeyId !== undefined && subjectKeyId !== undefined && equalBytes(authorityKeyId, subjectKeyId);
}

function deadEnd(top: Certificate): Message {
  return top.selfIssued
    ? message('pki.chain.untrusted-root', { name: nameOf(top) })
    : message('pki.chain.issuer-not-found', { issuer: top.issuer.displayName });
}
