/** The signing certificate (ETSI EN 319 102-1, 5.2.3), and what it may be used for. */
import { message } from '../../messages/message.js';
import { failed, indeterminate, passed, skipped, warning } from '../../signature/finding.js';
import type { SignatureFacts } from '../facts.js';
import type { Rule } from '../rule.js';
import { hashOf, strengthFindings, usesInChain } from '../strength.js';

export const signingCertificate: Rule<SignatureFacts> = {
  id: 'signing-certificate',
  judge({ signature: { signer, value } }) {
    const { certificate, named } = signer;
    if (certificate && named.includes(certificate)) {
      return signer.issuerSerialMatches
        ? passed(message('check.signing-certificate.named'))
        : warning(message('check.signing-certificate.other-issuer-serial'));
    }
    const claimed = named.find(({ isCa }) => !isCa);
    if (claimed && !value.fault) {
      const name = claimed.subject.displayName;
      return failed('SIG_CRYPTO_FAILURE', message('check.signing-certificate.other-key', { name }));
    }
    if (!certificate) {
      const detail = message('check.signing-certificate.absent');
      return indeterminate('NO_SIGNING_CERTIFICATE_FOUND', detail, message('advice.ask-for-certificate'));
    }
    if (signer.whenUnnamed) return signer.whenUnnamed;
    return indeterminate('NO_SIGNING_CERTIFICATE_FOUND', message('check.signing-certificate.other-certificate'));
  },
};

export const keyUsage: Rule<SignatureFacts> = {
  id: 'key-usage',
  judge({ signature }) {
    const { certificate } = signature.signer;
    if (!certificate) return skipped(message('check.no-certificate'));
    if (!certificate.keyUsage) return passed(message('check.key-usage.unrestricted'));
    if (certificate.allows('nonRepudiation')) return passed(message('check.key-usage.binding'));
    if (certificate.allows('digitalSignature')) return warning(message('check.key-usage.not-binding'));
    const advice = message('advice.ask-for-signing-certificate');
    return indeterminate('CHAIN_CONSTRAINTS_FAILURE', message('check.key-usage.forbidden'), advice);
  },
};

export const algorithmStrength: Rule<SignatureFacts> = {
  id: 'algorithm-strength',
  judge({ signature: { value, signer, signedItems, manifestItems }, path, proofs, bestTime: provenAt }) {
    const hashes = new Set([...signedItems, ...manifestItems].map(({ hash }) => hash));
    return strengthFindings([
      { subject: message('proof.use.signature'), hash: hashOf(value.scheme), key: signer.certificate?.key, provenAt },
      ...[...hashes].map((hash) => ({ subject: message('proof.use.digest'), hash, provenAt })),
      ...usesInChain(path?.chain ?? [], provenAt, proofs.evidenceProvenAt),
    ]);
  },
};

export const signaturePolicy: Rule<SignatureFacts> = {
  id: 'signature-policy',
  judge({ signature }) {
    const { policy } = signature.statements;
    return skipped(
      policy ? message('check.signature-policy.not-applied', { policy }) : message('check.signature-policy.none'),
    );
  },
};
