import { byteLength, fromBigInt, toBigInt } from '../common/bigint.js';
import { concatBytes, type Bytes } from '../common/bytes.js';
import { hasCode } from '../common/errors.js';
import { Certificate } from '../pki/certificate.js';
import * as der from '../webcrypto/formats/der.js';
import { KEY_OIDS } from '../webcrypto/formats/key-data.js';
import { writeSpki } from '../webcrypto/formats/spki.js';
import { CURVES } from '../webcrypto/math/curves.js';
import type { XmlElement } from '../xml/document.js';
import { DSIG, DSIG_11, DSIG_MORE_2001, isXadesNamespace } from './namespaces.js';
import type { XmlSignature } from './signature.js';

const WS_SECURITY = 'http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd';
const UNCOMPRESSED = 4;
// In bytes of canonicalisation. Any number of signatures may retrieve one list of certificates.
const CERTIFICATE_COST = 2_000;
const KEY_VALUE_COST = 8_000;

/** The certificates in KeyInfo, in its order: the signer's need not be first. Unreadable ones are left out. */
export function keyInfoCertificates(signature: Pick<XmlSignature, 'keyInfo'>): Certificate[] {
  return keyInfosOf(signature).flatMap((holder) =>
    readCertificates(
      holder.is(WS_SECURITY, 'BinarySecurityToken') ? [holder] : holder.descendants(DSIG, 'X509Certificate'),
    ),
  );
}

/** The keys that KeyInfo gives without a certificate, each as a SubjectPublicKeyInfo. */
export function keyInfoKeys(signature: XmlSignature): Bytes[] {
  return keyInfosOf(signature).flatMap((keyInfo) => [
    ...keyInfo.children(DSIG, 'KeyValue').flatMap((keyValue) => keyValue.children().flatMap(readKeyValue)),
    ...keyInfo.children(DSIG_11, 'DEREncodedKeyValue').map((element) => element.base64()),
  ]);
}

/** Every key that the signature carries, most likely first: in KeyInfo, then in XAdES CertificateValues. */
export function* carriedKeys(signature: XmlSignature): Generator<Bytes> {
  yield* keyInfoCertificates(signature).map(({ spki }) => spki);
  yield* keyInfoKeys(signature);
  for (const properties of signature.objects.flatMap((object) => object.children())) {
    if (!isXadesNamespace(properties.namespace)) continue;
    const values = properties.descendants(properties.namespace, 'EncapsulatedX509Certificate');
    yield* readCertificates(values).map(({ spki }) => spki);
  }
}

/** KeyInfo, and the elements of the same document to which it refers for the key. */
function keyInfosOf({ keyInfo }: Pick<XmlSignature, 'keyInfo'>): XmlElement[] {
  if (!keyInfo) return [];
  const links = [
    ...keyInfo.children(DSIG_11, 'KeyInfoReference'),
    ...keyInfo.children(DSIG, 'RetrievalMethod'),
    ...keyInfo.descendants(WS_SECURITY, 'Reference'),
  ];
  const uri = links[0]?.attribute('URI');
  return [keyInfo, ...(uri?.startsWith('#') ? keyInfo.document.elementsById(uri.slice(1)).slice(0, 1) : [])];
}

function readCertificates(elements: readonly XmlElement[]): Certificate[] {
  return elements.flatMap((element) => {
    const { tree } = element.document;
    tree.budget.spendBytes(CERTIFICATE_COST);
    return tree.memo(`certificate ${element.pointer}`, () => {
      try {
        return [Certificate.fromDer(element.base64())];
      } catch (error) {
        if (hasCode(error, 'ERR_LIMIT')) throw error;
        return [];
      }
    });
  });
}

function readKeyValue(value: XmlElement): Bytes[] {
  value.document.tree.budget.spendBytes(KEY_VALUE_COST);
  const number = (name: string): bigint => toBigInt(value.child(DSIG, name)?.base64() ?? new Uint8Array());
  if (value.is(DSIG, 'RSAKeyValue')) return [writeSpki({ kind: 'rsa', n: number('Modulus'), e: number('Exponent') })];
  const [curve, point] = value.is(DSIG_11, 'ECKeyValue')
    ? [value.child(DSIG_11, 'NamedCurve')?.attribute('URI'), value.child(DSIG_11, 'PublicKey')?.base64()]
    : readEcdsaKeyValue(value);
  const oid = /^urn:oid:([12](?:\.\d{1,9}){2,16})$/.exec(curve ?? '')?.[1];
  if (!oid || !point) return [];
  return [der.encode(der.sequence(der.sequence(der.oid(KEY_OIDS.ec), der.oid(oid)), der.bits(point)))];
}

/** The older form of RFC 4050, with the coordinates in decimal. */
function readEcdsaKeyValue(value: XmlElement): [curve?: string, point?: Bytes] {
  const field = (name: string, attribute: string): string =>
    value.descendants(DSIG_MORE_2001, name)[0]?.attribute(attribute)?.trim() ?? '';
  const urn = field('NamedCurve', 'URN');
  const curve = Object.values(CURVES).find(({ oid }) => urn === `urn:oid:${oid}`);
  const decimals = [field('X', 'Value'), field('Y', 'Value')];
  if (!curve || !decimals.every((each) => /^\d{1,200}$/.test(each) && byteLength(BigInt(each)) <= curve.bytes))
    return [];
  return [
    urn,
    concatBytes([Uint8Array.of(UNCOMPRESSED), ...decimals.map((each) => fromBigInt(BigInt(each), curve.bytes))]),
  ];
}
