/**
 * What the schemas of XMLDSig 1.1, RFC 4050, RFC 9231 and XAdES 1.1.1 to 1.4.1 allow in those parts of a signature
 * that need not be signed. Order is not checked: real signers vary it, and it can hide nothing.
 */
import type { XmlElement } from '../xml/document.js';
import {
  DSIG,
  DSIG_11,
  DSIG_MORE_2001,
  DSIG_MORE_2007,
  EXCLUSIVE_C14N,
  FILTER_2,
  isXadesNamespace,
} from './namespaces.js';

const PREFIXES: ReadonlyMap<string, string> = new Map([
  [DSIG, 'ds'],
  [DSIG_11, 'ds11'],
  [DSIG_MORE_2001, 'rfc4050'],
  [DSIG_MORE_2007, 'pss'],
  [EXCLUSIVE_C14N, 'ec'],
  [FILTER_2, 'filter'],
]);

// XAdES 1.1.1 has these two in its own namespace.
const DIGEST = 'ds:DigestMethod ds:DigestValue DigestMethod DigestValue';

/**
 * For each list of parents, their children: at most one of each, or any number with a `*`.
 * Names without a prefix are those of XAdES, whose second versions (`V2`) count as the first.
 */
const CHILDREN: Readonly<Record<string, string>> = {
  'ds:Signature': 'ds:SignedInfo ds:SignatureValue ds:KeyInfo ds:Object*',
  'ds:SignedInfo': 'ds:CanonicalizationMethod ds:SignatureMethod ds:Reference*',
  'ds:CanonicalizationMethod': 'ec:InclusiveNamespaces',
  'ds:SignatureMethod': 'ds:HMACOutputLength pss:RSAPSSParams',
  'pss:RSAPSSParams': 'ds:DigestMethod pss:MaskGenerationFunction pss:SaltLength pss:TrailerField',
  'pss:MaskGenerationFunction': 'ds:DigestMethod',
  'ds:Reference': 'ds:Transforms ds:DigestMethod ds:DigestValue',
  'ds:Transforms Transforms': 'ds:Transform*',
  'ds:Transform': 'ds:XPath filter:XPath* ec:InclusiveNamespaces',
  'ds:Object':
    'ds:Manifest* ds:SignatureProperties* ds:Signature* QualifyingProperties* QualifyingPropertiesReference*',
  'ds:SignatureProperties': 'ds:SignatureProperty*',

  'ds:KeyInfo': `ds:KeyName* ds:KeyValue* ds:RetrievalMethod* ds:X509Data* ds:PGPData* ds:SPKIData*
    ds11:KeyInfoReference* ds11:DEREncodedKeyValue*`,
  'ds:RetrievalMethod': 'ds:Transforms',
  'ds:X509Data': `ds:X509IssuerSerial* ds:X509SKI* ds:X509SubjectName* ds:X509Certificate* ds:X509CRL*
    ds11:X509Digest* ds11:OCSPResponse*`,
  'ds:X509IssuerSerial IssuerSerial': 'ds:X509IssuerName ds:X509SerialNumber',
  'ds:PGPData': 'ds:PGPKeyID ds:PGPKeyPacket',
  'ds:SPKIData': 'ds:SPKISexp*',
  'ds:KeyValue': 'ds:RSAKeyValue ds:DSAKeyValue ds11:ECKeyValue rfc4050:ECDSAKeyValue',
  'ds:RSAKeyValue': 'ds:Modulus ds:Exponent',
  'ds:DSAKeyValue': 'ds:P ds:Q ds:G ds:Y ds:J ds:Seed ds:PgenCounter',
  'ds11:ECKeyValue': 'ds11:NamedCurve ds11:ECParameters ds11:PublicKey',
  'ds11:ECParameters': 'ds11:FieldID ds11:Curve ds11:Base ds11:Order ds11:CoFactor ds11:ValidationData',
  'ds11:FieldID': 'ds11:Prime',
  'ds11:Prime': 'ds11:P',
  'ds11:Curve': 'ds11:A ds11:B',
  'ds11:ValidationData': 'ds11:seed',
  'rfc4050:ECDSAKeyValue': 'rfc4050:DomainParameters rfc4050:PublicKey',
  'rfc4050:DomainParameters': 'rfc4050:NamedCurve',
  'rfc4050:PublicKey': 'rfc4050:X rfc4050:Y',

  QualifyingProperties: 'SignedProperties UnsignedProperties',
  QualifyingPropertiesReference: 'Transforms ds:Transforms',
  UnsignedProperties: 'UnsignedSignatureProperties UnsignedDataObjectProperties',
  UnsignedDataObjectProperties: 'UnsignedDataObjectProperty*',
  UnsignedSignatureProperties: `CounterSignature* SignatureTimeStamp* SigAndRefsTimeStamp* RefsOnlyTimeStamp*
    ArchiveTimeStamp* CompleteCertificateRefs* AttributeCertificateRefs* CompleteRevocationRefs*
    AttributeRevocationRefs* CertificateValues* AttrAuthoritiesCertValues* RevocationValues* AttributeRevocationValues*
    TimeStampValidationData* AnyValidationData* SignaturePolicyStore* RenewedDigests*`,
  CounterSignature: 'ds:Signature',
  'SignatureTimeStamp SigAndRefsTimeStamp RefsOnlyTimeStamp ArchiveTimeStamp':
    'Include* ReferenceInfo* HashDataInfo* ds:CanonicalizationMethod EncapsulatedTimeStamp* XMLTimeStamp*',
  HashDataInfo: 'Transforms ds:Transforms',
  'ReferenceInfo CertDigest DigestAlgAndValue': DIGEST,
  'CompleteCertificateRefs AttributeCertificateRefs': 'CertRefs',
  CertRefs: 'Cert*',
  Cert: 'CertDigest IssuerSerial',
  'CompleteRevocationRefs AttributeRevocationRefs': 'CRLRefs OCSPRefs OtherRefs',
  CRLRefs: 'CRLRef*',
  CRLRef: 'DigestAlgAndValue CRLIdentifier',
  CRLIdentifier: 'Issuer IssueTime Number',
  OCSPRefs: 'OCSPRef*',
  OCSPRef: 'OCSPIdentifier DigestAlgAndValue',
  OCSPIdentifier: 'ResponderID ProducedAt',
  ResponderID: 'ByName ByKey',
  OtherRefs: 'OtherRef*',
  'TimeStampValidationData AnyValidationData': 'CertificateValues RevocationValues',
  'CertificateValues AttrAuthoritiesCertValues': 'EncapsulatedX509Certificate* OtherCertificate*',
  'RevocationValues AttributeRevocationValues': 'CRLValues OCSPValues OtherValues',
  CRLValues: 'EncapsulatedCRLValue*',
  OCSPValues: 'EncapsulatedOCSPValue*',
  OtherValues: 'OtherValue*',
  SignaturePolicyStore: 'SPDocSpecification SignaturePolicyDocument SigPolDocLocalURI',
  SPDocSpecification: 'Identifier Description DocumentationReferences',
  DocumentationReferences: 'DocumentationReference*',
  RenewedDigests: 'ds:CanonicalizationMethod ds:DigestMethod RecomputedDigestValue*',
  RecomputedDigestValue: 'NewSDODigestValue OriginalRefDigest',
};

