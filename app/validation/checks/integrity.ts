/** Cryptographic verification (ETSI EN 319 102-1, 5.2.7). */
import type { Departure } from '../../xmldsig/departures.js';
import { isSameDocument } from '../../xmldsig/dereference.js';
import type { ReferenceResult, ReferenceStatus } from '../../xmldsig/references.js';
import { isPropertiesReference } from '../../formats/xades/read/properties.js';
import { describeReference, WHOLE_DOCUMENT } from '../../formats/xades/read/coverage.js';
import type { SignatureFacts } from '../facts.js';
import { failed, faultsOr, indeterminate, passed, skipped, type Finding, type Rule } from '../../signature/finding.js';
import { counted, listed } from '../wording.js';
import { ASK_FOR_CERTIFICATE, ASK_FOR_ORIGINAL } from './advice.js';

const ASK_FOR_COMMON_ALGORITHMS = 'Verify it with the program that made it, or ask for a signature in a common format.';
const SUPPLY_THE_FILE = 'Supply the signed file, under its original name, together with the signature.';
const ASK_FOR_UNWRAPPED =
  'It was probably signed before it was put into this document. Ask for the signed part as a file of its own, and verify that.';

const DEPARTURES: Record<Departure, Finding> = {
  'ecdsa-in-der': failed(
    'SIG_CRYPTO_FAILURE',
    "The signature value fits the signer's key, but is encoded in DER, which XML signatures do not allow for ECDSA.",
    "The signer's program is at fault. Ask for a new signature in the standard form.",
  ),
  'inherited-namespaces': failed(
    'SIG_CRYPTO_FAILURE',
    "The signature value fits the signer's key only without the XML namespaces that the signature inherits from the elements around it, which the standard does not allow.",
    ASK_FOR_UNWRAPPED,
  ),
};

function nameOf(result: ReferenceResult): string {
  if (isPropertiesReference(result)) return "the signer's statements (such as the time and the certificate)";
  const { kind, name } = describeReference(result);
  if (kind === 'signature') return 'the counter-signed signature';
  if (kind === 'object') return 'the document inside the signature';
  return name === WHOLE_DOCUMENT ? 'the document' : name;
}

function judgeReferences(results: readonly ReferenceResult[], { container, departures }: SignatureFacts): Finding[] {
  const having = (status: ReferenceStatus): ReferenceResult[] => results.filter((result) => result.status === status);
  const names = (some: readonly ReferenceResult[]): string => listed(some.map(nameOf));
  const isInside = ({ reference }: ReferenceResult): boolean =>
    container !== undefined || isSameDocument(reference.uri);
  const changed = having('changed').filter((result) => !departures.references.has(result));
  const wrapped = having('changed').filter((result) => departures.references.has(result));
  const removed = having('missing').filter(isInside);
  const notSupplied = having('missing').filter((result) => !isInside(result));
  const [unsupported] = having('unsupported');
  const otherwise =
    having('duplicate-id').length > 0
      ? skipped('It is unclear what was signed.')
      : passed(`Nothing that was signed has changed (${counted(results.length, 'reference')}).`);
  return faultsOr(otherwise, [
    changed.length > 0 &&
      failed('HASH_FAILURE', `Something in ${names(changed)} was changed after signing.`, ASK_FOR_ORIGINAL),
    wrapped.length > 0 &&
      failed(
        'HASH_FAILURE',
        `The digest of ${names(wrapped)} matches only without the XML namespaces that it inherits from the elements around it, which the standard does not allow.`,
        ASK_FOR_UNWRAPPED,
      ),
    removed.length > 0 &&
      indeterminate(
        'SIGNED_DATA_NOT_FOUND',
        `This was signed but is no longer in the file: ${names(removed)}.`,
        ASK_FOR_ORIGINAL,
      ),
    notSupplied.length > 0 &&
      indeterminate(
        'SIGNED_DATA_NOT_FOUND',
        `The signed data was not supplied: ${names(notSupplied)}.`,
        SUPPLY_THE_FILE,
      ),
    unsupported &&
      indeterminate(
        'SIG_CONSTRAINTS_FAILURE',
        `It could not be checked whether this has changed: ${nameOf(unsupported)}. ${unsupported.reason}`,
        ASK_FOR_COMMON_ALGORITHMS,
      ),
  ]);
}

export const referenceDigests: Rule<SignatureFacts> = {
  id: 'reference-digests',
  title: 'The signed data is unchanged',
  judge: (facts) => judgeReferences(facts.xades.references, facts),
};

export const manifestDigests: Rule<SignatureFacts> = {
  id: 'manifest-digests',
  title: 'The data listed in signed manifests is unchanged',
  judge: (facts) =>
    facts.manifestEntries.length > 0
      ? judgeReferences(facts.manifestEntries, facts)
      : skipped('The signature signs no manifest.'),
};

export const signatureValue: Rule<SignatureFacts> = {
  id: 'signature-value',
  title: "The signature was made with the signer's key",
  judge({ xades: { value }, departures }) {
    if (departures.value) return DEPARTURES[departures.value];
    switch (value.status) {
      case 'valid':
        return passed('The signature value matches the key.');
      case 'invalid':
        return failed('SIG_CRYPTO_FAILURE', value.reason, ASK_FOR_ORIGINAL);
      case 'no-key':
        return indeterminate('NO_SIGNING_CERTIFICATE_FOUND', value.reason, ASK_FOR_CERTIFICATE);
      case 'unsupported':
        return indeterminate('CRYPTO_CONSTRAINTS_FAILURE', value.reason, ASK_FOR_COMMON_ALGORITHMS);
    }
  },
};
