/** From a password to the file's key: the algorithms of the standard security handler (ISO 32000-2, 7.6.4). */
import { createHash } from 'node:crypto';
import { equalBytes, utf8 } from '../common/bytes.js';
import { aesBlocks, rc4 } from './ciphers.js';
import { decodeText } from './text.js';

/** The encryption dictionary's entries, under their names there. */
export interface KeySettings {
  readonly R: number;
  readonly P: number;
  readonly O: Uint8Array;
  readonly U: Uint8Array;
  readonly OE: Uint8Array;
  readonly UE: Uint8Array;
  readonly keyBytes: number;
  readonly encryptsMetadata: boolean;
  /** The first of the trailer's /ID. */
  readonly identifier: Uint8Array;
}

export interface FileKey {
  readonly key: Uint8Array;
  readonly isOwner: boolean;
}

const PADDING = Buffer.from('28bf4e5e4e758a4164004e56fffa01082e2e00b6d0683e802f0ca9fe6453697a', 'hex');
const NOTHING = new Uint8Array();
const LONGEST_PASSWORD = 127;

export function hashOf(algorithm: string, ...parts: Uint8Array[]): Buffer {
  return createHash(algorithm).update(Buffer.concat(parts)).digest();
}

const padded = (password: Uint8Array): Buffer => Buffer.concat([password, PADDING], PADDING.length);

/** From revision 3 on, the hash is hashed 50 times more. */
function stretchedKey({ R, keyBytes }: KeySettings, seed: Buffer, hashedBytes: number): Buffer {
  let hash = seed;
  for (let round = 0; R >= 3 && round < 50; round++) hash = hashOf('md5', hash.subarray(0, hashedBytes));
  return hash.subarray(0, keyBytes);
}

/** From revision 3 on, RC4 is applied 20 times. The order does not matter, so this undoes itself. */
function rc4Rounds({ R }: KeySettings, key: Uint8Array, data: Uint8Array): Uint8Array {
  let result = data;
  for (let round = 0; round < (R >= 3 ? 20 : 1); round++) {
    const roundKey = Uint8Array.from(key, (byte) => byte ^ round);
    result = rc4(roundKey, result);
  }
  return result;
}

/** Algorithms 2 and 6. */
function oldUserKey(settings: KeySettings, password: Uint8Array): Uint8Array | undefined {
  const { R, P, O, U, identifier, keyBytes } = settings;
  const permissions = Buffer.alloc(4);
  permissions.writeInt32LE(P | 0);
  const metadataMark = R >= 4 && !settings.encryptsMetadata ? Buffer.alloc(4, 0xff) : NOTHING;
  const seed = hashOf('md5', padded(password), O.subarray(0, 32), permissions, identifier, metadataMark);
  const key = stretchedKey(settings, seed, keyBytes);
  const expected = rc4Rounds(settings, key, R >= 3 ? hashOf('md5', PADDING, identifier) : PADDING);
  return equalBytes(expected, U.subarray(0, expected.length)) ? key : undefined;
}

/** Algorithm 7: /O holds the user's password. */
function oldOwnerKey(settings: KeySettings, password: Uint8Array): Uint8Array | undefined {
  const seed = hashOf('md5', padded(password));
  // The standard hashes all 16 bytes again, but Acrobat and qpdf only as many as the key has.
  for (const hashedBytes of new Set([16, settings.keyBytes])) {
    const userPassword = rc4Rounds(settings, stretchedKey(settings, seed, hashedBytes), settings.O.subarray(0, 32));
    const key = oldUserKey(settings, userPassword);
    if (key) return key;
  }
  return undefined;
}

/** Algorithm 2.B, of which revision 5 has only the first step. */
function passwordHash(R: number, password: Uint8Array, salt: Uint8Array, userEntry: Uint8Array): Buffer {
  let hash = hashOf('sha256', password, salt, userEntry);
  for (let rounds = 1; R >= 6; rounds++) {
    const sequence = Buffer.concat([password, hash, userEntry]);
    const repeated = Buffer.alloc(sequence.length * 64, sequence);
    const encrypted = aesBlocks('encrypt', hash.subarray(0, 16), hash.subarray(16, 32), repeated);
    const remainder = encrypted.subarray(0, 16).reduce((sum, byte) => sum + byte) % 3;
    hash = hashOf(['sha256', 'sha384', 'sha512'][remainder]!, encrypted);
    if (rounds >= 64 && encrypted.at(-1)! <= rounds - 32) break;
  }
  return hash.subarray(0, 32);
}

/** Algorithm 2.A. /O and /U each hold a hash, a salt to check it, and a salt for the key. */
function newKey({ R, O, U, OE, UE }: KeySettings, password: Uint8Array, isOwner: boolean): Uint8Array | undefined {
  const [entry, wrappedKey, userEntry] = isOwner ? [O, OE, U.subarray(0, 48)] : [U, UE, NOTHING];
  const hashWith = (salt: Uint8Array): Buffer =>
    passwordHash(R, password.subarray(0, LONGEST_PASSWORD), salt, userEntry);
  if (!equalBytes(hashWith(entry.subarray(32, 40)), entry.subarray(0, 32))) return undefined;
  return aesBlocks('decrypt', hashWith(entry.subarray(40, 48)), Buffer.alloc(16), wrappedKey.subarray(0, 32));
}

function inPdfDocEncoding(password: string): Uint8Array[] {
  const alphabet = decodeText(Uint8Array.from({ length: 256 }, (_, byte) => byte));
  const codes = Array.from(password.normalize('NFC'), (character) => alphabet.indexOf(character));
  return codes.includes(-1) ? [] : [Uint8Array.from(codes)];
}

/** The standard asks for PDFDocEncoding, and from revision 5 for normalised UTF-8. Writers do not all comply. */
function spellingsOf(password: string): Uint8Array[] {
  if (/^[ -~]*$/.test(password)) return [utf8(password)];
  return [utf8(password.normalize('NFKC')), ...inPdfDocEncoding(password), utf8(password)];
}

/** Undefined if the password is neither the owner's nor the user's. */
export function fileKeyFor(settings: KeySettings, password: string): FileKey | undefined {
  for (const spelling of spellingsOf(password)) {
    const ownerKey = settings.R >= 5 ? newKey(settings, spelling, true) : oldOwnerKey(settings, spelling);
    if (ownerKey) return { key: ownerKey, isOwner: true };
    const userKey = settings.R >= 5 ? newKey(settings, spelling, false) : oldUserKey(settings, spelling);
    if (userKey) return { key: userKey, isOwner: false };
  }
  return undefined;
}
