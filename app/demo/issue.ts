import * as asn1 from 'asn1js';
import * as pkijs from 'pkijs';
import { toHex, type Bytes } from '../common/bytes.js';
import { Certificate, DEMO_ORGANIZATION } from '../pki/certificate.js';
import { Name } from '../pki/name.js';
import { ACCESS_METHOD, EXTENSION, PURPOSE } from '../pki/oids.js';
import type { KeyUsage } from '../pki/summary.js';
import { KEY_USAGES } from '../pki/x509/certificate-extensions.js';
import { ATTRIBUTE } from '../pki/x509/name-attributes.js';
import { crypto } from '../webcrypto/crypto.js';
import { digest } from '../webcrypto/digest.js';
import { serviceUrl, type Service } from './addresses.js';
import type { Authority, Credential, Role } from './authority.js';
import {
  directoryName,
  encode,
  extension,
  KEY_ALGORITHM,
  oid,
  randomSerial,
  sequence,
  signatureAlgorithm,
  signedEnvelope,
  x509Time,
} from './writing.js';

interface Profile {
  readonly name: string;
  readonly years: number;
  readonly keyUsage: readonly KeyUsage[];
  readonly purpose?: string;
}

const PROFILES: Readonly<Record<Role, Profile>> = {
  root: { name: 'Demo root', years: 20, keyUsage: ['keyCertSign', 'cRLSign'] },
  signing: { name: 'Demo signer', years: 5, keyUsage: ['digitalSignature', 'nonRepudiation'] },
  authentication: { name: 'Demo login', years: 5, keyUsage: ['digitalSignature'], purpose: PURPOSE.clientAuth },
  tsa: {
    name: 'Demo timestamps',
    years: 20,
    keyUsage: ['digitalSignature', 'nonRepudiation'],
    purpose: PURPOSE.timeStamping,
  },
};

const DAY_MS = 86_400_000;

export async function createAuthority(now: Date): Promise<Authority> {
  const id = toHex(crypto.getRandomValues(new Uint8Array(6)));
  const root = await issue('root', id, now);
  const leaf = (role: Role): Promise<Credential> => issue(role, id, now, root);
  return {
    id,
    root,
    signing: await leaf('signing'),
    authentication: await leaf('authentication'),
    tsa: await leaf('tsa'),
  };
}

export const authorityKeyId = (keyId: Uint8Array): pkijs.Extension =>
  extension(
    EXTENSION.authorityKeyIdentifier,
    new pkijs.AuthorityKeyIdentifier({ keyIdentifier: new asn1.OctetString({ valueHex: keyId }) }).toSchema(),
  );

async function issue(role: Role, id: string, now: Date, root?: Credential): Promise<Credential> {
  const { name, years, keyUsage, purpose } = PROFILES[role];
  const pair = await crypto.subtle.generateKey(KEY_ALGORITHM, true, ['sign', 'verify']);
  const pkcs8: Bytes = new Uint8Array(await crypto.subtle.exportKey('pkcs8', pair.privateKey));
  const publicKey = pkijs.PublicKeyInfo.fromBER(await crypto.subtle.exportKey('spki', pair.publicKey));
  const keyId = digest('SHA-1', publicKey.subjectPublicKey.valueBlock.valueHexView);
  // oxlint-disable-next-line sealwright/sentences -- written into certificates
  const subject = demoName(`${name} (no legal value)`, id);
  const body = new pkijs.Certificate({
    version: 2,
    serialNumber: randomSerial(),
    signature: signatureAlgorithm(),
    issuer: directoryName(root?.certificate.subject ?? subject),
    notBefore: x509Time(new Date(now.getTime() - DAY_MS)),
    notAfter: x509Time(new Date(now.getTime() + years * 365 * DAY_MS)),
    subject: directoryName(subject),
    subjectPublicKeyInfo: publicKey,
    extensions: [
      extension(
        EXTENSION.basicConstraints,
        new pkijs.BasicConstraints(root ? {} : { cA: true, pathLenConstraint: 0 }).toSchema(),
        true,
      ),
      extension(EXTENSION.keyUsage, usageBits(keyUsage), true),
      extension(EXTENSION.subjectKeyIdentifier, new asn1.OctetString({ valueHex: keyId })),
      authorityKeyId(root?.certificate.subjectKeyId ?? keyId),
      ...(purpose ? [extension(EXTENSION.extendedKeyUsage, sequence(oid(purpose)), role === 'tsa')] : []),
      ...(root ? addresses(id) : []),
    ],
  });
  return { certificate: Certificate.fromDer(await signedEnvelope(body.encodeTBS(), root?.pkcs8 ?? pkcs8)), pkcs8 };
}

/** pkijs would put all the attributes into one relative name. */
function demoName(commonName: string, id: string): Name {
  const part = (type: string, value: string): asn1.Set =>
    new asn1.Set({ value: [sequence(oid(type), new asn1.Utf8String({ value }))] });
  return new Name(
    encode(sequence(part(ATTRIBUTE.O, DEMO_ORGANIZATION), part(ATTRIBUTE.OU, id), part(ATTRIBUTE.CN, commonName))),
  );
}

function usageBits(usages: readonly KeyUsage[]): asn1.BitString {
  const bits = usages.map((usage) => KEY_USAGES.indexOf(usage));
  const byte = bits.reduce((sum, bit) => sum | (0x80 >> bit), 0);
  return new asn1.BitString({ valueHex: Uint8Array.of(byte), unusedBits: 7 - Math.max(...bits) });
}

function addresses(id: string): pkijs.Extension[] {
  const uri = (service: Service): pkijs.GeneralName =>
    new pkijs.GeneralName({ type: 6, value: serviceUrl(service, id) });
  const access = (accessMethod: string, service: Service): asn1.Sequence =>
    new pkijs.AccessDescription({ accessMethod, accessLocation: uri(service) }).toSchema();
  const point = new pkijs.DistributionPoint({ distributionPoint: [uri('crl')] });
  return [
    extension(
      EXTENSION.authorityInfoAccess,
      sequence(access(ACCESS_METHOD.ocsp, 'ocsp'), access(ACCESS_METHOD.caIssuers, 'root')),
    ),
    extension(EXTENSION.crlDistributionPoints, sequence(point.toSchema())),
  ];
}
