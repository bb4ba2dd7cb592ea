import { basename, dirname } from 'node:path';
import { fromBase64, toBase64 } from '../../app/common/bytes.js';
import { hasCode, SealwrightError } from '../../app/common/errors.js';
import { readInput } from '../../app/common/source.js';
import { printable } from '../../app/common/text.js';
import { DER_PRIVATE_KEY } from '../../app/keys/der-key.js';
import type { Identity } from '../../app/keys/identity.js';
import { message } from '../../app/messages/message.js';
import { Certificate } from '../../app/pki/certificate.js';
import { askSecret } from '../consent/prompt.js';
import { pickFile } from '../files/dialogs.js';
import type { RememberedKeystore } from '../settings/format.js';
import { settings } from '../settings/store.js';
import { say } from '../texts.js';
import { describe, type Candidate } from './candidate.js';

type KeyFiles = Pick<RememberedKeystore, 'path' | 'certificatePath'>;

interface OpenedKeystore {
  readonly keystore: RememberedKeystore;
  readonly password: string;
}

/** The keys of a remembered keystore. */
export function keystoreCandidates(keystore: RememberedKeystore, missing = false): Candidate[] {
  const { path, certificatePath, hasPassword } = keystore;
  const source = certificatePath ? 'pem' : 'pkcs12';
  return keystore.certificates.flatMap(readable).map((certificate) => ({
    name: certificate.subject.displayName,
    source,
    certificate,
    chain: [],
    view: describe(certificate, {
      source,
      place: path,
      location: path,
      secret: hasPassword ? 'password' : 'none',
      missing,
    }),
    unlock: (password = '') => unlock(keystore, certificate, password),
  }));
}

/** Opens the file once to learn who is in it. Its path and certificates are remembered, never its password. */
export async function rememberKeystore(path: string, signal?: AbortSignal): Promise<OpenedKeystore | null> {
  const files = await keyFilesOf(path);
  if (!files) return null;
  const withPassword = async (password: string): Promise<OpenedKeystore> => {
    const identities = await open(files, password);
    await closeAll(identities);
    return { keystore: await remember(files, identities, password), password };
  };
  return withPassword('').catch((error: unknown) => {
    if (!hasCode(error, 'ERR_WRONG_PASSWORD', 'ERR_PASSWORD_REQUIRED')) throw error;
    return askSecret({ kind: 'open-keystore', name: printable(basename(path)) }, withPassword, signal);
  });
}

async function keyFilesOf(path: string): Promise<KeyFiles | null> {
  const { isPkcs12, holdsCertificate } = await sniff(path);
  if (isPkcs12) return { path };
  const title = say('desktop.dialog.key-certificate', { name: printable(basename(path)) });
  const certificatePath = holdsCertificate ? path : await pickFile(title, 'certificates', dirname(path));
  return certificatePath === null ? null : { path, certificatePath };
}

async function sniff(path: string): Promise<{ isPkcs12: boolean; holdsCertificate: boolean }> {
  const text = Buffer.from(await readInput(path, 'keystoreBytes')).toString('latin1');
  // What is neither is opened as PKCS#12, whose reader says best what is wrong with it.
  const isKey = /-----BEGIN [A-Z ]*PRIVATE KEY-----/.test(text) || DER_PRIVATE_KEY.test(text);
  return { isPkcs12: !isKey, holdsCertificate: text.includes('-----BEGIN CERTIFICATE-----') };
}

async function open({ path, certificatePath }: KeyFiles, password: string): Promise<Identity[]> {
  if (!certificatePath) return (await import('../../app/keys/pkcs12/open.js')).openPkcs12(path, password);
  const { openPem } = await import('../../app/keys/pem.js');
  return [await openPem({ key: path, certificate: certificatePath, password })];
}

async function remember(files: KeyFiles, identities: Identity[], password: string): Promise<RememberedKeystore> {
  const certificates = identities.map(({ certificate }) => toBase64(certificate.der));
  const keystore = { ...files, hasPassword: password !== '', certificates };
  await settings.update(({ keystores }) => ({
    keystores: [...keystores.filter(({ path }) => path !== files.path), keystore],
  }));
  return keystore;
}

async function unlock(keystore: RememberedKeystore, certificate: Certificate, password: string): Promise<Identity> {
  const changed = (): SealwrightError =>
    new SealwrightError('ERR_KEYSTORE_CHANGED', message('desktop.identity.key-file-changed', { path: keystore.path }));
  const identities = await open(keystore, password).catch((error: unknown) => {
    throw !keystore.hasPassword && hasCode(error, 'ERR_WRONG_PASSWORD', 'ERR_PASSWORD_REQUIRED') ? changed() : error;
  });
  // Consent was given for this certificate, so a renewed one must not sign in its place.
  const wanted = identities.find((identity) => identity.certificate.fingerprint === certificate.fingerprint);
  await closeAll(identities.filter((identity) => identity !== wanted));
  if (!wanted) throw changed();
  return wanted;
}

const closeAll = (identities: Identity[]): Promise<unknown> => Promise.all(identities.map((each) => each.close()));

function readable(base64: string): Certificate[] {
  try {
    return [Certificate.fromDer(fromBase64(base64))];
  } catch {
    // Edited by hand: adding the keystore again mends it.
    return [];
  }
}
