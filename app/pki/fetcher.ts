import type { Bytes } from '../common/bytes.js';
import { enforceLimit } from '../common/limits.js';
import { parseCertificates, type Certificate } from './certificate.js';
import { DiskCache, ReplyCache, type Asking, type Fetched, type ReplyKind } from './net/reply-cache.js';
import { readBlocks } from './pem.js';
import { Crl } from './revocation/crl.js';
import { askResponder } from './revocation/ocsp-client.js';
import { readOcspResponse, type OcspResponse } from './revocation/ocsp-response.js';
import type { Transport } from './transport.js';

/** Gets what certificates point to. It verifies nothing. */
export interface Fetcher {
  ocsp(url: string, certificate: Certificate, issuer: Certificate, asking?: Asking): Promise<Fetched<OcspResponse>>;
  crl(url: string, asking?: Asking): Promise<Fetched<Crl>>;
  /** From public addresses only: the certificate that names the URL is not trusted yet. */
  issuers(url: string): Promise<readonly Certificate[]>;
}

const MINUTE = 60_000;
const CRL_TIMEOUT_MS = MINUTE;
const ISSUER_TIMEOUT_MS = 5_000;

const OCSP: ReplyKind<OcspResponse> = {
  capacity: 512,
  maxStoredAgeMs: 10 * MINUTE,
  read: readOcspResponse,
  nextUpdate: ({ answers }) => answers[0]?.nextUpdate,
};

const CRL: ReplyKind<Crl> = {
  capacity: 16,
  maxStoredAgeMs: 60 * MINUTE,
  read: (bytes) => Crl.fromDer(readBlocks(bytes)[0]?.der ?? bytes),
  nextUpdate: ({ nextUpdate }) => nextUpdate,
};

const ISSUERS: ReplyKind<{ der: Bytes; certificates: Certificate[] }> = {
  capacity: 64,
  maxStoredAgeMs: 0,
  read: (der) => ({ der, certificates: parseCertificates(der) }),
  nextUpdate: () => undefined,
};

/** Make one and share it: it holds the replies in memory, and on disk under the state folder `home`. */
export function createFetcher(transport: Transport, { home }: { readonly home?: string } = {}): Fetcher {
  const disk = new DiskCache(home);
  const responses = new ReplyCache(OCSP, disk);
  const crls = new ReplyCache(CRL, disk);
  const issuers = new ReplyCache(ISSUERS);
  return {
    ocsp(url, certificate, issuer, asking) {
      const download = (): Promise<OcspResponse> => askResponder(transport, url, certificate, issuer);
      return responses.get(['ocsp', certificate.fingerprint, url].join(' '), download, asking);
    },
    crl(url, asking) {
      const request = { url, limit: 'evidenceBytes', timeoutMs: CRL_TIMEOUT_MS } as const;
      return crls.get(`crl ${url}`, async () => CRL.read(await transport(request)), asking);
    },
    async issuers(url) {
      const request = { url, limit: 'replyBytes', timeoutMs: ISSUER_TIMEOUT_MS, publicOnly: true } as const;
      const fetched = await issuers.get(`issuers ${url}`, async () => ISSUERS.read(await transport(request)));
      await fetched.keep();
      return fetched.value.certificates;
    },
  };
}

/** A view of `fetcher` for one file, whose untrusted certificates could otherwise name any number of slow servers. */
export function limitLookups(fetcher: Fetcher): Fetcher {
  const asked = new Set<string>();
  return {
    ...fetcher,
    async issuers(url) {
      if (!asked.has(url)) enforceLimit('issuerLookups', asked.size + 1);
      asked.add(url);
      return fetcher.issuers(url);
    },
  };
}
