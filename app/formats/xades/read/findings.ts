/** Format checking (ETSI EN 319 102-1, 5.2.2), and what the signature covers. */
import { findTextSplitByComments } from '../../../xmldsig/coverage.js';
import type { XmlSignature } from '../../../xmldsig/signature.js';
import { dataReferences, isToEmptyFile, signsContent } from './data-references.js';
import { allQualifyingProperties, isPropertiesReference, type QualifyingProperties } from './properties.js';
import { filesOfWhichNothingIsSigned } from './coverage.js';
import type { SignatureFacts } from '../../../validation/facts.js';
import {
  failed,
  faultsOr,
  indeterminate,
  passed,
  skipped,
  warning,
  type Finding,
  type Rule,
} from '../../../signature/finding.js';
import { counted, listed } from '../../../validation/wording.js';
import { ASK_FOR_ORIGINAL } from '../../../validation/checks/advice.js';

export const signatureFormat: Rule<SignatureFacts> = {
  id: 'signature-format',
  title: 'The signature is well formed',
  judge({ xades: { signature, references, evidence }, manifestEntries }) {
    const results = [...references, ...manifestEntries];
    const ambiguous = results.find(({ status }) => status === 'duplicate-id');
    const splitByComments = findTextSplitByComments(signature, results);
    return faultsOr(passed('It has the structure of an XML signature, and each reference names one thing.'), [
      signature.fault !== undefined &&
        failed('FORMAT_FAILURE', `The signature is malformed: ${signature.fault}`, ASK_FOR_ORIGINAL),
      ambiguous && failed('FORMAT_FAILURE', `It is unclear what was signed. ${ambiguous.reason}`, ASK_FOR_ORIGINAL),
      evidence.unreadable > 0 &&
        warning(`${counted(evidence.unreadable, 'item')} of evidence in the signature could not be read.`),
      signature.element.document.hasDoctype &&
        warning('The file has a DOCTYPE, which no signature covers. Other programs may read other content by it.'),
      signature.element.document.hasTextSplitByCdata &&
        warning(
          'A CDATA section divides a text, or the encoding could hide one that does. Other programs may read only a part of that text.',
        ),
      splitByComments.length > 0 &&
        warning(
          `A comment that is not signed divides the text of ${listed(splitByComments)}. Other programs may read only a part of that text.`,
        ),
    ]);
  },
};

export const signedProperties: Rule<SignatureFacts> = {
  id: 'signed-properties',
  title: "The signer's statements are signed",
  judge({ xades: { signature, properties, references } }) {
    if (!properties && !references.some(isPropertiesReference)) return skipped('A plain XML signature has none.');
    const unsigned =
      'The properties that state who signed and when are not covered by the signature, so they may have been replaced.';
    return faultsOr(passed('A reference covers the whole of SignedProperties.'), [
      !properties?.signed && indeterminate('SIG_CONSTRAINTS_FAILURE', unsigned, ASK_FOR_ORIGINAL),
      properties?.signed &&
        hasSecondSet(signature, properties) &&
        warning('The signature holds a second set of properties, which is not signed and was ignored.'),
    ]);
  },
};

function hasSecondSet(signature: XmlSignature, { element, signed }: QualifyingProperties): boolean {
  const blocks = allQualifyingProperties(signature).flatMap((each) => each.children());
  return blocks.some(
    (block) => block !== signed && (block.localName !== 'UnsignedProperties' || block.parent !== element),
  );
}

export const counterSignature: Rule<SignatureFacts> = {
  id: 'counter-signature',
  title: 'A counter-signature signs the signature that holds it',
  judge({ xades: { signature }, countersigned }) {
    const { parent } = signature.element;
    if (parent?.localName === 'CounterSignature' && !countersigned?.contains(parent)) {
      const detail = 'It is presented as a counter-signature, but it does not sign the signature that holds it.';
      return indeterminate('SIG_CONSTRAINTS_FAILURE', detail, ASK_FOR_ORIGINAL);
    }
    return countersigned
      ? passed("It refers to the other signature's value.")
      : skipped('This is not a counter-signature.');
  },
};

const notSigned = (detail: string): Finding => indeterminate('SIGNED_DATA_NOT_FOUND', detail, ASK_FOR_ORIGINAL);

export const coverage: Rule<SignatureFacts> = {
  id: 'coverage',
  title: 'All of the content is signed',
  judge({ xades, manifestEntries, coverage: { complete, uncovered } }) {
    const isEmptyDocument = (): boolean => complete && dataReferences(xades).some(isToEmptyFile);
    const signsNothing = !signsContent(xades, manifestEntries) && !isEmptyDocument();
    const emptied = filesOfWhichNothingIsSigned([...xades.references, ...manifestEntries]).map(({ name }) => name);
    return faultsOr(passed('The signature leaves nothing out.'), [
      emptied.length > 0 &&
        notSigned(`The signature names ${listed(emptied)}, but its filters leave all of the content out.`),
      signsNothing && notSigned('The signature covers no document, only its own properties.'),
      !complete && warning(`Not everything is signed. Anyone could have added or changed this: ${listed(uncovered)}.`),
    ]);
  },
};
