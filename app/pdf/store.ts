/** Loads objects through the cross-reference, and keeps those used lately. */
import { createHash } from 'node:crypto';
import { enforceLimit } from '../common/limits.js';
import { message } from '../messages/message.js';
import { unlessDamaged, type Fault } from './ambiguity.js';
import type { PdfEncryption } from './encryption.js';
import { storedData, unfilter } from './filters.js';
import { COST, memoryInput, type PdfInput } from './input.js';
import type { Layout } from './layout.js';
import type { Definition } from './object-index.js';
import { isCount, PdfReference, PdfStream, type PdfValue, type Resolve, type Span } from './objects.js';
import { Parser, type ParsedValue } from './parser.js';
import { Scanner } from './scanner.js';
import type { CompressedEntry, PlainEntry } from './xref.js';

export interface LoadedObject extends ParsedValue {
  /** Absent for a compressed object, and for one that cannot be read. */
  readonly span?: Span;
}

export interface ObjectStream {
  readonly data: PdfInput;
  /** The numbers of its objects, and where each begins in the data. */
  readonly numbers: readonly number[];
  readonly offsets: readonly number[];
  readonly weight: number;
}

const KEPT_BYTES = 8 * 1024 * 1024;
const LEAST_WEIGHT = 200;

/** Keeps two generations, and drops the older when the newer is full. What is used moves to the newer. */
class Cache<V extends { readonly weight: number }> {
  #newer = new Map<Definition, V>();
  #older = new Map<Definition, V>();
  #weight = 0;

  get(key: Definition, load: () => V): V {
    const kept = this.#newer.get(key);
    if (kept) return kept;
    const value = this.#older.get(key) ?? load();
    if (this.#weight > KEPT_BYTES) [this.#older, this.#newer, this.#weight] = [this.#newer, new Map(), 0];
    this.#newer.set(key, value);
    this.#weight += value.weight + LEAST_WEIGHT;
    return value;
  }
}

function unreadable(kind: 'wrong-offset' | 'malformed-object', object: number): LoadedObject {
  return { value: null, weight: 0, faults: [{ kind, object, description: message(`pdf.fault.${kind}`, { object }) }] };
}

/** An object is always read as in the revision that defined it, whichever later revision asks. */
export class ObjectStore {
  readonly layout: Layout;
  readonly #encryption: PdfEncryption | undefined;
  readonly #objects = new Cache<LoadedObject>();
  readonly #objectStreams = new Cache<ObjectStream>();
  readonly #loading = new Set<Definition>();

  constructor(layout: Layout, encryption?: PdfEncryption) {
    this.layout = layout;
    this.#encryption = encryption;
  }

  resolver(revision: number): Resolve {
    return (given) => {
      let value = given ?? null;
      for (let followed = 0; value instanceof PdfReference; followed++) {
        enforceLimit('pdfDepth', followed);
        const isCurrent = this.layout.index.entry(value.number, revision)?.generation === value.generation;
        value = isCurrent ? this.object(value.number, revision) : null;
      }
      return value;
    };
  }

  object(number: number, revision: number): PdfValue {
    return this.load(number, revision)?.value ?? null;
  }

  load(number: number, revision: number): LoadedObject | undefined {
    this.layout.input.budget.charge(COST.value);
    const definition = this.layout.index.definition(number, revision);
    const entry = definition?.entry;
    // A stream's length, or an object stream's filter, can lead back to the object being read.
    if (!entry || this.#loading.has(definition)) return undefined;
    return this.#objects.get(definition, () => {
      enforceLimit('pdfDepth', this.#loading.size);
      this.#loading.add(definition);
      try {
        const read = (): LoadedObject =>
          entry.kind === 'plain'
            ? this.#plain(entry, definition.revision)
            : this.#compressed(entry, definition.revision);
        return unlessDamaged(read) ?? unreadable('malformed-object', number);
      } finally {
        this.#loading.delete(definition);
      }
    });
  }

  #plain({ number, generation, offset }: PlainEntry, revision: number): LoadedObject {
    const { input, revisions } = this.layout;
    const object = new Parser(input, offset, revisions[revision]!.marker.start).indirect(this.resolver(revision));
    if (object?.reference.number !== number || object.reference.generation !== generation) {
      return unreadable('wrong-offset', number);
    }
    return this.#encryption
      ? { ...object, value: this.#encryption.decryptStrings(object.value, object.reference) }
      : object;
  }

  #compressed({ number, container, index }: CompressedEntry, revision: number): LoadedObject {
    const { data, numbers, offsets } = this.objectStream(container, revision) ?? {};
    if (!data || !numbers || !offsets) return unreadable('wrong-offset', number);
    if (numbers[index] === number) return new Parser(data, offsets[index]!).compressed(number);
    // Some readers go by the index, and others by the number.
    data.budget.charge(numbers.length);
    const misplaced = unreadable('wrong-offset', number);
    const offset = offsets[numbers.indexOf(number)];
    if (offset === undefined) return misplaced;
    const object = new Parser(data, offset).compressed(number);
    const faults: Fault[] = [...misplaced.faults, ...object.faults];
    return { ...object, faults };
  }

  objectStream(number: number, revision: number): ObjectStream | undefined {
    const definition = this.layout.index.definition(number, revision);
    const stream = definition?.entry?.kind === 'plain' ? this.object(number, revision) : null;
    if (!definition || !(stream instanceof PdfStream)) return undefined;
    return this.#objectStreams.get(definition, () => {
      const resolve = this.resolver(definition.revision);
      const bytes = unlessDamaged(() => this.decoded(stream, resolve)) ?? new Uint8Array();
      const data = memoryInput(bytes, this.layout.input.budget);
      const [count, first] = [resolve(stream.dictionary.get('N')), resolve(stream.dictionary.get('First'))];
      const numbers: number[] = [];
      const offsets: number[] = [];
      const scanner = new Scanner(data, 0);
      while (isCount(count) && isCount(first) && numbers.length < count) {
        const [member, offset] = [scanner.count(), scanner.count()];
        if (member === undefined || offset === undefined) break;
        enforceLimit('pdfObjects', numbers.push(member));
        offsets.push(first + offset);
      }
      data.budget.charge(numbers.length * COST.value);
      return { data, numbers, offsets, weight: bytes.length + numbers.length * 16 };
    });
  }

  decoded(stream: PdfStream, resolve: Resolve): Uint8Array {
    const { input } = this.layout;
    const stored = storedData(input, stream);
    const plain = this.#encryption
      ? Buffer.concat([...this.#encryption.decryptStream(stream, [stored], resolve)])
      : stored;
    return unfilter(plain, stream.dictionary, resolve, input.budget);
  }

  storedDigest(stream: PdfStream, resolve: Resolve): string {
    const { input } = this.layout;
    const { start, end } = stream.span;
    input.budget.charge(COST.decryption + (end - start) * COST.copiedByte * 2);
    function* stored(): Iterable<Uint8Array> {
      for (const { bytes } of input.pieces(start, end)) yield bytes;
    }
    const hash = createHash('sha256');
    for (const piece of this.#encryption?.decryptStream(stream, stored(), resolve) ?? stored()) hash.update(piece);
    return hash.digest('hex');
  }
}
