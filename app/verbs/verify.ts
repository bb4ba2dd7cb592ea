import { inputLabel, type Input } from '../common/source.js';
import { readSignedFile } from '../formats/read.js';
import { isCovered } from '../signature/model.js';
import { validateFile } from '../validation/file-report.js';
import type { VerificationReport } from '../validation/report.js';
import type { VerifyOptions } from './options.js';
import { loadTrust } from './trust-context.js';

/**
 * Validates every signature in an XML file, a container, a PDF or a CMS file, as ETSI EN 319 102-1 describes.
 * It passes when every signature does, and every `detached` file is covered by one of them.
 * A bad signature is a result, not an error. It throws when there is nothing to judge: ERR_NO_SIGNATURE,
 * ERR_UNSUPPORTED_FORMAT (OOXML, evidence records), ERR_PASSWORD_REQUIRED, ERR_LIMIT, or a file that is malformed or
 * cannot be read.
 *
 * @example
 * const report = await verify('contract.xml', { trust: ['root.pem'] });
 * for (const { signer, indication, reason } of report.signatures) console.log(signer?.name, indication, reason);
 */
export async function verify(input: Input, options: VerifyOptions = {}): Promise<VerificationReport> {
  const everyFile = (options.detached ?? []).map((_, index) => index);
  return (await verifyAnswering(input, options, everyFile)).report;
}

/** A report, and the indexes of the `detached` files that the signatures in it are about. */
export interface Answer {
  readonly report: VerificationReport;
  readonly claimed: readonly number[];
}

/** Verifies a file that answers for the `detached` files which it is about, and for those at the indexes in `also`. */
export async function verifyAnswering(input: Input, options: VerifyOptions, also: readonly number[]): Promise<Answer> {
  const trust = await loadTrust(options);
  const file = await readSignedFile(input, options.detached, () => trust.evidence.certificates, options.password);
  const claimed = file.suppliedFiles.flatMap((each, index) => (isCovered(each) ? [index] : []));
  const answeredFor = new Set([...claimed, ...also]);
  const suppliedFiles = file.suppliedFiles.filter((_, index) => answeredFor.has(index));
  const { requireWhole, timestampsOnly } = options;
  const question = { label: inputLabel(input), requireWhole, timestampsOnly };
  return { report: await validateFile({ ...file, suppliedFiles }, trust, question), claimed };
}
