import { extend } from '../../verbs/extend.js';
import type { ExtendOptions } from '../../verbs/options.js';
import type { WritingFlags } from '../flags.js';
import { writingOptions } from '../options.js';
import { askingIfLocked, givenPassword } from '../pdf-password.js';
import type { ExitStatus } from '../status.js';
import { outcomeFor, reportWritten } from '../written.js';

export async function extendCommand(
  file: string,
  flags: WritingFlags & Pick<ExtendOptions, 'level' | 'signature'>,
): Promise<ExitStatus> {
  const options = { ...(await writingOptions(flags)), level: flags.level, signature: flags.signature };
  const given = await givenPassword(flags.passwordFile);
  const work = askingIfLocked(file, given, (password) => extend(file, { ...options, password }));
  return reportWritten(await outcomeFor(file, work), flags.json);
}
