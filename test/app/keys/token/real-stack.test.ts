import { verify, createHash } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, describe, expect, it, vi } from 'vitest';
import { hasCardStack, startCardStack } from '../../../support/card-stack.js';
import { sealwright } from '../../../support/cli.js';
import { createEstonianCard } from '../../../support/estonian-card.js';
import { temporaryFile, temporaryFolder } from '../../../support/files.js';
import { makeCa } from '../../../support/pki.js';
import { bridgeWithout, failureOf, identityNamed, modulesClosedAfterEach, signWith, xmlsecAccepts } from './support.js';

const [AUTHENTICATION, SIGNING] = ['Isikutuvastus', 'Allkirjastamine'];
const ONE_SIGNATURE = ['VERIFY PIN2 right', 'SIGN'];

describe.skipIf(!hasCardStack()).each([
  ['a plain reader', false],
  ['a PIN pad', true],
])('OpenSC and pcscd, with %s', (_reader, pinPad) => {
  const open = modulesClosedAfterEach();
  const ca = makeCa();
  let stack, card;

  beforeAll(async () => {
    stack = await startCardStack({ pinPad });
  });
  afterAll(() => stack?.stop());
  beforeEach(async () => {
    card = createEstonianCard(ca);
    await stack.insert(card);
  });

  /** Runs the command for a holder who gives this secret, and perhaps a new PIN, wherever it is asked for. */
  function asHolder(args, secret, newPin?) {
    const present = args[1] === 'change' ? [secret, secret] : [secret];
    stack.typeOnPad(...present, ...(newPin ? [newPin] : []));
    const variable = args[1] === 'unblock' ? 'SEALWRIGHT_PUK' : 'SEALWRIGHT_SECRET';
    return sealwright(args, { env: pinPad ? {} : { [variable]: secret, SEALWRIGHT_NEW_SECRET: newPin } });
  }

  function batch(count) {
    const folder = temporaryFolder();
    const files = Array.from({ length: count }, (_, index) => temporaryFile(`${index}.xml`, `<invoice n="${index}"/>`));
    const outputs = () => readdirSync(folder).map((name) => join(folder, name));
    return { args: ['sign', ...files, '--card', '--out-dir', folder, '--json'], outputs };
  }

  it('signs a batch that xmlsec1 accepts, and spends no try', async () => {
    const { args, outputs } = batch(3);
    const { status, stderr } = await asHolder(args, '12345');
    expect(status, stderr).toBe(0);
    expect(outputs().map((file) => xmlsecAccepts(file, ca))).toEqual([true, true, true]);
    expect(card.log).toEqual(['VERIFY PIN2 right', ...ONE_SIGNATURE, ...ONE_SIGNATURE, ...ONE_SIGNATURE]);
    expect(stack.padEntries()).toBe(pinPad ? 4 : 0);
    expect(stderr.includes('once for each file: 3 more times')).toBe(pinPad);
  });

  it('countersigns', async () => {
    const [signed, output] = ['signed.xml', 'countersigned.xml'].map((name) => join(temporaryFolder(), name));
    await sealwright(['sign', temporaryFile('a.xml', '<a/>'), '--demo', '-o', signed]);
    expect((await asHolder(['countersign', signed, '--card', '-o', output], '12345')).status).toBe(0);
    const [{ signatures }] = (await sealwright(['verify', output, '--offline', '--json'])).json();
    expect(signatures.map(({ integrity }) => integrity)).toEqual(['intact', 'intact']);
  });

  it('warns before it signs with the login key', async () => {
    const { status, stderr } = await asHolder([...batch(1).args, '--key-name', AUTHENTICATION], '1234');
    expect([status, stderr]).toEqual([0, expect.stringContaining("is the card's login key")]);
  });

  it('logs in with the authentication key', async () => {
    const [origin, nonce] = ['https://example.org', 'n'.repeat(44)];
    const { json } = await asHolder(['login', '--card', '--origin', origin, '--nonce', nonce], '1234');
    const message = Buffer.concat([origin, nonce].map((text) => createHash('sha384').update(text).digest()));
    const key = { key: card.authentication.keyPem, dsaEncoding: 'ieee-p1363' };
    expect(verify('sha384', message, key, Buffer.from(json()[0].signature, 'base64'))).toBe(true);
    expect(card.log).toEqual(['VERIFY PIN1 right', 'AUTHENTICATE']);
  });

  it('spends one try on a wrong PIN in a batch, and shows the state of each PIN', async () => {
    const { status, json } = await asHolder(batch(3).args, '54321');
    expect([status, json()[0].error.code]).toEqual([3, 'ERR_PIN_INCORRECT']);
    expect(card.log).toEqual(['VERIFY PIN2 wrong']);
    const tokens = (await sealwright(['pin', 'status', '--json'])).json();
    expect(tokens).toMatchObject([
      { label: 'SIGNER,EXAMPLE (PIN1)', pinState: 'ok', pinPad },
      { label: 'SIGNER,EXAMPLE (PIN2)', pinState: 'low', pinPad },
    ]);
  });

  it('says that the card was pulled during a signature', async () => {
    card.pullAtSignature = 2;
    const { args, outputs } = batch(3);
    const codes = (await asHolder(args, '12345')).json().flatMap(({ error }) => error?.code ?? []);
    expect(new Set(codes)).toEqual(new Set(['ERR_TOKEN_REMOVED']));
    expect(outputs().length).toBeLessThanOrEqual(1);
    expect(card.tries).toEqual({ PIN1: 3, PIN2: 3, PUK: 3 });
  });

  it('changes a PIN', async () => {
    const { status, stderr } = await asHolder(['pin', 'change', '--token', 'PIN2'], '12345', '777777');
    expect(status, stderr).toBe(0);
    expect(card.log).toEqual(['VERIFY PIN2 right', 'CHANGE PIN2 right']);
    expect(card.pins).toEqual({ PIN1: '1234', PIN2: '777777', PUK: '12345678' });
  });

  it('sends nothing to a locked PIN, and unblocks it with the right PUK only', async () => {
    card.tries.PIN2 = 0;
    expect((await asHolder(batch(1).args, '12345')).stderr).toMatch(/pin unblock.*ERR_PIN_LOCKED/);
    expect((await asHolder(['pin', 'unblock'], '87654321', '777777')).stderr).toContain('ERR_PUK_INCORRECT');
    const { status, stderr } = await asHolder(['pin', 'unblock'], '12345678', '777777');
    expect(status, stderr).toBe(0);
    expect(card.log).toEqual(['VERIFY PUK wrong', 'VERIFY PUK right', 'UNBLOCK PIN2']);
    expect([card.pins.PIN2, card.tries]).toEqual(['777777', { PIN1: 3, PIN2: 3, PUK: 3 }]);
  });

  if (pinPad)
    describe('on the pad', () => {
      it.each(['cancel', 'timeout'])('a %s spends no try, at the login or at a signature', async (entry) => {
        const signing = await identityNamed(await open(stack.module), SIGNING);
        expect(signing.asksPerSignature).toBeNull();
        stack.typeOnPad(entry, '12345', entry);
        expect((await failureOf(signing.unlock())).code).toBe('ERR_TOKEN_CANCELLED');
        const identity = await signing.unlock();
        const errors = await Promise.all([1, 2, 3].map(() => failureOf(signWith(identity))));
        expect(errors.map(({ code }) => code)).toEqual(Array(3).fill('ERR_TOKEN_CANCELLED'));
        expect([card.log, stack.padEntries(), signing.asksPerSignature]).toEqual([['VERIFY PIN2 right'], 3, true]);
      });

      it('a PIN mistyped at a signature is not taken for a second PIN', async () => {
        stack.typeOnPad('12345', '54321');
        const identity = await (await identityNamed(await open(stack.module), SIGNING)).unlock();
        expect(await failureOf(signWith(identity))).toMatchObject({
          code: 'ERR_PIN_INCORRECT',
          details: { keyPin: false, pinState: 'low' },
        });
      });

      it('two different entries leave the PIN as it is', async () => {
        stack.typeOnPad('1234', '1234', '5555', '6666');
        const { code } = await failureOf((await open(stack.module)).changePin({ token: 'PIN1' }));
        expect([code, card.log]).toEqual(['ERR_NEW_PIN_INVALID', ['VERIFY PIN1 right']]);
      });

      it('without koffi, a typed PIN is needed and an empty one is never sent', async () => {
        bridgeWithout('koffi');
        stack.typeOnPad('timeout');
        const signing = await identityNamed(await open(stack.module), SIGNING);
        expect(signing.token.pinPad).toBe(false);
        expect((await failureOf(signing.unlock())).code).toBe('ERR_PIN_REQUIRED');
        await signWith(await signing.unlock('12345'));
        expect([card.log, stack.padEntries()]).toEqual([['VERIFY PIN2 right', ...ONE_SIGNATURE], 0]);
      });
    });
  else
    describe('in the library', () => {
      it('gives a context login the PIN of its own token, never a second one', async () => {
        const signing = await identityNamed(await open(stack.module), SIGNING);
        await signWith(await signing.unlock('12345', { keyPin: '99999' }));
        expect(card.log).toEqual(['VERIFY PIN2 right', ...ONE_SIGNATURE]);
      });

      it('refuses what cannot work before the card sees it, and signs after an unblocking', async () => {
        const module = await open(stack.module);
        const change = async (newPin) =>
          (await failureOf(module.changePin({ token: 'PIN1', pin: '1234', newPin }))).code;
        for (const newPin of [undefined, '', '12', '1234', '5555\n'])
          expect(await change(newPin)).toBe('ERR_NEW_PIN_INVALID');
        expect((await failureOf(module.changePin({ pin: '1234', newPin: '5555' }))).code).toBe('ERR_TOKEN_AMBIGUOUS');
        card.tries.PIN1 = 0;
        const unblock = (puk) => module.unblockPin({ token: 'PIN1', puk, newPin: '5555' });
        expect((await failureOf(unblock(''))).code).toBe('ERR_PUK_REQUIRED');
        for (const sent of [true, false]) expect((await failureOf(unblock('00000000'))).details.sent).toBe(sent);
        expect((await unblock('12345678')).pinState).toBe('ok');
        await signWith(await (await identityNamed(module, AUTHENTICATION)).unlock('5555'));
        expect(card.log).toEqual([
          'VERIFY PUK wrong',
          'VERIFY PUK right',
          'UNBLOCK PIN1',
          'VERIFY PIN1 right',
          'AUTHENTICATE',
        ]);
      });

      it('says when the PUK is locked, and sends none that is too short', async () => {
        const module = await open(stack.module);
        const unblock = async (puk) =>
          (await failureOf(module.unblockPin({ token: 'PIN1', puk, newPin: '5555' }))).code;
        expect([await unblock('123'), card.log]).toEqual(['ERR_NEW_PIN_INVALID', []]);
        card.tries.PUK = 0;
        expect(await unblock('12345678')).toBe('ERR_PUK_LOCKED');
      });

      it("sends no PIN to another person's card with the same serial and name", async () => {
        const signing = await identityNamed(await open(stack.module), SIGNING);
        const identity = await signing.unlock('12345');
        const other = createEstonianCard(ca, { code: '38001010000' });
        await stack.insert(other);
        for (const attempt of [() => signWith(identity), () => signing.unlock('12345')]) {
          expect((await failureOf(attempt())).code).toBe('ERR_TOKEN_REMOVED');
        }
        expect(other.log).toEqual([]);
      });

      it('tells a stopped service, no reader, no card and an unknown card apart, and recovers from each', async () => {
        const module = await open(stack.module);
        let watched;
        module.watch(({ status }) => (watched = status.state));
        const expectState = async (state, words) => {
          await vi.waitFor(() => expect(watched).toBe(state), 60_000);
          const [{ error }] = (await asHolder(batch(1).args, '12345')).json();
          const message = expect.stringContaining(words);
          expect(error).toEqual({
            code: 'ERR_TOKEN_NOT_FOUND',
            message,
            messages: expect.anything(),
            details: { state },
          });
        };
        await stack.stopService();
        await expectState('no-service', 'start pcscd');
        await stack.startService({ reader: false });
        await expectState('no-reader', 'Connect the reader');
        await stack.stopService();
        await stack.startService();
        await expectState('no-card', 'Insert the card');
        await stack.insert({
          answerToReset: Buffer.from('3b80800101', 'hex'),
          reset() {},
          respond: () => Buffer.of(0x6d, 0),
        });
        await expectState('unknown-card', 'cannot read it');
        await stack.insert(card);
        await vi.waitFor(() => expect(watched).toBe('ready'), 60_000);
        expect(await signWith(await (await identityNamed(module, SIGNING)).unlock('12345'))).toHaveLength(96);
      });
    });
});
