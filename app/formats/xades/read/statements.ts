/** What the signer states in SignedProperties (ETSI EN 319 132-1, 5.2). */
import type { Certificate } from '../../../pki/certificate.js';
import { Der } from '../../../common/der.js';
import { Name } from '../../../pki/name.js';
import type { StatedDigest, Statements } from '../../../signature/model.js';
import type { XmlElement } from '../../../xml/document.js';
import { algorithmOf, hashByUri } from '../../../xmldsig/algorithms.js';
import { DSIG } from '../../../xmldsig/namespaces.js';
import type { ReferenceResult } from '../../../xmldsig/references.js';
import { xadesChildren, xadesPath } from './properties.js';

/** A Cert of SigningCertificate or SigningCertificateV2. */
export interface CertificateReference extends StatedDigest {
  readonly issuerSerial: XmlElement | undefined;
}

export interface XadesStatements extends Statements {
  /** Undefined when the property is absent. */
  readonly certificates: readonly CertificateReference[] | undefined;
}

const DATE_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?(Z|[+-]\d\d:\d\d)?$/;

export function readStatements(signed: XmlElement | undefined): XadesStatements {
  const [ofSignature] = xadesChildren(signed, 'SignedSignatureProperties');
  const property = (name: string): XmlElement | undefined => xadesChildren(ofSignature, name, `${name}V2`)[0];
  const certificates = xadesChildren(ofSignature, 'SigningCertificate', 'SigningCertificateV2');
  const policy = property('SignaturePolicyIdentifier');
  const commitment = ['SignedDataObjectProperties', 'CommitmentTypeIndication', 'CommitmentTypeId', 'Identifier'];
  return {
    present: signed !== undefined,
    signingTime: readTime(property('SigningTime')),
    certificates: certificates[0] && certificates.flatMap((each) => xadesChildren(each, 'Cert')).map(readCert),
    policy: policy && (texts(xadesPath(policy, 'SignaturePolicyId', 'SigPolicyId', 'Identifier'))[0] ?? 'implied'),
    commitments: texts(xadesPath(signed, ...commitment)),
    roles: texts(xadesPath(property('SignerRole'), 'ClaimedRoles', 'ClaimedRole')),
    place: texts(xadesChildren(property('SignatureProductionPlace'))).join(', ') || undefined,
  };
}

/** The media type that the signer gives to each file. */
export function statedMediaTypes(
  signed: XmlElement | undefined,
  references: readonly ReferenceResult[],
): { name: string; mediaType: string }[] {
  const targets = new Map(references.map(({ reference, target }) => [`#${reference.id}`, target]));
  return xadesPath(signed, 'SignedDataObjectProperties', 'DataObjectFormat', 'MimeType').flatMap((stated) => {
    const target = targets.get(stated.parent!.attribute('ObjectReference') ?? '');
    return target?.kind === 'file' ? [{ name: target.source.name, mediaType: stated.text }] : [];
  });
}

/** XAdES 1.1.1 has DigestMethod and DigestValue in its own namespace. */
export function readStatedDigest(parent: XmlElement | undefined): StatedDigest {
  const part = (name: string): XmlElement | undefined => parent?.child(DSIG, name) ?? xadesChildren(parent, name)[0];
  return {
    hash: hashByUri(algorithmOf(part('DigestMethod'))),
    value: part('DigestValue')?.base64() ?? new Uint8Array(),
  };
}

/** Whether the issuer and serial number, where they are given, are the certificate's. */
export function issuerSerialMatches({ issuerSerial }: CertificateReference, certificate: Certificate): boolean {
  if (!issuerSerial) return true;
  try {
    if (issuerSerial.localName === 'IssuerSerialV2') {
      const encoded = new Der(issuerSerial.base64());
      const issuer = encoded.child(0).tagged(4);
      const sameIssuer = issuer !== undefined && new Name(issuer.content).equals(certificate.issuer);
      return sameIssuer && encoded.child(1).bigint() === certificate.serialNumber;
    }
    const field = (name: string): string => issuerSerial.child(DSIG, name)?.text.trim() ?? '';
    const serial = field('X509SerialNumber').replace(/^\+?0*(?=\d)/, '');
    return serial === String(certificate.serialNumber) && certificate.issuer.isWrittenAs(field('X509IssuerName'));
  } catch {
    return false;
  }
}

function readCert(cert: XmlElement): CertificateReference {
  const [issuerSerial] = xadesChildren(cert, 'IssuerSerial', 'IssuerSerialV2');
  return { ...readStatedDigest(xadesChildren(cert, 'CertDigest')[0]), issuerSerial };
}

/** A time without a zone is taken as UTC, so that the result does not depend on where it is read. */
function readTime(element: XmlElement | undefined): Date | undefined {
  const match = DATE_TIME.exec(element?.text.trim() ?? '');
  const time = match && new Date(match[1] ? match[0] : `${match[0]}Z`);
  return time && !Number.isNaN(time.getTime()) ? time : undefined;
}

const texts = (elements: readonly XmlElement[]): string[] => elements.map(({ text }) => text.trim()).filter(Boolean);
