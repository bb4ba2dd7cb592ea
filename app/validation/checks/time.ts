/** Timestamps, and what the proven time means for the certificate (ETSI EN 319 102-1, 5.3.4 and 5.5.4). */
import { moment } from '../../common/text.js';
import type { SignatureFacts } from '../facts.js';
import { failed, faultsOr, indeterminate, passed, skipped, warning, type Rule } from '../../signature/finding.js';
import { isClearlyAfter, provenTimeOf, type JudgedTimestamp } from '../judge-timestamp.js';
import { allStamps } from '../proof-of-existence.js';
import { counted } from '../wording.js';
import { ASK_FOR_ORIGINAL } from './advice.js';

const DO_NOT_RELY = 'Do not rely on this signature. Ask for a new one, made with a valid certificate.';

const PROVES_NOTHING: Record<JudgedTimestamp['type'] | 'time-mark', string> = {
  content: 'The content timestamp proves nothing.',
  signature: 'The signature timestamp proves nothing.',
  references: 'The references timestamp proves nothing.',
  archive: 'The archive timestamp proves nothing.',
  container: 'The container timestamp proves nothing.',
  'time-mark': 'The time-mark proves nothing.',
};

export const timestamps: Rule<SignatureFacts> = {
  id: 'timestamps',
  title: 'The timestamps are genuine',
  judge({ proofs }) {
    const all = allStamps(proofs);
    if (all.length === 0) return skipped('There is no timestamp.');
    const faults = all
      .filter(({ objections }) => objections.length > 0)
      .map(({ type, objections }) => warning([PROVES_NOTHING[type], ...objections].join(' ')));
    if (faults.length > 0) return faults;
    const count = proofs.timestamps.length;
    return [
      ...(count > 0 ? [passed(`${counted(count, 'timestamp')} from a trusted authority, matching the data.`)] : []),
      ...(proofs.timeMark ? [passed('The time-mark comes from a trusted service, and matches the signature.')] : []),
    ];
  },
};

export const timestampOrder: Rule<SignatureFacts> = {
  id: 'timestamp-order',
  title: 'The timestamps are in a possible order',
  judge({ proofs }) {
    const { signedAfter, signedBy } = proofs;
    const trusted = allStamps(proofs).filter(provenTimeOf);
    if (trusted.length < 2) return skipped('There are fewer than two trusted timestamps.');
    const own = trusted.filter(({ type }) => type !== 'container');
    const precedesWhatItCovers = own.some(
      ({ type, time }, index) =>
        type === 'archive' && own.slice(0, index).some((earlier) => isClearlyAfter(earlier.time!, time!)),
    );
    return faultsOr(passed('None is older than one that it covers.'), [
      signedAfter &&
        signedBy &&
        isClearlyAfter(signedAfter, signedBy) &&
        indeterminate(
          'TIMESTAMP_ORDER_FAILURE',
          `The content was stamped on ${moment(signedAfter)}, after the signature that holds that timestamp.`,
          ASK_FOR_ORIGINAL,
        ),
      precedesWhatItCovers && warning('An archive timestamp is older than a timestamp that it covers.'),
    ]);
  },
};

/** The rules about the chain find doubt. Timestamps can turn it into proof that the certificate was not valid. */
export const signedWhileValid: Rule<SignatureFacts> = {
  id: 'proven-time',
  title: 'No timestamp shows signing with an invalid certificate',
  judge({ path, proofs: { signedAfter, signedBy } }) {
    const signer = path?.anchor && path.chain[0];
    if (!signer || !(signedAfter ?? signedBy))
      return skipped('This needs a trusted certificate and a trusted timestamp.');
    const { notBefore, notAfter } = signer.certificate;
    const isRevoked = path.problems.some(({ code }) => code === 'REVOKED_NO_POE');
    const revokedAt = isRevoked ? signer.revocation?.revokedAt : undefined;
    return faultsOr(passed('No timestamp places the signing outside the life of the certificate.'), [
      signedAfter &&
        revokedAt &&
        signedAfter > revokedAt &&
        failed(
          'REVOKED',
          `It was signed after the certificate had been revoked, on ${moment(revokedAt)}.`,
          DO_NOT_RELY,
        ),
      signedAfter &&
        signedAfter > notAfter &&
        failed('EXPIRED', `It was signed after the certificate had expired, on ${moment(notAfter)}.`, DO_NOT_RELY),
      signedBy &&
        signedBy < notBefore &&
        failed(
          'NOT_YET_VALID',
          `It was signed before the certificate became valid, on ${moment(notBefore)}.`,
          DO_NOT_RELY,
        ),
    ]);
  },
};

export const claimedTime: Rule<SignatureFacts> = {
  id: 'claimed-time',
  title: 'The time that the signer claims is plausible',
  judge({ xades: { statements, certificate, properties }, bestTime, proofs }) {
    const claimed = statements.signingTime;
    if (!claimed) return (properties?.signed ? warning : skipped)('The signer does not state when it was signed.');
    const date = moment(claimed);
    const tooLate = proofs.signedBy
      ? `The signer claims to have signed on ${date}, which is later than its timestamp.`
      : `The signer claims to have signed on ${date}, which is later than the validation time.`;
    return faultsOr(passed(`The signer claims to have signed on ${date}. The verdict never rests on that claim.`), [
      isClearlyAfter(claimed, bestTime) && warning(tooLate),
      certificate &&
        !certificate.isValidAt(claimed) &&
        warning(`The signer claims to have signed on ${date}, when the certificate was not valid.`),
    ]);
  },
};
