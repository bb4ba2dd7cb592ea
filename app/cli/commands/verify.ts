import { refuseExisting, writeAtomically } from '../../common/atomic-write.js';
import { toErrorData } from '../../common/errors.js';
import { message } from '../../messages/message.js';
import type { VerificationReport } from '../../validation/report.js';
import { renderTextReport } from '../../validation/views/text.js';
import type { FileFailure } from '../../verbs/batch.js';
import type { VerifyOptions } from '../../verbs/options.js';
import { verifyBatch } from '../../verbs/verify-batch.js';
import type { TrustFlags } from '../flags.js';
import { trustOptions } from '../options.js';
import { askingIfLocked, givenPassword, PASSWORD_HINTS } from '../pdf-password.js';
import { EXIT, graver, STATUS_OF, type ExitStatus } from '../status.js';
import { printJson, printView, reportError, reportFailure, say } from '../terminal.js';

interface VerifyFlags extends TrustFlags {
  readonly detached?: string[];
  readonly requireWhole?: boolean;
  readonly timestampsOnly?: boolean;
  readonly passwordFile?: string;
  readonly json?: boolean;
  readonly checks?: boolean;
  readonly report?: string;
  readonly force?: boolean;
}

type Result = VerificationReport | FileFailure;

export async function verifyCommand(files: string[], flags: VerifyFlags): Promise<ExitStatus> {
  if (flags.report !== undefined && !flags.force) await refuseExisting(flags.report);
  const forReport: Result[] = [];
  let status: ExitStatus = EXIT.done;
  const { detached, requireWhole } = flags;
  const password = await givenPassword(flags.passwordFile);
  // The report gives the timestamps' own verdict. Only the exit status depends on the flag.
  const options = { ...trustOptions(flags), detached, requireWhole, password, timestampsOnly: true };
  for await (const first of verifyBatch(files, options)) {
    const isLocked = 'error' in first && first.error.code === 'ERR_PASSWORD_REQUIRED';
    const result = isLocked && process.stdin.isTTY ? await verifyAsking(first.file, options) : first;
    if (flags.report !== undefined) forReport.push(result);
    if ('error' in result) reportFailure(result, flags.json, PASSWORD_HINTS[result.error.code]);
    else if (flags.json) printJson(result);
    else printView(renderTextReport(result, { allChecks: flags.checks }));
    if (isUnaskedTimestamp(result, flags)) say(message('cli.timestamps-only', { file: result.file }));
    status = graver(status, statusOf(result, flags));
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

function isUnaskedTimestamp(result: Result, { timestampsOnly }: VerifyFlags): boolean {
  return !('error' in result) && result.timestamped !== undefined && !timestampsOnly;
}

/** Scripts take 0 to mean that someone signed. */
function statusOf(result: Result, flags: VerifyFlags): ExitStatus {
  return 'error' in result || isUnaskedTimestamp(result, flags) ? EXIT.couldNot : STATUS_OF[result.indication];
}

async function verifyAsking(file: string, options: VerifyOptions): Promise<Result> {
  const verifyWith = async (password: string | undefined): Promise<VerificationReport> => {
    const { verify } = await import('../../verbs/verify.js');
    return verify(file, { ...options, password });
  };
  return askingIfLocked(file, undefined, verifyWith).catch((error: unknown) => ({ file, error: toErrorData(error) }));
}
