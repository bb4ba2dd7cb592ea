import { createHash, verify } from 'node:crypto';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { opensslVerdict, REQUEST } from '../../app/login/support.js';
import { hasCardStack, startCardStack } from '../../support/card-stack.js';
import { createEstonianCard } from '../../support/estonian-card.js';
import { temporaryFolder } from '../../support/files.js';
import { makeCa } from '../../support/pki.js';
import { appCommand } from '../support/app.js';
import { approve } from '../support/consent.js';
import { registerHost } from './support.js';

const { origin, nonce } = REQUEST;

describe.skipIf(!hasCardStack())('the Web eID host, through OpenSC and a PIN pad', () => {
  let stack, card, host, env;

  beforeAll(async () => {
    host = await registerHost();
    stack = await startCardStack({ pinPad: true });
    card = createEstonianCard(makeCa());
    await stack.insert(card);
    ({ env } = await appCommand(temporaryFolder(), stack.env));
  });
  beforeEach(() => void card.log.splice(0));
  afterAll(() => stack?.stop());

  it('logs in', async () => {
    const { consent, reply, exit } = await host.askUser(env, 'authenticate', { origin, challengeNonce: nonce });
    await consent.getByText('type your PIN on the card reader').waitFor();
    stack.typeOnPad('1234');
    await approve(consent);
    expect(opensslVerdict(await reply, REQUEST)).toBe('Verified OK');
    expect(card.log).toEqual(['VERIFY PIN1 right', 'AUTHENTICATE']);
    await exit;
  });

  it("keeps its window until the card has signed, so that the pad's second question can be tried again", async () => {
    const [certificate, hash] = [card.signing.der, createHash('sha384').update('deed').digest()].map((bytes) =>
      Buffer.from(bytes).toString('base64'),
    );
    const { consent, reply } = await host.askUser(env, 'sign', { origin, certificate, hash, hashFunction: 'SHA-384' });
    await consent.getByText('ask twice').waitFor();
    stack.typeOnPad('12345', 'cancel');
    await approve(consent);
    expect(await consent.getByRole('alert').innerText()).toContain('cancelled');
    stack.typeOnPad('12345');
    await approve(consent);
    const signature = Buffer.from((await reply).signature, 'base64');
    const key = { key: card.signing.pem, dsaEncoding: 'ieee-p1363' };
    expect(verify('sha384', Buffer.from('deed'), key, signature)).toBe(true);
    expect(card.log).toEqual([...Array(3).fill('VERIFY PIN2 right'), 'SIGN']);
  });
});
