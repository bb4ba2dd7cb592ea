/** Reads a container into the model: its XAdES and CAdES signatures, and its timestamps. */
import { groupBy } from '../../common/group-by.js';
import type { Source } from '../../common/source.js';
import { listed, message, verbatim, type Message } from '../../messages/message.js';
import { findSuppliedFiles, type FilesSigned } from '../../signature/detached-data.js';
import {
  coversOnlySignatures,
  isReadable,
  numberParts,
  type Coverage,
  type SignedFile,
} from '../../signature/model.js';
import type { ReadRequest } from '../../signature/reading.js';
import { WorkBudget } from '../../xml/budget.js';
import { findTimestampedFiles } from '../timestamp/supplied.js';
import { allReferences } from '../xades/read/coverage.js';
import { readSignatures, withDocuments } from '../xades/read/documents.js';
import { statedMediaTypes } from '../xades/read/statements.js';
import type { ContainerContext, ContainerSignature } from './cades.js';
import { isListing, type Container } from './container.js';
import { checkContainer, checkListed, surveyContainer } from './findings.js';
import { coverageOfEntries, readListings, type ListedEntry, type Listing } from './listings.js';
import { readContainerTimestamps } from './timestamps.js';

// Other kinds of proof, which the report mentions in their own right, and the lists of files that they are over.
const OTHER_PROOF = /^META-INF\/(?:[^/]*\.(?:tst|ers|p7s)|ASiC[^/]*Manifest[^/]*\.xml)$/i;

export interface ContainerReading {
  readonly file: SignedFile;
  /** The entries that a signature is about, whole, whether or not they are intact. */
  readonly signed: ReadonlySet<Source>;
  readonly timestamped: ReadonlySet<Source>;
}

interface XadesFiles {
  readonly signatures: readonly ContainerSignature[];
  /** These are named like signature files, and hold something else. */
  readonly withoutSignature: readonly string[];
  readonly workLeft: number;
}

/** Undefined when it has no signature and no timestamp. They use only the container, never a supplied file. */
export async function readContainer(container: Container, request: ReadRequest): Promise<SignedFile | undefined> {
  return (await readWithEntries(container, request))?.file;
}

export async function readWithEntries(
  container: Container,
  request: ReadRequest,
): Promise<ContainerReading | undefined> {
  const { signatureFiles, cadesFiles, timestampFiles } = container;
  if (signatureFiles.length + cadesFiles.length + timestampFiles.length === 0) return undefined;
  const context = await contextOf(container, request);
  const xades = await readXadesFiles(context, request);
  const cades =
    cadesFiles.length === 0
      ? undefined
      : await (await import('./cades.js')).readCadesFiles(leavingOutToo(context, xades), xades.signatures.length);
  const signatures = inOrderOfFiles([...xades.signatures, ...(cades?.signatures ?? [])]);
  if (signatures.length === 0 && timestampFiles.length === 0) return undefined;

  const supplied = await request.suppliedFiles();
  const stamped = distinctEntries(context.timestamps.flatMap(({ entries }) => entries));
  const file: SignedFile = {
    format: container.format,
    signatures: signatures.map(({ signature }) => signature),
    timestamps: context.timestamps.map(({ timestamp }) => timestamp),
    timestamped: signatures.length === 0 ? timestampedOf(stamped, leavingOutToo(context, xades)) : undefined,
    files: container.dataFiles.map(({ name, size }) => ({ name, size })),
    suppliedFiles:
      signatures.length > 0
        ? await findSuppliedFiles(request.source, supplied, filesOf(signatures))
        : await findTimestampedFiles(request.source, supplied, intactSourcesOf(stamped)),
    missingData: [],
    unsignedRemainders: unsignedRemaindersOf(context),
    warnings: warningsAbout(container, xades.withoutSignature),
    workLeft: Math.min(xades.workLeft, cades?.workLeft ?? Infinity),
  };
  return {
    file,
    signed: new Set(signatures.flatMap(({ entries }) => entries.flatMap(({ file, isWhole }) => (isWhole ? file : [])))),
    timestamped: new Set(stamped.flatMap(({ source }) => source ?? [])),
  };
}

async function contextOf(container: Container, { suppliedCertificates }: ReadRequest): Promise<ContainerContext> {
  const { dataFiles, otherFiles, unsupportedSignature, cadesFiles, timestampFiles } = container;
  const partOf = numberParts();
  const hasListings = cadesFiles.length + timestampFiles.length > 0;
  const listings = hasListings ? await readListings(container) : new Map<Source, Listing[]>();
  const proofs = new Set([...cadesFiles, ...timestampFiles]);
  const isProof = (file: (typeof otherFiles)[number]): boolean =>
    proofs.has(file) || (unsupportedSignature !== undefined && OTHER_PROOF.test(file.name));
  return {
    container,
    survey: await surveyContainer(container),
    listings,
    timestamps: await readContainerTimestamps(container, listings, partOf),
    content: [...dataFiles, ...otherFiles.filter((file) => !isProof(file))],
    partOf,
    suppliedCertificates,
  };
}

/** Counts as content the files that are named like a signature or a manifest, and serve as neither. */
function leavingOutToo(context: ContainerContext, { withoutSignature }: XadesFiles): ContainerContext {
  const { container, listings, content } = context;
  const { signatureFiles, otherFiles, cadesFiles, timestampFiles } = container;
  const inUse = new Set(
    [...cadesFiles, ...timestampFiles].flatMap((proof) => listings.get(proof) ?? []).map(({ manifest }) => manifest),
  );
  const idle = [
    ...signatureFiles.filter(({ name }) => withoutSignature.includes(name)),
    ...otherFiles.filter(({ name }) => isListing(name)),
  ];
  return { ...context, content: [...new Set([...content, ...idle])].filter((file) => !inUse.has(file)) };
}

