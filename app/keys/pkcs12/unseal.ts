// Applies the password to a PKCS#12 file, and tells a wrong password from a damaged file.
import type { Bytes } from '../../common/bytes.js';
import { hasCode, SealwrightError } from '../../common/errors.js';
import { enforceLimit } from '../../common/limits.js';
import { message } from '../../messages/message.js';
import { spellingsOf, type Spelling } from '../encryption/password.js';
import { decrypt } from '../encryption/schemes.js';
import { damaged, passwordRefused } from '../keystore-errors.js';
import { macMatches } from './mac.js';
import { readBags, readPfx, type Bag, type Pfx, type Sealed } from './structure.js';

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
  const outcomes = new Set<boolean>();
  const bags = await openBags(pfx, [...new Set([best, ...spellings])], (fits) => outcomes.add(fits));
  if (!outcomes.has(false)) return bags;
  // Some programs make the MAC with an empty password whatever the real one is.
  if (!outcomes.has(true) && (!pfx.mac || !password)) throw passwordRefused(file, password);
  if (!pfx.mac) throw damaged(message('keys.damaged.opens-in-part', { file }));
  throw new SealwrightError('ERR_KEYSTORE_TWO_PASSWORDS', message('keys.pkcs12.two-passwords', { file }));
}
