/** Telling tokens apart. A serial will not do: TPMs, NSS and some PIV cards all report zeros. */
import { createHash } from 'node:crypto';
import {
  returnCode,
  type CertificateObject,
  type Handle,
  type Slot,
  type TokenFacts,
} from '../../../native-bridge/protocol.js';
import type { TokenInfo } from './types.js';

const MARK_LENGTH = 16;

/** What a token says of itself. Stored names are built on this, so it must not change. */
export const statedId = ({ manufacturer, model, serial, label }: TokenFacts): string =>
  [manufacturer, model, serial, label].map(encodeURIComponent).join('/');

/** Empty, one repeated character, or a small number that every token of its make reports. */
const isPlaceholder = (serial: string): boolean => /^(?:(.)\1*|0*\d?)$/s.test(serial);

/** Whether two tokens are certainly parts of one card, as the two PINs of an identity card are. */
export function isSameCard(a: TokenInfo, b: TokenInfo): boolean {
  if (a.module !== b.module) return false;
  if (a.id === b.id) return true;
  return a.serial === b.serial && !isPlaceholder(a.serial) && a.reader === b.reader && a.label !== b.label;
}

/** Gives one module's tokens their ids. Certificates are read only where the stated id is not enough: that is slow. */
export class TokenIds {
  readonly #readCertificates: (slot: Handle) => Promise<CertificateObject[]>;
  /** Stated ids that two tokens have shown at once. They stay suspect when one of the two has left. */
  readonly #shared = new Set<string>();

  constructor(readCertificates: (slot: Handle) => Promise<CertificateObject[]>) {
    this.#readCertificates = readCertificates;
  }

  async assign(slots: readonly Slot[], module: string): Promise<{ slot: Handle; token: TokenInfo }[]> {
    const stated = slots.map(({ token }) => statedId(token));
    for (const [index, id] of stated.entries()) if (stated.indexOf(id) !== index) this.#shared.add(id);
    const ids: string[] = [];
    for (const slot of slots) ids.push(await this.#idOf(slot));
    return slots.map(({ slot, token }, index) => {
      const id = ids[index]!;
      // Twins with the same certificates, or with none, differ only in where they are.
      const hasTwin = ids.indexOf(id) !== ids.lastIndexOf(id);
      return { slot, token: { id: hasTwin ? `${id}@${slot}` : id, module, ...token } };
    });
  }

  async isStill(known: TokenInfo, now: Slot): Promise<boolean> {
    const id = await this.#idOf(now);
    return known.id === id || known.id === `${id}@${now.slot}`;
  }

  async #idOf({ slot, token }: Slot): Promise<string> {
    const stated = statedId(token);
    if (!isPlaceholder(token.serial) && !this.#shared.has(stated)) return stated;
    const certificates = await this.#readCertificates(slot).catch((error: unknown) => {
      // One unreadable card must not hide the others.
      if (returnCode(error) === undefined) throw error;
      return [];
    });
    // What a login reveals is left out, or logging in would look like a swap.
    const shown = certificates.filter(({ hidden }) => !hidden).map(({ der }) => der);
    if (shown.length === 0) return stated;
    const mark = createHash('sha256')
      .update(Buffer.concat(shown.sort(Buffer.compare)))
      .digest('hex');
    return `${stated}/${mark.slice(0, MARK_LENGTH)}`;
  }
}
