import { toErrorData } from '../common/errors.js';
import { DEMO_LABEL } from '../validation/views/wording.js';
import type { SignOutcome } from '../verbs/batch.js';
import type { SigningResult } from '../verbs/options.js';
import { PASSWORD_HINTS } from './pdf-password.js';
import { EXIT, type ExitStatus } from './status.js';
import { print, printJson, reportFailure, say } from './terminal.js';

/** Says what became of one file that was to be signed or extended. */
export function reportWritten(outcome: SignOutcome, json: boolean | undefined, progress = ''): ExitStatus {
  if ('error' in outcome) {
    reportFailure(outcome, json, PASSWORD_HINTS[outcome.error.code]);
    return EXIT.couldNot;
  }
  const { output, level, packaging, signer, demo, warnings, hints } = outcome;
  const what = signer ? `signed by ${signer.name}` : 'extended';
  if (json) printJson(outcome);
  else print(`${progress}${output}: ${what}, level ${level}, ${packaging}.${demo ? ` ${DEMO_LABEL}` : ''}`);
  for (const warning of warnings) say(`Warning: ${outcome.file}: ${warning}`);
  for (const hint of hints) say(`Hint: ${outcome.file}: ${hint}`);
  return EXIT.done;
}

export function outcomeFor(file: string, work: Promise<SigningResult>): Promise<SignOutcome> {
  return work.then(
    (result) => ({ file, ...result }),
    (error: unknown) => ({ file, error: toErrorData(error) }),
  );
}
