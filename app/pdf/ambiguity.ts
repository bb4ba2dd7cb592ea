/** The ways in which a PDF can be damaged, or read in two ways. What they mean for a signature is not decided here. */
import { hasCode, SealwrightError } from '../common/errors.js';
import { message, type Message } from '../messages/message.js';

export type AmbiguityKind =
  | 'broken-xref'
  | 'wrong-offset'
  | 'defined-twice'
  | 'unlisted-object'
  | 'duplicate-key'
  | 'stream-length'
  | 'malformed-object'
  | 'real-for-integer'
  | 'stray-bytes'
  | 'trailing-bytes'
  | 'prev-loop'
  | 'prev-skips'
  | 'size-hides'
  | 'hybrid-conflict'
  | 'encryption-changed';

export interface Fault {
  readonly kind: AmbiguityKind;
  readonly offset?: number;
  readonly object?: number;
  /** A whole sentence. */
  readonly description: Message;
}

export interface Ambiguity extends Fault {
  readonly revision: number;
}

const KEPT_OF_A_KIND = 20;

/** Keeps the first few faults of each kind: a file can hold millions. */
export class Faults {
  readonly list: Fault[] = [];

  add(fault: Fault): void {
    let alike = 0;
    for (const { kind } of this.list) if (kind === fault.kind) alike++;
    if (alike < KEPT_OF_A_KIND) this.list.push(fault);
  }

  addAll(faults: Iterable<Fault>): void {
    for (const fault of faults) this.add(fault);
  }
}

export function malformed(reason: Message): SealwrightError {
  return new SealwrightError('ERR_MALFORMED_PDF', message('pdf.damaged', { reason }));
}

/** Undefined where the file is damaged. Limits, and errors of the disk, still end the work. */
export function unlessDamaged<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (hasCode(error, 'ERR_MALFORMED_PDF', 'ERR_UNSUPPORTED_FILTER')) return undefined;
    throw error;
  }
}
