/** CMS signatures and timestamps made by OpenSSL, and containers and .tsd files put together from them. */
import { execFileSync } from 'node:child_process';
import { createHash, randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Der, encodeDer } from '../../app/common/der.js';
import { temporaryFolder } from './files.js';
import { days, makeCa } from './pki.js';
import { makeZip } from './zip.js';

export function makeIssuers() {
  const cwd = temporaryFolder();
  const root = makeCa();
  const signer = root.issue({ name: 'Container Signer' });
  const tsa = root.issue({ name: 'Test TSA', extendedKeyUsage: ['timeStamping'], notAfter: days(3650) });
  const write = (name, content) => writeFileSync(join(cwd, name), content);
  const openssl = (args, input) =>
    execFileSync('openssl', args.split(' '), { cwd, input, stdio: 'pipe', maxBuffer: 1e8 });
  write('signer', signer.pem + signer.keyPem);
  write('tsa', tsa.pem + tsa.keyPem);
  write('serial', `4${randomBytes(8).toString('hex').slice(1)}\n`);
  const settings = ['serial = serial', 'signer_cert = tsa', 'signer_key = tsa', 'signer_digest = sha256'];
  write(
    'config',
    ['[tsa]', ...settings, 'default_policy = 1.2.3', 'digests = sha256', 'ess_cert_id_alg = sha256', ''].join('\n'),
  );

  /** The authority refuses every hash but SHA-256. */
  function response(data, hash = 'sha256') {
    write('query', openssl(`ts -query -cert -${hash} -digest ${createHash(hash).update(data).digest('hex')}`));
    return openssl('ts -reply -config config -section tsa -queryfile query');
  }

  return {
    root,
    signer,
    response,
    token: (data) => Buffer.from(new Der(response(data)).child(1).raw),
    /** Detached, unless `flags` has -nodetach. */
    cms: (data, flags = '') => openssl(`cms -sign -cades -binary -signer signer -outform DER ${flags}`.trim(), data),
    /** For `verify`. The CRL is made now, so ask after signing. */
    trust: () => ({
      offline: true,
      trust: [{ name: 'root.pem', bytes: Buffer.from(root.pem) }],
      evidence: [{ name: 'root.crl', bytes: root.crl() }],
    }),
  };
}

/** An ASiCManifest for the entry `proof`, over `files`, which are contents by name. */
export function listing(proof, files, algorithm = 'http://www.w3.org/2001/04/xmlenc#sha256') {
  const references = Object.entries(files).map(
    ([name, data]) =>
      `<DataObjectReference URI="${encodeURI(name)}"><ds:DigestMethod Algorithm="${algorithm}"/>` +
      `<ds:DigestValue>${createHash('sha256').update(data).digest('base64')}</ds:DigestValue></DataObjectReference>`,
  );
  const namespaces = 'xmlns="http://uri.etsi.org/02918/v1.2.1#" xmlns:ds="http://www.w3.org/2000/09/xmldsig#"';
  return `<ASiCManifest ${namespaces}><SigReference URI="${proof}"/>${references.join('')}</ASiCManifest>`;
}

/** `files` are contents by name; an undefined one is left out. `more` are entries for `makeZip`. */
export function container(kind: 'e' | 's', files, more = []) {
  const all = Object.entries({ mimetype: `application/vnd.etsi.asic-${kind}+zip`, ...files });
  const entries = all.filter(([, data]) => data !== undefined).map(([name, data]) => ({ name, data, flags: 0x800 }));
  return { name: `test.asic${kind}`, bytes: makeZip([...entries, ...more]) };
}

export const tsdMetadata = (name, isProtected) =>
  encodeDer(0x30, encodeDer(0x01, Buffer.of(isProtected ? 0xff : 0)), encodeDer(0x0c, Buffer.from(name)));

export const tsdLink = (...tokenAndCrl) => encodeDer(0x30, ...tokenAndCrl);

export const indefinite = (tag, ...parts) => Buffer.concat([Buffer.of(tag, 0x80), ...parts, Buffer.alloc(2)]);

/** RFC 5544. With `chunk` it is BER, with the content in pieces of that size. */
export function tsd({ links, content = undefined, metadata = undefined, chunk = 0, evidenceTag = 0xa0 }) {
  const wrap = chunk ? indefinite : encodeDer;
  const bytes = Buffer.from(content ?? '');
  const pieces = Array.from({ length: chunk && Math.ceil(bytes.length / chunk) }, (_, index) =>
    encodeDer(0x04, bytes.subarray(index * chunk, (index + 1) * chunk)),
  );
  const enclosed = content === undefined ? undefined : chunk ? indefinite(0x24, ...pieces) : encodeDer(0x04, bytes);
  const fields = [encodeDer(0x02, Buffer.of(1)), metadata, enclosed, wrap(evidenceTag, ...links)].filter(Boolean);
  return Buffer.from(wrap(0x30, Buffer.from('060b2a864886f70d010910011f', 'hex'), wrap(0xa0, wrap(0x30, ...fields))));
}
