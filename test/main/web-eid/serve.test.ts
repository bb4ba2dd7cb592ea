import { createHash, verify } from 'node:crypto';
import { once } from 'node:events';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { SealwrightError } from '../../../app/common/errors.js';
import { openModule } from '../../../app/keys/token/module.js';
import { frame, frameAfterLineBreak, readMessage } from '../../../main/web-eid/framing.js';
import { GREETING } from '../../../main/web-eid/launch.js';
import { FOR_LOGIN, opensslVerdict, REQUEST } from '../../app/login/support.js';
import { days, makeCa } from '../../support/pki.js';
import { createSoftHsm, hasSoftHsm } from '../../support/softhsm.js';
import { anyInputIsAnswered } from './arbitraries.js';
import { cancel, replyTo } from './support.js';

const { origin, nonce: challengeNonce } = REQUEST;
const base64 = (bytes) => Buffer.from(bytes).toString('base64');
const fatal = (cause) => ({ error: { code: 'ERR_WEBEID_NATIVE_FATAL', message: expect.stringContaining(cause) } });
const authenticate = { command: 'authenticate', arguments: { origin, challengeNonce, lang: 'et' } };

describe('framing', () => {
  it('reads a message that arrives a byte at a time, up to the limit', async () => {
    const padded = (length) => frame({ command: 'quit', arguments: {}, padding: 'x'.repeat(length - 46) });
    expect(await replyTo([...padded(8192)].map((byte) => Buffer.of(byte)))).toEqual({});
    expect(await replyTo([padded(8193).subarray(0, 4)])).toEqual(fatal('ERR_LIMIT'));
  });

  it('takes the line break that Electron prints on Windows for the start of the greeting', async () => {
    const output = Buffer.concat([Buffer.from('\r\n'), frameAfterLineBreak(GREETING)]);
    expect(output).toHaveLength(4 + output.readUInt32LE());
    expect(await readMessage([output].values())).toEqual(GREETING);
  });

  it.each([
    [Buffer.of(9, 0), 'cut off'],
    [frame(authenticate).subarray(0, 30), 'cut off'],
    [Buffer.of(0, 0, 0, 0), 'not JSON'],
    [Buffer.of(3, 0, 0, 0, 0x22, 0xff, 0x22), 'not JSON'],
    [frame(null), '"command"'],
    [frame({ command: 'status' }), '"command"'],
    [frame({ command: 'authenticate', arguments: { origin } }), '"arguments.challengeNonce"'],
    [frame({ command: 'authenticate', arguments: { origin, challengeNonce: 'short' } }), 'ERR_LOGIN_NONCE_TOO_SHORT'],
    [
      frame({ command: 'get-signing-certificate', arguments: { origin: 'http://a.example' } }),
      'ERR_LOGIN_ORIGIN_NOT_HTTPS',
    ],
  ])('refuses bad input before asking the user (%#)', async (bytes, cause) => {
    expect(await replyTo([bytes])).toEqual(fatal(cause));
  });

  it('answers any input', () => fc.assert(anyInputIsAnswered, { seed: 7, numRuns: 500 }));
});

it('withdraws the question when the browser leaves', async () => {
  const reply = await replyTo([frame(authenticate)], (gone) => ({ unlock: () => once(gone, 'abort').then(cancel) }));
  expect(reply.error.code).toBe('ERR_WEBEID_USER_CANCELLED');
});

it("tells the site a failure's code, and nothing about the card", async () => {
  const unlock = () => Promise.reject(new SealwrightError('ERR_MODULE_CRASHED', '/home/private/card.so crashed'));
  const reply = await replyTo([frame(authenticate)], () => ({ unlock }));
  expect(reply).toEqual(fatal('ERR_MODULE_CRASHED'));
  expect(reply.error.message).not.toContain('private');
});

