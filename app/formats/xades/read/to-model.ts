/** One XML signature as the format-neutral model has it. */
import { message } from '../../../messages/message.js';
import type {
  EmbeddedEvidence,
  Part,
  Signature,
  SignatureValue,
  SignerIdentification,
  Timestamp,
  ValueFault,
} from '../../../signature/model.js';
import type { XmlElement } from '../../../xml/document.js';
import type { Departure } from '../../../xmldsig/departures.js';
import { enclosingSignature } from '../../../xmldsig/signature.js';
import { coverageOf, packagingOf, signedItemsOf, type FollowedXades } from './coverage.js';
import { countersignedBy } from './data-references.js';
import { checkUnnamedSigner, findingsOf } from './findings.js';
import { levelsOf } from './level.js';
import { xadesPath } from './properties.js';
import { issuerSerialMatches, readStatedDigest } from './statements.js';
import { checkImprint } from './timestamps.js';
import type { Xades } from './xades.js';

/** Where a signature stands in its file. */
export interface Surroundings {
  readonly entry: string | undefined;
  /** Of each ds:Signature in the file. */
  readonly indexes: ReadonlyMap<XmlElement | undefined, number>;
  partOf(thing: unknown): Part;
}

const VALUE_DEPARTURES: Record<Departure, ValueFault> = {
  'ecdsa-in-der': {
    kind: 'invalid',
    reason: message('xades.value-in-der'),
    advice: message('advice.ask-for-standard-form'),
  },
  'inherited-namespaces': {
    kind: 'invalid',
    reason: message('xades.value-without-namespaces'),
    advice: message('advice.ask-for-unwrapped'),
  },
};

export async function toModel(xades: FollowedXades, { entry, indexes, partOf }: Surroundings): Promise<Signature> {
  const { element, id } = xades.signature;
  const countersigned = xades.references.map(countersignedBy).find((each) => each && each !== element);
  const holder = indexes.get(enclosingSignature(element));
  const coverage = coverageOf(xades);
  const { certificates: _, ...statements } = xades.statements;
  return {
    id,
    packaging: packagingOf(xades),
    level: levelsOf(xades),
    integrity: xades.integrity,
    value: valueOf(xades, partOf),
    signer: signerOf(xades),
    signedItems: signedItemsOf(xades.references, xades),
    manifestItems: signedItemsOf(xades.manifestEntries, xades),
    coverage,
    statements,
    timestamps: await timestampsOf(xades, partOf),
    evidence: evidenceOf(xades, partOf),
    entry,
    part: entry === undefined ? undefined : partOf(entry),
    heldBy: holder === undefined ? undefined : { signature: holder, part: partOf(element.parent) },
    countersigns: indexes.get(countersigned),
    findings: findingsOf(xades, coverage, countersigned),
  };
}

function valueOf({ signature, value, departures }: FollowedXades, partOf: Surroundings['partOf']): SignatureValue {
  const { scheme, methodUri, signatureValue } = signature;
  const fault = value.status === 'valid' ? undefined : { kind: value.status, reason: value.reason };
  return {
    scheme,
    algorithm: methodUri,
    bytes: signatureValue?.base64(),
    part: partOf(signatureValue),
    fault: departures.value ? VALUE_DEPARTURES[departures.value] : fault,
  };
}

function signerOf(xades: Xades): SignerIdentification {
  const { certificate, named, statements } = xades;
  const own = named.find((each) => each.certificate === certificate);
  return {
    certificate,
    named: named.map((each) => each.certificate),
    issuerSerialMatches: !own || issuerSerialMatches(own.reference, own.certificate),
    whenUnnamed: statements.certificates ? undefined : checkUnnamedSigner(xades),
  };
}

async function timestampsOf(xades: Xades, partOf: Surroundings['partOf']): Promise<Timestamp[]> {
  const timestamps: Timestamp[] = [];
  for (const timestamp of xades.timestamps) {
    const { type, token, property } = timestamp;
    const imprint = await checkImprint(timestamp, xades);
    const mismatch = imprint.intact ? undefined : imprint.reason;
    const covers = imprint.intact ? imprint.parts.map((part) => partOf(part)) : [];
    timestamps.push({ type, token, part: partOf(property), mismatch, covers, listHashes: [] });
  }
  return timestamps;
}

function evidenceOf({ evidence, properties }: Xades, partOf: Surroundings['partOf']): EmbeddedEvidence {
  const { certificates, crls, ocspResponses, holders } = evidence;
  const parts = new Map([...holders].map(([der, holder]) => [der, partOf(holder)]));
  const [revocationRefs] = xadesPath(properties?.unsigned, 'CompleteRevocationRefs');
  const digests = ['CRL', 'OCSP']
    .flatMap((kind) => xadesPath(revocationRefs, `${kind}Refs`, `${kind}Ref`, 'DigestAlgAndValue'))
    .map(readStatedDigest);
  return {
    certificates,
    crls,
    ocspResponses,
    parts,
    references: revocationRefs && { part: partOf(revocationRefs), digests },
  };
}