async function readXadesFiles(context: ContainerContext, request: ReadRequest): Promise<XadesFiles> {
  const { container, survey, content, partOf } = context;
  const parts = container.signatureFiles.map((source) => ({
    source,
    entry: source.name,
    name: message('asic.entry-in', { entry: source.name, container: request.source.name }),
  }));
  const read = await withDocuments(parts, async (documents, budget): Promise<XadesFiles> => {
    const surroundings = { resolver: container.resolver, containerContent: content, partOf };
    const { signatures, followed } = await readSignatures(documents, request, surroundings);
    const withoutSignature = documents
      .filter((each) => each.signatures.length === 0 && !each.error)
      .map((each) => each.entry!);
    const inContainer = signatures.map((signature, index): ContainerSignature => {
      if (!isReadable(signature)) return { signature, entries: [] };
      const xades = followed.get(index)!;
      const entries = allReferences(xades).flatMap(({ target, status }) =>
        target?.kind === 'file' ? [{ file: target.source, isIntact: status === 'intact', isWhole: target.whole }] : [],
      );
      const findings = checkContainer(
        survey,
        new Set(entries.map(({ file }) => file.name)),
        statedMediaTypes(xades.properties?.signed, xades.references),
      );
      return {
        signature: {
          ...signature,
          coverage: leavingOut(withoutSignature, signature.coverage),
          findings: { ...signature.findings, 'container-format': findings },
        },
        entries,
      };
    });
    return { signatures: inContainer, withoutSignature, workLeft: budget.bytesLeft };
  });
  return (
    read ?? { signatures: [], withoutSignature: parts.map(({ entry }) => entry), workLeft: new WorkBudget().bytesLeft }
  );
}

function leavingOut(entries: readonly string[], coverage: Coverage): Coverage {
  const { covered, uncovered } = coverage;
  if (entries.length === 0 || coversOnlySignatures(covered)) return coverage;
  const coveredFiles = new Set(covered.map(({ fileName }) => fileName));
  return { covered, uncovered: [...entries.filter((entry) => !coveredFiles.has(entry)).map(verbatim), ...uncovered] };
}

/** Signatures name each other by their places, which change where XAdES and CAdES files alternate. */
function inOrderOfFiles(signatures: readonly ContainerSignature[]): ContainerSignature[] {
  const byFile = groupBy(signatures, ({ signature }) => [signature.entry!]);
  const sorted = [...byFile.keys()].sort().flatMap((entry) => byFile.get(entry)!);
  const moved = (index: number): number => sorted.indexOf(signatures[index]!);
  return sorted.map(({ signature, entries }) => {
    if (!isReadable(signature)) return { signature, entries };
    const heldBy = signature.heldBy && { ...signature.heldBy, signature: moved(signature.heldBy.signature) };
    const countersigns = signature.countersigns === undefined ? undefined : moved(signature.countersigns);
    return { signature: { ...signature, heldBy, countersigns }, entries };
  });
}

/** Each entry once. It counts as intact only if it is so for every timestamp that is about it. */
function distinctEntries(entries: readonly ListedEntry[]): ListedEntry[] {
  const byEntry = groupBy(entries, ({ source, name }) => [source ?? name]);
  return [...byEntry.values()].map((same) => same.find(({ status }) => status !== 'intact') ?? same[0]!);
}

const intactSourcesOf = (entries: readonly ListedEntry[]): Source[] =>
  entries.flatMap(({ source, status }) => (source && status === 'intact' ? source : []));

function timestampedOf(stamped: readonly ListedEntry[], context: ContainerContext): SignedFile['timestamped'] {
  const { container, content, survey, listings } = context;
  const isContent = new Set(content);
  const shown = stamped.filter(({ source }) => !source || isContent.has(source));
  const own = container.timestampFiles.flatMap((file) => listings.get(file) ?? []);
  return { coverage: coverageOfEntries(shown, content), findings: checkListed(survey, stamped, own) };
}

function filesOf(signatures: readonly ContainerSignature[]): Map<number, FilesSigned> {
  return new Map(
    signatures.flatMap(({ signature, entries }, index) =>
      isReadable(signature) ? [[index, { named: entries, enclosed: [] }] as const] : [],
    ),
  );
}

function unsignedRemaindersOf({ container, timestamps }: ContainerContext): Message[] {
  const remainders: Message[] = [];
  if (container.faults.some(({ kind }) => kind === 'trailing-data')) {
    remainders.push(message('asic.not-whole.trailing-data'));
  }
  const hasFalseTimestamp = timestamps.some(({ timestamp }) => timestamp.mismatch);
  const unverified = unverifiedNames(container, hasFalseTimestamp ? /\.(?:p7s|ers|tst)$/i : /\.(?:p7s|ers)$/i);
  if (unverified.length > 0) remainders.push(message('asic.not-whole.unverified', { names: listed(unverified) }));
  return remainders;
}

function unverifiedNames({ otherFiles, cadesFiles }: Container, pattern: RegExp): string[] {
  const verified = new Set(cadesFiles);
  return otherFiles.filter((file) => !verified.has(file) && pattern.test(file.name)).map(({ name }) => name);
}

function warningsAbout(container: Container, withoutSignature: readonly string[]): Message[] {
  const warnings: Message[] = [];
  if (unverifiedNames(container, /\.p7s$/i).length > 0) warnings.push(message('asic.unverified-cms'));
  const records = unverifiedNames(container, /\.ers$/i);
  if (records.length > 0) warnings.push(message('asic.evidence-records', { names: listed(records) }));
  if (withoutSignature.length > 0) warnings.push(message('asic.no-signature-in', { names: listed(withoutSignature) }));
  return warnings;
}
