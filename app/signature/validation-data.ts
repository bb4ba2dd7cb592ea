/** Which certificates and revocation data a signature of any format takes with it, to be verified offline. */
import { toHex } from '../common/bytes.js';
import { reasonOf, SealwrightError } from '../common/errors.js';
import { message, type Message } from '../messages/message.js';
import { anchorsFrom, combineAnchors } from '../pki/anchors.js';
import { nameOf, type Certificate } from '../pki/certificate.js';
import type { PkiContext } from '../pki/context.js';
import { Evidence, type EvidenceItems } from '../pki/evidence.js';
import { buildPaths } from '../pki/path/build.js';
import type { TimestampToken } from '../pki/timestamp/token.js';
import { checkToken } from '../pki/timestamp/verify.js';
import { collectValidationData } from '../pki/validation-data.js';
import type { ValidationOptions } from '../pki/verdict.js';
import { digest } from '../webcrypto/digest.js';
import type { HeldTimestamp, LongTermData, SignatureState, ValidationValues } from './signing.js';

export interface Gathering {
  /** With the signature's own evidence in it. */
  readonly context: PkiContext;
  /** The user's own certificate, or that of the timestamp authority that they named. */
  isOwn(certificate: Certificate): boolean;
  warn(warning: Message): void;
}

/** A timestamp whose signature is good. */
interface GenuineTimestamp {
  readonly timestamp: HeldTimestamp;
  readonly authority: Certificate;
}

const NO_VALUES: ValidationValues = { certificates: [], crls: [], ocspResponses: [] };

/** Only a signature timestamp's imprint is checked: the others may span large files. */
export async function genuineTimestamps(
  { timestamps }: SignatureState,
  context: PkiContext,
): Promise<GenuineTimestamp[]> {
  const genuine: GenuineTimestamp[] = [];
  for (const timestamp of timestamps) {
    if (timestamp.type === 'signature' && !(await timestamp.matchesData())) continue;
    const { authority, fault } = await checkToken(timestamp.token, context);
    if (authority && !fault) genuine.push({ timestamp, authority });
  }
  return genuine;
}

/** What the signer's and the timestamps' certificates need. */
export async function gatherLongTermData(
  signature: SignatureState,
  genuine: readonly GenuineTimestamp[],
  gathering: Gathering,
): Promise<LongTermData> {
  // An archive timestamp preserves all before it, the earlier authorities' evidence included.
  const lastArchive = genuine.findLastIndex(({ timestamp }) => timestamp.type === 'archive');
  const isArchived = lastArchive >= 0;
  const timestamps = genuine.map(({ timestamp }) => timestamp);
  const signer = await signerValues(signature, timestamps, gathering).catch((error: unknown) => {
    if (!isArchived || !(error instanceof SealwrightError) || error.code === 'ERR_CANCELLED') throw error;
    gathering.warn(message('signing.evidence.none-newer', { reason: reasonOf(error) }));
    return NO_VALUES;
  });
  const authorities = new Map<HeldTimestamp, ValidationValues>();
  for (const { timestamp, authority } of isArchived ? genuine.slice(lastArchive) : genuine) {
    authorities.set(timestamp, await authorityValues(timestamp.token, authority, gathering));
  }
  return { signer, authorities };
}

async function signerValues(
  { certificate, evidence }: SignatureState,
  timestamps: readonly HeldTimestamp[],
  gathering: Gathering,
): Promise<ValidationValues> {
  if (!certificate) throw new SealwrightError('ERR_CERTIFICATE_UNTRUSTED', message('signing.evidence.no-certificate'));
  const times = timestamps.filter(({ type }) => type === 'signature').map(({ token }) => token.time.getTime());
  const archivedAt = timestamps.find(({ type }) => type === 'archive')?.token.time;
  const embedded = new Set([...evidence.crls, ...evidence.ocspResponses].map(({ der }) => fingerprintOf(der)));
  return valuesFor(certificate, gathering, {
    issuedAfter: new Date(Math.min(...times)),
    evidenceProvenAt: (der) => (archivedAt && embedded.has(fingerprintOf(der)) ? archivedAt : undefined),
  });
}

export function authorityValues(
  token: TimestampToken,
  authority: Certificate,
  gathering: Gathering,
): Promise<ValidationValues> {
  const context = withEvidence(gathering.context, token);
  return valuesFor(authority, { ...gathering, context }, { currentAt: token.time });
}

export function withEvidence(context: PkiContext, items: EvidenceItems): PkiContext {
  return { ...context, evidence: new Evidence(items, context.evidence) };
}

async function valuesFor(
  certificate: Certificate,
  gathering: Gathering,
  options: ValidationOptions,
): Promise<ValidationValues> {
  const context = gathering.isOwn(certificate) ? await withOwnAnchor(certificate, gathering) : gathering.context;
  const { warnings, ...values } = await collectValidationData(certificate, context, options);
  for (const warning of warnings) gathering.warn(warning);
  return values;
}

/**
 * Lets evidence be gathered for the user's own certificate, or that of the timestamp authority that they named,
 * when its authority is not among their anchors. Neither came from a document, so its addresses may be contacted.
 * This decides only what is embedded: it makes nobody trust anything.
 */
async function withOwnAnchor(certificate: Certificate, { context, warn }: Gathering): Promise<PkiContext> {
  const { paths, partial } = await buildPaths(certificate, context, context.at);
  if (paths.length > 0) return context;
  const top = partial.at(-1)!;
  const lacksIssuer = top === certificate && !top.selfIssued;
  if (lacksIssuer) return context;
  const name = nameOf(top);
  warn(message(top.selfIssued ? 'signing.evidence.root-not-trusted' : 'signing.evidence.ends-early', { name }));
  return { ...context, anchors: combineAnchors(context.anchors, anchorsFrom([top])) };
}

export type KnownValues = EvidenceItems | ValidationValues;

const fingerprintOf = (der: Uint8Array): string => toHex(digest('SHA-256', der));

/** Each of the values once, unless it is among the known ones. */
export function withoutKnown(values: ValidationValues, known: readonly KnownValues[]): ValidationValues {
  const items = known.flatMap(({ certificates = [], crls = [], ocspResponses = [] }) => [
    ...certificates,
    ...crls,
    ...ocspResponses,
  ]);
  const seen = new Set(items.map((item) => fingerprintOf('der' in item ? item.der : item)));
  const isNew = (der: Uint8Array): boolean => {
    const fingerprint = fingerprintOf(der);
    if (seen.has(fingerprint)) return false;
    seen.add(fingerprint);
    return true;
  };
  return {
    certificates: values.certificates.filter(({ der }) => isNew(der)),
    crls: values.crls.filter(isNew),
    ocspResponses: values.ocspResponses.filter(isNew),
  };
}
