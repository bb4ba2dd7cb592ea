import { SealwrightError } from '../../common/errors.js';
import { answersTo, noSuchTokenError, theOnlyToken } from '../../keys/token/named-tokens.js';
import { noCardError } from '../../keys/token/status.js';
import { isSameCard } from '../../keys/token/token-id.js';
import type { Cards, PinState, TokenInfo } from '../../keys/token/types.js';
import { message } from '../../messages/message.js';
import type { CardFlags } from '../flags.js';
import { openNamedCards, PIN_WARNINGS } from '../key-source.js';
import { askSecret, givenSecret, takeFromEnvironment } from '../secret.js';
import { EXIT, type ExitStatus } from '../status.js';
import { print, printJson, say } from '../terminal.js';

type PinFlags = CardFlags & { readonly secretFile?: string };

const NEW_SECRET = 'SEALWRIGHT_NEW_SECRET';
/** Not SEALWRIGHT_SECRET: that may still hold the PIN which locked the card, and would spend the PUK's tries too. */
const PUK = 'SEALWRIGHT_PUK';
const STATES: Readonly<Record<PinState, string>> = {
  ok: 'ok',
  low: 'few tries left',
  'final-try': 'one try left',
  locked: 'locked',
};

export function pinStatusCommand(flags: CardFlags & { json?: boolean }): Promise<ExitStatus> {
  return withTokens(flags, async (_cards, tokens) => {
    for (const token of tokens) {
      if (flags.json) printJson(token);
      else print(`${token.label} (serial ${token.serial}): ${describePin(token)}`);
    }
  });
}

export function changePinCommand(flags: PinFlags): Promise<ExitStatus> {
  return withTokens(flags, async (cards, tokens) => {
    const token = theOnlyToken(tokens);
    const warning = PIN_WARNINGS[token.pinState];
    if (warning) say(warning);
    if (token.pinState === 'locked') {
      // The library refuses this before it needs a PIN, so none is asked for.
      await cards.changePin({ token: token.id });
    } else if (token.pinPad) {
      say(
        "On the reader's keypad, enter the present PIN to log in; then the present PIN again, and the new one twice.",
      );
      await cards.changePin({ token: token.id });
    } else {
      const pin =
        (await givenSecret(flags.secretFile)) ??
        (await askSecret(
          `The present PIN of ${token.label}`,
          message('cli.no-terminal.present-pin', { label: token.label }),
        ));
      await cards.changePin({ token: token.id, pin, newPin: await askNewPin() });
    }
    print(`The PIN of ${token.label} has been changed.`);
  });
}

export function unblockPinCommand(flags: PinFlags): Promise<ExitStatus> {
  return withTokens(flags, async (cards, tokens) => {
    const locked = tokens.filter(({ pinState }) => pinState === 'locked');
    // A PUK that was given in advance goes to no card that is merely the locked one among several.
    const oneCard = tokens.every((token) => isSameCard(token, tokens[0]!));
    const token = theOnlyToken(oneCard && locked.length > 0 ? locked : tokens);
    if (token.pukState === 'final-try') say('This is the last try: a wrong PUK will lock the card for good.');
    if (token.pinPad) {
      say("On the reader's keypad, enter the PUK, and then the new PIN twice.");
      await cards.unblockPin({ token: token.id });
    } else {
      const puk =
        (await givenSecret(flags.secretFile, PUK)) ??
        (await askSecret(`The PUK of ${token.label}`, message('cli.no-terminal.puk', { label: token.label })));
      await cards.unblockPin({ token: token.id, puk, newPin: await askNewPin() });
    }
    print(`${token.label} is unblocked, and has its new PIN.`);
  });
}

async function withTokens(
  flags: CardFlags,
  work: (cards: Cards, tokens: readonly TokenInfo[]) => Promise<void>,
): Promise<ExitStatus> {
  const cards = await openNamedCards(flags);
  try {
    const present = await cards.tokens();
    if (present.length === 0) throw noCardError(await cards.status());
    const named = present.filter((token) => answersTo(token, flags.token));
    if (named.length === 0) throw noSuchTokenError(present, flags.token);
    await work(cards, named);
    return EXIT.done;
  } finally {
    await cards.close();
  }
}

async function askNewPin(): Promise<string> {
  const given = takeFromEnvironment(NEW_SECRET);
  if (given !== undefined) return given;
  const noTerminal = message('cli.no-terminal.new-pin');
  const newPin = await askSecret('The new PIN', noTerminal);
  if (newPin === (await askSecret('The new PIN again', noTerminal))) return newPin;
  throw new SealwrightError('ERR_NEW_PIN_INVALID', message('cli.new-pin-entries-differ'));
}

function describePin({ loginRequired, pinState, pinMustChange, pinPad, pukState }: TokenInfo): string {
  const notes = [
    `PIN ${STATES[pinState]}`,
    pinMustChange && 'must be changed',
    pinPad && "entered on the reader's keypad",
    !loginRequired && 'no login needed',
    pukState !== 'ok' && `PUK ${STATES[pukState]}`,
  ];
  return notes.filter(Boolean).join(', ');
}
