/** A signature's level says what it holds, not whether that is valid. */
import { ATTRIBUTE } from '../../cms/attributes.js';
import type { SignerInfo } from '../../cms/signer-info.js';
import type { Levels, Signature } from '../../signature/model.js';
import { SUB_FILTER, type SignatureEntries } from './dictionary.js';

/** What the file adds to a signature. */
export interface Additions {
  readonly hasDocumentTimestamp: boolean;
  readonly hasSecurityStore: boolean;
  /** A document timestamp covers both the signature and validation data. */
  readonly hasArchiveTimestamp: boolean;
}

/** The baseline level of ETSI EN 319 142-1, 6.3, or else the form of EN 319 142-2 or of ISO 32000-1. */
export function levelsOf(
  signature: Signature,
  signerInfo: SignerInfo | undefined,
  entries: SignatureEntries,
  additions: Additions,
): Levels {
  const formOf = (holdsEvidence: boolean): string => {
    const stage = stageOf(signature, additions, holdsEvidence);
    if (!signerInfo) return `PKCS1-${stage}`;
    if (entries.subFilter !== SUB_FILTER.cades || signature.signer.whenUnnamed) return `PKCS7-${stage}`;
    if (meetsBaseline(signature, signerInfo, entries)) {
      return stage.startsWith('LT') && !additions.hasSecurityStore ? 'T' : stage;
    }
    if (stage === 'LTA') return 'LTV';
    return signature.statements.policy ? 'EPES' : 'BES';
  };
  // Nobody can revoke a self-issued certificate, so any validation data will do.
  const needsNoEvidence = Boolean(signature.signer.certificate?.selfIssued) && additions.hasSecurityStore;
  return { withEvidence: formOf(true), withoutEvidence: formOf(needsNoEvidence), notAdvanced: undefined };
}

function stageOf({ timestamps }: Signature, additions: Additions, holdsEvidence: boolean): 'B' | 'T' | 'LT' | 'LTA' {
  const hasSignatureTimestamp = timestamps.some(({ type, token }) => type === 'signature' && token);
  if (!hasSignatureTimestamp && !additions.hasDocumentTimestamp) return 'B';
  if (!holdsEvidence) return 'T';
  return additions.hasArchiveTimestamp ? 'LTA' : 'LT';
}

function meetsBaseline({ statements }: Signature, { signed = [] }: SignerInfo, entries: SignatureEntries): boolean {
  const has = (type: string): boolean => signed.some((attribute) => attribute.type === type);
  const statesReasonTwice = entries.reason !== undefined && (statements.commitments.length > 0 || statements.policy);
  return (
    entries.filter !== undefined &&
    entries.signingTime !== undefined &&
    has(ATTRIBUTE.contentType) &&
    !has(ATTRIBUTE.signingTime) &&
    !statesReasonTwice
  );
}
