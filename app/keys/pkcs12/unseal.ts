// Applies the password to a PKCS#12 file, and tells a wrong password from a damaged file.
import { timingSafeEqual } from 'node:crypto';
import type { AsnType } from 'asn1js';
import { AlgorithmIdentifier, MacData } from 'pkijs';
import type { Bytes } from '../../common/bytes.js';
import { hasCode, SealwrightError } from '../../common/errors.js';
import { enforceLimit } from '../../common/limits.js';
import { message } from '../../messages/message.js';
import * as der from '../../webcrypto/formats/der.js';
import { cursorOn, parseBer } from '../encryption/ber.js';
import { hmacOf, kdfHashByOid, pkcs12Kdf, spellingsOf, type KdfHash, type Spelling } from '../encryption/derive.js';
import { decrypt, deriveKey, hmacHash } from '../encryption/schemes.js';
import { damaged, malformedPart, passwordRefused } from '../keystore-errors.js';
import { readBags, readPfx, type Bag, type Pfx, type Sealed } from './structure.js';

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
async function macMatches(encoded: Uint8Array, content: Uint8Array, password: Spelling): Promise<boolean> {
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

export interface OpenBag extends Bag {
  readonly value: Bytes;
}

async function spellingOfMac({ mac, content }: Pfx, spellings: readonly Spelling[]): Promise<Spelling | undefined> {
  for (const spelling of spellings) if (!mac || (await macMatches(mac, content, spelling))) return spelling;
  return undefined;
}

/** The bags that open. `tried` is told, for each encrypted part, whether the password fitted. */
async function openBags(pfx: Pfx, spellings: readonly Spelling[], tried: (fits: boolean) => void): Promise<OpenBag[]> {
  const open = async (part: Sealed): Promise<Bytes | undefined> => {
    if (part instanceof Uint8Array) return part;
    const plain = await decrypt(part, spellings);
    tried(plain !== undefined);
    return plain;
  };
  const bags: OpenBag[] = [];
  let count = 0;
  for (const safe of pfx.safes) {
    const contents = await open(safe);
    const inside = contents ? readBags(contents) : [];
    count += inside.length + 1;
    enforceLimit('keystoreEntries', count);
    for (const bag of inside) {
      const value = await open(bag.value);
      if (value) bags.push({ ...bag, value });
    }
  }
  return bags;
}

/** A MAC fails for a wrong password and for damage alike. If the password decrypts any part, it is not the password. */
async function opensAnyPart(pfx: Pfx, spellings: readonly Spelling[]): Promise<boolean> {
  let opened = false;
  for (const safe of pfx.safes) {
    await openBags({ ...pfx, safes: [safe] }, spellings, (fits) => (opened ||= fits)).catch((error: unknown) => {
      if (!opened && !hasCode(error, 'ERR_UNSUPPORTED_ALGORITHM')) throw error;
    });
    if (opened) return true;
  }
  return false;
}

export async function unseal(file: string, bytes: Uint8Array, password: string | undefined): Promise<OpenBag[]> {
  const pfx = readPfx(bytes);
  const spellings = spellingsOf(password ?? '');
  const best = await spellingOfMac(pfx, spellings);
  if (!best) {
    if (!(await opensAnyPart(pfx, spellings))) throw passwordRefused(file, password);
    throw damaged(message('keys.damaged.integrity', { file }));
  }
  const outcomes: boolean[] = [];
  const bags = await openBags(pfx, [...new Set([best, ...spellings])], (fits) => outcomes.push(fits));
  if (outcomes.every(Boolean)) return bags;
  const noPartOpened = !outcomes.some(Boolean);
  // Some programs make the MAC with an empty password whatever the real one is.
  if (noPartOpened && (!pfx.mac || !password)) throw passwordRefused(file, password);
  if (!pfx.mac) throw damaged(message('keys.damaged.opens-in-part', { file }));
  throw new SealwrightError('ERR_KEYSTORE_TWO_PASSWORDS', message('keys.pkcs12.two-passwords', { file }));
}
