/** One cross-reference section: a table, a stream, or a table with a stream beside it (ISO 32000-2, 7.5.4 to 7.5.8). */
import { enforceLimit } from '../common/limits.js';
import { message } from '../messages/message.js';
import { Faults, unlessDamaged } from './ambiguity.js';
import { storedData, unfilter } from './filters.js';
import { COST, type PdfInput } from './input.js';
import {
  directOnly,
  isArray,
  isCount,
  isDictionary,
  nameOf,
  PdfStream,
  type PdfDictionary,
  type Span,
} from './objects.js';
import { Parser } from './parser.js';

export interface PlainEntry {
  readonly kind: 'plain';
  readonly number: number;
  readonly generation: number;
  readonly offset: number;
}

export interface CompressedEntry {
  readonly kind: 'compressed';
  readonly number: number;
  readonly generation: 0;
  /** The number of the object stream. */
  readonly container: number;
  readonly index: number;
}

export type XrefEntry = PlainEntry | CompressedEntry;

/** By object number. Undefined frees the object. */
export type Entries = Map<number, XrefEntry | undefined>;

export interface Section {
  readonly entries: Entries;
  readonly trailer: PdfDictionary;
  /** Where it stands: the table first, if there is a stream too. */
  readonly spans: Span[];
  /** The number of its stream, if it has one. */
  readonly stream?: number;
  /** The stream that a table's /XRefStm points to. */
  readonly hybrid?: Section;
  readonly faults: Faults;
}

export function isSameEntry(a: XrefEntry | undefined, b: XrefEntry | undefined): boolean {
  if (a?.kind === 'plain' && b?.kind === 'plain') return a.offset === b.offset && a.generation === b.generation;
  if (a?.kind === 'compressed' && b?.kind === 'compressed') return a.container === b.container && a.index === b.index;
  return a === b;
}

export class SectionReader {
  readonly #input: PdfInput;
  #entriesRead = 0;

  constructor(input: PdfInput) {
    this.#input = input;
  }

  /** Undefined unless a whole section stands at `offset`, before `end`. Offsets in the file count from `origin`. */
  read(offset: number, origin: number, end: number): Section | undefined {
    return unlessDamaged(() => {
      const parser = new Parser(this.#input, origin + offset, end);
      parser.skipSpaceAndComments();
      const start = parser.position;
      if (!parser.keyword('xref')) return this.#stream(parser, origin);
      const table = this.#table(parser, start, origin);
      const streamOffset = table?.trailer.get('XRefStm');
      if (!table || streamOffset === undefined) return table;
      const stream = isCount(streamOffset) && this.#stream(new Parser(this.#input, origin + streamOffset, end), origin);
      return stream ? { ...table, hybrid: stream } : undefined;
    });
  }

  /** Counts towards the limit, which is for the whole file. */
  countEntry(): void {
    enforceLimit('pdfObjects', ++this.#entriesRead);
    this.#input.budget.charge(COST.value);
  }

  #add({ entries, faults }: Pick<Section, 'entries' | 'faults'>, object: number, entry: XrefEntry | undefined): void {
    this.countEntry();
    // Object 0 only heads the list of free objects.
    if (object === 0) return;
    if (entries.has(object) && !isSameEntry(entries.get(object), entry)) {
      faults.add({ kind: 'defined-twice', object, description: message('pdf.fault.listed-twice', { object }) });
    }
    entries.set(object, entry);
  }

  #table(parser: Parser, start: number, origin: number): Section | undefined {
    const table = { entries: new Map(), faults: new Faults() };
    while (!parser.keyword('trailer')) {
      const [first, count] = [parser.count(), parser.count()];
      if (first === undefined || count === undefined) return undefined;
      for (let index = 0; index < count; index++) {
        const [offset, generation] = [parser.count(), parser.count()];
        const isInUse = parser.keyword('n');
        if (offset === undefined || generation === undefined || !(isInUse || parser.keyword('f'))) return undefined;
        const number = first + index;
        this.#add(table, number, isInUse ? plainEntry(number, generation, offset, origin) : undefined);
      }
    }
    const { value: trailer, faults } = parser.direct();
    table.faults.addAll(faults);
    return isDictionary(trailer) ? { ...table, trailer, spans: [{ start, end: parser.position }] } : undefined;
  }

  #stream(parser: Parser, origin: number): Section | undefined {
    const object = parser.indirect(directOnly);
    if (!(object?.value instanceof PdfStream)) return undefined;
    const trailer = object.value.dictionary;
    const widths = trailer.get('W');
    const ranges = trailer.get('Index') ?? [0, trailer.get('Size') ?? null];
    if (nameOf(trailer.get('Type')) !== 'XRef' || !isArray(widths) || !isArray(ranges)) return undefined;
    if (widths.length !== 3 || !widths.every(isCount) || !ranges.every(isCount)) return undefined;
    const [typeWidth, secondWidth, thirdWidth] = widths as [number, number, number];
    const rowBytes = typeWidth + secondWidth + thirdWidth;
    if (rowBytes === 0 || ranges.length % 2 !== 0) return undefined;

    const data = unfilter(storedData(this.#input, object.value), trailer, directOnly, this.#input.budget);
    this.#input.budget.charge(data.length);
    let at = 0;
    const field = (width: number): number => {
      let value = 0;
      for (const end = at + width; at < end; at++) value = value * 256 + data[at]!;
      return value;
    };
    const section = { entries: new Map(), faults: new Faults(), trailer, spans: [object.span] };
    section.faults.addAll(object.faults);
    for (let range = 0; range < ranges.length; range += 2) {
      const count = ranges[range + 1]!;
      if (at + count * rowBytes > data.length) return undefined;
      enforceLimit('pdfObjects', this.#entriesRead + count);
      for (let index = 0; index < count; index++) {
        const number = ranges[range]! + index;
        const type = typeWidth === 0 ? 1 : field(typeWidth);
        const [second, third] = [field(secondWidth), field(thirdWidth)];
        let entry: XrefEntry | undefined;
        if (type === 1) entry = plainEntry(number, third, second, origin);
        if (type === 2) entry = { kind: 'compressed', number, generation: 0, container: second, index: third };
        this.#add(section, number, entry);
      }
    }
    return { ...section, stream: object.reference.number };
  }
}

/** Some writers list the numbers that they did not use as in use at offset 0. */
function plainEntry(number: number, generation: number, offset: number, origin: number): PlainEntry | undefined {
  return offset === 0 ? undefined : { kind: 'plain', number, generation, offset: origin + offset };
}

/**
 * The table comes first, but for the objects that it hides from old readers by calling them free. Some writers copy
 * /XRefStm into every later trailer, and only some readers then read the stream again: for such a stream, `earlier`
 * gives the entries as they are without it.
 */
export function joinHybrid(
  table: Section,
  stream: Section,
  earlier?: (number: number) => XrefEntry | undefined,
): Section {
  for (const [object, entry] of stream.entries) {
    const isInTable = table.entries.has(object);
    const listed = table.entries.get(object);
    let agrees: boolean;
    if (earlier) agrees = listed !== undefined || isSameEntry(entry, isInTable ? undefined : earlier(object));
    else agrees = !isInTable || isSameEntry(listed, entry) || (!listed && entry?.kind === 'compressed');
    if (!agrees) {
      table.faults.add({ kind: 'hybrid-conflict', object, description: message('pdf.fault.hybrid', { object }) });
    }
    if (!listed) table.entries.set(object, entry);
  }
  table.faults.addAll(stream.faults.list);
  return { ...table, spans: [...table.spans, ...stream.spans], stream: stream.stream };
}
