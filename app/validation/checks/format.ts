/** Format checking (ETSI EN 319 102-1, 5.2.2), which each format does for itself, and what the signature covers. */
import { listed, message } from '../../messages/message.js';
import { faultsOr, passed, skipped, warning } from '../../signature/finding.js';
import type { SignatureFacts } from '../facts.js';
import type { Rule } from '../rule.js';

export const signatureFormat: Rule<SignatureFacts> = {
  id: 'signature-format',
  judge: ({ signature }) => signature.findings['signature-format'],
};

export const containerFormat: Rule<SignatureFacts> = {
  id: 'container-format',
  judge: ({ signature }) => signature.findings['container-format'] ?? skipped(message('check.container-format.none')),
};

export const signedProperties: Rule<SignatureFacts> = {
  id: 'signed-properties',
  judge: ({ signature }) => signature.findings['signed-properties'],
};

export const counterSignature: Rule<SignatureFacts> = {
  id: 'counter-signature',
  judge: ({ signature }) => signature.findings['counter-signature'] ?? skipped(message('check.counter-signature.none')),
};

export const coverage: Rule<SignatureFacts> = {
  id: 'coverage',
  judge({ signature }) {
    const faults = [...signature.findings.coverage];
    const { uncovered } = signature.coverage;
    if (uncovered.length > 0) faults.push(warning(message('check.coverage.incomplete', { names: listed(uncovered) })));
    return faultsOr(faults, passed(message('check.coverage.complete')));
  },
};
