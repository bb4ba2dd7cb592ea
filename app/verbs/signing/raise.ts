/** The levels above B, for every format. */
import { hasCode, reasonOf, SealwrightError, throwIfCancelled, toErrorData } from '../../common/errors.js';
import { isoTime } from '../../common/text.js';
import { message } from '../../messages/message.js';
import { anchorsFrom, combineAnchors } from '../../pki/anchors.js';
import { nameOf, type Certificate } from '../../pki/certificate.js';
import { buildPaths } from '../../pki/path/build.js';
import { requestTimestamp } from '../../pki/timestamp/client.js';
import type { TimestampToken } from '../../pki/timestamp/token.js';
import { reaches, type Level } from '../../signature/choices.js';
import {
  whichSignature,
  type PreparedTimestamp,
  type RaisableSignature,
  type Run,
  type SignatureState,
} from '../../signature/signing.js';
import {
  authorityValues,
  gatherLongTermData,
  genuineTimestamps,
  withEvidence,
  type Gathering,
} from '../../signature/validation-data.js';
import type { TrustContext } from '../../trust/context.js';
import type { LevelFailure, WritingOptions } from '../options.js';
import { loadTrust } from '../trust-context.js';
import { authorityFor } from './choices.js';

export interface Raised {
  readonly level: Level;
  /** The demo's timestamp authority took part. */
  readonly demo: boolean;
}

/** Raises signatures one level at a time, all of them to each. */
export type Raiser = (signatures: readonly RaisableSignature[], wanted: Level) => Promise<Raised>;

/** What a step has to work with, for one signature. */
interface Services {
  read(): Promise<SignatureState>;
  /** With the present as its time. */
  gathering(signature: SignatureState): Gathering;
  timestamp(prepared: PreparedTimestamp): Promise<TimestampToken & { readonly authority: Certificate }>;
}

/** Each step changes the signature only once it has all that it needs, so a failed one can be tried again. */
const STEPS: readonly (readonly [Level, (services: Services) => Promise<void>])[] = [
  ['T', addSignatureTimestamp],
  ['LT', addValidationData],
  ['LTA', addArchiveTimestamp],
];

/** `signer` is given for a signature that is being made. */
export async function loadRaiser(run: Run, options: WritingOptions, signer?: Certificate): Promise<Raiser> {
  const trust = await loadTrust(options);
  for (const notice of trust.notices) run.warn(notice);
  const own = new Set(signer ? [signer] : []);
  return async (signatures, wanted) => {
    let reached: Level = 'B';
    for (const [level, step] of STEPS.filter(([each]) => reaches(wanted, each))) {
      // A retry goes on with the signature that failed.
      const pending = [...signatures];
      const attempt = async (): Promise<void> => {
        while (pending[0]) {
          await step(await servicesFor(pending[0], { run, options, trust, own }));
          pending.shift();
        }
      };
      if ((await attemptLevel(attempt, { wanted, reached }, options, run)) === 'kept-lower') break;
      reached = level;
    }
    return { level: reached, demo: [...own].some(({ demo }) => demo) };
  };
}

/** Tries for as long as `onLevelFailure` says so. */
async function attemptLevel(
  attempt: () => Promise<void>,
  levels: Omit<LevelFailure, 'error'>,
  { onLevelFailure, signal }: WritingOptions,
  run: Run,
): Promise<'reached' | 'kept-lower'> {
  for (;;) {
    try {
      throwIfCancelled(signal);
      await attempt();
      return 'reached';
    } catch (error) {
      throwIfCancelled(signal);
      if (!(error instanceof SealwrightError) || hasCode(error, 'ERR_CANCELLED', 'ERR_FILE_CHANGED')) throw error;
      const choice = await onLevelFailure?.({ ...levels, error: toErrorData(error) });
      if (choice === 'retry') continue;
      if (choice !== 'keep') throw error;
      run.warn(message('signing.level.kept-lower', { ...levels, reason: reasonOf(error) }));
      return 'kept-lower';
    }
  }
}

