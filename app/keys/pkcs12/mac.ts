import { timingSafeEqual } from 'node:crypto';
import type { AsnType } from 'asn1js';
import { AlgorithmIdentifier, MacData } from 'pkijs';
import { message } from '../../messages/message.js';
import * as der from '../../webcrypto/formats/der.js';
import { cursorOn, parseBer } from '../encryption/ber.js';
import { hmacOf, kdfHashByOid, pkcs12Kdf, type KdfHash } from '../encryption/derive.js';
import type { Spelling } from '../encryption/password.js';
import { deriveKey, hmacHash } from '../encryption/schemes.js';
import { malformedPart } from '../keystore-errors.js';

const PBMAC1 = '1.2.840.113549.1.5.14';
// RFC 9579 §9: a short key would let anyone make the MAC.
const MIN_PBMAC1_KEY_BYTES = 20;

async function pbmac1Key(parameters: AsnType | undefined, password: Spelling): Promise<[KdfHash, Uint8Array]> {
  const [kdf, scheme] = der
    .readSequence(cursorOn(parameters))
    .map(({ raw }) => new AlgorithmIdentifier({ schema: parseBer(raw) }));
  if (!kdf || !scheme) throw malformedPart(message('keys.fault.mac-incomplete'));
  const hash = hmacHash(scheme);
  const key = await deriveKey(kdf, password, hash.length);
  if (key.length < MIN_PBMAC1_KEY_BYTES) throw malformedPart(message('keys.fault.mac-key-too-short'));
  return [hash, key];
}

/** Whether the MacData (RFC 7292 §4, or PBMAC1 of RFC 9579) fits the content under this password. */
export async function macMatches(encoded: Uint8Array, content: Uint8Array, password: Spelling): Promise<boolean> {
  // pkijs would read a count of four bytes or more as zero.
  const rounds = der.readSequence(der.decode(encoded))[2];
  const iterations = rounds ? Number(der.readInteger(rounds)) : 1;
  const { mac, macSalt } = new MacData({ schema: parseBer(encoded) });
  const { algorithmId, algorithmParams } = mac.digestAlgorithm;
  const pkcs12Key = async (hash: KdfHash): Promise<[KdfHash, Uint8Array]> => [
    hash,
    await pkcs12Kdf(password, { hash, salt: der.readOctets(cursorOn(macSalt)), iterations }, 'mac', hash.length),
  ];
  const [hash, key] = await (algorithmId === PBMAC1
    ? pbmac1Key(algorithmParams, password)
    : pkcs12Key(kdfHashByOid(algorithmId)));
  const [computed, stored] = [await hmacOf(hash, key, content), der.readOctets(cursorOn(mac.digest))];
  if (computed.length !== stored.length) throw malformedPart(message('keys.fault.mac-length'));
  return timingSafeEqual(computed, stored);
}
