/** The signatures of a PDF that is being added to: what each holds, and that none is harmed. */
import { SealwrightError } from '../../../common/errors.js';
import { message, type Message } from '../../../messages/message.js';
import type { EvidenceItems } from '../../../pki/evidence.js';
import type { Level } from '../../../signature/choices.js';
import { levelReached } from '../../../signature/level.js';
import { isReadable, type Signature, type SignedFile, type Timestamp } from '../../../signature/model.js';
import type { Destination, HeldTimestamp, Saved, SignatureState } from '../../../signature/signing.js';
import { addToSecurityStore, prepareDocumentTimestamp } from './long-term.js';
import type { WorkingCopy } from './working-copy.js';

/** Counter-signatures lie inside a value, where nothing can be added to them. */
export function signaturesIn(file: SignedFile | undefined): Signature[] {
  return (file?.signatures ?? []).filter(isReadable).filter(({ countersigns }) => countersigns === undefined);
}

/** Why it fails, whatever is trusted. */
export function faultOf({ integrity, findings, revision }: Signature): Message | undefined {
  if (integrity !== 'intact') return message('pades-sign.not-intact');
  const failure = findings['signature-format'].find(({ status }) => status === 'failed');
  return failure?.detail ?? revision?.laterChanges.find(({ violation }) => violation)?.violation;
}

function doubtOf(signature: Signature): Message | undefined {
  return faultOf(signature) ?? signature.revision?.laterChanges.find(({ kind }) => kind === 'other')?.detail;
}

export const selfCheckFailed = (reason: Message): SealwrightError =>
  new SealwrightError('ERR_SELF_CHECK', message('pades-sign.self-check', { reason }));

export class SignedPdf {
  readonly copy: WorkingCopy;
  /** As the input had it. */
  readonly before: SignedFile | undefined;
  #isJustArchived = false;

  constructor(copy: WorkingCopy, before: SignedFile | undefined) {
    this.copy = copy;
    this.before = before;
  }

  /** `index` is among `signaturesIn`, where additions come last. */
  async stateOf(index: number): Promise<SignatureState> {
    const { copy } = this;
    const file = (await copy.signed())!;
    const signature = signaturesIn(file)[index]!;
    const later = file.timestamps.filter(({ covers }) => covers.includes(signature.part!));
    const evidence = mergeEvidence([signature.evidence, file.evidence, ...later.map(({ token }) => token)]);
    const level = levelOf(signature, later, evidence, file);
    const markArchived = (): void => void (this.#isJustArchived = true);
    return {
      id: signature.id,
      level,
      certificate: signature.signer.certificate,
      evidence,
      timestamps: heldTimestamps(signature, later, level),
      isJustArchived: this.#isJustArchived,
      prepareTimestamp: (type) => prepareDocumentTimestamp(copy, type === 'archive' ? markArchived : undefined),
      addValidationData: ({ signer, authorities }) => addToSecurityStore(copy, [signer, ...authorities.values()]),
    };
  }

  /** Throws unless all that is new holds, and all that held before still does. */
  async check(count: number = signaturesIn(this.before).length): Promise<void> {
    const after = await this.copy.signed();
    const [earlier, current] = [signaturesIn(this.before), signaturesIn(after)];
    if (current.length < count) throw selfCheckFailed(message('pades-sign.not-found-again'));
    for (const [index, signature] of current.entries()) {
      const old = earlier[index];
      const judge = old && doubtOf(old) ? faultOf : doubtOf;
      const mismatch = old ? undefined : signature.timestamps.find((each) => each.mismatch)?.mismatch;
      const reason = judge(signature) ?? mismatch;
      if (reason && !(old && faultOf(old))) throw selfCheckFailed(reason);
    }
    for (const [index, { mismatch }] of (after?.timestamps ?? []).entries()) {
      if (mismatch && !this.before?.timestamps[index]?.mismatch) throw selfCheckFailed(mismatch);
    }
  }

  readonly save = async (destination: Destination): Promise<Saved> => {
    await this.check();
    return this.copy.save(destination);
  };
}

function mergeEvidence(all: readonly (EvidenceItems | undefined)[]): Required<EvidenceItems> {
  return {
    certificates: all.flatMap((items) => items?.certificates ?? []),
    crls: all.flatMap((items) => items?.crls ?? []),
    ocspResponses: all.flatMap((items) => items?.ocspResponses ?? []),
  };
}

/** The older forms count as the baseline level that they are equal to. */
function levelOf(
  { timestamps, signer: { certificate }, level }: Signature,
  later: readonly Timestamp[],
  evidence: Required<EvidenceItems>,
  file: SignedFile,
): Level {
  if (later.length === 0 && !timestamps.some(({ type, mismatch }) => type === 'signature' && !mismatch)) return 'B';
  const withEvidence = /LT[AV]$/.test(level.withEvidence) ? 'LTA' : 'LT';
  const needsNoEvidence = certificate?.selfIssued && Boolean(file.evidence?.certificates.length);
  const levels = { withEvidence, withoutEvidence: needsNoEvidence ? withEvidence : 'T', notAdvanced: undefined };
  return levelReached(levels, certificate, evidence) as Level;
}

/** The first document timestamp stands in for a missing signature timestamp. Those over evidence are archive ones. */
function heldTimestamps({ timestamps }: Signature, later: readonly Timestamp[], level: Level): HeldTimestamp[] {
  const hasOwn = timestamps.some(({ type, mismatch }) => type === 'signature' && !mismatch);
  const typeOfLater = (index: number): Timestamp['type'] => {
    if (index === 0 && !hasOwn) return 'signature';
    return level === 'LTA' ? 'archive' : 'document';
  };
  const all = [...timestamps, ...later.map((timestamp, index) => ({ ...timestamp, type: typeOfLater(index) }))];
  return all.flatMap(({ type, token, mismatch }) =>
    token ? [{ type, token, matchesData: async () => !mismatch }] : [],
  );
}
