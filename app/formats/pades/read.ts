/** From a PDF to the signature model. */
import { equalBytes } from '../../common/bytes.js';
import { enforceLimit } from '../../common/limits.js';
import { message, type Message } from '../../messages/message.js';
import { openPdf, type PdfFile } from '../../pdf/file.js';
import {
  isReadable,
  numberParts,
  type Part,
  type SignedFile,
  type SuppliedFile,
  type Timestamp,
} from '../../signature/model.js';
import type { ReadRequest } from '../../signature/reading.js';
import { digestSource } from '../../webcrypto/source-digest.js';
import { WorkBudget } from '../cades/budget.js';
import { SignedBytes } from './byte-range.js';
import { changeHistory, type ChangeHistory, type ChangesAfter } from './changes/history.js';
import { readSecurityStore, type SecurityStore } from './evidence.js';
import { findSignatures, type FoundSignature } from './find-signatures.js';
import { checkChangesAfterTimestamp, checkPlacement } from './findings.js';
import type { Additions } from './level.js';
import { readSigners } from './sub-filters.js';
import { readDocumentTimestamp } from './timestamps.js';
import { toModel } from './to-model.js';

/** What all the signatures of one file share. */
interface Reading {
  readonly pdf: PdfFile;
  readonly history: ChangeHistory;
  readonly signedBytes: SignedBytes;
  readonly store: SecurityStore;
  readonly budget: WorkBudget;
  /** A revision's part is that of its index. */
  partOf(thing: unknown): Part;
}

interface DocumentTimestamp {
  readonly found: FoundSignature;
  readonly timestamp: Timestamp;
}

/** What a signature in a PDF covers is the file itself, so it justifies no work beyond the file's own. */
class PdfBudget extends WorkBudget {
  override allowFor(): void {}
}

/** Undefined when no revision holds a signature or a document timestamp. */
export async function readPdfFile(request: ReadRequest): Promise<SignedFile | undefined> {
  const { source, password } = request;
  const pdf = await openPdf(source, { password });
  const found = findSignatures(pdf);
  if (found.length === 0) return undefined;
  const foundSignatures = found.filter(({ entries }) => !entries.isTimestamp);
  const foundTimestamps = found.filter(({ entries }) => entries.isTimestamp);
  enforceLimit('timestamps', foundTimestamps.length);

  const partOf = numberParts();
  // What matters of validation data is which timestamps came after it, so the other revisions need no reading.
  const stampedViews = foundTimestamps.filter(({ rangeFault }) => !rangeFault).map(({ view }) => view);
  const reading: Reading = {
    pdf,
    history: changeHistory(pdf),
    signedBytes: new SignedBytes(source),
    store: await readSecurityStore([...stampedViews, pdf.latest], partOf),
    budget: new PdfBudget(source.size),
    partOf,
  };
  const stamps = await readDocumentTimestamps(foundTimestamps, reading);
  const signatures = await readSignatures(foundSignatures, stamps, reading, request);
  return {
    format: 'pdf',
    signatures,
    timestamps: stamps.map(({ timestamp }) => timestamp),
    evidence: reading.store.evidence,
    ...(signatures.length === 0 && { timestamped: await describeTimestamped(stamps, reading) }),
    files: [],
    suppliedFiles: await matchSuppliedFiles(request, signatures),
    missingData: [],
    unsignedRemainders: [],
    warnings: [],
    workLeft: reading.budget.left,
  };
}

async function readDocumentTimestamps(
  all: readonly FoundSignature[],
  { pdf, signedBytes, budget, partOf }: Reading,
): Promise<DocumentTimestamp[]> {
  const stamps: DocumentTimestamp[] = [];
  for (const found of all) {
    budget.spend(found.entries.contents?.bytes.length ?? 0);
    const revisions = pdf.revisions.slice(0, (found.revision ?? -1) + 1).map(({ index }) => partOf(index));
    const earlierTokens = stamps
      .filter((earlier) => liesWithin(earlier.found, found))
      .map(({ timestamp }) => timestamp.part);
    const covers = [...revisions, ...earlierTokens];
    const timestamp = await readDocumentTimestamp(found, signedBytes.of(found.entries), partOf(found), covers);
    stamps.push({ found, timestamp });
  }
  return stamps;
}

