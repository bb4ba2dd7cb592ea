import { refuseExisting, writeAtomically } from '../../common/atomic-write.js';
import { toErrorData } from '../../common/errors.js';
import type { VerificationReport } from '../../validation/report.js';
import { renderTextReport } from '../../validation/views/text.js';
import type { FileFailure } from '../../verbs/batch.js';
import { verifyBatch } from '../../verbs/verify-batch.js';
import type { TrustFlags } from '../flags.js';
import { trustOptions } from '../options.js';
import { EXIT, graver, STATUS_OF, type ExitStatus } from '../status.js';
import { printJson, printView, reportError, reportFailure } from '../terminal.js';

interface VerifyFlags extends TrustFlags {
  readonly detached?: string[];
  readonly requireWhole?: boolean;
  readonly json?: boolean;
  readonly checks?: boolean;
  readonly report?: string;
  readonly force?: boolean;
}

export async function verifyCommand(files: string[], flags: VerifyFlags): Promise<ExitStatus> {
  if (flags.report !== undefined && !flags.force) await refuseExisting(flags.report);
  const forReport: (VerificationReport | FileFailure)[] = [];
  let status: ExitStatus = EXIT.done;
  const options = { ...trustOptions(flags), detached: flags.detached, requireWhole: flags.requireWhole };
  for await (const result of verifyBatch(files, options)) {
    if (flags.report !== undefined) forReport.push(result);
    if ('error' in result) reportFailure(result, flags.json);
    else if (flags.json) printJson(result);
    else printView(renderTextReport(result, { allChecks: flags.checks }));
    status = graver(status, 'error' in result ? EXIT.couldNot : STATUS_OF[result.indication]);
  }
  if (flags.report === undefined) return status;
  const { renderHtmlReport } = await import('../../validation/views/html.js');
  try {
    await writeAtomically(flags.report, renderHtmlReport(forReport), { overwrite: flags.force });
    return status;
  } catch (error) {
    reportError(toErrorData(error));
    return graver(status, EXIT.couldNot);
  }
}
