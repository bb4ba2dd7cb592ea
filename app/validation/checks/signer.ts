/** The signing certificate (ETSI EN 319 102-1, 5.2.3), and what it may be used for. */
import { isKeyInfoSigned } from '../../formats/xades/read/data-references.js';
import { issuerSerialMatches } from '../../formats/xades/read/statements.js';
import type { SignatureFacts } from '../facts.js';
import { failed, indeterminate, passed, skipped, warning, type Finding, type Rule } from '../../signature/finding.js';
import { hashOf, strengthFindings, usesInChain, type AlgorithmUse } from '../strength.js';
import { ASK_FOR_CERTIFICATE, ASK_FOR_ORIGINAL } from './advice.js';

const notFound = (detail: string, advice: string): Finding =>
  indeterminate('NO_SIGNING_CERTIFICATE_FOUND', detail, advice);

export const signingCertificate: Rule<SignatureFacts> = {
  id: 'signing-certificate',
  title: 'The certificate is the one that the signer used',
  judge({ xades }) {
    const { certificate, named, statements, properties, value } = xades;
    const own = named.find((each) => each.certificate === certificate);
    if (own) {
      return issuerSerialMatches(own.reference, own.certificate)
        ? passed("The certificate's digest is among the signed properties.")
        : warning('The signed digest fits the certificate, but the issuer or serial number stated beside it does not.');
    }
    const claimed = named.find((each) => !each.certificate.isCa)?.certificate;
    if (claimed && value.status === 'valid') {
      const detail = `The signature names ${claimed.subject.displayName} as its signer, but was made with another key.`;
      return failed('SIG_CRYPTO_FAILURE', detail, ASK_FOR_ORIGINAL);
    }
    if (!certificate) {
      return notFound(
        "The signer's certificate is not in the signature, so it is not known who signed.",
        ASK_FOR_CERTIFICATE,
      );
    }
    if (statements.certificates) {
      return notFound(
        'The certificate in the signature is not the one that the signer named when signing.',
        ASK_FOR_ORIGINAL,
      );
    }
    if (isKeyInfoSigned(xades)) return passed('The certificate itself is signed, in KeyInfo.');
    const detail =
      'The signature does not say which certificate the signer used; another for the same key could stand in.';
    return properties ? notFound(detail, 'Ask for a new signature in XAdES baseline form.') : warning(detail);
  },
};

export const keyUsage: Rule<SignatureFacts> = {
  id: 'key-usage',
  title: 'The certificate is meant for signing',
  judge({ xades: { certificate } }) {
    if (!certificate) return skipped('There is no certificate to check.');
    if (!certificate.keyUsage) return passed('The certificate does not restrict its use.');
    if (certificate.allows('nonRepudiation')) return passed('It is meant for binding signatures (non-repudiation).');
    if (certificate.allows('digitalSignature')) {
      return warning(
        'The certificate is not marked for binding signatures (non-repudiation); it may be meant for logging in.',
      );
    }
    const advice = 'Ask for a new signature made with a signing certificate.';
    return indeterminate(
      'CHAIN_CONSTRAINTS_FAILURE',
      "The signer's certificate may not be used to sign documents.",
      advice,
    );
  },
};

export const algorithmStrength: Rule<SignatureFacts> = {
  id: 'algorithm-strength',
  title: 'The algorithms are strong enough',
  judge({ xades: { signature, references, certificate }, manifestEntries, path, proofs, bestTime: provenAt }) {
    const digests = new Set([...references, ...manifestEntries].map(({ reference }) => reference.hash));
    const uses: AlgorithmUse[] = [
      { subject: 'The signature', hash: hashOf(signature.scheme), key: certificate?.key, provenAt },
      ...[...digests].map((hash) => ({ subject: 'The link to the signed data', hash, provenAt })),
      ...usesInChain(path?.chain ?? [], provenAt, proofs.evidenceProvenAt),
    ];
    return strengthFindings(uses);
  },
};

export const signaturePolicy: Rule<SignatureFacts> = {
  id: 'signature-policy',
  title: 'The signature policy',
  judge: ({ xades: { statements } }) =>
    skipped(
      statements.policy
        ? `The signer refers to a policy (${statements.policy}). Its text is not fetched and its rules are not applied.`
        : 'The signer refers to no policy.',
    ),
};
