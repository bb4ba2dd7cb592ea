/** Finding the token that a person means. */
import { SealwrightError } from '../../common/errors.js';
import { message, type Message } from '../../messages/message.js';
import type { Connection, PresentToken } from './connection.js';
import { noCardError, readStatus } from './status.js';
import type { TokenInfo } from './types.js';

/** By id, label or serial. OpenSC's "Holder (PIN2)" also answers to "PIN2". Without a name, all of them. */
export function answersTo({ id, label, serial }: TokenInfo, name: string | undefined): boolean {
  return name === undefined || [id, label, serial].includes(name) || label.endsWith(` (${name})`);
}

export function noSuchTokenError(present: readonly TokenInfo[], name: string | undefined): SealwrightError {
  return new SealwrightError(
    'ERR_TOKEN_NOT_FOUND',
    message('cards.choice.no-such-name', { name: String(name), cards: listTokens(present) }),
  );
}

/** `found` is not empty. Two modules that show one id show one token. */
export function theOnlyToken(found: readonly TokenInfo[]): TokenInfo {
  const first = found[0]!;
  if (found.every(({ id }) => id === first.id)) return first;
  throw new SealwrightError('ERR_TOKEN_AMBIGUOUS', message('cards.choice.several', { cards: listTokens(found) }));
}

/** By what tells it from the others. */
export function describeToken({ id, label, serial }: TokenInfo, among: readonly TokenInfo[]): Message {
  const alike = among.filter((other) => other.label === label && other.serial === serial);
  return message('cards.choice.card', { label, identifier: alike.length > 1 ? id : serial });
}

const listTokens = (tokens: readonly TokenInfo[]): Message[] => tokens.map((token) => describeToken(token, tokens));

/** At least one. Runs inside `connection.exclusive`. */
export async function tokensNamed(
  connection: Connection,
  present: readonly PresentToken[],
  name: string | undefined,
): Promise<PresentToken[]> {
  if (present.length === 0) throw noCardError(await readStatus(connection, present));
  const found = present.filter(({ token }) => answersTo(token, name));
  if (found.length === 0)
    throw noSuchTokenError(
      present.map(({ token }) => token),
      name,
    );
  return found;
}

/** Runs inside `connection.exclusive`. */
export async function onlyToken(connection: Connection, name: string | undefined): Promise<PresentToken> {
  const found = await tokensNamed(connection, await connection.scan(), name);
  const token = theOnlyToken(found.map((each) => each.token));
  return { slot: found[0]!.slot, token };
}
