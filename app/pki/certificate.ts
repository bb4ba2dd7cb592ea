import { equalBytes, toHex, toLatin1, type Bytes } from '../common/bytes.js';
import { Der, malformed, required, TAG } from '../common/der.js';
import { reasonOf, SealwrightError } from '../common/errors.js';
import { enforceLimit } from '../common/limits.js';
import { Recent } from '../common/recent.js';
import { isoTime } from '../common/text.js';
import { message } from '../messages/message.js';
import { digest } from '../webcrypto/digest.js';
import { Name } from './name.js';
import { ACCESS_METHOD, EXTENSION } from './oids.js';
import { readBlocks, toPem } from './pem.js';
import type { CertificateSummary, KeyUsage } from './summary.js';
import {
  KEY_USAGES,
  readAccessUrls,
  readBasicConstraints,
  readDistributionPoints,
  readNameConstraints,
  readQcStatements,
  type DistributionPoint,
  type NameConstraints,
  type QcStatements,
} from './x509/certificate-extensions.js';
import { Extensions } from './x509/extensions.js';
import { readGeneralNames, type GeneralName } from './x509/general-names.js';
import { describeKey, readKeyInfo, type KeyInfo } from './x509/public-key.js';
import { readSigned, type Signed } from './x509/signed.js';
import { isContentInfo, readBundle } from './x509/signed-data.js';

/** The organisation in every name that the demo CA issues. */
// oxlint-disable-next-line sealwright/sentences -- written into certificates
export const DEMO_ORGANIZATION = 'Sealwright demo (no legal value)';

const parsed = new Recent<Certificate>(1024);

/**
 * An X.509 certificate.
 *
 * @example
 * const certificate = Certificate.fromDer(await readFile('signer.cer'));
 * console.log(certificate.subject.displayName, certificate.notAfter);
 */
export class Certificate {
  readonly der: Bytes;
  /** SHA-256 of the DER, in lower-case hex. */
  readonly fingerprint: string;
  readonly version: number;
  readonly serialNumber: bigint;
  /** The serial number's INTEGER as it is encoded here. */
  readonly serialNumberDer: Bytes;
  readonly issuer: Name;
  readonly subject: Name;
  readonly notBefore: Date;
  readonly notAfter: Date;
  readonly spki: Bytes;
  /** The key without its algorithm: what OCSP and key identifiers hash. */
  readonly keyBytes: Bytes;
  readonly key: KeyInfo;
  /** The issuer's signature. */
  readonly signature: Signed;
  readonly extensions: Extensions;
  /** Undefined when the extension is absent, which allows every use. */
  readonly keyUsage: readonly KeyUsage[] | undefined;
  /** OIDs; undefined when the extension is absent. */
  readonly extendedKeyUsage: readonly string[] | undefined;
  readonly isCa: boolean;
  readonly pathLength: number | undefined;
  readonly subjectKeyId: Bytes | undefined;
  readonly authorityKeyId: Bytes | undefined;
  readonly altNames: readonly GeneralName[];
  readonly nameConstraints: NameConstraints | undefined;
  /** OIDs. */
  readonly policies: readonly string[];
  readonly policyMappings: readonly (readonly [issuerPolicy: string, subjectPolicy: string])[];
  readonly requireExplicitPolicy: number | undefined;
  readonly inhibitPolicyMapping: number | undefined;
  readonly inhibitAnyPolicy: number | undefined;
  readonly qcStatements: QcStatements;
  readonly ocspUrls: readonly string[];
  readonly issuerUrls: readonly string[];
  readonly distributionPoints: readonly DistributionPoint[];

  /** Throws ERR_CERTIFICATE_MALFORMED. Bytes after the certificate, such as a card's padding, are ignored. */
  static fromDer(der: Uint8Array): Certificate {
    enforceLimit('certificateBytes', der.length);
    const key = toLatin1(der);
    try {
      return parsed.get(key) ?? parsed.set(key, new Certificate(new Uint8Array(der)));
    } catch (cause) {
      throw unreadable(cause);
    }
  }

