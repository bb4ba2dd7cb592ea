import type { SealwrightError } from '../common/errors.js';
import { statusOfError } from '../xmldsig/references.js';
import { withoutStanding } from './chain-report.js';
import { ASK_FOR_ORIGINAL } from './checks/advice.js';
import { signatureFormat } from '../formats/xades/read/findings.js';
import { conclude, failed, indeterminate, toCheck } from '../signature/finding.js';
import type { SignatureReport } from './report.js';

/** Stands for whatever signatures a container's unreadable signature file held, so that the container cannot pass. */
export function reportUnreadable(entry: string, error: SealwrightError): SignatureReport {
  const isDamaged = statusOfError(error) === 'changed';
  const finding = isDamaged
    ? failed('FORMAT_FAILURE', error.message, ASK_FOR_ORIGINAL)
    : indeterminate('SIG_CONSTRAINTS_FAILURE', error.message, ASK_FOR_ORIGINAL);
  return {
    id: null,
    integrity: isDamaged ? 'broken' : 'unchecked',
    ...conclude([finding], ''),
    level: 'unknown',
    packaging: 'container',
    algorithm: 'unknown',
    entry,
    countersigns: null,
    signer: null,
    chain: [],
    claimedTime: null,
    provenTime: null,
    timestamps: [],
    commitments: [],
    roles: [],
    place: null,
    policy: null,
    coverage: { complete: false, covered: [], uncovered: [] },
    qualification: withoutStanding(undefined, 'The signature cannot be read.'),
    demo: false,
    warnings: [],
    checks: [toCheck({ ...signatureFormat, ...finding, findings: [finding] })],
  };
}
