/** The signers of a SignedData as the format-neutral model has them. Files, PDFs and containers all come here. */
import { ATTRIBUTE, valuesOf } from '../../cms/attributes.js';
import { asCmsError, type SignedData } from '../../cms/signed-data.js';
import { readSignerInfo, SHAKE256_OIDS, unlessMalformed, type SignerInfo } from '../../cms/signer-info.js';
import { equalBytes } from '../../common/bytes.js';
import type { Der } from '../../common/der.js';
import { enforceLimit, LIMITS } from '../../common/limits.js';
import { memorySource, type Source } from '../../common/source.js';
import { message, type Message } from '../../messages/message.js';
import { distinct, type Certificate } from '../../pki/certificate.js';
import { readHash, readScheme } from '../../pki/x509/signed.js';
import { failed, passed, type Finding } from '../../signature/finding.js';
import type { CoveredItem, Part, Signature, SignedItem, ValueFault } from '../../signature/model.js';
import type { ContentHash } from '../../webcrypto/schemes.js';
import { digestSource } from '../../webcrypto/source-digest.js';
import type { WorkBudget } from './budget.js';
import { readSharedEvidence, readSignerEvidence, type CadesEvidence } from './evidence.js';
import { findingsOf, statedDigestOf } from './findings.js';
import { levelsOf } from './level.js';
import { encodingsOf, identifySigner, type Identification, type SignedBytes } from './signer.js';
import { readStatements } from './statements.js';
import { readTimestamps } from './timestamps.js';

export interface CadesContext {
  /** What is signed; undefined when it was not supplied. The SignedData's own content is never used in its place. */
  readonly content: Source | undefined;
  readonly contentName: Message;
  /** The index in the file's signatures of the first one that is read. */
  readonly firstIndex: number;
  /** One for the whole file. */
  readonly budget: WorkBudget;
  partOf(thing: unknown): Part;
  suppliedCertificates(): readonly Certificate[];
}

export interface CadesSignature {
  /** As a detached signature. The first of its `signedItems` is the content. */
  readonly signature: Signature;
  readonly signerInfo: SignerInfo;
  /** All that it holds, for a timestamp that covers the whole SignedData. */
  readonly parts: readonly Part[];
}

/** A SignerInfo, and the one that it counter-signs. */
interface Placed {
  readonly element: Der;
  readonly info: SignerInfo;
  readonly parent: { readonly index: number; readonly info: SignerInfo } | undefined;
}

/** Of handing one shared certificate or CRL to one more signer, in bytes hashed. */
const COST_OF_SHARING = 100;

/** In the file's order, each counter-signature after its parent. Throws ERR_CMS_MALFORMED. */
export async function readCadesSignatures(signedData: SignedData, context: CadesContext): Promise<CadesSignature[]> {
  try {
    const signers = listSigners(signedData, context.firstIndex);
    const shared = await readSharedEvidence(signedData, context.partOf);
    if (context.content) context.budget.allowFor(context.content);
    const signatures: CadesSignature[] = [];
    for (const placed of signers) signatures.push(await readSigner(placed, signedData, shared, context));
    return signatures;
  } catch (cause) {
    throw asCmsError(cause);
  }
}

export function listSigners({ signerInfos }: SignedData, firstIndex = 0): Placed[] {
  const signers: Placed[] = [];
  const add = (element: Der, parent: Placed['parent'], depth: number): void => {
    enforceLimit('counterSignatureDepth', depth);
    const info = readSignerInfo(element);
    const index = firstIndex + signers.length;
    enforceLimit('signatures', index + 1);
    signers.push({ element, info, parent });
    for (const value of valuesOf(info.unsigned, ATTRIBUTE.counterSignature)) add(value, { index, info }, depth + 1);
  };
  for (const element of signerInfos) add(element, undefined, 0);
  return signers;
}

