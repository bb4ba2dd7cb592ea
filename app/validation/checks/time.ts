/** Timestamps, and what the proven time means for the certificate (ETSI EN 319 102-1, 5.3.4 and 5.5.4). */
import { message } from '../../messages/message.js';
import { failed, faultsOr, indeterminate, passed, skipped, warning, type Finding } from '../../signature/finding.js';
import type { SignatureFacts } from '../facts.js';
import { isClearlyAfter, provenTimeOf } from '../judge-timestamp.js';
import { allStamps } from '../proof-of-existence.js';
import type { Rule } from '../rule.js';
import { whyVoid } from '../timestamp-report.js';

export const timestamps: Rule<SignatureFacts> = {
  id: 'timestamps',
  judge({ proofs }) {
    const all = allStamps(proofs);
    if (all.length === 0) return skipped(message('check.timestamps.none'));
    const faults = all.filter(({ objections }) => objections.length > 0).map((stamp) => warning(whyVoid(stamp)));
    if (faults.length > 0) return faults;
    const findings: Finding[] = [];
    const count = proofs.timestamps.length;
    if (count > 0) findings.push(passed(message('check.timestamps.trusted', { count })));
    if (proofs.timeMark) findings.push(passed(message('check.timestamps.time-mark')));
    return findings;
  },
};

export const timestampOrder: Rule<SignatureFacts> = {
  id: 'timestamp-order',
  judge({ proofs }) {
    const { signedAfter, signedBy } = proofs;
    const trusted = allStamps(proofs).filter(provenTimeOf);
    if (trusted.length < 2) return skipped(message('check.timestamp-order.too-few'));
    const faults: Finding[] = [];
    if (signedAfter && signedBy && isClearlyAfter(signedAfter, signedBy)) {
      const detail = message('check.timestamp-order.content-after-signature', { at: signedAfter });
      faults.push(indeterminate('TIMESTAMP_ORDER_FAILURE', detail));
    }
    const own = trusted.filter(({ type }) => type !== 'container');
    const precedesWhatItCovers = own.some(
      ({ type, time }, index) =>
        type === 'archive' && own.slice(0, index).some((earlier) => isClearlyAfter(earlier.time!, time!)),
    );
    if (precedesWhatItCovers) faults.push(warning(message('check.timestamp-order.archive-too-early')));
    return faultsOr(faults, passed(message('check.timestamp-order.possible')));
  },
};

/** The rules about the chain find doubt. Timestamps can turn it into proof that the certificate was not valid. */
export const signedWhileValid: Rule<SignatureFacts> = {
  id: 'proven-time',
  judge({ path, proofs: { signedAfter, signedBy } }) {
    const signer = path?.anchor && path.chain[0];
    if (!signer || !(signedAfter ?? signedBy)) return skipped(message('check.proven-time.unknown'));
    const { notBefore, notAfter } = signer.certificate;
    const isRevoked = path.problems.some(({ code }) => code === 'REVOKED_NO_POE');
    const revokedAt = isRevoked ? signer.revocation?.revokedAt : undefined;
    const advice = message('advice.do-not-rely');
    const faults: Finding[] = [];
    if (signedAfter && revokedAt && signedAfter > revokedAt) {
      faults.push(failed('REVOKED', message('check.proven-time.revoked', { at: revokedAt }), advice));
    }
    if (signedAfter && signedAfter > notAfter) {
      faults.push(failed('EXPIRED', message('check.proven-time.expired', { at: notAfter }), advice));
    }
    if (signedBy && signedBy < notBefore) {
      faults.push(failed('NOT_YET_VALID', message('check.proven-time.not-yet-valid', { at: notBefore }), advice));
    }
    return faultsOr(faults, passed(message('check.proven-time.within')));
  },
};

export const claimedTime: Rule<SignatureFacts> = {
  id: 'claimed-time',
  judge({ signature: { statements, signer }, bestTime, proofs }) {
    const at = statements.signingTime;
    if (!at) {
      const detail = message('check.claimed-time.none');
      return statements.present ? warning(detail) : skipped(detail);
    }
    const faults: Finding[] = [];
    if (isClearlyAfter(at, bestTime)) {
      const id = proofs.signedBy ? 'check.claimed-time.after-timestamp' : 'check.claimed-time.after-validation';
      faults.push(warning(message(id, { at })));
    }
    if (signer.certificate && !signer.certificate.isValidAt(at)) {
      faults.push(warning(message('check.claimed-time.outside-validity', { at })));
    }
    return faultsOr(faults, passed(message('check.claimed-time.plausible', { at })));
  },
};
