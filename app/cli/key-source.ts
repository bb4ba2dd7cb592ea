import { hasCode } from '../common/errors.js';
import type { Identity, IdentityInfo } from '../keys/identity.js';
import { statusOf } from '../keys/token/status.js';
import type { Cards, CardStatus, TokenIdentity, TokenInfo } from '../keys/token/types.js';
import { message } from '../messages/message.js';
import type { CardFlags, KeyFlags } from './flags.js';
import { usageError } from './options.js';
import { askSecret, givenSecret, takeFromEnvironment } from './secret.js';
import { say } from './terminal.js';

export interface Candidate extends IdentityInfo {
  readonly token?: TokenInfo;
  readonly keyInDoubt?: boolean;
  unlock(): Promise<Identity & { readonly asksPerSignature?: boolean }>;
}

export interface KeySource {
  readonly candidates: readonly Candidate[];
  /** A PIN was given in advance, so nobody will see which card it goes to. */
  readonly pinGiven?: boolean;
  /** Of cards only: why there are no candidates. */
  readonly status?: CardStatus;
  close(): Promise<void>;
}

export const PIN_WARNINGS: Readonly<Record<string, string>> = {
  low: 'A wrong PIN has been entered before: few tries are left.',
  'final-try': 'This is the last try: a wrong PIN will lock the card.',
};

export const namesAKey = ({ p12, key, cert, card, pkcs11, demo }: KeyFlags): boolean =>
  Boolean(p12 ?? key ?? cert ?? card ?? pkcs11 ?? demo);

/** The identities that the flags point to. `beforeAsking` runs before a person is asked for a file's password. */
export async function openKeySource(flags: KeyFlags, beforeAsking?: () => Promise<void>): Promise<KeySource> {
  const { p12, key, cert, card, pkcs11, demo, token } = flags;
  if ([p12, key ?? cert, card, pkcs11, demo].filter((flag) => flag !== undefined).length !== 1) {
    throw usageError(message('cli.usage.one-key'));
  }
  const onCard = card || pkcs11 !== undefined;
  if (token !== undefined && !onCard) throw usageError(message('cli.usage.token-needs-module'));
  const secret = await givenSecret(flags.secretFile);
  if (onCard || flags.pkcs11Init !== undefined) return openCardKeys(flags, secret);

  const openFile = async (file: string, open: (password?: string) => Promise<Identity[]>): Promise<KeySource> => {
    try {
      return unlocked(await open(secret));
    } catch (error) {
      if (secret !== undefined || !hasCode(error, 'ERR_PASSWORD_REQUIRED')) throw error;
      await beforeAsking?.();
      const password = await askSecret(`The password of ${file}`, message('cli.no-terminal.password', { file }));
      return unlocked(await open(password));
    }
  };
  if (p12 !== undefined) {
    const { openPkcs12 } = await import('../keys/pkcs12/open.js');
    return openFile(p12, (password) => openPkcs12(p12, password));
  }
  if (demo) {
    const { signing, authentication, notice } = await (await import('../demo/demo.js')).openDemo();
    if (notice) say(notice);
    return unlocked([signing, authentication]);
  }
  if (key === undefined || cert === undefined) throw usageError(message('cli.usage.key-and-cert'));
  const { openPem } = await import('../keys/pem.js');
  return openFile(key, async (password) => [await openPem({ key, certificate: cert, password })]);
}

function unlocked(identities: readonly Identity[]): KeySource {
  return {
    candidates: identities.map((identity) => ({ ...identity, unlock: async () => identity })),
    async close() {
      await Promise.all(identities.map((identity) => identity.close()));
    },
  };
}

/** The module that the flags name, or else all that are installed. */
export async function openNamedCards({ card, pkcs11, pkcs11Init }: CardFlags): Promise<Cards> {
  if (card && pkcs11 !== undefined) throw usageError(message('cli.usage.card-and-module'));
  if (pkcs11 !== undefined) {
    return (await import('../keys/token/module.js')).openModule(pkcs11, { initString: pkcs11Init });
  }
  if (pkcs11Init !== undefined) throw usageError(message('cli.usage.init-needs-module'));
  return (await import('../keys/token/cards.js')).openCards();
}

async function openCardKeys(flags: CardFlags, pin: string | undefined): Promise<KeySource> {
  const keyPin = takeFromEnvironment('SEALWRIGHT_KEY_SECRET');
  const cards = await openNamedCards(flags);
  const typedPins = new Map<string, string>();
  const unlock = async (card: TokenIdentity): Promise<Identity> => {
    const { id, label, pinPad, pinState, pinMustChange, loginRequired } = card.token;
    const warning = PIN_WARNINGS[pinState];
    if (warning) say(warning);
    if (pinMustChange) say('The card wants this PIN changed, and may not sign until then: "sealwright pin change".');
    if (!loginRequired || pinState === 'locked') return card.unlock();
    const { gate } = card;
    const gateWarning = gate && PIN_WARNINGS[gate.pinState];
    if (gateWarning) say(`${gate.label}: ${gateWarning}`);
    if (pinPad) {
      if (gate) say(`On the reader's keypad, enter first the PIN of "${gate.label}", and then that of "${label}".`);
      else say(`Enter the PIN on the reader's keypad, for "${label}".`);
      return card.unlock();
    }
    const cardPin = pin ?? typedPins.get(id) ?? (await askCardPin(card));
    typedPins.set(id, cardPin);
    if (keyPin || !card.needsKeyPin) return card.unlock(cardPin, { keyPin });
    const ownPin = await askSecret(
      `The signing key's own PIN on ${label}`,
      message('cli.no-terminal.key-pin', { label }),
    );
    return card.unlock(cardPin, { keyPin: ownPin });
  };
  try {
    const identities = await cards.identities({ token: flags.token });
    const candidates = identities.map((card) => ({ ...card, unlock: () => unlock(card) }));
    const status = candidates.length > 0 ? statusOf('ready') : await cards.status();
    return { candidates, pinGiven: pin !== undefined, status, close: () => cards.close() };
  } catch (error) {
    await cards.close();
    throw error;
  }
}

function askCardPin({ token: { label }, needsKeyPin }: TokenIdentity): Promise<string> {
  if (!needsKeyPin) return askSecret(`The PIN of ${label}`, message('cli.no-terminal.pin', { label }));
  // The label may name the key's own PIN, which is asked for second.
  return askSecret(
    `The card's PIN (not the signing key's) for ${label}`,
    message('cli.no-terminal.card-pin', { label }),
  );
}