/** Whether all of the value of `inner` is among the bytes that `outer` covers. */
function liesWithin(inner: FoundSignature, outer: FoundSignature): boolean {
  return outer.revision !== undefined && inner.view.revision < outer.revision;
}

async function readSignatures(
  all: readonly FoundSignature[],
  stamps: readonly DocumentTimestamp[],
  reading: Reading,
  request: ReadRequest,
): Promise<SignedFile['signatures']> {
  const { pdf, signedBytes, store, budget, partOf } = reading;
  const signatures: SignedFile['signatures'][number][] = [];
  for (const found of all) {
    // Many dictionaries can share one large value.
    budget.spend(found.entries.contents?.bytes.length ?? 0);
    const name = nameOfSigned(found, pdf);
    const signers = await readSigners(found, {
      content: signedBytes.of(found.entries),
      contentName: name,
      firstIndex: signatures.length,
      budget,
      partOf,
      suppliedCertificates: () => [...store.evidence.certificates, ...request.suppliedCertificates()],
    });
    if ('unreadable' in signers) {
      signatures.push(signers);
      continue;
    }
    const surroundings = {
      found,
      name,
      part: partOf(found.view.revision),
      placement: checkPlacement(pdf, found),
      changes: await changesAfter(found, reading),
      additions: additionsTo(found, stamps, store),
      store,
    };
    for (const signer of signers) signatures.push(await toModel(signer, surroundings));
  }
  return signatures;
}

function nameOfSigned({ revision }: FoundSignature, { revisions }: PdfFile): Message {
  if (revision === undefined) return message('pades.signed-bytes');
  if (revision === revisions.length - 1) return message('pades.document');
  return message('pades.version', { number: revision + 1, count: revisions.length });
}

/** Where the signed bytes are no whole revision, nothing explains the rest of the file. */
async function changesAfter({ revision }: FoundSignature, { history }: Reading): Promise<ChangesAfter> {
  if (revision !== undefined) return history.after(revision);
  const detail = message('pades.not-comparable');
  return {
    laterChanges: [{ kind: 'other', detail, page: undefined, violation: undefined }],
    unsignedContent: [message('pades.outside-range')],
  };
}

function additionsTo(signature: FoundSignature, stamps: readonly DocumentTimestamp[], store: SecurityStore): Additions {
  const later = stamps.filter(({ found, timestamp }) => timestamp.token && liesWithin(signature, found));
  const { firstRevision = Infinity } = store;
  return {
    hasDocumentTimestamp: later.length > 0,
    hasSecurityStore: store.firstRevision !== undefined,
    hasArchiveTimestamp: later.some(({ found }) => found.view.revision >= firstRevision),
  };
}

/** By the first timestamp: anyone can change a file and add a later one, and the earlier time must not speak for that. */
async function describeTimestamped(
  stamps: readonly DocumentTimestamp[],
  reading: Reading,
): Promise<SignedFile['timestamped']> {
  const { found, timestamp } = stamps[0]!;
  const { laterChanges, unsignedContent } = await changesAfter(found, reading);
  const faultyStatus = timestamp.isUnchecked ? 'unchecked' : 'changed';
  const status = timestamp.mismatch ? faultyStatus : 'intact';
  return {
    coverage: {
      covered: [{ kind: 'document', name: nameOfSigned(found, reading.pdf), status }],
      uncovered: unsignedContent,
    },
    findings: [...checkPlacement(reading.pdf, found), ...checkChangesAfterTimestamp(laterChanges)],
  };
}

/** Nothing in a PDF is about another file, so only a copy of the PDF itself is signed or timestamped. */
async function matchSuppliedFiles(request: ReadRequest, signatures: SignedFile['signatures']): Promise<SuppliedFile[]> {
  const { source } = request;
  const signers = signatures.flatMap((signature, index) => (isReadable(signature) ? [index] : []));
  const files: SuppliedFile[] = [];
  for (const file of await request.suppliedFiles()) {
    const isSame =
      file.size === source.size &&
      equalBytes(await digestSource(file, 'SHA-256'), await digestSource(source, 'SHA-256'));
    files.push({
      name: file.name,
      signatures: isSame ? signers : [],
      isTimestamped: isSame && signatures.length === 0,
    });
  }
  return files;
}
