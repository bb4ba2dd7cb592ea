import type { KeyObject, KeyShape } from '../../../native-bridge/protocol.js';
import { toBigInt } from '../../common/bigint.js';
import { asBuffer, type Bytes } from '../../common/bytes.js';
import { SealwrightError } from '../../common/errors.js';
import { message } from '../../messages/message.js';
import { crypto } from '../../webcrypto/crypto.js';
import { HASHES } from '../../webcrypto/digest.js';
import { operationError } from '../../webcrypto/dom-errors.js';
import * as der from '../../webcrypto/formats/der.js';
import { OKP_CURVES, type KeyData } from '../../webcrypto/formats/key-data.js';
import { okpCurveByOid, readCurve } from '../../webcrypto/formats/key-parameters.js';
import { writeSpki } from '../../webcrypto/formats/spki.js';
import { CURVE_NAMES, CURVES } from '../../webcrypto/math/curves.js';
import { matchName, readParams, type Member, type Params } from '../../webcrypto/params.js';
import { CardKey, closeSession } from './card-key.js';
import type { Connection, Pins, PresentToken } from './connection.js';
import { asCryptoKey, TOKEN_ALGORITHMS, type KeyFacts, type TokenAlgorithm } from './crypto-key.js';
import { logIn } from './log-in.js';
import { notOnTokens } from './mechanisms.js';
import { statedId } from './token-id.js';
import type { TokenKeyAlgorithm, TokenSession } from './types.js';

type Normalized = Params & TokenAlgorithm;
type Members = Partial<Record<(typeof TOKEN_ALGORITHMS)[TokenAlgorithm['name']]['kind'], Member[]>>;

const TO_USE: Members = { rsa: ['hash'], secret: ['hash'] };
const TO_GENERATE: Members = {
  rsa: ['hash', 'modulusLength', 'publicExponent'],
  ec: ['namedCurve'],
  secret: ['hash', 'length?'],
};

/** Runs inside `connection.exclusive`. */
export async function openKeySession(connection: Connection, present: PresentToken, pins: Pins): Promise<TokenSession> {
  const session = await logIn(connection, present, { pin: pins.pin, write: !present.token.readOnly });
  session.pins = pins;
  const nameOf = ({ id, label }: KeyObject): string => [statedId(present.token), id, label].join('/');
  const inSession = <T>(work: () => Promise<T>): Promise<T> =>
    connection.exclusive(() => (session.ended ? Promise.reject(session.ended) : work()));
  const keysLabelled = (label: string, { name }: Normalized): Promise<KeyObject[]> =>
    connection.call('keys', { session: session.handle, keyClass: name === 'HMAC' ? 'secret' : 'private', label });
  const wrap = async (key: KeyObject, algorithm: Normalized, described: KeyObject = key): Promise<CryptoKey> =>
    asCryptoKey(new CardKey(connection, session, key, nameOf(key)), algorithm, await factsOf(described));

  return {
    async getKey(label, identifier) {
      const algorithm = normalize(identifier, TO_USE);
      const [key, another] = await inSession(() => keysLabelled(label, algorithm));
      if (!key) throw new SealwrightError('ERR_TOKEN_KEY_NOT_FOUND', message('cards.key.not-found', { label }));
      if (another) throw new SealwrightError('ERR_KEY_AMBIGUOUS', message('cards.key.ambiguous', { label }));
      return wrap(key, algorithm);
    },
    async generateKey(identifier, { label } = {}) {
      const algorithm = normalize(identifier, TO_GENERATE);
      if (algorithm.name === 'RSAES-PKCS1-v1_5') throw notOnTokens(message('cards.unavailable.new-rsaes-key'));
      const use = TOKEN_ALGORITHMS[algorithm.name].usages[0];
      const { key, publicKey } = await inSession(async () => {
        if (label !== undefined && (await keysLabelled(label, algorithm)).length > 0) {
          throw new SealwrightError('ERR_TOKEN_KEY_EXISTS', message('cards.key.exists', { label }));
        }
        return connection.call('generateKey', { session: session.handle, shape: shapeOf(algorithm), use, label }, true);
      });
      if (!publicKey) return wrap(key, algorithm);
      const usages: KeyUsage[] = use === 'sign' ? ['verify'] : ['encrypt', 'wrapKey'];
      return {
        privateKey: await wrap(key, algorithm, publicKey),
        publicKey: await crypto.subtle.importKey('spki', await publicKeyOf(publicKey), algorithm, true, usages),
      };
    },
    close: () => closeSession(connection, session),
  };
}

function normalize(identifier: TokenKeyAlgorithm, members: Members): Normalized {
  const name = matchName(identifier, Object.keys(TOKEN_ALGORITHMS) as TokenAlgorithm['name'][]);
  const needed = name === 'RSAES-PKCS1-v1_5' ? [] : members[TOKEN_ALGORITHMS[name].kind];
  return { ...readParams(name, identifier, needed ?? []), name };
}

function shapeOf({ name, hash, length, modulusLength, publicExponent, namedCurve }: Normalized): KeyShape {
  const encoded = ({ oid }: { oid: string }): Uint8Array => der.encode(der.oid(oid));
  switch (name) {
    case 'HMAC':
      if (length === 0 || (length ?? 0) % 8 !== 0) throw operationError('An HMAC key on a card has whole bytes.');
      return { type: 'hmac', bytes: length === undefined ? HASHES[hash].block : length / 8 };
    case 'ECDSA':
      return { type: 'ec', ecParams: encoded(CURVES[matchName(namedCurve, CURVE_NAMES)]) };
    case 'Ed25519':
    case 'Ed448':
      return { type: 'edwards', ecParams: encoded(OKP_CURVES[name]) };
    default:
      return { type: 'rsa', bits: modulusLength, exponent: publicExponent };
  }
}

/** PKCS#11 3.0 lets an Edwards curve be named in words, or by its OID. */
const EDWARDS_NAMES = { edwards25519: 'Ed25519', edwards448: 'Ed448' } as const;

async function factsOf(key: KeyObject): Promise<KeyFacts> {
  const { type, modulus = new Uint8Array(), exponent = Uint8Array.of(1, 0, 1), ecParams = new Uint8Array() } = key;
  if (type === 'other') return { kind: 'secret', bytes: key.secretBytes };
  if (type === 'rsa') return { kind: 'rsa', n: toBigInt(modulus), e: toBigInt(exponent) };
  const parameters = der.decode(ecParams);
  if (type === 'ec') return { kind: 'ec', curve: await readCurve(parameters) };
  const words = asBuffer(ecParams).toString('latin1', 2) as keyof typeof EDWARDS_NAMES;
  const curve = der.isOid(parameters) ? okpCurveByOid(der.readOid(parameters)) : EDWARDS_NAMES[words];
  if (!curve) throw notOnTokens(message('cards.unavailable.curve'));
  return { kind: 'okp', curve };
}

/** The SubjectPublicKeyInfo of a public key object. */
async function publicKeyOf(key: KeyObject): Promise<Bytes> {
  const facts = await factsOf(key);
  if (facts.kind !== 'ec' && facts.kind !== 'okp') return writeSpki(facts as KeyData);
  const length = facts.kind === 'ec' ? 1 + 2 * CURVES[facts.curve].bytes : OKP_CURVES[facts.curve].length;
  // CKA_EC_POINT should be an OCTET STRING around the point. Some modules give the bare point.
  return writeSpki({ ...facts, point: Uint8Array.from(key.ecPoint?.subarray(-length) ?? []) });
}
