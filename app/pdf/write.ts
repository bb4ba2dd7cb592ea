/** An incremental update (ISO 32000-2, 7.5.6): the bytes to append to a PDF, which itself stays as it is. */
import { randomBytes } from 'node:crypto';
import { toLatin1 } from '../common/bytes.js';
import { message } from '../messages/message.js';
import { malformed } from './ambiguity.js';
import type { PdfFile } from './file.js';
import { PdfReference, PdfString, type PdfValue } from './objects.js';
import type { PdfView } from './view.js';
import {
  dictionary,
  name,
  NewStream,
  Placeholder,
  serialize,
  type NewDictionary,
  type NewValue,
  type ObjectContext,
} from './write-objects.js';

export type Editable = Map<string, NewValue>;

export interface WrittenUpdate {
  readonly bytes: Buffer;
  /** Where each begins in `bytes`. */
  readonly placeholders: ReadonlyMap<Placeholder, number>;
}

interface Row {
  readonly reference: PdfReference;
  readonly offset: number;
}

/** These describe one cross-reference section. All other entries of a trailer must be repeated. */
const SECTION_KEYS = 'Type W Index Length Filter DecodeParms DL F FFilter FDecodeParms XRefStm Prev Size'.split(' ');
const ROW_WIDTHS = [1, 5, 2] as const;
const MARKER_WITHIN = 256;

export class PdfUpdate {
  readonly pdf: PdfFile;
  /** The document before the update. */
  readonly view: PdfView;
  readonly #objects = new Map<number, { readonly reference: PdfReference; readonly value: NewValue }>();
  readonly #streams = new Map<NewStream, PdfReference>();
  #size: number;

  constructor(pdf: PdfFile) {
    this.pdf = pdf;
    this.view = pdf.latest;
    const stated = this.view.number(this.view.trailer.get('Size')) ?? 1;
    const inUse = [...this.view.numbers(), ...pdf.revisions.flatMap(({ xrefStreams }) => xrefStreams)];
    this.#size = inUse.reduce((size, number) => Math.max(size, number + 1), stated);
  }