/** Level T: a signature timestamp, unless it has a good one. */
async function addSignatureTimestamp(services: Services): Promise<void> {
  const signature = await services.read();
  const genuine = await genuineTimestamps(signature, services.gathering(signature).context);
  if (genuine.some(({ timestamp }) => timestamp.type === 'signature')) return;
  assertNotExpired(signature);
  const { prepared, token } = await fittingTimestamp(services, await signature.prepareTimestamp('signature'));
  const { context, warn } = services.gathering(signature);
  const search = await buildPaths(token.authority, withEvidence(context, token), token.time);
  if (search.paths.length === 0) {
    const name = nameOf(token.authority);
    warn(message('signing.tsa.not-trusted', { name, reason: search.reason }));
  }
  await prepared.embed(token);
}

/** Each further request has more room than the last token took, and a token's size is limited. */
async function fittingTimestamp(
  services: Services,
  prepared: PreparedTimestamp,
): Promise<{ prepared: PreparedTimestamp; token: Awaited<ReturnType<Services['timestamp']>> }> {
  const token = await services.timestamp(prepared);
  const roomier = await prepared.whenTooLarge?.(token);
  return roomier ? fittingTimestamp(services, roomier) : { prepared, token };
}

function assertNotExpired(signature: SignatureState): void {
  const { certificate } = signature;
  if (!certificate || new Date() <= certificate.notAfter) return;
  const about = { ...whichSignature(signature), name: nameOf(certificate), at: isoTime(certificate.notAfter) };
  throw new SealwrightError('ERR_CERTIFICATE_EXPIRED', message('signing.level.expired', about));
}

/** Level LT: whatever the signer's and the timestamps' certificates need that is not there yet. */
async function addValidationData(services: Services): Promise<void> {
  const signature = await services.read();
  const genuine = await genuineTimestamps(signature, services.gathering(signature).context);
  await signature.addValidationData(await gatherLongTermData(signature, genuine, services.gathering(signature)));
  const { level } = await services.read();
  if (reaches(level, 'LT')) return;
  throw new SealwrightError('ERR_REVOCATION_UNAVAILABLE', message('signing.evidence.none', whichSignature(signature)));
}

/** Level LTA, or its renewal. */
async function addArchiveTimestamp(services: Services): Promise<void> {
  const signature = await services.read();
  if (signature.isJustArchived) return;
  const { prepared, token } = await fittingTimestamp(services, await signature.prepareTimestamp('archive'));
  // An authority that has not stamped this signature before needs evidence of its own to be checked offline.
  await prepared.embed(token, await authorityValues(token, token.authority, services.gathering(signature)));
}

interface Raising {
  readonly run: Run;
  readonly options: WritingOptions;
  readonly trust: TrustContext;
  /** The signer's certificate, if it is the user's. It grows by each timestamp authority that answers. */
  readonly own: Set<Certificate>;
}

async function servicesFor(signature: RaisableSignature, { run, options, trust, own }: Raising): Promise<Services> {
  const certificate = signature.firstCertificate();
  const isDemo = [certificate, ...own].some((each) => each?.demo);
  const anchors = combineAnchors(trust.anchors, anchorsFrom(isDemo ? await demoRoots(options.home) : []));
  const contextNow = (): TrustContext => ({ ...trust, anchors, at: new Date() });
  return {
    read: () => signature.read(() => trust.evidence.certificates),
    gathering: ({ evidence }) => ({
      context: withEvidence(contextNow(), evidence),
      isOwn: (other) => [...own].some((each) => each.equals(other)),
      warn: (warning) => run.warn(warning),
    }),
    async timestamp({ hash, imprint }) {
      const through = { transport: trust.transport, signal: options.signal, context: contextNow() };
      const token = await requestTimestamp({ hash, imprint }, authorityFor(options, certificate), through);
      own.add(token.authority);
      return token;
    },
  };
}

/** The demo's own roots, not any certificate that calls itself a demo; its services run in this process. */
async function demoRoots(home: string | undefined): Promise<Certificate[]> {
  const { readAuthorities } = await import('../../demo/store.js');
  return (await readAuthorities(home)).map(({ root }) => root.certificate);
}
