/** The CAdES signatures of a container (ETSI EN 319 162-1, 4.3.3.2 and 4.4.4). */
import { parseSignedData, type SignedData } from '../../cms/signed-data.js';
import { hasCode, reasonOf } from '../../common/errors.js';
import { enforceLimit, LIMITS } from '../../common/limits.js';
import type { Source } from '../../common/source.js';
import { abridged } from '../../common/text.js';
import { message, verbatim } from '../../messages/message.js';
import { warning, type Finding } from '../../signature/finding.js';
import type { Levels, Part, Signature, SignedItem, UnreadableSignature } from '../../signature/model.js';
import type { ReadRequest } from '../../signature/reading.js';
import { statusOfError } from '../../xmldsig/references.js';
import { WorkBudget } from '../cades/budget.js';
import { listSigners, readCadesSignatures, type CadesContext, type CadesSignature } from '../cades/signatures.js';
import type { Container } from './container.js';
import { checkContainer, checkListed, type ContainerSurvey } from './findings.js';
import { coverageOfEntries, vouchedFor, type ListedEntry, type Listing } from './listings.js';
import type { ContainerTimestamp } from './timestamps.js';

/** What is read once about a container, for all its signatures. */
export interface ContainerContext extends Pick<ReadRequest, 'suppliedCertificates'> {
  readonly container: Container;
  readonly survey: ContainerSurvey;
  readonly listings: ReadonlyMap<Source, readonly Listing[]>;
  readonly timestamps: readonly ContainerTimestamp[];
  /** The entries that a reader would take for its content. */
  readonly content: readonly Source[];
  partOf(thing: unknown): Part;
}

export interface ContainerSignature {
  readonly signature: Signature | UnreadableSignature;
  /** The entries that it is about. */
  readonly entries: readonly { readonly file: Source; readonly isIntact: boolean; readonly isWhole: boolean }[];
}

/** What one signature file is over. */
interface Subject {
  readonly file: Source;
  /** The manifest, or the only data file of an ASiC-S. Undefined when it is not there. */
  readonly source: Source | undefined;
  readonly listings: readonly Listing[];
  readonly enclosesContent: boolean;
}

/** `firstIndex` is how many signatures precede these. */
export async function readCadesFiles(
  context: ContainerContext,
  firstIndex: number,
): Promise<{ signatures: ContainerSignature[]; workLeft: number }> {
  const { container, partOf, suppliedCertificates } = context;
  enforceLimit('signatures', firstIndex + container.cadesFiles.length);
  const budget = new WorkBudget(container.source.size);
  const signatures: ContainerSignature[] = [];
  let [byteCount, referenceCount] = [0, 0];
  for (const file of container.cadesFiles) {
    enforceLimit('evidenceBytes', (byteCount += file.size));
    const signedData = await readSignedData(file);
    if ('unreadable' in signedData) {
      signatures.push({ signature: signedData, entries: [] });
      continue;
    }
    const subject = subjectOf(file, signedData, context);
    const { read, fault } = await readSigners(signedData, {
      content: subject.source,
      contentName: nameOf(subject, container),
      firstIndex: firstIndex + signatures.length,
      partOf,
      suppliedCertificates,
      budget,
    });
    enforceLimit('references', (referenceCount += read.length * (subject.listings[0]?.entries.length ?? 1)));
    for (const { signature } of read) signatures.push(inContainer(signature, subject, fault, context));
  }
  return { signatures, workLeft: budget.left };
}

/** For a first look: files that cannot be read are not counted. */
export async function countSigners(files: readonly Source[]): Promise<number> {
  let [count, byteCount] = [0, 0];
  for (const file of files.slice(0, LIMITS.signatures.max)) {
    if ((byteCount += file.size) > LIMITS.evidenceBytes.max) break;
    const signedData = await readSignedData(file);
    if ('signerInfos' in signedData) count += listSigners(signedData).length;
  }
  return count;
}

async function readSignedData(file: Source): Promise<SignedData | UnreadableSignature> {
  const entry = file.name;
  try {
    const signedData = parseSignedData(await file.read('evidenceBytes'));
    if (listSigners(signedData).length > 0) return signedData;
    return { entry, isDamaged: true, unreadable: message('asic.no-signer', { entry }) };
  } catch (error) {
    const status = hasCode(error, 'ERR_CMS_MALFORMED', 'ERR_ASN1_MALFORMED') ? 'changed' : statusOfError(error);
    if (!status) throw error;
    return { entry, isDamaged: status === 'changed', unreadable: reasonOf(error) };
  }
}

