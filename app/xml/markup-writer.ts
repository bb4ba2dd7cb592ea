import type { Pointer } from './engine.js';
import type { Sink } from '../common/bytes.js';

/** `special` marks the bytes that do not stand for themselves: the terminator and those with replacements. */
interface Escapes {
  readonly special: Uint8Array;
  readonly replacements: Readonly<Record<string, string>>;
}

function escapes(replacements: Escapes['replacements']): Escapes {
  const special = new Uint8Array(256);
  for (const character of ['\0', ...Object.keys(replacements)]) special[character.charCodeAt(0)] = 1;
  return { special, replacements };
}

// Canonical XML 1.0, section 2.3.
export const VERBATIM = escapes({});
export const IN_TEXT = escapes({ '&': '&amp;', '<': '&lt;', '>': '&gt;', '\r': '&#xD;' });
export const IN_ATTRIBUTE = escapes({
  '&': '&amp;',
  '<': '&lt;',
  '"': '&quot;',
  '\t': '&#x9;',
  '\n': '&#xA;',
  '\r': '&#xD;',
});

const CAPACITY = 64 * 1024;
let idle: Uint8Array | undefined;

/** Copies UTF-8 from libxml2's memory to a sink in large chunks, without making strings of it. */
export class MarkupWriter {
  readonly #memory: Uint8Array;
  readonly #sink: Sink;
  readonly #buffer = idle ?? new Uint8Array(CAPACITY);
  #length = 0;

  constructor(memory: Uint8Array, sink: Sink) {
    idle = undefined;
    this.#memory = memory;
    this.#sink = sink;
  }

  byte(value: number): void {
    if (this.#length === CAPACITY) this.#flush();
    this.#buffer[this.#length++] = value;
  }

  bytes(values: Uint8Array): void {
    for (let i = 0; i < values.length; i++) this.byte(values[i]!);
  }

  ascii(text: string): void {
    for (let i = 0; i < text.length; i++) this.byte(text.charCodeAt(i));
  }

  /** Writes the C string at `address`. */
  copy(address: Pointer, { special, replacements }: Escapes): void {
    const memory = this.#memory;
    const buffer = this.#buffer;
    while (address) {
      let length = this.#length;
      let value = memory[address]!;
      while (special[value] === 0 && length < CAPACITY) {
        buffer[length++] = value;
        value = memory[++address]!;
      }
      this.#length = length;
      if (value === 0) return;
      if (special[value] === 0) this.#flush();
      else this.ascii(replacements[String.fromCharCode(memory[address++]!)]!);
    }
  }

  end(): void {
    this.#flush();
    idle = this.#buffer;
  }

  #flush(): void {
    this.#sink(this.#buffer.subarray(0, this.#length));
    this.#length = 0;
  }
}
