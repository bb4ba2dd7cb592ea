import { SealwrightError } from './errors.js';

const MB = 1024 * 1024;

/** Every bound on untrusted input. docs/security.md lists them for users. */
export const LIMITS = {
  xmlBytes: { max: 256 * MB, counts: 'bytes in an XML document' },
  xmlDepth: { max: 256, counts: 'levels of nesting in an XML document' },
  xmlMemory: { max: 2048 * MB, counts: 'bytes of memory for a parsed XML document' },
  entityExpansion: { max: 5, counts: 'times its own size that an XML document expands to through entities' },
  namespaceBytes: { max: 4_096, counts: 'bytes in a namespace name or its prefix' },
  signatures: { max: 1_000, counts: 'signatures in a file' },
  references: { max: 20_000, counts: 'references in a file' },
  signedInfoBytes: { max: 32 * MB, counts: 'bytes in the canonical form of a SignedInfo' },
  transforms: { max: 8, counts: 'transforms in a reference' },
  xpathOperations: { max: 200_000_000, counts: 'XPath steps in a file' },
  xpathLength: { max: 16_384, counts: 'characters in an XPath expression' },
  xpathOperators: { max: 200, counts: 'operators and brackets in an XPath expression' },
  filteredDepth: {
    max: 100,
    counts: 'levels of nesting in a document from which single tags or attributes are filtered',
  },
  xpathSeconds: { max: 10, counts: 'seconds of XPath work in a file' },
  xpathSecondsPerMebibyte: { max: 2, counts: 'seconds of XPath work for each MiB of a file' },
  referencePasses: { max: 100, counts: 'passes over the signed data of a file' },
  timestamps: { max: 200, counts: 'timestamps in a signature' },
  containerEntries: { max: 20_000, counts: 'entries in a container' },
  containerBytes: { max: 2048 * MB, counts: 'bytes in a container that is held in memory' },
  containerDirectory: { max: 32 * MB, counts: 'bytes in the list of entries of a container' },
  containerExpansion: { max: 200, counts: 'times its own size that a container expands to' },
  keystoreBytes: { max: 10 * MB, counts: 'bytes in a keystore' },
  keystoreIterations: { max: 10_000_000, counts: 'key derivation rounds in a keystore' },
  keystoreEntries: { max: 2_000, counts: 'keys and certificates in a keystore' },
  storedKeys: { max: 1_000, counts: 'stored named keys' },
  storedKeyBytes: { max: 64 * 1024, counts: 'bytes in a stored named key' },
  webcryptoBytes: { max: 64 * MB, counts: "bytes in one argument of the window's WebCrypto" },
  webcryptoHandles: { max: 100_000, counts: 'keys that the window holds at once' },
  certificateBytes: { max: 256 * 1024, counts: 'bytes in a certificate' },
  pathLength: { max: 16, counts: 'certificates in a chain' },
  pathSteps: { max: 500, counts: 'issuers tried for one certificate' },
  issuerLookups: { max: 20, counts: "issuers' certificates looked up for a file" },
  revocationSigners: { max: 200, counts: 'CRL and OCSP signers validated for one certificate' },
  revocationChecks: { max: 5_000, counts: 'checks of CRLs and OCSP responses for one certificate' },
  timestampBytes: { max: 32 * MB, counts: 'bytes in a timestamp' },
  evidenceBytes: { max: 128 * MB, counts: 'bytes in a certificate or revocation list file' },
  replyBytes: { max: 1 * MB, counts: 'bytes in an OCSP, timestamp or certificate reply' },
  redirects: { max: 5, counts: 'redirects in a network request' },
  trustedListBytes: { max: 64 * MB, counts: 'bytes in a trusted list' },
  loginTokenCharacters: { max: 32_768, counts: 'characters in a login token' },
  loginChallenges: { max: 1_000_000, counts: 'login challenges kept in memory' },
  nativeMessageBytes: { max: 8_192, counts: 'bytes in a message from a browser' },
  openedFiles: { max: 10_000, counts: 'files opened in the window at once' },
  previewBytes: { max: 8 * MB, counts: 'bytes in one read for a preview' },
} as const;

export type LimitName = keyof typeof LIMITS;

export function limitError(name: LimitName): SealwrightError {
  const { max, counts } = LIMITS[name];
  return new SealwrightError('ERR_LIMIT', `Over the limit of ${max.toLocaleString('en')} ${counts}.`, {
    details: { limit: name, max },
  });
}

export function enforceLimit(name: LimitName, value: number): void {
  if (value > LIMITS[name].max) throw limitError(name);
}

const LONGEST_USUAL_KEY = 600;

/** The extra work of using a public key, in bytes. Beyond RSA of 4096 bits, it grows with the square of its length. */
export const costOfKey = (spki: Uint8Array): number => (spki.length > LONGEST_USUAL_KEY ? spki.length ** 2 : 0);
