/** The rules that are XML's own: format checking (ETSI EN 319 102-1, 5.2.2), and references that sign nothing. */
import { listed, message } from '../../../messages/message.js';
import { failed, faultsOr, indeterminate, passed, skipped, warning, type Finding } from '../../../signature/finding.js';
import type { Coverage, FormatFindings } from '../../../signature/model.js';
import type { XmlElement } from '../../../xml/document.js';
import { findTextSplitByComments } from '../../../xmldsig/coverage.js';
import type { XmlSignature } from '../../../xmldsig/signature.js';
import { allReferences, filesOfWhichNothingIsSigned, type FollowedXades } from './coverage.js';
import { dataReferences, isKeyInfoSigned, isToEmptyFile, signsContent } from './data-references.js';
import { allQualifyingProperties, isPropertiesReference, type QualifyingProperties } from './properties.js';
import type { Xades } from './xades.js';

/** `countersigned` is the other ds:Signature whose value it signs. */
export function findingsOf(
  xades: FollowedXades,
  coverage: Coverage,
  countersigned: XmlElement | undefined,
): FormatFindings {
  return {
    'signature-format': checkStructure(xades),
    'signed-properties': checkSignedProperties(xades),
    'counter-signature': checkCounterSignature(xades.signature, countersigned),
    coverage: checkSomethingIsSigned(xades, coverage),
  };
}

function checkStructure(xades: FollowedXades): readonly Finding[] {
  const { signature, evidence } = xades;
  const results = allReferences(xades);
  const faults: Finding[] = [];
  if (signature.fault !== undefined) {
    faults.push(failed('FORMAT_FAILURE', message('xades.malformed', { fault: signature.fault })));
  }
  const ambiguous = results.find(({ status }) => status === 'duplicate-id');
  if (ambiguous) faults.push(failed('FORMAT_FAILURE', message('xades.ambiguous', { reason: ambiguous.reason! })));
  if (evidence.unreadable > 0)
    faults.push(warning(message('xades.unreadable-evidence', { count: evidence.unreadable })));
  if (signature.element.document.hasDoctype) faults.push(warning(message('xades.doctype')));
  if (signature.element.document.hasTextSplitByCdata) faults.push(warning(message('xades.cdata-in-text')));
  const divided = findTextSplitByComments(signature, results);
  if (divided.length > 0) faults.push(warning(message('xades.comment-in-text', { paths: listed(divided) })));
  return faultsOr(faults, passed(message('xades.well-formed')));
}

function checkSignedProperties({ signature, properties, references }: Xades): Finding[] {
  if (!properties && !references.some(isPropertiesReference)) return [skipped(message('xades.no-properties'))];
  if (!properties?.signed) return [indeterminate('SIG_CONSTRAINTS_FAILURE', message('xades.properties-unsigned'))];
  if (hasSecondSet(signature, properties)) return [warning(message('xades.second-properties'))];
  return [passed(message('xades.properties-signed'))];
}

function hasSecondSet(signature: XmlSignature, { element, signed }: QualifyingProperties): boolean {
  const isOfFirstSet = (block: XmlElement): boolean =>
    block === signed || (block.localName === 'UnsignedProperties' && block.parent === element);
  return allQualifyingProperties(signature).some((each) => !each.children().every(isOfFirstSet));
}

function checkCounterSignature(
  { element }: XmlSignature,
  countersigned: XmlElement | undefined,
): Finding[] | undefined {
  const { parent } = element;
  if (parent?.localName === 'CounterSignature' && !countersigned?.contains(parent)) {
    return [indeterminate('SIG_CONSTRAINTS_FAILURE', message('xades.false-counter-signature'))];
  }
  return countersigned && [passed(message('xades.counter-signature'))];
}

function checkSomethingIsSigned(xades: FollowedXades, { uncovered }: Coverage): Finding[] {
  const faults: Finding[] = [];
  const emptied = filesOfWhichNothingIsSigned(xades).map(({ name }) => name);
  if (emptied.length > 0) {
    faults.push(indeterminate('SIGNED_DATA_NOT_FOUND', message('xades.filtered-out', { names: listed(emptied) })));
  }
  if (signsContent(xades, xades.manifestEntries)) return faults;
  const signsEmptyFile = uncovered.length === 0 && dataReferences(xades).some(isToEmptyFile);
  if (!signsEmptyFile) faults.push(indeterminate('SIGNED_DATA_NOT_FOUND', message('xades.signs-nothing')));
  return faults;
}

/** For a signature without a SigningCertificate property. */
export function checkUnnamedSigner(xades: Xades): Finding {
  if (isKeyInfoSigned(xades)) return passed(message('xades.key-info-signed'));
  const detail = message('check.signing-certificate.unnamed');
  if (!xades.properties) return warning(detail);
  return indeterminate('NO_SIGNING_CERTIFICATE_FOUND', detail, message('advice.ask-for-baseline-xades'));
}