async function readSigner(
  { element, info, parent }: Placed,
  signedData: SignedData,
  shared: CadesEvidence,
  context: CadesContext,
): Promise<CadesSignature> {
  const { budget, partOf } = context;
  budget.spend(COST_OF_SHARING * (signedData.certificates.length + signedData.revocations.length));
  // RFC 5652, 11.4: a counter-signature signs the value of the signature that holds it.
  const content = parent ? memorySource('', parent.info.value) : context.content;
  const name = parent ? message('cades.countersigned-value', { number: parent.index + 1 }) : context.contentName;
  const hash = digestAlgorithmOf(info);
  const timestamps = await readTimestamps({ info, signedData, content, budget, partOf });
  const { unreadable, ...evidence } = await readSignerEvidence(info, timestamps, shared, partOf);
  const signed = await signedBytesOf(info, hash, content, budget);
  const { signer, fault } = await identify(info, signed, evidence.certificates, context);
  const item: SignedItem = { name, hash, ...(await checkContent(info, hash, content, fault)) };
  const statements = readStatements(info);
  const findings = findingsOf({
    info,
    contentType: parent ? undefined : signedData.contentType,
    encodings: 'id' in signed.encodings ? [] : signed.encodings,
    certificate: signer.certificate,
    unreadableEvidence: unreadable,
  });
  const status = COVERAGE_STATUS[item.status];
  const covered: CoveredItem = parent
    ? { kind: 'signature', name, status }
    : { kind: 'file', name, status, ...(content?.name && { fileName: content.name }) };
  const signature: Signature = {
    id: undefined,
    packaging: 'detached',
    level: levelsOf(info, { signer, statements, timestamps }, signedData),
    integrity: integrityOf(item, fault),
    value: {
      scheme: signed.scheme,
      algorithm: info.signatureAlgorithm.child(0).oid(),
      bytes: info.value,
      part: partOf(info),
      fault,
    },
    signer,
    signedItems: [item],
    manifestItems: [],
    coverage: { covered: [covered], uncovered: [] },
    statements,
    timestamps,
    evidence,
    entry: undefined,
    part: undefined,
    heldBy: parent && { signature: parent.index, part: partOf(element) },
    countersigns: parent?.index,
    findings: { ...findings, 'counter-signature': parent && checkCounterSignature(item) },
  };
  const held = [info, element, ...signedData.revocations, ...info.unsigned.flatMap(({ values }) => values)];
  return { signature, signerInfo: info, parts: held.map((each) => partOf(each)) };
}

/** Some programs put the signature algorithm here, which names its hash as well. */
export function digestAlgorithmOf({ digestAlgorithm }: SignerInfo): ContentHash | undefined {
  if (unlessMalformed(() => isShake256(digestAlgorithm))) return 'SHAKE256';
  const scheme = unlessMalformed(() => readScheme(digestAlgorithm));
  return scheme && 'hash' in scheme ? scheme.hash : readHash(digestAlgorithm);
}

function isShake256(algorithm: Der): boolean {
  const oid = algorithm.child(0).oid();
  return oid === SHAKE256_OIDS.implied || (oid === SHAKE256_OIDS.withLength && algorithm.child(1).bigint() === 512n);
}

async function signedBytesOf(
  { signedSet, signatureAlgorithm }: SignerInfo,
  hash: ContentHash | undefined,
  content: Source | undefined,
  budget: WorkBudget,
): Promise<SignedBytes> {
  const scheme = unlessMalformed(() => readScheme(signatureAlgorithm, hash === 'SHAKE256' ? undefined : hash));
  if (signedSet) return { scheme, encodings: encodingsOf(signedSet) };
  if (!content) return { scheme, encodings: message('cades.value-needs-content') };
  if (content.size > LIMITS.cmsEnvelopeBytes.max)
    return { scheme, encodings: message('cades.too-large-without-attributes') };
  budget.spend(content.size);
  return { scheme, encodings: [await content.read('cmsEnvelopeBytes')] };
}

/** Certificates from outside the file are asked for only when its own do not settle the matter. */
async function identify(
  info: SignerInfo,
  signed: SignedBytes,
  carried: readonly Certificate[],
  { budget, suppliedCertificates }: CadesContext,
): Promise<Identification> {
  const inside = await identifySigner(info, signed, carried, budget);
  const { certificate, named, whenUnnamed } = inside.signer;
  if (certificate && !inside.fault && (whenUnnamed || named.includes(certificate))) return inside;
  const others = suppliedCertificates();
  return others.length === 0 ? inside : identifySigner(info, signed, distinct([...carried, ...others]), budget);
}

async function checkContent(
  info: SignerInfo,
  hash: ContentHash | undefined,
  content: Source | undefined,
  fault: ValueFault | undefined,
): Promise<Pick<SignedItem, 'status' | 'reason'>> {
  if (!content) return { status: 'not-supplied' };
  if (!info.signed) {
    // Only the value protects it.
    if (!fault) return { status: 'intact' };
    return fault.kind === 'invalid' ? { status: 'changed' } : { status: 'unsupported', reason: fault.reason };
  }
  const stated = statedDigestOf(info);
  if (!stated) return { status: 'ambiguous' };
  if (!hash) return { status: 'unsupported', reason: message('cades.unsupported-algorithm') };
  return { status: equalBytes(await digestSource(content, hash), stated) ? 'intact' : 'changed' };
}

const COVERAGE_STATUS: Record<SignedItem['status'], CoveredItem['status']> = {
  intact: 'intact',
  changed: 'changed',
  removed: 'missing',
  'not-supplied': 'missing',
  ambiguous: 'unchecked',
  unsupported: 'unchecked',
};

function integrityOf({ status }: SignedItem, fault: ValueFault | undefined): Signature['integrity'] {
  if (status === 'changed' || status === 'ambiguous' || fault?.kind === 'invalid') return 'broken';
  return status === 'intact' && !fault ? 'intact' : 'unchecked';
}

function checkCounterSignature({ status }: SignedItem): Finding[] | undefined {
  if (status === 'changed') return [failed('HASH_FAILURE', message('cades.false-counter-signature'))];
  return status === 'intact' ? [passed(message('cades.counter-signature'))] : undefined;
}
