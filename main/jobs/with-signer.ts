import type { Identity } from '../../app/keys/identity.js';
import { createSigner, signingAlgorithmFor, type Signer, type SignerOptions } from '../../app/keys/signer.js';
import type { UnlockedTokenIdentity } from '../../app/keys/token/types.js';
import type { KnownFile } from '../files/registry.js';
import { assertMaySign, candidateFor, consentFor, rememberSigner } from '../identities/catalogue.js';
import type { Candidate } from '../identities/candidate.js';
import { addKeystore } from '../identities/manage.js';
import { cancelled } from '../ipc/errors.js';
import type { CardPrompt, ConsentPdf, IdentityId } from '../ipc/contract.js';
import type { Job } from './job.js';

type Algorithm = Pick<SignerOptions, 'padding' | 'hash'>;

export interface KeyChoice extends Algorithm {
  readonly candidate: Candidate;
  /** Of a keystore that was added for this job. It ends with the job. */
  readonly password?: string;
}

/** Finds the key, or has the user add a keystore. Refuses at once what no PIN could mend. */
export async function chooseKey(
  job: Job,
  { identity, padding, hash }: Algorithm & { readonly identity: IdentityId | null },
): Promise<KeyChoice> {
  const chosen = identity === null ? await addKeystore(null, job.signal) : { identity, password: undefined };
  if (!chosen) throw cancelled();
  const candidate = await candidateFor(chosen.identity);
  assertMaySign(candidate);
  signingAlgorithmFor(candidate.certificate, { padding, hash });
  return { candidate, password: chosen.password, padding, hash };
}

/** One consent for all of `inputs`. The key is locked again when `act` ends. */
export async function withSigner<T>(
  job: Job,
  { candidate, password, padding, hash }: KeyChoice,
  subject: {
    readonly kind: 'sign' | 'countersign';
    readonly inputs: readonly KnownFile[];
    readonly together?: boolean;
    readonly pdfs?: ReadonlyMap<KnownFile, ConsentPdf | undefined>;
  },
  act: (signer: Signer) => Promise<T>,
): Promise<T> {
  const { id } = candidate.view;
  const files = subject.inputs.map((file) => {
    const { name, size, sha256 } = file.info;
    const pdf = subject.pdfs?.get(file);
    return { name, size, sha256, ...(pdf && { pdf }) };
  });
  const { identity, allowUnfit } = await consentFor(
    id,
    { kind: subject.kind, files, together: subject.together },
    { signal: job.signal, password },
  );
  try {
    await rememberSigner(candidate);
    job.cardPrompt = cardPromptOf(candidate, identity);
    return await act(createSigner(identity, { padding, hash, allowUnfit }));
  } finally {
    // A card that was pulled cannot be logged out of, and need not be.
    await identity.close().catch(() => undefined);
  }
}

function cardPromptOf({ view }: Candidate, unlocked: Identity): CardPrompt | undefined {
  if (view.source !== 'token') return undefined;
  if (view.secret === 'none') return 'own-dialog';
  return (unlocked as UnlockedTokenIdentity).asksPerSignature ? 'pin-pad' : undefined;
}
