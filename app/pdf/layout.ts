/**
 * Divides a file into revisions (ISO 32000-2, 7.5.6). They are found from the front, by their end-of-file markers, so
 * that nothing appended to a revision can hide it or change how it is read.
 */
import { enforceLimit } from '../common/limits.js';
import { message } from '../messages/message.js';
import { Faults, malformed } from './ambiguity.js';
import { partsIn } from './body.js';
import { COST, occurrences, type PdfInput } from './input.js';
import { ObjectIndex } from './object-index.js';
import { directOnly, isCount, nameOf, PdfReference, PdfStream, type PdfDictionary, type Span } from './objects.js';
import { Parser } from './parser.js';
import { Scanner } from './scanner.js';
import { isSameEntry, joinHybrid, SectionReader, type Entries, type Section } from './xref.js';

export interface RevisionLayout {
  readonly start: number;
  /** From `startxref` to the end of `%%EOF`. */
  readonly marker: Span;
  readonly end: number;
  readonly trailer: PdfDictionary;
  /** Where its cross-reference sections stand. */
  readonly sections: readonly Span[];
  readonly xrefStreams: readonly number[];
  /** As Word writes: an empty table, whose /XRefStm lists objects that the revision before it already holds. */
  readonly completesHybrid: boolean;
  /** Those found in its cross-reference. */
  readonly faults: Faults;
}

export interface Layout {
  readonly input: PdfInput;
  readonly headerOffset: number;
  readonly version: string;
  readonly revisions: readonly RevisionLayout[];
  readonly index: ObjectIndex;
}

interface Marker extends Span {
  /** The number after `startxref`. */
  readonly target: number;
}

/** The sections that a marker leads to, newest first, as far as an earlier revision. */
interface Chain {
  readonly sections: Section[];
  /** The revision that it goes on to, or -1. */
  base: number;
  ending: 'whole' | 'loop' | 'broken' | 'ahead';
}

interface Content {
  readonly entries: Entries;
  readonly trailer: PdfDictionary;
  readonly base: number;
}

const HEADER_WITHIN = 1024;
const MARKER_WITHIN = 256;
const MARKER = /^startxref[\s\0]*(\d{1,20})[\s\0]*(?:%[^\r\n]*[\r\n]+)??%%EOF/;

const isOnlyHybrid = ({ hybrid, entries }: Section): boolean =>
  hybrid !== undefined && [...entries].every(([number, entry]) => isSameEntry(entry, hybrid.entries.get(number)));

function markersIn(input: PdfInput): Marker[] {
  const markers: Marker[] = [];
  for (const start of occurrences(input, 'startxref', 0, input.size)) {
    input.budget.charge(MARKER_WITHIN);
    const found = MARKER.exec(input.read(start, start + MARKER_WITHIN).toString('latin1'));
    if (found) markers.push({ start, end: start + found[0].length, target: Number(found[1]) });
    enforceLimit('pdfRevisions', markers.length);
  }
  return markers;
}

export function readLayout(input: PdfInput): Layout {
  const header = /%PDF-(\d\.\d)?/.exec(input.read(0, HEADER_WITHIN + '%PDF-1.7'.length).toString('latin1'));
  if (!header) throw malformed(message('pdf.reason.no-header'));
  const markers = markersIn(input);
  if (markers.length === 0) throw malformed(message('pdf.reason.no-end'));
  const finder = new RevisionFinder(input, header.index);
  for (const marker of markers) finder.consider(marker, marker === markers.at(-1));
  const { revisions, index } = finder;
  if (revisions.length === 0) throw malformed(message('pdf.reason.no-xref'));
  return { input, headerOffset: header.index, version: header[1] ?? '', revisions, index };
}

class RevisionFinder {
  readonly revisions: RevisionLayout[] = [];
  readonly index: ObjectIndex;
  readonly #input: PdfInput;
  readonly #reader: SectionReader;
  /** Offsets count from the header, but some writers count the junk before it too. */
  readonly #origins: number[];
  /** The revision whose newest section begins at each position. */
  readonly #heads = new Map<number, number>();
  readonly #sectionStarts = new Set<number>();
  /** The objects in use that the newest /Size leaves out. */
  #hidden = new Set<number>();
  #highestNumber = 0;
  #size = Infinity;

