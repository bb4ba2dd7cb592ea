import { SealwrightError } from '../common/errors.js';
import { message, type Message } from '../messages/message.js';
import type { Certificate } from '../pki/certificate.js';
import { PURPOSE } from '../pki/oids.js';
import { allowsSigning } from './fitness.js';
import type { IdentityInfo } from './identity.js';
import type { TokenIdentity } from './token/types.js';

/** What a key is wanted for: signing documents, or logging in. */
export type KeyPurpose = 'signing' | 'authentication';

const FINGERPRINT_PREFIX = 8;

const SMART_CARD_LOGON = '1.3.6.1.4.1.311.20.2.2';
const LOGIN_USAGES: readonly string[] = [PURPOSE.clientAuth, SMART_CARD_LOGON];

type Preference = (certificate: Certificate) => boolean;

const isCurrent: Preference = (certificate) => certificate.isValidAt(new Date());
const isNonRepudiation: Preference = ({ keyUsage }) => keyUsage?.includes('nonRepudiation') ?? false;
const isForClients: Preference = ({ extendedKeyUsage }) => extendedKeyUsage?.includes(PURPOSE.clientAuth) ?? false;
const isUsableKey: Preference = ({ key }) => key.type !== 'dsa' && key.type !== 'unknown';

/**
 * Each narrows the choice, unless it would leave nothing. A key's role comes before its dates: when a card's signing
 * certificate has expired, its PIN must not be tried on the authentication key.
 */
const PREFERENCES: Readonly<Record<KeyPurpose, readonly Preference[]>> = {
  signing: [allowsSigning, isUsableKey, ({ isCa }) => !isCa, isNonRepudiation, isCurrent],
  authentication: [
    (certificate) => certificate.allows('digitalSignature'),
    (certificate) => certificate.extendedKeyUsage === undefined || isForClients(certificate),
    isUsableKey,
    ({ isCa }) => !isCa,
    (certificate) => !isNonRepudiation(certificate),
    isCurrent,
    isForClients,
  ],
};

/**
 * What a certificate is meant for. `others` are those on the same card or in the same file: beside its holder's
 * non-repudiation certificate, one without that usage is the login key.
 *
 * @example
 * const isLoginKey = !purposesOf(card.certificate, all.map(({ certificate }) => certificate)).includes('signing');
 */
export function purposesOf(certificate: Certificate, others: readonly Certificate[] = []): KeyPurpose[] {
  const usages = certificate.extendedKeyUsage;
  const logsIn = certificate.allows('digitalSignature') && (usages === undefined || isForClients(certificate));
  const onlyLogsIn = usages?.every((usage) => LOGIN_USAGES.includes(usage)) ?? false;
  const hasSigningTwin = others.some((other) => isNonRepudiation(other) && hasSameSubject(other, certificate));
  const isLoginKey = logsIn && !isNonRepudiation(certificate) && (onlyLogsIn || hasSigningTwin);
  const purposes: KeyPurpose[] = allowsSigning(certificate) && !isLoginKey ? ['signing'] : [];
  return logsIn ? [...purposes, 'authentication'] : purposes;
}

/** Issuers put a key's role into the common name, so the personal identifier comes first. */
function hasSameSubject(a: Certificate, b: Certificate): boolean {
  const [first, second] = [a, b].map(({ subject }) => subject.get('serialNumber'));
  return first && second ? first === second : a.subject.displayName === b.subject.displayName;
}

/** Those called `name`: by their own name, else by the holder's, else by the start of the certificate's fingerprint. */
export function identitiesNamed<T extends IdentityInfo>(all: readonly T[], name: string): T[] {
  const fold = (text: string): string => text.normalize().toLowerCase();
  const wanted = fold(name);
  const matchers: ((identity: T) => boolean)[] = [
    (identity) => identity.name === name,
    (identity) => fold(identity.name) === wanted,
    ({ certificate }) => fold(certificate.subject.displayName) === wanted,
    ({ certificate }) => wanted.length >= FINGERPRINT_PREFIX && certificate.fingerprint.startsWith(wanted),
  ];
  return matchers.map((matches) => all.filter(matches)).find((found) => found.length > 0) ?? [];
}

/** Leaves out a certificate whose key is in doubt, where one with a key on the same token serves the purpose as well. */
function withoutKeyless<T extends IdentityInfo>(all: readonly T[], purpose: KeyPurpose): T[] {
  const onTokens = all as readonly (T & Partial<Pick<TokenIdentity, 'token' | 'keyInDoubt'>>)[];
  const standsIn = (sure: Certificate, doubted: Certificate): boolean =>
    purposesOf(sure, [doubted]).includes(purpose) && (isCurrent(sure) || !isCurrent(doubted));
  return onTokens.filter(
    ({ keyInDoubt, token, certificate }) =>
      !keyInDoubt ||
      !onTokens.some(
        (other) => !other.keyInDoubt && other.token?.id === token?.id && standsIn(other.certificate, certificate),
      ),
  );
}

/** Each by what tells it from the others. */
function listNames(all: readonly IdentityInfo[]): Message[] {
  return all.map(({ name, certificate }) => {
    const isShared = all.filter((other) => other.name === name).length > 1;
    const fingerprint = certificate.fingerprint.slice(0, FINGERPRINT_PREFIX);
    return isShared
      ? message('keys.choice.by-fingerprint', { fingerprint, name })
      : message('keys.choice.by-name', { name });
  });
}

/**
 * The identity to use: the one called `name`, else the only one that best suits the purpose.
 * Throws ERR_KEY_NOT_FOUND, or ERR_KEY_AMBIGUOUS with the names to choose from.
 *
 * @example
 * const identity = chooseIdentity(await openPkcs12('me.p12', password), { purpose: 'signing' });
 */
export function chooseIdentity<T extends IdentityInfo>(
  all: readonly T[],
  { name, purpose }: { readonly name?: string; readonly purpose: KeyPurpose },
): T {
  let candidates = name === undefined ? withoutKeyless(all, purpose) : identitiesNamed(all, name);
  for (const preferred of PREFERENCES[purpose]) {
    const narrowed = candidates.filter(({ certificate }) => preferred(certificate));
    if (narrowed.length > 0) candidates = narrowed;
  }
  const [first] = candidates;
  if (!first) {
    const reason =
      all.length === 0
        ? message('keys.choice.none')
        : message('keys.choice.no-such-name', { name: String(name), keys: listNames(all) });
    throw new SealwrightError('ERR_KEY_NOT_FOUND', reason);
  }
  if (candidates.some(({ certificate }) => !certificate.equals(first.certificate))) {
    throw new SealwrightError(
      'ERR_KEY_AMBIGUOUS',
      message('keys.choice.several', { purpose, keys: listNames(candidates) }),
    );
  }
  return first;
}
