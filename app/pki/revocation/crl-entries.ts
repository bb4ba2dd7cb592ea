import { malformed, required, TAG, type Der } from '../../common/der.js';
import { message } from '../../messages/message.js';
import type { Name } from '../name.js';
import { EXTENSION } from '../oids.js';
import { Extensions } from '../x509/extensions.js';
import { directoryNames, readGeneralNames } from '../x509/general-names.js';

export interface Revocation {
  readonly revokedAt: Date;
  readonly reason: string;
}

/** CRLReason (RFC 5280, 5.3.1), by number. */
const REASONS = [
  'unspecified',
  'keyCompromise',
  'cACompromise',
  'affiliationChanged',
  'superseded',
  'cessationOfOperation',
  'certificateHold',
  'unspecified',
  'removeFromCRL',
  'privilegeWithdrawn',
  'aACompromise',
];

const KNOWN = [
  EXTENSION.reasonCode,
  EXTENSION.invalidityDate,
  EXTENSION.holdInstructionCode,
  EXTENSION.certificateIssuer,
];
const SHORTEST_ENTRY = 18;

export const reasonName = (code: number | undefined): string => REASONS[code ?? 0] ?? 'unspecified';

/** A CRL's entries, left in their bytes. One pass notes eight bytes for each; an entry is read when it is asked for. */
export class CrlEntries {
  readonly #list: Der;
  readonly #offsets: Uint32Array;
  /** The low 32 bits of each serial number. */
  readonly #serials: Int32Array;
  /** In an indirect CRL, each issuer and the entry from which it applies. */
  readonly #issuers: { readonly from: number; readonly names: readonly Name[] }[] = [];

  /** Throws when an entry is damaged or has an unknown critical extension (RFC 5280, 5.3). */
  constructor(list: Der, crlIssuer: Name) {
    const capacity = Math.floor(list.content.length / SHORTEST_ENTRY);
    const [offsets, serials] = [new Uint32Array(capacity), new Int32Array(capacity)];
    this.#issuers.push({ from: 0, names: [crlIssuer] });
    let count = 0;
    for (let entry = list.childAt(list.contentStart); entry; entry = list.childAt(entry.end), count++) {
      const serial = required(entry.childAt(entry.contentStart)).expect(TAG.integer);
      const extensions = entry.childAt(required(entry.childAt(serial.end)).end);
      if (count === capacity) throw malformed(message('pki.malformed.crl-entry'));
      offsets[count] = entry.start;
      serials[count] = low32(serial);
      if (extensions && needsReading(extensions)) this.#note(new Extensions(extensions), count);
    }
    this.#list = list;
    this.#offsets = offsets;
    this.#serials = serials.subarray(0, count);
  }

  find(serialNumber: bigint, issuer: Name): Revocation | undefined {
    const low = Number(BigInt.asIntN(32, serialNumber));
    for (let index = this.#serials.indexOf(low); index >= 0; index = this.#serials.indexOf(low, index + 1)) {
      const [serial, date, extensions] = this.#list.childAt(this.#offsets[index]!)!.children();
      if (serial!.bigint() !== serialNumber) continue;
      if (!this.#issuers.findLast(({ from }) => from <= index)!.names.some((name) => name.equals(issuer))) continue;
      const code = new Extensions(extensions).read(EXTENSION.reasonCode, (value) => value.count());
      return { revokedAt: date!.time(), reason: reasonName(code) };
    }
    return undefined;
  }

  #note(extensions: Extensions, index: number): void {
    const names = extensions.read(EXTENSION.certificateIssuer, (value) => directoryNames(readGeneralNames(value)));
    const unknown = extensions.unprocessable(KNOWN);
    if (unknown) throw malformed(message('pki.malformed.crl-entry-extension', { oid: unknown }));
    if (names) this.#issuers.push({ from: index, names });
  }
}

function low32({ source, contentStart, contentEnd }: Der): number {
  let value = source[contentStart]! & 0x80 ? -1 : 0;
  for (let at = contentStart; at < contentEnd; at++) value = (value << 8) | source[at]!;
  return value;
}

/** Whether any extension is marked critical or is certificateIssuer, 2.5.29.29. Nearly all entries have neither. */
function needsReading(list: Der): boolean {
  const { source } = list;
  for (let extension = list.childAt(list.contentStart); extension; extension = list.childAt(extension.end)) {
    const { end } = required(extension.childAt(extension.contentStart));
    if (source[end] === TAG.boolean || (source[end - 1] === 29 && source[end - 2] === 29)) return true;
  }
  return false;
}
