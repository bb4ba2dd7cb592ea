import { join } from 'node:path';
import { fromBase64, toBase64 } from '../common/bytes.js';
import { SealwrightError } from '../common/errors.js';
import { stateFolder } from '../common/home.js';
import type { Input } from '../common/source.js';
import { readStored, updateStored, type StoredFormat } from '../common/stored-file.js';
import { message, type Message } from '../messages/message.js';
import { readCertificateFiles } from '../pki/certificate-file.js';
import { Certificate, summarize } from '../pki/certificate.js';
import type { CertificateSummary } from '../pki/summary.js';

const SHORTEST_PREFIX = 8;

const ANCHORS: StoredFormat<{ readonly certificates: readonly string[] }> = {
  version: 1,
  empty: { certificates: [] },
  parse(json) {
    const certificates = json.certificates as string[];
    certificates.forEach(decode);
    return { certificates };
  },
};

function decode(text: string): Certificate {
  return Certificate.fromDer(fromBase64(text));
}

export const anchorsPath = (home?: string): string => join(stateFolder(home), 'anchors.json');

export async function readAnchors(home?: string): Promise<{ certificates: Certificate[]; notice?: Message }> {
  const { value, notice } = await readStored(anchorsPath(home), ANCHORS);
  return { certificates: value.certificates.map(decode), notice: notice === undefined ? undefined : notice };
}

/**
 * The certificates that the user has chosen to trust.
 *
 * @example
 * for (const { name, fingerprint } of await listAnchors()) console.log(fingerprint, name);
 */
export async function listAnchors(home?: string): Promise<CertificateSummary[]> {
  return (await readAnchors(home)).certificates.map(summarize);
}

/**
 * Trusts every certificate in a PEM or DER file from now on, and returns them.
 *
 * @example
 * await addAnchors('company-root.crt');
 */
export async function addAnchors(input: Input, home?: string): Promise<CertificateSummary[]> {
  const added = await readCertificateFiles([input]);
  await updateStored(anchorsPath(home), ANCHORS, ({ certificates }) => ({
    certificates: [...new Set([...certificates, ...added.map(({ der }) => toBase64(der))])],
  }));
  return added.map(summarize);
}

/**
 * Stops trusting the anchor with this SHA-256 fingerprint, of which the first eight digits or more will do.
 *
 * @example
 * await removeAnchor('3fa81c09');
 */
export async function removeAnchor(fingerprint: string, home?: string): Promise<CertificateSummary> {
  const prefix = fingerprint.replaceAll(':', '').toLowerCase();
  let removed: string[] = [];
  await updateStored(anchorsPath(home), ANCHORS, ({ certificates }) => {
    removed = certificates.filter(
      (text) => prefix.length >= SHORTEST_PREFIX && decode(text).fingerprint.startsWith(prefix),
    );
    if (removed.length !== 1) {
      const reason =
        removed.length === 0
          ? message('trust.anchor.not-found', { fingerprint })
          : message('trust.anchor.ambiguous', { fingerprint });
      throw new SealwrightError('ERR_ANCHOR_NOT_FOUND', reason);
    }
    return { certificates: certificates.filter((text) => !removed.includes(text)) };
  });
  return summarize(decode(removed[0] as string));
}
