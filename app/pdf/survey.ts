/** Holds a revision's bytes against its cross-reference, to find every way in which it can be read differently. */
import { toHex } from '../common/bytes.js';
import { enforceLimit } from '../common/limits.js';
import { message } from '../messages/message.js';
import { Faults, type Fault } from './ambiguity.js';
import { partsIn } from './body.js';
import { COST } from './input.js';
import type { Layout } from './layout.js';
import {
  isArray,
  isDictionary,
  nameOf,
  PdfName,
  PdfReference,
  PdfStream,
  PdfString,
  type PdfValue,
  type Span,
} from './objects.js';
import type { IndirectObject } from './parser.js';
import { ObjectStore } from './store.js';
import type { XrefEntry } from './xref.js';

/** The entries of an object stream that decide which objects come out of it. */
const FRAMING_KEYS = ['Length', 'Filter', 'DecodeParms', 'N', 'First'];

export class Survey {
  readonly #store: ObjectStore;
  readonly #layout: Layout;
  /** Leaves strings as they are stored. */
  readonly #undecrypted: ObjectStore;
  /** For each object that an object stream's framing refers to, those streams. Filled revision by revision. */
  readonly #framed = new Map<number, Set<number>>();
  #framingRead = 0;

  constructor(store: ObjectStore) {
    this.#store = store;
    this.#layout = store.layout;
    this.#undecrypted = new ObjectStore(store.layout);
  }

  faultsOf(revision: number): Fault[] {
    const faults = new Faults();
    faults.addAll(this.#layout.revisions[revision]!.faults.list);
    const objects = this.#checkObjects(revision, faults);
    this.#checkBody(revision, objects, faults);
    this.#checkXrefStreams(revision, faults);
    if (revision > 0) {
      this.#checkFraming(revision, faults);
      if (this.#encryptionOf(revision) !== this.#encryptionOf(revision - 1)) {
        faults.add({ kind: 'encryption-changed', description: message('pdf.fault.encryption-changed') });
      }
    }
    return faults.list;
  }

  /** Reads each object that the revision defines, and gives the places that they take in the file. */
  #checkObjects(revision: number, faults: Faults): Span[] {
    const { index, revisions } = this.#layout;
    const { start, sections, completesHybrid } = revisions[revision]!;
    const sectionStarts = new Set(sections.map((section) => section.start));
    // In the order of the file, so that each block and each object stream is read once.
    const entries = index.changes(revision).flatMap(({ number }) => index.entry(number, revision) ?? []);
    const plain = entries.filter((entry) => entry.kind === 'plain').sort((a, b) => a.offset - b.offset);
    const compressed = entries.filter((entry) => entry.kind === 'compressed').sort((a, b) => a.container - b.container);
    const spans: Span[] = [];
    for (const { number: object } of [...plain, ...compressed]) {
      const { value, span, faults: found } = this.#store.load(object, revision)!;
      if (span && sectionStarts.has(span.start)) continue;
      faults.addAll(found);
      // Writing 8 in place of 8.0 changes as much as the reverse, and the values compare as equal.
      const replaced = revision > 0 ? this.#store.load(object, revision - 1) : undefined;
      faults.addAll(replaced?.faults.filter(({ kind }) => kind === 'real-for-integer') ?? []);
      if (!span) continue;
      if (span.start >= start) spans.push(span);
      else if (!completesHybrid)
        faults.add({ kind: 'wrong-offset', object, description: message('pdf.fault.earlier-bytes', { object }) });
      if (value instanceof PdfStream && nameOf(value.dictionary.get('Type')) === 'ObjStm') {
        this.#checkMembers(object, revision, faults);
      }
    }
    return spans;
  }