function subjectOf(file: Source, { content }: SignedData, { container, listings: all }: ContainerContext): Subject {
  const listings = all.get(file) ?? [];
  const onlyFile = container.format === 'asic-s' ? container.resolver(undefined) : undefined;
  return { file, source: listings[0]?.manifest ?? onlyFile, listings, enclosesContent: content !== undefined };
}

function nameOf({ source }: Subject, { format }: Container): SignedItem['name'] {
  if (source) return verbatim(abridged(source.name));
  return message(format === 'asic-s' ? 'file.item.document' : 'asic.item.listing');
}

type ReadingFault = Pick<SignedItem, 'status' | 'reason'>;

/** A damaged or encrypted entry is a finding about the signature, not a reason to refuse the container. */
async function readSigners(
  signedData: SignedData,
  context: CadesContext,
): Promise<{ read: CadesSignature[]; fault?: ReadingFault }> {
  try {
    return { read: await readCadesSignatures(signedData, context) };
  } catch (error) {
    if (!hasCode(error, 'ERR_ENTRY_DAMAGED', 'ERR_ENTRY_UNSUPPORTED')) throw error;
    const status = hasCode(error, 'ERR_ENTRY_DAMAGED') ? 'changed' : 'unsupported';
    const read = await readCadesSignatures(signedData, { ...context, content: undefined });
    return { read, fault: { status, reason: reasonOf(error) } };
  }
}

function inContainer(
  detached: Signature,
  subject: Subject,
  readingFault: ReadingFault | undefined,
  context: ContainerContext,
): ContainerSignature {
  const { file, source, listings } = subject;
  const placed: Signature = {
    ...detached,
    packaging: 'container',
    entry: file.name,
    part: context.partOf(file.name),
    level: isArchived(file, context) ? archived(detached.level) : detached.level,
  };
  if (detached.countersigns !== undefined) {
    const findings = { ...detached.findings, 'container-format': checkContainer(context.survey, new Set(), []) };
    return { signature: { ...placed, findings }, entries: [] };
  }

  const [stated, ...otherItems] = detached.signedItems;
  // Nothing from outside can stand in for an entry that is missing.
  const own: SignedItem = { ...stated!, ...(source ? readingFault : { status: 'removed' }) };
  const [listing] = listings;
  const entries = listing ? vouchedFor(listing.entries, own) : source ? [{ ...own, name: source.name, source }] : [];
  const manifestItems = (listing?.entries ?? []).map(({ name, status, hash, reason }) => ({
    name: verbatim(abridged(name)),
    status,
    hash,
    reason,
  }));
  return {
    signature: {
      ...placed,
      integrity: integrityOf(detached, [own, ...manifestItems]),
      signedItems: [own, ...otherItems],
      manifestItems,
      coverage: coverageOfEntries(entries, context.content),
      findings: { ...detached.findings, 'container-format': findingsOf(subject, entries, context.survey) },
    },
    entries: entries.flatMap(({ source, status }) =>
      source ? [{ file: source, isIntact: status === 'intact', isWhole: true }] : [],
    ),
  };
}

/** The manifest is how this format names what it signs, so its entries count as the signature's own. */
function integrityOf({ integrity }: Signature, items: readonly SignedItem[]): Signature['integrity'] {
  if (integrity === 'broken') return 'broken';
  if (items.some(({ status }) => status !== 'intact' && status !== 'unsupported')) return 'broken';
  return items.every(({ status }) => status === 'intact') ? integrity : 'unchecked';
}

function findingsOf(subject: Subject, entries: readonly ListedEntry[], survey: ContainerSurvey): readonly Finding[] {
  const findings = checkListed(survey, entries, subject.listings);
  return subject.enclosesContent ? [...findings, warning(message('asic.encloses-content'))] : findings;
}

/** An archive manifest's timestamp does for a container what an archive timestamp does in a signature (A.7). */
function isArchived(file: Source, { timestamps, partOf }: ContainerContext): boolean {
  return timestamps.some(
    ({ listing, timestamp }) => listing?.isArchive && timestamp.covers.includes(partOf(file.name)),
  );
}

function archived(levels: Levels): Levels {
  const raised = (level: string): string => (level === 'LT' ? 'LTA' : level);
  return { ...levels, withEvidence: raised(levels.withEvidence), withoutEvidence: raised(levels.withoutEvidence) };
}
