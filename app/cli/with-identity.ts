import { hasCode, messageOf, SealwrightError } from '../common/errors.js';
import { chooseIdentity, identitiesNamed, purposesOf, type KeyPurpose } from '../keys/choose.js';
import { allowsSigning } from '../keys/fitness.js';
import type { Identity } from '../keys/identity.js';
import { describeToken } from '../keys/token/named-tokens.js';
import { noCardError } from '../keys/token/status.js';
import { isSameCard } from '../keys/token/token-id.js';
import type { TokenInfo } from '../keys/token/types.js';
import { isSameHolder } from '../login/certificate.js';
import { message, type Message } from '../messages/message.js';
import type { Certificate } from '../pki/certificate.js';
import type { KeyFlags } from './flags.js';
import { openKeySource, type Candidate } from './key-source.js';
import { ask } from './secret.js';
import { say } from './terminal.js';

export interface KeyUse<T> {
  readonly purpose: KeyPurpose;
  /** How many signatures the work makes; one by default. */
  readonly signatures?: number;
  /** Refuses a certificate before its key is unlocked. */
  accept(certificate: Certificate): void;
  /** Finds faults in the work itself. It runs only when a PIN or a typed password would otherwise be wasted. */
  rehearse?(certificate?: Certificate): Promise<void>;
  use(identity: Identity): Promise<T>;
}

/** Chooses and unlocks the key that the flags name, lends it, and closes it. */
export async function withIdentity<T>(flags: KeyFlags, work: KeyUse<T>): Promise<T> {
  const source = await openKeySource(flags, work.rehearse);
  try {
    if (source.status && source.candidates.length === 0) throw noCardError(source.status);
    const chosen = await choose(source.candidates, flags.keyName, work.purpose);
    if (source.pinGiven) {
      const named = flags.keyName === undefined ? source.candidates : identitiesNamed(source.candidates, flags.keyName);
      assertOneHolder(chosen, named);
      if (flags.card) assertOneCard(chosen, named);
    }
    const certificates = source.candidates.map(({ certificate }) => certificate);
    if (chosen.token && work.purpose === 'signing' && isLoginKey(chosen, certificates)) {
      say(`"${chosen.name}" is the card's login key. Receivers may refuse a document that is signed with it.`);
    }
    const standIns = source.candidates.filter(
      (other) =>
        flags.keyName === undefined &&
        other !== chosen &&
        other.token?.id === chosen.token?.id &&
        purposesOf(other.certificate, certificates).includes(work.purpose),
    );
    return await work.use(await unlock(chosen, standIns, work));
  } finally {
    await source.close();
  }
}

/** Only a login shows that a certificate has no key. Another under the same PIN is then tried, which risks no try. */
async function unlock<T>(chosen: Candidate, standIns: readonly Candidate[], work: KeyUse<T>): Promise<Identity> {
  work.accept(chosen.certificate);
  if (chosen.token) await work.rehearse?.(chosen.certificate);
  try {
    const identity = await chosen.unlock();
    if (identity.asksPerSignature) say(padNotice(work.signatures ?? 1));
    return identity;
  } catch (error) {
    if (!hasCode(error, 'ERR_TOKEN_KEY_NOT_FOUND') || standIns.length === 0) throw error;
    const next = await choose(standIns, undefined, work.purpose);
    say(`${messageOf(error)} Using "${next.name}".`);
    return unlock(
      next,
      standIns.filter((other) => other !== next),
      work,
    );
  }
}

function isLoginKey({ certificate }: Candidate, others: readonly Certificate[]): boolean {
  const purposes = purposesOf(certificate, others);
  return purposes.includes('authentication') && !purposes.includes('signing');
}

const padNotice = (signatures: number): string =>
  signatures === 1
    ? 'The card asks for the PIN once more, for the signature itself.'
    : `The card asks for the PIN on the keypad once for each file: ${signatures} more times. Cancel there to stop.`;

async function choose(all: readonly Candidate[], name: string | undefined, purpose: KeyPurpose): Promise<Candidate> {
  try {
    return chooseIdentity(all, { name, purpose });
  } catch (error) {
    if (!hasCode(error, 'ERR_KEY_AMBIGUOUS') || !process.stdin.isTTY) throw error;
    say(messageOf(error));
    return chooseIdentity(all, { name: (await ask('Name', { hidden: false })).trim(), purpose });
  }
}

/** The best key may be on a colleague's card, which the given PIN would cost a try. */
function assertOneHolder(chosen: Candidate, all: readonly Candidate[]): void {
  const own = chosen.token;
  if (!own?.loginRequired || own.pinPad) return;
  const rival = all.find(
    ({ token, certificate }) =>
      token && !isSameCard(token, own) && allowsSigning(certificate) && !isSameHolder(certificate, chosen.certificate),
  );
  if (!rival?.token) return;
  throw new SealwrightError(
    'ERR_TOKEN_AMBIGUOUS',
    message('cli.cards.different-holders', describeBoth(own, rival.token)),
  );
}

/** `--card` also finds a person's other tokens, which have PINs of their own. */
function assertOneCard({ token: own }: Candidate, all: readonly Candidate[]): void {
  if (!own?.loginRequired || own.pinPad) return;
  const rival = all.find(
    ({ token, certificate }) =>
      token &&
      allowsSigning(certificate) &&
      (token.module !== own.module || token.reader !== own.reader || token.serial !== own.serial),
  );
  if (!rival?.token) return;
  throw new SealwrightError('ERR_TOKEN_AMBIGUOUS', message('cli.cards.pin-for-either', describeBoth(own, rival.token)));
}

function describeBoth(first: TokenInfo, second: TokenInfo): { first: Message; second: Message } {
  return { first: describeToken(first, [first, second]), second: describeToken(second, [first, second]) };
}
