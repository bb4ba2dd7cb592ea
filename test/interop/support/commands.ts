/** The judges that are commands. None of them fetches anything. */
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { temporaryFolder } from '../../support/files.js';
import { newPath } from '../../support/signing.js';

let nssFolder = '';

/** pdfsig needs one, and would take the user's. It is removed after each test file. */
function emptyNssDatabase() {
  if (!existsSync(nssFolder)) {
    nssFolder = temporaryFolder();
    execFileSync('certutil', ['-N', '-d', `sql:${nssFolder}`, '--empty-password']);
  }
  return `sql:${nssFolder}`;
}

/**
 * `OK` for each signature, or what pdfsig says against it. It is not asked about certificates: version 22.12 reports
 * an "unknown issue" with the tests' chain whichever program signed.
 */
export function pdfsig(file, password?) {
  const args = ['-nocert', '-nssdir', emptyNssDatabase(), ...(password ? ['-upw', password] : []), file];
  const { stdout } = spawnSync('pdfsig', args, { encoding: 'utf8' });
  // It lists empty fields and document timestamps too, and can check neither.
  const signatures = stdout.split(/^Signature #/m).filter((text) => text.includes('ETSI.CAdES.detached'));
  return signatures.map((text) => (text.includes('Signature is Valid.') ? 'OK' : text));
}

/** The content that `openssl cms -verify -cades` vouches for. It throws OpenSSL's objection. */
export function opensslContent(file, root, detached = []) {
  const output = newPath('content');
  const command = 'cms -verify -cades -binary -inform DER -purpose any -no-CApath -no-CAstore'.split(' ');
  const content = detached.flatMap((path) => ['-content', path]);
  execFileSync('openssl', [...command, '-CAfile', root, '-in', file, ...content, '-out', output], { stdio: 'pipe' });
  return readFileSync(output);
}