export type TextType =
  'base64' | 'der' | 'integer' | 'dateTime' | 'name' | 'token' | 'keyName' | 'xpath' | 'policyLabel';

/** Any other element has no text, or has free text, which is content like any other. */
const TEXT: Readonly<Record<TextType, string>> = {
  base64: `ds:SignatureValue ds:DigestValue DigestValue ds:X509SKI ds:X509CRL ds11:X509Digest ds:PGPKeyID ds:PGPKeyPacket
    ds:SPKISexp ds:Modulus ds:Exponent ds:P ds:Q ds:G ds:Y ds:J ds:Seed ds:PgenCounter ds11:PublicKey ds11:Base
    ds11:Order ds11:P ds11:A ds11:B ds11:seed EncapsulatedTimeStamp EncapsulatedX509Certificate EncapsulatedCRLValue
    EncapsulatedOCSPValue IssuerSerial ByKey SignaturePolicyDocument NewSDODigestValue OriginalRefDigest
    RecomputedDigestValue`,
  // The other encoded values are read as evidence, and reported when they cannot be.
  der: 'ds:X509Certificate ds11:OCSPResponse ds11:DEREncodedKeyValue',
  integer: 'ds:X509SerialNumber ds:HMACOutputLength ds11:CoFactor pss:SaltLength pss:TrailerField Number',
  dateTime: 'IssueTime ProducedAt',
  name: 'ds:X509IssuerName ds:X509SubjectName Issuer ByName ResponderID',
  token: 'Identifier DocumentationReference SigPolDocLocalURI',
  keyName: 'ds:KeyName',
  policyLabel: 'Description',
  xpath: 'ds:XPath filter:XPath',
};

