import { message } from '../messages/message.js';
import { SealwrightError } from './errors.js';

const MB = 1024 * 1024;

/** Every bound on untrusted input. Its message says what each counts, and docs/security.md lists them for users. */
export const LIMITS = {
  xmlBytes: { max: 256 * MB, exceeded: 'common.limit.xml-bytes' },
  xmlDepth: { max: 256, exceeded: 'common.limit.xml-depth' },
  xmlMemory: { max: 2048 * MB, exceeded: 'common.limit.xml-memory' },
  entityExpansion: { max: 5, exceeded: 'common.limit.entity-expansion' },
  namespaceBytes: { max: 4_096, exceeded: 'common.limit.namespace-bytes' },
  signatures: { max: 1_000, exceeded: 'common.limit.signatures' },
  references: { max: 20_000, exceeded: 'common.limit.references' },
  signedInfoBytes: { max: 32 * MB, exceeded: 'common.limit.signed-info-bytes' },
  transforms: { max: 8, exceeded: 'common.limit.transforms' },
  xpathOperations: { max: 200_000_000, exceeded: 'common.limit.xpath-operations' },
  xpathLength: { max: 16_384, exceeded: 'common.limit.xpath-length' },
  xpathOperators: { max: 200, exceeded: 'common.limit.xpath-operators' },
  filteredDepth: { max: 100, exceeded: 'common.limit.filtered-depth' },
  xpathSeconds: { max: 10, exceeded: 'common.limit.xpath-seconds' },
  xpathSecondsPerMebibyte: { max: 2, exceeded: 'common.limit.xpath-seconds-per-mebibyte' },
  referencePasses: { max: 100, exceeded: 'common.limit.reference-passes' },
  timestamps: { max: 200, exceeded: 'common.limit.timestamps' },
  containerEntries: { max: 20_000, exceeded: 'common.limit.container-entries' },
  containerBytes: { max: 2048 * MB, exceeded: 'common.limit.container-bytes' },
  containerDirectory: { max: 32 * MB, exceeded: 'common.limit.container-directory' },
  containerExpansion: { max: 200, exceeded: 'common.limit.container-expansion' },
  pdfBytes: { max: 512 * MB, exceeded: 'common.limit.pdf-bytes' },
  pdfObjects: { max: 2_000_000, exceeded: 'common.limit.pdf-objects' },
  pdfRevisions: { max: 10_000, exceeded: 'common.limit.pdf-revisions' },
  pdfDepth: { max: 100, exceeded: 'common.limit.pdf-depth' },
  pdfValues: { max: 1_000_000, exceeded: 'common.limit.pdf-values' },
  pdfNameBytes: { max: 16_384, exceeded: 'common.limit.pdf-name-bytes' },
  pdfStringBytes: { max: 32 * MB, exceeded: 'common.limit.pdf-string-bytes' },
  pdfStreamBytes: { max: 64 * MB, exceeded: 'common.limit.pdf-stream-bytes' },
  pdfFilters: { max: 8, exceeded: 'common.limit.pdf-filters' },
  pdfWork: { max: 50, exceeded: 'common.limit.pdf-work' },
  pdfContentBytes: { max: 16 * MB, exceeded: 'common.limit.pdf-content-bytes' },
  pdfFormDepth: { max: 32, exceeded: 'common.limit.pdf-form-depth' },
  pdfSavedStates: { max: 1_024, exceeded: 'common.limit.pdf-saved-states' },
  pdfOperands: { max: 100_000, exceeded: 'common.limit.pdf-operands' },
  nestedFiles: { max: 8, exceeded: 'common.limit.nested-files' },
  pictureBytes: { max: 10 * MB, exceeded: 'common.limit.picture-bytes' },
  picturePixels: { max: 25_000_000, exceeded: 'common.limit.picture-pixels' },
  cmsEnvelopeBytes: { max: 128 * MB, exceeded: 'common.limit.cms-envelope-bytes' },
  cmsAttributes: { max: 2_000, exceeded: 'common.limit.cms-attributes' },
  counterSignatureDepth: { max: 16, exceeded: 'common.limit.counter-signature-depth' },
  extractedBytes: { max: 256 * MB, exceeded: 'common.limit.extracted-bytes' },
  keystoreBytes: { max: 10 * MB, exceeded: 'common.limit.keystore-bytes' },
  keystoreIterations: { max: 10_000_000, exceeded: 'common.limit.keystore-iterations' },
  keystoreEntries: { max: 2_000, exceeded: 'common.limit.keystore-entries' },
  storedKeys: { max: 1_000, exceeded: 'common.limit.stored-keys' },
  storedKeyBytes: { max: 64 * 1024, exceeded: 'common.limit.stored-key-bytes' },
  webcryptoBytes: { max: 64 * MB, exceeded: 'common.limit.webcrypto-bytes' },
  webcryptoHandles: { max: 100_000, exceeded: 'common.limit.webcrypto-handles' },
  certificateBytes: { max: 256 * 1024, exceeded: 'common.limit.certificate-bytes' },
  pathLength: { max: 16, exceeded: 'common.limit.path-length' },
  pathSteps: { max: 500, exceeded: 'common.limit.path-steps' },
  issuerLookups: { max: 20, exceeded: 'common.limit.issuer-lookups' },
  revocationSigners: { max: 200, exceeded: 'common.limit.revocation-signers' },
  revocationChecks: { max: 5_000, exceeded: 'common.limit.revocation-checks' },
  timestampBytes: { max: 32 * MB, exceeded: 'common.limit.timestamp-bytes' },
  evidenceBytes: { max: 128 * MB, exceeded: 'common.limit.evidence-bytes' },
  replyBytes: { max: 1 * MB, exceeded: 'common.limit.reply-bytes' },
  redirects: { max: 5, exceeded: 'common.limit.redirects' },
  trustedListBytes: { max: 64 * MB, exceeded: 'common.limit.trusted-list-bytes' },
  loginTokenCharacters: { max: 32_768, exceeded: 'common.limit.login-token-characters' },
  loginChallenges: { max: 1_000_000, exceeded: 'common.limit.login-challenges' },
  nativeMessageBytes: { max: 8_192, exceeded: 'common.limit.native-message-bytes' },
  openedFiles: { max: 10_000, exceeded: 'common.limit.opened-files' },
  previewBytes: { max: 8 * MB, exceeded: 'common.limit.preview-bytes' },
} as const;

export type LimitName = keyof typeof LIMITS;

export function limitError(name: LimitName): SealwrightError {
  const { max, exceeded } = LIMITS[name];
  return new SealwrightError('ERR_LIMIT', message(exceeded, { max }), { details: { limit: name, max } });
}

export function enforceLimit(name: LimitName, value: number): void {
  if (value > LIMITS[name].max) throw limitError(name);
}

const LONGEST_USUAL_KEY = 600;

/** The extra work of using a public key, in bytes. Beyond RSA of 4096 bits, it grows with the square of its length. */
export const costOfKey = (spki: Uint8Array): number => (spki.length > LONGEST_USUAL_KEY ? spki.length ** 2 : 0);
