/** The judges that are commands. None of them fetches anything. */
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { temporaryFolder } from '../../support/files.js';
import { newPath } from '../../support/signing.js';

/** pdfsig with `root` as its only anchor. It gives `OK` for each signature, or what it says against it. */
export function pdfsigTrusting(root) {
  const database = `sql:${temporaryFolder()}`;
  execFileSync('certutil', ['-N', '-d', database, '--empty-password']);
  execFileSync('certutil', ['-A', '-d', database, '-n', 'root', '-t', 'C,C,C', '-i', root]);
  const isAccepted = (text) => text.includes('Signature is Valid.') && text.includes('Certificate is Trusted.');
  // Poppler 22 lists empty fields and document timestamps too, and can check neither.
  const isSignature = (text) => text.includes('ETSI.CAdES.detached');
  return (file, password) => {
    const args = ['-nssdir', database, '-no-ocsp', ...(password ? ['-upw', password] : []), file];
    const { stdout } = spawnSync('pdfsig', args, { encoding: 'utf8' });
    const signatures = stdout.split(/^Signature #/m).filter(isSignature);
    return signatures.map((text) => (isAccepted(text) ? 'OK' : text));
  };
}

/** The content that `openssl cms -verify -cades` vouches for. It throws OpenSSL's objection. */
export function opensslContent(file, root, detached = []) {
  const output = newPath('content');
  const command = 'cms -verify -cades -binary -inform DER -purpose any -no-CApath -no-CAstore'.split(' ');
  const content = detached.flatMap((path) => ['-content', path]);
  execFileSync('openssl', [...command, '-CAfile', root, '-in', file, ...content, '-out', output], { stdio: 'pipe' });
  return readFileSync(output);
}