  /** A dictionary may still be changed afterwards. */
  add(value: NewValue): PdfReference {
    const reference = new PdfReference(this.#size++, 0);
    this.#objects.set(reference.number, { reference, value });
    return reference;
  }

  /** The next version of a dictionary that is an object of its own. */
  edit(reference: NewValue | undefined): Editable {
    if (!(reference instanceof PdfReference)) throw malformed(message('pades-sign.not-indirect'));
    const known = this.#objects.get(reference.number)?.value;
    if (known instanceof Map) return known;
    const value: Editable = new Map(this.view.dictionary(reference));
    this.#objects.set(reference.number, { reference, value });
    return value;
  }

  editCatalog(): Editable {
    return this.edit(this.view.trailer.get('Root'));
  }

  /** The next version of one of the catalog's dictionaries, which is made if there is none. Ask once for each. */
  editInCatalog(key: string): Editable {
    const entry = this.view.catalog.get(key);
    const old = this.view.dictionary(entry);
    if (old && entry instanceof PdfReference) return this.edit(entry);
    const value: Editable = new Map(old);
    this.editCatalog().set(key, old ? value : this.add(value));
    return value;
  }

  /** The array is copied into its holder, since other holders may share the old one. */
  append(holder: Editable, key: string, items: readonly NewValue[]): void {
    holder.set(key, [...(this.view.array(holder.get(key) as PdfValue) ?? []), ...items]);
  }

  /** Call it once. */
  write(): WrittenUpdate {
    const output = new Output();
    const { previous, origin } = lastSectionOf(this.pdf);
    const position = (): number => this.pdf.size + output.length - origin;
    if (!/[\r\n]/.test(toLatin1(this.pdf.read(this.pdf.size - 1, this.pdf.size)))) output.write('\n');
    const rows: Row[] = [];
    // Streams that are met on the way join the map, and so this loop.
    for (const { reference, value } of this.#objects.values()) {
      rows.push({ reference, offset: position() });
      this.#writeObject(output, reference, value, this.pdf.encryption);
    }
    rows.sort((one, other) => one.reference.number - other.reference.number);
    const start = position();
    if (this.view.name(this.view.trailer.get('Type')) === 'XRef') {
      const reference = new PdfReference(this.#size++, 0);
      const stream = xrefStream([...rows, { reference, offset: start }], this.#trailer(previous));
      this.#writeObject(output, reference, stream, undefined);
    } else {
      output.write('xref\n', ...xrefTable(rows), 'trailer\n');
      output.write(
        ...serialize(
          this.#trailer(previous),
          this.#context((bytes) => bytes),
        ),
        '\n',
      );
    }
    output.write(['startxref', start, '%%EOF', ''].join('\n'));
    return { bytes: Buffer.concat(output.pieces), placeholders: output.placeholders };
  }

  #context(encrypt: ObjectContext['encrypt']): ObjectContext {
    const add = (stream: NewStream): PdfReference => {
      if (!this.#streams.has(stream)) this.#streams.set(stream, this.add(stream));
      return this.#streams.get(stream)!;
    };
    return { encrypt, add };
  }

  #writeObject(output: Output, reference: PdfReference, value: NewValue, encryption: PdfFile['encryption']): void {
    const context = this.#context((bytes) => encryption?.encrypt('string', bytes, reference) ?? bytes);
    output.write([reference.number, reference.generation, 'obj'].join(' '), '\n');
    if (value instanceof NewStream) {
      const data = encryption?.encrypt('stream', value.data, reference) ?? value.data;
      const entries = new Map(value.entries).set('Length', data.length);
      output.write(...serialize(entries, context), '\nstream\n', data, '\nendstream');
    } else {
      for (const piece of serialize(value, context)) output.write(piece);
    }
    output.write('\nendobj\n');
  }

  #trailer(previous: number): Editable {
    const trailer: Editable = new Map([...this.view.trailer].filter(([key]) => !SECTION_KEYS.includes(key)));
    const permanent = this.view.string(this.view.array(this.view.trailer.get('ID'))?.[0]);
    const changing = new PdfString(randomBytes(16), true);
    // Older ciphers derive their key from the first identifier, and so also from its absence.
    if (permanent || !this.pdf.encryption) trailer.set('ID', [permanent ?? changing, changing]);
    return trailer.set('Size', this.#size).set('Prev', previous);
  }
}

class Output {
  readonly pieces: Uint8Array[] = [];
  readonly placeholders = new Map<Placeholder, number>();
  length = 0;

  write(...pieces: (string | Uint8Array | Placeholder)[]): void {
    for (const piece of pieces) {
      if (piece instanceof Placeholder) this.placeholders.set(piece, this.length);
      const content = piece instanceof Placeholder ? piece.text : piece;
      this.pieces.push(typeof content === 'string' ? Buffer.from(content, 'latin1') : content);
      this.length += content.length;
    }
  }
}

/** Offsets count from the header, but some writers count the junk before it too. An update must count as they did. */
function lastSectionOf(pdf: PdfFile): { previous: number; origin: number } {
  const { markerEnd } = pdf.revisions.at(-1)!;
  const ending = toLatin1(pdf.read(Math.max(0, markerEnd - MARKER_WITHIN), markerEnd));
  const previous = Number(/\d+/.exec(ending.slice(ending.lastIndexOf('startxref')))?.[0]);
  const fromHeader = pdf.headerOffset + previous;
  const isSection = /^\s*(?:xref|\d+\s+\d+\s+obj)/.test(toLatin1(pdf.read(fromHeader, fromHeader + 64)));
  return { previous, origin: isSection ? pdf.headerOffset : 0 };
}

/** Rows with consecutive numbers. */
function subsectionsOf(rows: readonly Row[]): Row[][] {
  const subsections: Row[][] = [];
  for (const row of rows) {
    const last = subsections.at(-1);
    if (last?.at(-1)?.reference.number === row.reference.number - 1) last.push(row);
    else subsections.push([row]);
  }
  return subsections;
}

function xrefTable(rows: readonly Row[]): string[] {
  const line = ({ reference, offset }: Row): string =>
    `${String(offset).padStart(10, '0')} ${String(reference.generation).padStart(5, '0')} n \n`;
  const subsections = subsectionsOf(rows).map(
    (each) => `${each[0]!.reference.number} ${each.length}\n${each.map(line).join('')}`,
  );
  // Some readers take a table that does not begin with object 0 for a misnumbered one.
  return ['0 1\n0000000000 65535 f \n', ...subsections];
}

function xrefStream(rows: readonly Row[], trailer: NewDictionary): NewStream {
  const [typeWidth, offsetWidth, generationWidth] = ROW_WIDTHS;
  const encoded = rows.map(({ reference, offset }) => {
    const row = Buffer.alloc(typeWidth + offsetWidth + generationWidth);
    row.writeUIntBE(1, 0, typeWidth);
    row.writeUIntBE(offset, typeWidth, offsetWidth);
    row.writeUIntBE(reference.generation, typeWidth + offsetWidth, generationWidth);
    return row;
  });
  const index = subsectionsOf(rows).flatMap((each) => [each[0]!.reference.number, each.length]);
  const own = dictionary({ Type: name('XRef'), W: ROW_WIDTHS, Index: index });
  return new NewStream(new Map([...own, ...trailer]), Buffer.concat(encoded));
}
