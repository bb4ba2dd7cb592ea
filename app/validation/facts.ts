/** Everything that the rules judge, gathered before any of them runs. */
import type { Container } from '../formats/asic/container.js';
import { enforceLimit } from '../common/limits.js';
import type { PkiContext } from '../pki/context.js';
import { Evidence } from '../pki/evidence.js';
import { validateCertificate } from '../pki/validate.js';
import type { CertificateValidation } from '../pki/verdict.js';
import type { TrustContext } from '../trust/context.js';
import { covers } from '../xmldsig/coverage.js';
import { findDepartures, type Departures } from '../xmldsig/departures.js';
import { detachedFileOf } from '../xmldsig/digidoc.js';
import { checkManifest, checkReference, type ReferenceResult } from '../xmldsig/references.js';
import { enclosingSignature } from '../xmldsig/signature.js';
import { countersignedBy, manifestsOf } from '../formats/xades/read/data-references.js';
import type { SignedFile } from '../formats/read.js';
import { readXades, type Xades } from '../formats/xades/read/xades.js';
import type { XmlElement } from '../xml/element.js';
import type { PathFacts } from './checks/certificate-path.js';
import type { ContainerSurvey } from './container-survey.js';
import { findCoverage } from '../formats/xades/read/coverage.js';
import { entryProvenAt } from './judge-timestamp.js';
import { findProofs, type Proofs } from './proof-of-existence.js';
import type { Coverage } from './report.js';
import { WorkMeter } from './work-meter.js';

export interface SignatureFacts extends PathFacts {
  readonly xades: Xades;
  readonly container: Container | undefined;
  readonly survey: ContainerSurvey | undefined;
  readonly entry: string | undefined;
  /** The entries of the manifests that it signs. */
  readonly manifestEntries: readonly ReferenceResult[];
  /** The other ds:Signature whose value it signs. */
  readonly countersigned: XmlElement | undefined;
  readonly proofs: Proofs;
  readonly coverage: Coverage;
  readonly departures: Departures;
}

/** What a signature passes on to the counter-signatures inside it. */
interface Enclosure {
  readonly evidence: Evidence;
  /** Some of the evidence is a CRL or OCSP response from the file itself. */
  readonly hasEmbeddedStatus: boolean;
  readonly proofs: Proofs;
}

/** In the order of the report. */
export async function gatherFacts(file: SignedFile, given: TrustContext): Promise<SignatureFacts[]> {
  const { container, resolver } = file;
  // The documents of one file share a budget.
  const { budget } = file.documents.flatMap(({ signatures }) => signatures)[0]!.element.document.tree;
  const trust = { ...given, meter: new WorkMeter(budget) };
  const survey = container && (await (await import('./container-survey.js')).surveyContainer(container, trust));
  const containerTimestamps = survey?.timestamps ?? [];
  const enclosures = new Map<XmlElement | undefined, Enclosure>();
  const all: SignatureFacts[] = [];
  let referenceCount = 0;
  const countReferences = (count: number): void => enforceLimit('references', (referenceCount += count));
  for (const { entry, signatures } of file.documents) {
    const entryTime = entry === undefined ? trust.at : entryProvenAt(containerTimestamps, entry, trust.at);
    for (const signature of signatures) {
      const { element } = signature;
      const xades = await readXades(signature, resolver, () => trust.evidence.certificates);
      countReferences(xades.references.length);
      const manifestEntries = await followManifests(xades, countReferences);
      const countersigned = xades.references.map(countersignedBy).find((each) => each && each !== element);
      const around = enclosures.get(enclosingSignature(element));
      const context = { ...trust, evidence: new Evidence(xades.evidence, around?.evidence ?? trust.evidence) };
      const outer = {
        timestamps: containerTimestamps,
        provenAt: around?.proofs.propertyProvenAt(element.parent) ?? entryTime,
        evidenceProvenAt: around?.proofs.evidenceProvenAt ?? (() => trust.at),
      };
      const proofs = await findProofs(xades, outer, context);
      const { crls, ocspResponses } = xades.evidence;
      const hasEmbeddedStatus = crls.length + ocspResponses.length > 0 || around?.hasEmbeddedStatus === true;
      enclosures.set(element, { evidence: context.evidence, proofs, hasEmbeddedStatus });
      const path = await validateSigner(xades, proofs, context, hasEmbeddedStatus);
      const departures = await findDepartures(signature, xades, xades.certificate, resolver);
      const coverage = findCoverage(xades, manifestEntries, departures, container);
      const bestTime = proofs.signedBy ?? trust.at;
      all.push({
        xades,
        container,
        survey,
        entry,
        manifestEntries,
        countersigned,
        proofs,
        bestTime,
        path,
        coverage,
        departures,
      });
    }
  }
  return all;
}

async function validateSigner(
  { certificate }: Xades,
  { signedBy, evidenceProvenAt }: Proofs,
  context: PkiContext,
  hasEmbeddedStatus: boolean,
): Promise<CertificateValidation | undefined> {
  // The holder of a revoked key can embed a list from before the revocation that has not yet run out.
  const options = { provenAt: signedBy, evidenceProvenAt, askFirst: hasEmbeddedStatus };
  return certificate && validateCertificate(certificate, context, options);
}

/** A manifest may list further manifests, and itself. A DigiDoc's detached DataFile is a manifest of one file. */
async function followManifests(
  { references, resolver }: Xades,
  count: (entries: number) => void,
): Promise<ReferenceResult[]> {
  const results = [...references];
  const seen = new Set<XmlElement>();
  for (const result of results) {
    const { target } = result;
    // The file's digest is in attributes, which a reference to the element's text alone does not sign.
    const detachedFile = target?.kind === 'element' && covers(target, target.element) && detachedFileOf(target.element);
    if (detachedFile) {
      count(1);
      results.push(await checkReference(detachedFile, resolver));
    }
    for (const manifest of manifestsOf(result).filter((each) => !seen.has(each))) {
      seen.add(manifest);
      const entries = await checkManifest(manifest, resolver);
      count(entries.length);
      results.push(...entries);
    }
  }
  return results.slice(references.length);
}
