import { login } from '../../login/login.js';
import { assertFitToLogIn } from '../../login/certificate.js';
import { checkLoginRequest, type LoginRequest } from '../../login/token.js';
import type { KeyFlags } from '../flags.js';
import { EXIT, type ExitStatus } from '../status.js';
import { printJson, say } from '../terminal.js';
import { withIdentity } from '../with-identity.js';

export async function loginCommand(flags: KeyFlags & LoginRequest): Promise<ExitStatus> {
  const request = { origin: flags.origin, nonce: flags.nonce };
  checkLoginRequest(request);
  say(`Logging in to ${request.origin}`);
  const token = await withIdentity(flags, {
    purpose: 'authentication',
    accept: assertFitToLogIn,
    use: (identity) => login(identity, request),
  });
  printJson(token);
  return EXIT.done;
}