  private constructor(bytes: Bytes) {
    const envelope = new Der(bytes).expect(TAG.sequence);
    const body = envelope.child(0);
    const version = body.tagged(0);
    const fields = body.children().slice(version ? 1 : 0);
    const field = (index: number, tag: number = TAG.sequence): Der => required(fields[index]).expect(tag);
    this.der = envelope.raw;
    this.fingerprint = toHex(digest('SHA-256', this.der));
    this.version = (version?.child(0).count() ?? 0) + 1;
    this.serialNumber = field(0, TAG.integer).bigint();
    this.serialNumberDer = field(0, TAG.integer).raw;
    this.issuer = new Name(field(2).raw);
    this.notBefore = field(3).child(0).time();
    this.notAfter = field(3).child(1).time();
    this.subject = new Name(field(4).raw);
    this.spki = field(5).raw;
    this.keyBytes = field(5).child(1).bitStringBytes();
    this.key = readKeyInfo(field(5));
    this.signature = readSigned(envelope);
    // RFC 5280, 4.1.1.2.
    if (field(1).child(0).oid() !== envelope.child(1).child(0).oid())
      throw malformed(message('pki.malformed.two-algorithms'));

    const extensions = (this.extensions = new Extensions(body.tagged(3)?.child(0)));
    const list = <T>(oid: string, read: (item: Der) => T): T[] | undefined =>
      extensions.read(oid, (value) => value.children().map(read));
    const urls = (method: string): string[] =>
      extensions.read(EXTENSION.authorityInfoAccess, (value) => readAccessUrls(value, method)) ?? [];
    const skipCount = (number: number): number | undefined =>
      extensions.read(EXTENSION.policyConstraints, (value) => value.tagged(number)?.count());
    const basicConstraints = extensions.read(EXTENSION.basicConstraints, readBasicConstraints);
    this.isCa = basicConstraints?.isCa ?? false;
    this.pathLength = basicConstraints?.pathLength;
    this.keyUsage = extensions.read(EXTENSION.keyUsage, (value) => value.expect(TAG.bitString).flags(KEY_USAGES));
    this.extendedKeyUsage = list(EXTENSION.extendedKeyUsage, (purpose) => purpose.oid());
    this.subjectKeyId = extensions.read(EXTENSION.subjectKeyIdentifier, (value) => value.content);
    this.authorityKeyId = extensions.read(EXTENSION.authorityKeyIdentifier, (value) => value.tagged(0)?.content);
    this.altNames = extensions.read(EXTENSION.subjectAltName, readGeneralNames) ?? [];
    this.nameConstraints = extensions.read(EXTENSION.nameConstraints, readNameConstraints);
    this.policies = list(EXTENSION.certificatePolicies, (policy) => policy.child(0).oid()) ?? [];
    this.policyMappings =
      list(EXTENSION.policyMappings, (pair) => [pair.child(0).oid(), pair.child(1).oid()] as const) ?? [];
    this.requireExplicitPolicy = skipCount(0);
    this.inhibitPolicyMapping = skipCount(1);
    this.inhibitAnyPolicy = extensions.read(EXTENSION.inhibitAnyPolicy, (value) => value.count());
    this.qcStatements = extensions.read(EXTENSION.qcStatements, readQcStatements) ?? readQcStatements(undefined);
    this.ocspUrls = urls(ACCESS_METHOD.ocsp);
    this.issuerUrls = urls(ACCESS_METHOD.caIssuers);
    this.distributionPoints =
      extensions.read(EXTENSION.crlDistributionPoints, (value) => readDistributionPoints(value, this.issuer)) ?? [];
  }

  /** Issued by a Sealwright demo CA: without legal value. */
  get demo(): boolean {
    return [this.issuer, this.subject].some((name) => name.get('O') === DEMO_ORGANIZATION);
  }

  /** Issuer and subject are the same name, as in a root or a CA's key change. */
  get selfIssued(): boolean {
    return this.issuer.equals(this.subject);
  }

  equals(other: Certificate): boolean {
    return this.fingerprint === other.fingerprint;
  }

  hasSameNameAndKey(other: Certificate): boolean {
    return this.subject.equals(other.subject) && equalBytes(this.spki, other.spki);
  }

  allows(usage: KeyUsage): boolean {
    return this.keyUsage?.includes(usage) ?? true;
  }

  /** Both ends count, to the end of their second (RFC 5280, 4.1.2.5). */
  isValidAt(time: Date): boolean {
    return time >= this.notBefore && time.getTime() < this.notAfter.getTime() + 1000;
  }

  toPem(): string {
    return toPem('CERTIFICATE', this.der);
  }
}

/** The certificates in a PEM, DER or PKCS#7 file; at least one, or ERR_CERTIFICATE_MALFORMED. */
export function parseCertificates(bytes: Uint8Array): Certificate[] {
  const blocks = readBlocks(bytes).filter(({ label }) => !label || /CERTIFICATE$|PKCS ?#?7|CMS/.test(label));
  let encodings: Bytes[];
  try {
    encodings = blocks.flatMap(({ der }) =>
      isContentInfo(new Der(der)) ? readBundle(new Der(der)).certificates : [der],
    );
  } catch (cause) {
    throw unreadable(cause);
  }
  if (encodings.length === 0) {
    const reason = bytes.length > 0 ? message('pki.certificate.none') : message('pki.certificate.empty');
    throw new SealwrightError('ERR_CERTIFICATE_MALFORMED', reason);
  }
  return encodings.map((der) => Certificate.fromDer(der));
}

export function summarize(certificate: Certificate): CertificateSummary {
  const { subject, issuer } = certificate;
  return {
    name: subject.displayName,
    organization: subject.get('O') ?? null,
    country: subject.get('C') ?? null,
    subject: subject.toReadable(),
    issuer: issuer.toReadable(),
    issuerName: issuer.displayName,
    serialNumber: certificate.serialNumber.toString(),
    notBefore: isoTime(certificate.notBefore),
    notAfter: isoTime(certificate.notAfter),
    fingerprint: certificate.fingerprint,
    key: describeKey(certificate.key),
    keyUsage: certificate.keyUsage ?? null,
    demo: certificate.demo,
  };
}

function unreadable(cause: unknown): SealwrightError {
  return new SealwrightError(
    'ERR_CERTIFICATE_MALFORMED',
    message('pki.certificate.unreadable', { reason: reasonOf(cause) }),
    { cause },
  );
}

/** The holder's name, for a sentence. */
export const nameOf = ({ subject }: Certificate): string => subject.displayName;

export function distinct(certificates: readonly Certificate[]): Certificate[] {
  return [...new Map(certificates.map((each) => [each.fingerprint, each])).values()];
}