  constructor(input: PdfInput, headerOffset: number) {
    this.#input = input;
    this.#reader = new SectionReader(input);
    this.#origins = [...new Set([headerOffset, 0])];
    this.index = new ObjectIndex(input.budget);
  }

  /** Adds the revision that ends with `marker`, if one does. */
  consider(marker: Marker, isLast: boolean): void {
    const chains = this.#origins.map((origin) => this.#follow(marker, origin));
    const chain = chains.find(({ sections, base }) => sections.length > 0 || base >= 0) ?? chains[0]!;
    // Such are the first marker of a linearised file, and those of an attached PDF.
    if (!isLast && (chain.sections.length === 0 || chain.ending === 'ahead')) return;

    const faults = new Faults();
    const start = this.revisions.at(-1)?.end ?? 0;
    let content = this.#contentOf(chain, marker);
    if (!content) {
      content = this.#rebuild({ start, end: marker.start });
      if (!content) return;
      faults.add({ kind: 'broken-xref', offset: marker.start, description: message('pdf.fault.broken-xref') });
    }
    if (chain.ending === 'loop') faults.add({ kind: 'prev-loop', description: message('pdf.fault.prev-loop') });
    if (content.base !== this.revisions.length - 1) {
      faults.add({ kind: 'prev-skips', description: message('pdf.fault.prev-skips') });
    }
    for (const section of chain.sections) faults.addAll(section.faults.list);

    const sections = chain.sections.flatMap(({ spans }) => spans);
    const xrefStreams = chain.sections.flatMap(({ stream }) => stream ?? []);
    const changed = this.index.append(content.entries, content.base);
    const ownStreams = new Set(xrefStreams);
    this.#checkSize(
      content.trailer,
      changed.filter((number) => !ownStreams.has(number)),
      faults,
    );
    if (sections[0]) this.#heads.set(sections[0].start, this.revisions.length);
    const listsEarlierBytes = sections.some(
      (section) => section.start < start && !this.#sectionStarts.has(section.start),
    );
    const completesHybrid = listsEarlierBytes && chain.sections.length === 1 && isOnlyHybrid(chain.sections[0]!);
    for (const section of sections) this.#sectionStarts.add(section.start);
    const after = new Scanner(this.#input, marker.end);
    after.skipSpace();
    const { trailer } = content;
    this.revisions.push({
      start,
      marker,
      end: after.position,
      trailer,
      sections,
      xrefStreams,
      completesHybrid,
      faults,
    });
  }

  #follow(marker: Marker, origin: number): Chain {
    const sections: Section[] = [];
    const seen = new Set<number>();
    for (let offset = marker.target; ;) {
      if (offset === 0) return { sections, base: -1, ending: 'broken' };
      if (origin + offset >= marker.start) {
        return { sections, base: -1, ending: this.#isLinearisedStart(origin + offset) ? 'ahead' : 'broken' };
      }
      const scanner = new Scanner(this.#input, origin + offset, marker.start);
      scanner.skipSpaceAndComments();
      const base = this.#heads.get(scanner.position);
      if (base !== undefined) return { sections, base, ending: 'whole' };
      if (seen.has(scanner.position)) return { sections, base: -1, ending: 'loop' };
      seen.add(scanner.position);
      enforceLimit('pdfRevisions', seen.size);
      this.#input.budget.charge(COST.block);
      const section = this.#reader.read(offset, origin, marker.start);
      if (!section) return { sections, base: -1, ending: 'broken' };
      sections.push(this.#joined(section));
      // Some writers say /Prev 0 for none.
      const previous = section.trailer.get('Prev') ?? 0;
      if (previous === 0) return { sections, base: -1, ending: 'whole' };
      if (!isCount(previous)) return { sections, base: -1, ending: 'broken' };
      offset = previous;
    }
  }

  #joined(section: Section): Section {
    if (!section.hybrid) return section;
    const isRepeated = this.#sectionStarts.has(section.hybrid.spans[0]!.start);
    const newest = this.revisions.length - 1;
    return joinHybrid(section, section.hybrid, isRepeated ? (number) => this.index.entry(number, newest) : undefined);
  }

  /** Only a file's first section, that for the first page, may point forward: to the main one. */
  #isLinearisedStart(pointedAt: number): boolean {
    return this.revisions.length === 0 && pointedAt < this.#input.size;
  }

