/** A PDF, revision by revision. Once it is open, all reading is synchronous, and there is nothing to close. */
import type { Source } from '../common/source.js';
import { message } from '../messages/message.js';
import type { Ambiguity, Fault } from './ambiguity.js';
import type { PdfEncryption } from './encryption.js';
import { COST, openInput } from './input.js';
import { readLayout, type Layout } from './layout.js';
import type { ObjectChange } from './object-index.js';
import type { Span } from './objects.js';
import { ObjectStore } from './store.js';
import { Survey } from './survey.js';
import { PdfView } from './view.js';

export type { ObjectChange, PdfEncryption };

export interface PdfRevision {
  readonly index: number;
  readonly start: number;
  /** Just after `%%EOF`. */
  readonly markerEnd: number;
  /** After the white space that follows the marker. */
  readonly end: number;
  readonly view: PdfView;
  /** The numbers of its own cross-reference streams. */
  readonly xrefStreams: readonly number[];
  /** Against the revision before, by the cross-reference: a redefined object may have the same content. */
  changes(): readonly ObjectChange[];
}

export interface PdfFile {
  readonly source: Source;
  readonly size: number;
  readonly headerOffset: number;
  /** As the header states it. */
  readonly version: string;
  /** Oldest first and never empty, with those that a later one skips. A linearised file's two parts are one. */
  readonly revisions: readonly PdfRevision[];
  readonly latest: PdfView;
  readonly encryption: PdfEncryption | undefined;
  /** What follows the last revision that can be read, unless it is white space. */
  readonly trailing: Span | undefined;
  read(start: number, end: number): Uint8Array;
  /** The revision that the bytes before `offset` hold whole, with nothing more but white space. */
  revisionEndingAt(offset: number): PdfRevision | undefined;
  /** The first few of each kind. The index after the last revision's stands for what follows that revision. */
  ambiguitiesOf(revision: number): readonly Ambiguity[];
}

/** By the first revision, so that no update can change how an earlier one is decrypted. */
async function encryptionOf(layout: Layout, name: string, password?: string): Promise<PdfEncryption | undefined> {
  const view = new PdfView(new ObjectStore(layout), 0);
  if (view.resolve(view.trailer.get('Encrypt')) === null) return undefined;
  const { unlock } = await import('./encryption.js');
  return unlock({ trailer: view.trailer, resolve: view.resolve, budget: layout.input.budget, name, password });
}

/**
 * Throws ERR_MALFORMED_PDF if no revision can be read, ERR_LIMIT, and for an encrypted file ERR_PASSWORD_REQUIRED,
 * ERR_WRONG_PASSWORD or ERR_UNSUPPORTED_ENCRYPTION.
 */
export async function openPdf(source: Source, options: { readonly password?: string } = {}): Promise<PdfFile> {
  const input = await openInput(source);
  const layout = readLayout(input);
  const encryption = await encryptionOf(layout, source.name, options.password);
  const store = new ObjectStore(layout, encryption);
  const revisions = layout.revisions.map(({ start, marker, end, xrefStreams }, index): PdfRevision => {
    const view = new PdfView(store, index);
    return { index, start, markerEnd: marker.end, end, view, xrefStreams, changes: () => layout.index.changes(index) };
  });
  const last = revisions.at(-1)!;
  const trailing = last.end < input.size ? { start: last.end, end: input.size } : undefined;
  const survey = new Survey(store);
  const surveyed = new Map<number, Ambiguity[]>();

  function faultsOf(revision: number): Fault[] {
    if (revisions[revision]) return survey.faultsOf(revision);
    if (!trailing || revision !== revisions.length) return [];
    const description = message('pdf.fault.trailing-bytes', { count: trailing.end - trailing.start });
    return [{ kind: 'trailing-bytes', offset: trailing.start, description }];
  }

  return {
    source,
    size: input.size,
    headerOffset: layout.headerOffset,
    version: layout.version,
    revisions,
    latest: last.view,
    encryption,
    trailing,
    read(start, end) {
      input.budget.charge(Math.max(0, Math.min(end, input.size) - start) * COST.copiedByte);
      return input.read(start, end);
    },
    revisionEndingAt: (offset) => revisions.find(({ markerEnd, end }) => markerEnd <= offset && offset <= end),
    ambiguitiesOf(revision) {
      const found = surveyed.get(revision) ?? faultsOf(revision).map((fault) => ({ ...fault, revision }));
      surveyed.set(revision, found);
      return found;
    },
  };
}
