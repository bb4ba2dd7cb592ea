// Finite-field Diffie-Hellman, on named safe-prime groups only.
import {
  createDiffieHellman,
  createPrivateKey,
  createPublicKey,
  diffieHellman,
  randomBytes,
  type KeyObject,
} from 'node:crypto';
import { byteLength, fromBigInt, toBigInt } from '../../common/bigint.js';
import { asBuffer, type Bytes } from '../../common/bytes.js';
import { hasCode } from '../../common/errors.js';
import { message } from '../../messages/message.js';
import * as der from '../formats/der.js';
import { unsupported, type DhKey } from '../formats/key-data.js';
import { algorithmIdentifier } from '../formats/key-parameters.js';
import { DH_PRIMES } from './dh-primes.js';

export type DhGroup = keyof typeof DH_PRIMES;
export const DH_GROUPS = Object.keys(DH_PRIMES) as readonly DhGroup[];

type Domain = Pick<DhKey, 'p' | 'g'>;

// More than twice the strength of the largest group (RFC 3526 §8).
const EXPONENT_BYTES = 64;

export const dhDomain = (group: DhGroup): Domain => ({ p: BigInt(`0x${DH_PRIMES[group].replace(/\s/g, '')}`), g: 2n });

export const dhGroupOf = ({ p, g }: Domain): DhGroup | undefined =>
  DH_GROUPS.find((group) => g === 2n && dhDomain(group).p === p);

/** In a safe-prime group the only elements of small order are 1 and p - 1. */
export function dhPublicKey({ p, g }: Domain, y: bigint): DhKey {
  if (y < 2n || y > p - 2n) throw new Error('the Diffie-Hellman public value is out of range');
  return { kind: 'dh', p, g, y };
}

function keyObjects({ p, g }: Domain, y: bigint, secret: bigint): Record<'privateKey' | 'publicKey', KeyObject> {
  const identifier = algorithmIdentifier({ kind: 'dh', p, g, y });
  const pkcs8 = der.sequence(der.integer(0n), identifier, der.octets(der.encode(der.integer(secret))));
  const spki = der.sequence(identifier, der.bits(der.encode(der.integer(y))));
  return {
    privateKey: createPrivateKey({ format: 'der', type: 'pkcs8', key: asBuffer(der.encode(pkcs8)) }),
    publicKey: createPublicKey({ format: 'der', type: 'spki', key: asBuffer(der.encode(spki)) }),
  };
}

/** `createDiffieHellman` first tests the prime, which blocks Electron and Node 24 for seconds. */
async function power(domain: Domain, base: bigint, secret: bigint): Promise<bigint> {
  const { p, g } = domain;
  // BoringSSL has no Diffie-Hellman key objects.
  if (process.versions.electron) return (await import('@noble/curves/abstract/modular.js')).pow(base, secret, p);
  try {
    return toBigInt(diffieHellman(keyObjects(domain, base, secret)));
  } catch (error) {
    if (!hasCode(error, 'ERR_OSSL_DH_CHECK_PUBKEY_INVALID')) throw error;
    // Only Node 20 refuses a value outside the subgroup, which RFC 7919 §5.1 allows. There this way is quick.
    const engine = createDiffieHellman(fromBigInt(p), Number(g));
    engine.setPrivateKey(fromBigInt(secret));
    return toBigInt(engine.computeSecret(fromBigInt(base)));
  }
}

/** As long as the prime, leading zeros included. */
export async function dhSharedSecret(secret: bigint, peer: DhKey): Promise<Bytes> {
  const shared = await power(peer, peer.y, secret);
  if (shared < 2n || shared > peer.p - 2n) throw new Error('the shared secret has small order');
  return fromBigInt(shared, byteLength(peer.p));
}

export async function dhPrivateKey(domain: Domain, secret: bigint): Promise<DhKey> {
  if (!dhGroupOf(domain)) throw unsupported(message('webcrypto.unsupported.dh-group', { groups: DH_GROUPS }));
  if (secret < 2n || secret >= domain.p) throw new Error('the Diffie-Hellman key is out of range');
  return { ...dhPublicKey(domain, await power(domain, domain.g, secret)), secret };
}

export const generateDhKey = (group: DhGroup): Promise<DhKey> =>
  dhPrivateKey(dhDomain(group), toBigInt(randomBytes(EXPONENT_BYTES)));
