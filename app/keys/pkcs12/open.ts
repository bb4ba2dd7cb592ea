import { setImmediate as breathe } from 'node:timers/promises';
import { hasCode, SealwrightError } from '../../common/errors.js';
import { inputLabel, readInput, type Input } from '../../common/source.js';
import { message } from '../../messages/message.js';
import { Certificate } from '../../pki/certificate.js';
import { readPkcs8 } from '../../webcrypto/formats/pkcs8.js';
import { chainOf, type Identity } from '../identity.js';
import { blamingFile } from '../keystore-errors.js';
import { indexByKey, softwareIdentity } from '../software-identity.js';
import { findPfx } from './detect.js';
import type { OpenBag } from './unseal.js';

/** An issuer's certificate that cannot be read is no reason to refuse the key. */
function readCertificates(bags: readonly OpenBag[]): { labels: Map<Certificate, OpenBag>; unreadable: unknown } {
  const labels = new Map<Certificate, OpenBag>();
  let unreadable: unknown;
  for (const bag of bags.filter(({ kind }) => kind === 'certificate')) {
    try {
      const certificate = Certificate.fromDer(bag.value);
      if (bag.keyId || !labels.has(certificate)) labels.set(certificate, bag);
    } catch (error) {
      unreadable = error;
    }
  }
  return { labels, unreadable };
}

/** A key that cannot sign is still listed, so that its owner is told why rather than left to look for it. */
function unusableIdentity(
  name: string | undefined,
  certificate: Certificate,
  all: Certificate[],
  why: unknown,
): Identity {
  return {
    name: name || certificate.subject.displayName,
    source: 'pkcs12',
    certificate,
    chain: chainOf(certificate, all),
    privateKey: () => Promise.reject(why),
    close: async () => undefined,
  };
}

async function pairKeysWithCertificates(file: string, bags: readonly OpenBag[]): Promise<Identity[]> {
  const { labels, unreadable } = readCertificates(bags);
  const certificates = [...labels.keys()];
  const certificatesOf = await indexByKey(certificates);
  const identities: Identity[] = [];
  let fault: unknown = new SealwrightError('ERR_KEY_NOT_FOUND', message('keys.pkcs12.no-key', { file }));
  for (const bag of bags.filter(({ kind }) => kind === 'key')) {
    await breathe();
    const linked = (match: Certificate): boolean => bag.keyId !== undefined && labels.get(match)?.keyId === bag.keyId;
    try {
      const key = await readPkcs8(bag.value);
      const matches = certificatesOf(key);
      const certificate = matches.find(linked) ?? matches[0];
      if (!certificate) throw new SealwrightError('ERR_KEY_MISMATCH', message('keys.pkcs12.no-certificate', { file }));
      const name = bag.name || labels.get(certificate)?.name;
      identities.push(softwareIdentity({ source: 'pkcs12', name, key, certificate, certificates }));
    } catch (error) {
      // One key that cannot be used is no reason to refuse the others.
      if (!hasCode(error, 'ERR_KEY_MISMATCH', 'ERR_UNSUPPORTED_ALGORITHM')) throw error;
      fault = error;
      const dsa = certificates.find((match) => match.key.type === 'dsa' && linked(match));
      if (dsa) identities.push(unusableIdentity(bag.name, dsa, certificates, error));
    }
  }
  if (identities.length === 0) throw unreadable ?? fault;
  return identities;
}

/**
 * The identities in a PKCS#12 (.p12, .pfx) file, in its order; at least one. Without a password it tries the empty
 * one, then throws ERR_PASSWORD_REQUIRED. A wrong one gives ERR_WRONG_PASSWORD, a damaged file ERR_KEYSTORE_DAMAGED.
 *
 * @example
 * const identity = chooseIdentity(await openPkcs12('me.p12', password), { purpose: 'signing' });
 */
export async function openPkcs12(input: Input, password?: string): Promise<Identity[]> {
  const file = inputLabel(input);
  const bytes = findPfx(file, await readInput(input, 'keystoreBytes'));
  const { unseal } = await import('./unseal.js');
  return blamingFile(file, async () => pairKeysWithCertificates(file, await unseal(file, bytes, password)));
}
