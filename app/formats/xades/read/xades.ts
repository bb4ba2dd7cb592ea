import type { Certificate } from '../../../pki/certificate.js';
import { integrityOf, type IntegrityResult } from '../../../xmldsig/integrity.js';
import { checkReferences } from '../../../xmldsig/references.js';
import type { Resolver } from '../../../common/resolvers.js';
import type { XmlSignature } from '../../../xmldsig/signature.js';
import { readEmbeddedEvidence, type XadesEvidence } from './embedded-evidence.js';
import { findProperties, type QualifyingProperties } from './properties.js';
import { identifySigner, type Identification } from './signer.js';
import { readStatements, type XadesStatements } from './statements.js';
import { readTimestamps, type EmbeddedTimestamp } from './timestamps.js';

/** All that a signature's own bytes tell, with no regard to trust or the date. */
export interface Xades extends IntegrityResult, Identification {
  readonly signature: XmlSignature;
  readonly resolver: Resolver;
  /** Undefined for plain XMLDSig. */
  readonly properties: QualifyingProperties | undefined;
  readonly statements: XadesStatements;
  readonly timestamps: readonly EmbeddedTimestamp[];
  readonly evidence: XadesEvidence;
}

export async function readXades(
  signature: XmlSignature,
  resolver: Resolver,
  supplied: () => readonly Certificate[] = () => [],
): Promise<Xades> {
  const references = await checkReferences(signature.references, resolver);
  const properties = findProperties(signature, references);
  const statements = readStatements(properties?.signed);
  const timestamps = await readTimestamps(properties);
  const evidence = await readEmbeddedEvidence(signature, properties, timestamps);
  const signer = await identifySigner(signature, statements.certificates ?? [], evidence.certificates, supplied);
  const integrity = integrityOf(references, signer.value);
  return { signature, resolver, references, integrity, properties, statements, timestamps, evidence, ...signer };
}
