import { message } from '../messages/message.js';
import { malformed } from './ambiguity.js';
import { COST } from './input.js';
import {
  isArray,
  isDictionary,
  nameOf,
  PdfStream,
  PdfString,
  type PdfArray,
  type PdfDictionary,
  type PdfValue,
  type Resolve,
} from './objects.js';
import type { ObjectStore } from './store.js';
import { decodeText, parseDate } from './text.js';
import type { XrefEntry } from './xref.js';

type Given = PdfValue | undefined;

/**
 * The document as it stood at one revision. The accessors follow references, and give undefined for a value of another
 * type. Objects are read again after a while, so compare them by number and never by identity.
 */
export class PdfView {
  readonly revision: number;
  readonly trailer: PdfDictionary;
  /** Null for a reference to an object that is free, absent, unreadable or of another generation. */
  readonly resolve: Resolve;
  readonly #store: ObjectStore;

  constructor(store: ObjectStore, revision: number) {
    this.#store = store;
    this.revision = revision;
    this.trailer = store.layout.revisions[revision]!.trailer;
    this.resolve = store.resolver(revision);
  }

  get catalog(): PdfDictionary {
    const catalog = this.dictionary(this.trailer.get('Root'));
    if (!catalog) throw malformed(message('pdf.reason.no-catalog'));
    return catalog;
  }

  /** Of whichever generation. */
  object(number: number): PdfValue {
    return this.#store.object(number, this.revision);
  }

  /** Undefined unless the object is in use. */
  entry(number: number): XrefEntry | undefined {
    return this.#store.layout.index.entry(number, this.revision);
  }

  /** The revision that last changed the object. */
  definedIn(number: number): number | undefined {
    return this.#store.layout.index.definition(number, this.revision)?.revision;
  }

  /** All objects in use. */
  numbers(): number[] {
    return this.#store.layout.index.numbers(this.revision);
  }

  dictionary(given: Given): PdfDictionary | undefined {
    const value = this.resolve(given);
    return isDictionary(value) ? value : undefined;
  }

  array(given: Given): PdfArray | undefined {
    const value = this.resolve(given);
    return isArray(value) ? value : undefined;
  }

  stream(given: Given): PdfStream | undefined {
    const value = this.resolve(given);
    return value instanceof PdfStream ? value : undefined;
  }

  string(given: Given): PdfString | undefined {
    const value = this.resolve(given);
    return value instanceof PdfString ? value : undefined;
  }

  name(given: Given): string | undefined {
    return nameOf(this.resolve(given));
  }

  number(given: Given): number | undefined {
    const value = this.resolve(given);
    return typeof value === 'number' ? value : undefined;
  }

  text(given: Given): string | undefined {
    const bytes = this.string(given)?.bytes;
    if (!bytes) return undefined;
    this.#store.layout.input.budget.charge(bytes.length * 2);
    return decodeText(bytes);
  }

  date(given: Given): Date | undefined {
    return parseDate(this.text(given) ?? '');
  }

  /** Decrypted, and with its filters undone. */
  decoded(stream: PdfStream): Uint8Array {
    return this.#store.decoded(stream, this.resolve);
  }

  /** SHA-256 of the data, decrypted but still filtered: it compares streams of any size and filter. */
  storedDigest(stream: PdfStream): string {
    return this.#store.storedDigest(stream, this.resolve);
  }

  /** Counts the steps of a walk over the document against the limit on all work for the file. */
  charge(steps: number): void {
    this.#store.layout.input.budget.charge(steps * COST.value);
  }
}