  /** The entry of an object that the revision holds, which in a hybrid file only the next one may list. */
  #listing(number: number, revision: number): XrefEntry | undefined {
    const { index, revisions } = this.#layout;
    const isListedNext = revisions[revision + 1]?.completesHybrid;
    return index.entry(number, revision) ?? (isListedNext ? index.entry(number, revision + 1) : undefined);
  }

  /** A stream need not list itself, but it must not take the number of something else. */
  #checkXrefStreams(revision: number, faults: Faults): void {
    for (const number of this.#layout.revisions[revision]!.xrefStreams) {
      const listed = this.#store.object(number, revision);
      const isXref = listed instanceof PdfStream && nameOf(listed.dictionary.get('Type')) === 'XRef';
      if (listed !== null && !isXref) faults.add(this.#unlisted(number, revision));
    }
  }

  #checkMembers(container: number, revision: number, faults: Faults): void {
    const seen = new Set<number>();
    for (const object of this.#store.objectStream(container, revision)?.numbers ?? []) {
      const entry = this.#listing(object, revision);
      const isListed = entry?.kind === 'compressed' && entry.container === container;
      if (seen.has(object) || !isListed) faults.add(this.#unlisted(object, revision));
      seen.add(object);
    }
  }

  #unlisted(object: number, revision: number, offset?: number): Fault {
    const definition = this.#layout.index.definition(object, revision);
    return definition?.entry
      ? { kind: 'defined-twice', object, offset, description: message('pdf.fault.defined-twice', { object }) }
      : { kind: 'unlisted-object', object, offset, description: message('pdf.fault.unlisted-object', { object }) };
  }

  /** Objects and sections must not overlap, and only white space and comments may lie between them. */
  #checkBody(revision: number, objects: readonly Span[], faults: Faults): void {
    const { start, marker, sections } = this.#layout.revisions[revision]!;
    const spans = [...objects, ...sections.filter((section) => section.start >= start), marker];
    const sectionEnds = new Set(sections.map(({ end }) => end));
    let position = start;
    for (const span of spans.sort((a, b) => a.start - b.start)) {
      const offset = span.start;
      if (offset < position) {
        faults.add({ kind: 'wrong-offset', offset, description: message('pdf.fault.overlap', { offset }) });
      } else {
        // A linearised file has a spare marker after its first section, and may have a spare trailer after its last.
        const mayHoldSpares = revision === 0 && sectionEnds.has(position);
        this.#checkGap({ start: position, end: offset }, revision, mayHoldSpares, faults);
      }
      position = Math.max(position, span.end);
    }
  }

  #checkGap(gap: Span, revision: number, mayHoldSpares: boolean, faults: Faults): void {
    for (const part of partsIn(this.#layout.input, gap, this.#store.resolver(revision))) {
      const { offset } = part;
      if (part.kind === 'object') {
        this.#checkUnlisted(part.object, revision, faults);
      } else if (part.kind === 'other') {
        faults.add({ kind: 'stray-bytes', offset, description: message('pdf.fault.stray-bytes', { offset }) });
      } else if (!mayHoldSpares || (part.kind === 'trailer' && part.trailer.has('Root'))) {
        faults.add({ kind: 'broken-xref', offset, description: message('pdf.fault.unused-xref', { offset }) });
      }
    }
  }

  #checkUnlisted({ reference, span }: IndirectObject, revision: number, faults: Faults): void {
    const { number } = reference;
    const next = this.#layout.index.entry(number, revision) ? undefined : this.#listing(number, revision);
    const isListedNext = next?.kind === 'plain' && next.offset === span.start;
    if (!isListedNext) faults.add(this.#unlisted(number, revision, span.start));
  }

  /** An object stream is read here as it was written, but other readers take its length or filter from the update. */
  #checkFraming(revision: number, faults: Faults): void {
    const { index, input } = this.#layout;
    for (; this.#framingRead < revision; this.#framingRead++) this.#readFraming(this.#framingRead);
    for (const { number } of index.changes(revision)) {
      for (const object of this.#framed.get(number) ?? []) {
        input.budget.charge(COST.value);
        const definition = index.definition(object, revision);
        if (!definition?.entry || definition.revision === revision) continue;
        faults.add({ kind: 'stream-length', object, description: message('pdf.fault.reframed', { object }) });
      }
    }
  }

  #readFraming(revision: number): void {
    const { index } = this.#layout;
    for (const { number: container } of index.changes(revision)) {
      const stream = index.isContainer(container) ? this.#store.object(container, revision) : null;
      if (!(stream instanceof PdfStream)) continue;
      const framing = FRAMING_KEYS.map((key) => stream.dictionary.get(key) ?? null);
      this.#spell(framing, revision, 0, ({ number }) => {
        const streams = this.#framed.get(number) ?? new Set();
        this.#framed.set(number, streams.add(container));
      });
    }
  }

  /** All that the key depends on. */
  #encryptionOf(revision: number): string {
    const { trailer } = this.#layout.revisions[revision]!;
    const resolve = this.#undecrypted.resolver(revision);
    const settings = resolve(trailer.get('Encrypt'));
    if (!isDictionary(settings)) return '';
    const identifiers = resolve(trailer.get('ID'));
    const usesIdentifier = resolve(settings.get('V')) !== 5 && isArray(identifiers);
    return this.#spell([settings, usesIdentifier ? (identifiers[0] ?? null) : null], revision, 0);
  }

  /** A value with all that it refers to, as text that is equal for equal values. */
  #spell(value: PdfValue, revision: number, depth: number, onReference?: (to: PdfReference) => void): string {
    enforceLimit('pdfDepth', depth);
    const inner = (part: PdfValue): string => this.#spell(part, revision, depth + 1, onReference);
    let text: string;
    if (value instanceof PdfReference) {
      onReference?.(value);
      const isCurrent = this.#layout.index.entry(value.number, revision)?.generation === value.generation;
      text = inner(isCurrent ? this.#undecrypted.object(value.number, revision) : null);
    } else if (isDictionary(value)) {
      text = `{${Array.from(value, ([key, part]) => JSON.stringify(key) + inner(part))
        .sort()
        .join()}}`;
    } else if (isArray(value)) text = `[${value.map(inner).join()}]`;
    else if (value instanceof PdfString) text = `<${toHex(value.bytes)}>`;
    else text = JSON.stringify(value instanceof PdfName ? value.name : value instanceof PdfStream ? value.span : value);
    this.#layout.input.budget.charge(COST.value * 4 + text.length * 2);
    return text;
  }
}