describe.skipIf(!hasSoftHsm())('commands on a card', () => {
  const ca = makeCa();
  const forSigning = { keyUsage: ['nonRepudiation'] };
  const holders = {
    both: ca.issue(),
    expired: ca.issue({ ...FOR_LOGIN, notAfter: days(-1) }),
    login: ca.issue(FOR_LOGIN),
    'sign ec': ca.issue(forSigning),
    'sign rsa': ca.issue({ ...forSigning, key: 'rsa' }),
  };
  holders['login key again'] = ca.issue({ ...forSigning, key: holders.login.key });
  let module, identities;

  beforeAll(async () => {
    const hsm = createSoftHsm();
    hsm.addToken({
      keys: Object.entries(holders).map(([label, holder]) => ({ label, holder, alwaysAuthenticate: true })),
    });
    module = await openModule(hsm.module);
    identities = await module.identities();
  });
  afterAll(() => module.close());

  /** The user takes the first identity on offer, or cancels when there is none. */
  async function run(command, parameters) {
    const seen = {};
    const pick = async (subject, offer) => {
      const offered = offer(identities.map(({ certificate }) => certificate)).map((certificate) =>
        identities.find((identity) => identity.certificate === certificate),
      );
      Object.assign(seen, { subject, offered: offered.map(({ name }) => name) });
      return offered[0] ?? cancel();
    };
    const reply = await replyTo([frame({ command, arguments: { origin, ...parameters } })], () => ({
      choose: async (...question) => (await pick(...question)).certificate,
      async unlock(subject, offer, act) {
        const identity = await (await pick(subject, offer)).unlock('1234');
        return act(identity).finally(() => identity.close());
      },
    }));
    return { reply, ...seen };
  }

  const signing = (name, hashFunction = 'SHA-256') => ({
    certificate: base64(holders[name].der),
    hashFunction,
    hash: createHash(hashFunction.replace('SHA-', 'SHA')).update('contract').digest('base64'),
  });

  it('logs in with the authentication key first', async () => {
    const { reply, ...seen } = await run('authenticate', { challengeNonce });
    expect(seen).toEqual({ subject: { kind: 'web-login', origin }, offered: ['login', 'both'] });
    expect(opensslVerdict(reply, REQUEST)).toBe('Verified OK');
  });

  it('hands out only a certificate whose key cannot log in', async () => {
    const { reply, ...seen } = await run('get-signing-certificate');
    expect(seen).toEqual({ subject: { kind: 'web-certificate', origin }, offered: ['sign ec', 'sign rsa'] });
    expect(reply.certificate).toBe(base64(holders['sign ec'].der));
    expect(reply.supportedSignatureAlgorithms).toContainEqual({
      cryptoAlgorithm: 'ECC',
      hashFunction: 'SHA-384',
      paddingScheme: 'NONE',
    });
  });

  it.each([
    ['sign ec', 'ECC', 'NONE'],
    ['sign rsa', 'RSA', 'PKCS1.5'],
  ])('signs a hash of each kind that it offers with "%s"', async (name, cryptoAlgorithm, paddingScheme) => {
    for (const { hashFunction } of (await run('get-signing-certificate')).reply.supportedSignatureAlgorithms) {
      const request = signing(name, hashFunction);
      const { reply, subject } = await run('sign', request);
      expect(subject).toEqual({
        kind: 'web-sign',
        origin,
        hashFunction,
        hash: Buffer.from(request.hash, 'base64').toString('hex'),
      });
      expect(reply.signatureAlgorithm).toEqual({ cryptoAlgorithm, hashFunction, paddingScheme });
      const key = { key: holders[name].privateKey, dsaEncoding: 'ieee-p1363' };
      const signature = Buffer.from(reply.signature, 'base64');
      expect(verify(hashFunction.replace('SHA-', 'SHA'), Buffer.from('contract'), key, signature)).toBe(true);
    }
  });

  it('never signs a supplied hash with a key that can log in', async () => {
    expect(await run('sign', signing('login'))).toEqual({ reply: fatal('ERR_CERTIFICATE_NOT_FOR_SIGNING') });
    expect(await run('sign', signing('both'))).toEqual({ reply: fatal('ERR_CERTIFICATE_NOT_FOR_SIGNING') });
    expect((await run('sign', signing('login key again'))).offered).toEqual([]);
  });

  it('refuses SHA-1, and a hash of the wrong length', async () => {
    expect(await run('sign', signing('sign ec', 'SHA-1'))).toEqual({ reply: fatal('arguments.hashFunction') });
    expect(await run('sign', { ...signing('sign ec'), hashFunction: 'SHA-384' })).toEqual({
      reply: fatal('not as long'),
    });
  });
});
