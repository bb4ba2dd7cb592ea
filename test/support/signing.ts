import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { openContainer } from '../../app/formats/asic/container.js';
import { openSource } from '../../app/common/source.js';
import { openPem } from '../../app/keys/pem.js';
import { createSigner } from '../../app/keys/signer.js';
import { temporaryFolder } from './files.js';

export const CONTRACT = `<?xml version="1.0" encoding="UTF-8"?>
<!-- Draft 3 -->
<Contract xmlns="urn:example:contract" xmlns:tax="urn:example:tax" xml:lang="en">
  <Party>Účetní &amp; Prüfer</Party>
  <Price kind="tax:Net">1000</Price>
  <Signatures/>
</Contract>
`;

export const PDF = Buffer.from('%PDF-1.7\n%\xe2\xe3\xcf\xd3\nPrice 1000\n%%EOF\n', 'latin1');

export const newPath = (name) => join(temporaryFolder(), name);

export const identityOf = (holder) => openPem({ key: holder.keyFile(), certificate: holder.chainFile() });

/** A Signer for a test certificate, with its chain. `uses` counts its signatures. */
export async function signerFor(holder, options = {}) {
  const signer = createSigner(await identityOf(holder), options);
  const counting = { ...signer, uses: 0, sign: (data) => (counting.uses++, signer.sign(data)) };
  return counting;
}

/** A container's entries, by name. */
export async function entriesOf(input) {
  const entries = new Map();
  for (const entry of (await openContainer(await openSource(input))).entries) {
    entries.set(entry.name, Buffer.from(await entry.read('xmlBytes')));
  }
  return entries;
}

export async function unpack(input) {
  const folder = temporaryFolder();
  for (const [name, bytes] of await entriesOf(input)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), bytes);
  }
  return folder;
}

/** `OK`, or what xmlsec1 says against the signature at `index` in document order. Detached files are found in `cwd`. */
export function xmlsecVerdict(file, root, { index = 0, cwd = dirname(file) } = {}) {
  // By itself it knows only the Ids inside the signature that it checks; a counter-signature refers outside.
  const ids = ['--id-attr:Id', 'Signature', '--id-attr:Id', 'SignatureValue'];
  const node = index > 0 ? [...ids, '--node-xpath', `(//*[local-name()='Signature'])[${index + 1}]`] : [];
  const args = ['--verify', '--trusted-pem', root, ...node, file];
  const { status, stderr } = spawnSync('xmlsec1', args, { cwd, encoding: 'utf8' });
  return status === 0 ? 'OK' : stderr;
}
