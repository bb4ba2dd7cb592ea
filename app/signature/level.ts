import type { Certificate } from '../pki/certificate.js';
import type { EvidenceItems } from '../pki/evidence.js';
import { answersAbout } from '../pki/revocation/ocsp-response.js';
import type { Levels } from './model.js';

/** A signature need not carry the trust anchor, so give `anchor` when it is known. */
export function levelReached(
  { withEvidence, withoutEvidence }: Levels,
  signer: Certificate | undefined,
  evidence: Required<EvidenceItems>,
  anchor?: Certificate,
): string {
  if (withEvidence === withoutEvidence || !signer) return withoutEvidence;
  return holdsEvidenceFor(signer, evidence, anchor) ? withEvidence : withoutEvidence;
}

/** Only the signer's certificate counts. What the CAs above it need depends on which of them is the anchor. */
function holdsEvidenceFor(
  signer: Certificate,
  { certificates, crls, ocspResponses }: Required<EvidenceItems>,
  anchor: Certificate | undefined,
): boolean {
  if (crls.some(({ issuer }) => issuer.equals(signer.issuer))) return true;
  const candidates = anchor ? [...certificates, anchor] : certificates;
  const issuers = candidates.filter(({ subject }) => subject.equals(signer.issuer));
  return issuers.some((issuer) => ocspResponses.some((response) => answersAbout(response, signer, issuer).length > 0));
}
