/** The library. Everything named here is released: it keeps working in every later version. */

export { planSigning, sign } from './verbs/sign.js';
export { countersign, planCountersigning } from './verbs/countersign.js';
export { extend } from './verbs/extend.js';
export { verify } from './verbs/verify.js';
export { extract, type ExtractedFile, type ExtractionResult, type ExtractOptions } from './verbs/extract.js';
export { validateCertificateFile } from './verbs/certificate.js';
export { signBatch, type FileFailure, type SignJob, type SignOutcome } from './verbs/batch.js';
export { verifyBatch } from './verbs/verify-batch.js';
export type * from './verbs/options.js';
export { describePdf, type PdfDescription } from './verbs/pdf-pages.js';
export type { Certification, PdfChoices, SignatureBox, SignaturePolicy } from './signature/choices.js';
export { PROFILES, type Profile, type ProfileName } from './formats/xades/profiles.js';

export type * from './validation/report.js';
export { renderHtmlReport, type ReportEntry } from './validation/views/html.js';
export { renderTextReport, type TextOptions } from './validation/views/text.js';

export { chooseIdentity, purposesOf, type KeyPurpose } from './keys/choose.js';
export { assertFitToSign } from './keys/fitness.js';
export type { Identity, IdentityInfo, IdentitySource } from './keys/identity.js';
export { identityKeys } from './keys/identity-keys.js';
export { openPem, type PemFiles } from './keys/pem.js';
export { openPkcs12 } from './keys/pkcs12/open.js';
export { createSigner, type Signer, type SignerOptions } from './keys/signer.js';
export { openCards } from './keys/token/cards.js';
export { findModules } from './keys/token/find-modules.js';
export { openModule } from './keys/token/module.js';
export type * from './keys/token/types.js';
export { openDemo, type Demo } from './demo/demo.js';

export { Certificate } from './pki/certificate.js';
export type { Name } from './pki/name.js';
export type { CertificateSummary, KeyUsage } from './pki/summary.js';
export type {
  DistributionPoint,
  NameConstraints,
  QcStatements,
  QcType,
  Subtree,
} from './pki/x509/certificate-extensions.js';
export type { GeneralName } from './pki/x509/general-names.js';
export type { AttributeName } from './pki/x509/name-attributes.js';
export type { KeyInfo } from './pki/x509/public-key.js';
export { addAnchors, listAnchors, removeAnchor } from './trust/anchor-store.js';
export { trustedListStatus } from './trust/list-cache.js';
export type * from './trust/model.js';
export { updateTrustedLists, type UpdateOptions, type UpdateResult } from './trust/update.js';

export { createChallengeStore, type ChallengeStore } from './login/challenges.js';
export { login } from './login/login.js';
export { ESTONIAN_MOBILE_ID_POLICIES } from './login/certificate.js';
export type { LoginRequest } from './login/token.js';
export type { TokenAlgorithm, WebEidToken } from './login/token.js';
export {
  createTokenValidator,
  type LoggedIn,
  type TokenValidator,
  type TokenValidatorOptions,
} from './login/validator.js';

export type { OptionalAlgorithm } from './webcrypto/algorithms/registry.js';
export { createCrypto, crypto, type CryptoOptions, type KeySource, type Provider } from './webcrypto/crypto.js';
export { createDigest, type Digest } from './webcrypto/digest.js';
export type { HashName, SigningAlgorithm } from './webcrypto/schemes.js';
export { openKeyStore, type KeyStore, type KeyStoreOptions } from './webcrypto/store/key-store.js';
export { passphraseProtector, type KeyProtector } from './webcrypto/store/protector.js';

export type { Message, MessageId, MessageParameter } from './messages/message.js';

export type { Bytes } from './common/bytes.js';
export { SealwrightError, type ErrorCode, type ErrorData, type ErrorDetails } from './common/errors.js';
export type { Input } from './common/source.js';
