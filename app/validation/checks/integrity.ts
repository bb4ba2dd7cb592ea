/** Cryptographic verification (ETSI EN 319 102-1, 5.2.7). */
import { listed, message, type MessageParameter } from '../../messages/message.js';
import { failed, faultsOr, indeterminate, passed, skipped, type Finding } from '../../signature/finding.js';
import type { SignedItem } from '../../signature/model.js';
import type { SignatureFacts } from '../facts.js';
import type { Rule } from '../rule.js';

const namesOf = (items: readonly SignedItem[]): MessageParameter => listed(items.map(({ name }) => name));

function judgeItems(items: readonly SignedItem[]): readonly Finding[] {
  const having = (status: SignedItem['status']): SignedItem[] => items.filter((item) => item.status === status);
  const faults: Finding[] = [];

  const altered = having('changed').filter(({ departure }) => !departure);
  if (altered.length > 0)
    faults.push(failed('HASH_FAILURE', message('check.digests.changed', { names: namesOf(altered) })));
  for (const { detail, advice } of new Set(having('changed').flatMap(({ departure }) => departure ?? []))) {
    faults.push(failed('HASH_FAILURE', detail, advice));
  }
  const removed = having('removed');
  if (removed.length > 0) {
    faults.push(indeterminate('SIGNED_DATA_NOT_FOUND', message('check.digests.removed', { names: namesOf(removed) })));
  }
  const notSupplied = having('not-supplied');
  if (notSupplied.length > 0) {
    const detail = message('check.digests.not-supplied', { names: namesOf(notSupplied) });
    faults.push(indeterminate('SIGNED_DATA_NOT_FOUND', detail, message('advice.supply-the-file')));
  }
  const [unsupported] = having('unsupported');
  if (unsupported) {
    const detail = message('check.digests.unsupported', { name: unsupported.name, reason: unsupported.reason! });
    faults.push(indeterminate('SIG_CONSTRAINTS_FAILURE', detail, message('advice.ask-for-common-format')));
  }
  // The format's own check fails an ambiguous item, and gives the reason.
  if (having('ambiguous').length > 0) return faultsOr(faults, skipped(message('check.digests.ambiguous')));
  return faultsOr(faults, passed(message('check.digests.intact', { count: items.length })));
}

export const referenceDigests: Rule<SignatureFacts> = {
  id: 'reference-digests',
  judge: ({ signature }) => judgeItems(signature.signedItems),
};

export const manifestDigests: Rule<SignatureFacts> = {
  id: 'manifest-digests',
  judge: ({ signature: { manifestItems } }) =>
    manifestItems.length > 0 ? judgeItems(manifestItems) : skipped(message('check.manifest-digests.none')),
};

export const signatureValue: Rule<SignatureFacts> = {
  id: 'signature-value',
  judge({ signature }) {
    const { fault } = signature.value;
    if (!fault) return passed(message('check.signature-value.matches'));
    switch (fault.kind) {
      case 'invalid':
        return failed('SIG_CRYPTO_FAILURE', fault.reason, fault.advice);
      case 'no-key':
        return indeterminate('NO_SIGNING_CERTIFICATE_FOUND', fault.reason, message('advice.ask-for-certificate'));
      case 'unsupported':
        return indeterminate('CRYPTO_CONSTRAINTS_FAILURE', fault.reason, message('advice.ask-for-common-format'));
    }
  },
};