  /** Undefined where a reader would give the cross-reference up, and repair the file. */
  #contentOf({ sections, base, ending }: Chain, marker: Marker): Content | undefined {
    if (ending === 'broken' || ending === 'ahead') return undefined;
    const entries: Entries = sections.at(-1)?.entries ?? new Map();
    for (const newer of sections.slice(0, -1).reverse()) {
      for (const [number, entry] of newer.entries) entries.set(number, entry);
    }
    const { trailer } = sections[0] ?? this.revisions[base]!;
    const root = trailer.get('Root');
    if (!(root instanceof PdfReference)) return undefined;
    const entry = entries.has(root.number) ? entries.get(root.number) : this.index.entry(root.number, base);
    if (!entry) return undefined;
    const isFound =
      entry.kind === 'compressed' ||
      new Parser(this.#input, entry.offset, marker.start).header()?.number === root.number;
    return isFound ? { entries, trailer, base } : undefined;
  }

  /** Takes the objects as they stand in the body, so that a damaged file still shows its signatures. */
  #rebuild(body: Span): Content | undefined {
    const entries: Entries = new Map();
    const trailer = new Map(this.revisions.at(-1)?.trailer);
    this.#input.budget.charge(trailer.size * COST.value * 8);
    for (const part of partsIn(this.#input, body, directOnly)) {
      if (part.kind === 'trailer') for (const [key, value] of part.trailer) trailer.set(key, value);
      if (part.kind !== 'object') continue;
      const { reference, value } = part.object;
      this.#reader.countEntry();
      entries.set(reference.number, { kind: 'plain', ...reference, offset: part.offset });
      if (!(value instanceof PdfStream) || nameOf(value.dictionary.get('Type')) !== 'XRef') continue;
      for (const [key, each] of value.dictionary) trailer.set(key, each);
      // The entries of compressed objects hold no offsets, so they outlast a shift of the bytes.
      for (const [number, entry] of this.#reader.read(part.offset, 0, body.end)?.entries ?? []) {
        if (entry?.kind === 'compressed') entries.set(number, entry);
      }
    }
    return entries.size > 0 && trailer.has('Root') ? { entries, trailer, base: this.revisions.length - 1 } : undefined;
  }

  /** Some readers ignore the objects from /Size up, so a change of /Size alone can hide or show one. */
  #checkSize(trailer: PdfDictionary, changed: readonly number[], faults: Faults): void {
    const revision = this.revisions.length;
    const [stated, root] = [trailer.get('Size'), trailer.get('Root')];
    const sizeBefore = this.#size;
    // No reader can heed a size that leaves out the catalog.
    if (isCount(stated) && root instanceof PdfReference && stated > root.number) this.#size = stated;
    const size = this.#size;
    const note = (object: number): void =>
      faults.add({ kind: 'size-hides', object, description: message('pdf.fault.size-hides', { object }) });

    for (const number of changed) this.#hidden.delete(number);
    this.#input.budget.charge(this.#hidden.size * COST.value);
    for (const number of this.#hidden) {
      if (number < size && this.#hidden.delete(number)) note(number);
    }
    const hasShrunk = size < sizeBefore && size <= this.#highestNumber;
    for (const number of hasShrunk ? this.index.numbers(revision) : changed) {
      if (!this.index.entry(number, revision)) continue;
      this.#highestNumber = Math.max(this.#highestNumber, number);
      if (number < size || this.#hidden.has(number)) continue;
      this.#hidden.add(number);
      note(number);
    }
  }
}
