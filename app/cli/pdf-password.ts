/** The password of an encrypted PDF: given in advance, or asked for once a file proves to need it. */
import { hasCode } from '../common/errors.js';

const PASSWORD_VARIABLE = 'SEALWRIGHT_PDF_PASSWORD';
const PASSWORD_TRIES = 3;

export const PASSWORD_HINTS: Readonly<Record<string, string>> = {
  ERR_PASSWORD_REQUIRED: `Use --password-file or ${PASSWORD_VARIABLE}.`,
};

export async function givenPassword(file: string | undefined): Promise<string | undefined> {
  if (file === undefined && process.env[PASSWORD_VARIABLE] === undefined) return undefined;
  return (await import('./secret.js')).givenSecret(file, PASSWORD_VARIABLE);
}

/** Does `work`, and again with a password from the terminal if `file` is locked. */
export async function askingIfLocked<T>(
  file: string,
  given: string | undefined,
  work: (password: string | undefined) => Promise<T>,
): Promise<T> {
  let password = given;
  for (let tries = 0; ; tries++) {
    try {
      return await work(password);
    } catch (error) {
      const isLocked = hasCode(error, tries === 0 ? 'ERR_PASSWORD_REQUIRED' : 'ERR_WRONG_PASSWORD');
      if (!isLocked || !process.stdin.isTTY || tries === PASSWORD_TRIES) throw error;
      const { ask } = await import('./secret.js');
      password = await ask(`${tries > 0 ? 'Wrong password. ' : ''}Password for ${file}`, { hidden: true });
      if (password === '') throw error;
    }
  }
}