/** For each attribute, the elements that may have it. Any may have an `Id`. */
const ATTRIBUTES: Readonly<Record<string, string>> = {
  Algorithm: `ds:CanonicalizationMethod ds:SignatureMethod ds:DigestMethod DigestMethod ds:Transform ds11:X509Digest
    pss:MaskGenerationFunction`,
  URI: `ds:Reference ds:RetrievalMethod ds11:KeyInfoReference ds11:NamedCurve QualifyingPropertiesReference Include
    ReferenceInfo HashDataInfo Cert CRLIdentifier OCSPIdentifier TimeStampValidationData AnyValidationData`,
  Encoding: `ds:Object EncapsulatedTimeStamp EncapsulatedX509Certificate EncapsulatedCRLValue EncapsulatedOCSPValue`,
  Type: 'ds:Reference ds:RetrievalMethod',
  MimeType: 'ds:Object',
  Target: 'QualifyingProperties',
  PrefixList: 'ec:InclusiveNamespaces',
  Filter: 'filter:XPath',
  hashAlgorithm: 'ds11:ValidationData',
  URN: 'rfc4050:NamedCurve',
  Value: 'rfc4050:X rfc4050:Y',
  uri: 'HashDataInfo',
  referencedData: 'Include',
  Qualifier: 'Identifier',
  Order: 'RecomputedDigestValue',
};

/** What an element may hold. */
export interface ContentModel {
  /** How often each child may occur, by its `schemaName`. */
  readonly children: Map<string, number>;
  readonly attributes: Set<string>;
  text?: TextType;
}

let models: Map<string, ContentModel> | undefined;

/** The element's name as the tables above spell it; empty for an element of another namespace. */
export function schemaName({ namespace, localName }: XmlElement): string {
  const prefix = PREFIXES.get(namespace);
  if (prefix) return `${prefix}:${localName}`;
  return isXadesNamespace(namespace) ? localName.replace(/V2$/, '') : '';
}

export function contentModelOf(name: string): ContentModel {
  models ??= readTables();
  return models.get(name) ?? emptyModel();
}

const emptyModel = (): ContentModel => ({ children: new Map(), attributes: new Set() });

function readTables(): Map<string, ContentModel> {
  const all = new Map<string, ContentModel>();
  const modelsOf = (names: string): ContentModel[] =>
    names.split(/\s+/).map((name) => {
      if (!all.has(name)) all.set(name, emptyModel());
      return all.get(name)!;
    });
  for (const [parents, children] of Object.entries(CHILDREN)) {
    for (const model of modelsOf(parents)) {
      for (const child of children.split(/\s+/)) {
        model.children.set(child.replace('*', ''), child.endsWith('*') ? Infinity : 1);
      }
    }
  }
  for (const [type, names] of Object.entries(TEXT)) {
    for (const model of modelsOf(names)) model.text = type as TextType;
  }
  for (const [attribute, names] of Object.entries(ATTRIBUTES)) {
    for (const model of modelsOf(names)) model.attributes.add(attribute);
  }
  return all;
}
