/** Adds to each signature what depends on trust and the date: its proofs of time and its certificate's path. */
import { costOfKey, limitError } from '../common/limits.js';
import type { PkiContext } from '../pki/context.js';
import { Evidence } from '../pki/evidence.js';
import { validateCertificate } from '../pki/validate.js';
import { isReadable, type EmbeddedEvidence, type Part, type Signature, type SignedFile } from '../signature/model.js';
import type { TrustContext } from '../trust/context.js';
import type { PathFacts } from './checks/certificate-path.js';
import type { JudgedTimestamp } from './judge-timestamp.js';
import { findFileProofs, findProofs, type Proofs } from './proof-of-existence.js';

/** Everything that the rules judge, gathered before any of them runs. */
export interface SignatureFacts extends PathFacts {
  readonly signature: Signature;
  readonly proofs: Proofs;
  /** What the file holds for all its signatures. */
  readonly fileEvidence: EmbeddedEvidence | undefined;
  /** Its evidence is what the caller supplied, without any from the file. */
  readonly trust: TrustContext;
}

/** What a signature passes on to the counter-signatures inside it. */
interface Inheritance {
  readonly evidence: Evidence;
  /** Some of the evidence is a CRL or OCSP response from the file itself. */
  readonly hasEmbeddedStatus: boolean;
  readonly proofs: Proofs;
  readonly fileTimestamps: readonly JudgedTimestamp[];
}

export interface FileFacts {
  /** By each signature's index. One that cannot be read has none. */
  readonly signatures: ReadonlyMap<number, SignatureFacts>;
  /** The file's own, the oldest first. */
  readonly timestamps: readonly JudgedTimestamp[];
}

/** `enclosing` is a timestamp over the whole file, from the file that it lies in. */
export async function gatherFacts(
  file: SignedFile,
  trust: TrustContext,
  enclosing?: JudgedTimestamp,
): Promise<FileFacts> {
  const metered = { ...trust, evidence: new Evidence(file.evidence, trust.evidence), meter: meterFor(file) };
  const fileProofs = await findFileProofs(file, { ...metered, evidence: lentBy(file, metered.evidence) }, enclosing);
  const timestampsOver = (part: Part | undefined): JudgedTimestamp[] => [
    ...fileProofs.timestamps.filter((timestamp) => concerns(timestamp, part)),
    ...(enclosing ? [enclosing] : []),
  ];
  const inheritances = new Map<number, Inheritance>();
  const facts = new Map<number, SignatureFacts>();
  for (const [index, signature] of file.signatures.entries()) {
    if (!isReadable(signature)) continue;
    const { heldBy, part, evidence, signer } = signature;
    const inherited = heldBy && inheritances.get(heldBy.signature);
    const context = { ...metered, evidence: new Evidence(evidence, inherited?.evidence ?? metered.evidence) };
    const outer = {
      timestamps: inherited?.fileTimestamps ?? timestampsOver(part),
      provenAt: inherited ? inherited.proofs.partProvenAt(heldBy.part) : fileProofs.partProvenAt(part),
      evidenceProvenAt: (inherited?.proofs ?? fileProofs).evidenceProvenAt,
    };
    const proofs = await findProofs(signature, outer, context);
    const hasEmbeddedStatus =
      holdsStatus(evidence) || holdsStatus(file.evidence) || inherited?.hasEmbeddedStatus === true;
    inheritances.set(index, {
      evidence: context.evidence,
      hasEmbeddedStatus,
      proofs,
      fileTimestamps: outer.timestamps,
    });

    // The holder of a revoked key can embed a list from before the revocation that has not yet run out.
    const options = {
      provenAt: proofs.signedBy,
      evidenceProvenAt: proofs.evidenceProvenAt,
      askFirst: hasEmbeddedStatus,
    };
    const path = signer.certificate && (await validateCertificate(signer.certificate, context, options));
    const bestTime = proofs.signedBy ?? trust.at;
    facts.set(index, { signature, proofs, fileEvidence: file.evidence, path, bestTime, trust });
  }
  return { signatures: facts, timestamps: fileProofs.timestamps };
}

/** A container has no place for evidence, so that about its timestamps lies in its signatures (EN 319 162-1, A.7). */
function lentBy({ signatures, timestamps }: SignedFile, known: Evidence): Evidence {
  if (!timestamps.some(({ type }) => type === 'container')) return known;
  return signatures.filter(isReadable).reduce((outer, { evidence }) => new Evidence(evidence, outer), known);
}

/** A container's timestamp that does not match cannot tell what it was meant to cover, so every signature shows it. */
function concerns({ type, covers }: JudgedTimestamp, part: Part | undefined): boolean {
  return type === 'container' || (part !== undefined && covers.includes(part));
}

function holdsStatus(evidence: EmbeddedEvidence | undefined): boolean {
  return evidence !== undefined && evidence.crls.length + evidence.ocspResponses.length > 0;
}

// In bytes of canonicalisation. The result for a certificate and an issuer is remembered.
const NEW_CHECK_COST = 40_000;
const REPEATED_CHECK_COST = 1_000;
const REVOCATION_CHECK_COST = 10_000;

/** Charges the checks of certificates to the file that causes them. Their own limits hold for one certificate only. */
function meterFor(file: SignedFile): PkiContext['meter'] {
  const checked = new Set<string>();
  let { workLeft } = file;
  const spend = (bytes: number): void => {
    workLeft -= bytes;
    if (workLeft < 0) throw limitError('referencePasses');
  };
  return {
    issuerCheck(certificate, issuer) {
      const pair = certificate.fingerprint + issuer.fingerprint;
      spend(checked.has(pair) ? REPEATED_CHECK_COST : NEW_CHECK_COST + certificate.der.length + costOfKey(issuer.spki));
      checked.add(pair);
    },
    revocationCheck: () => spend(REVOCATION_CHECK_COST),
  };
}
