/**
 * Tokens in a private SoftHSM. All synchronous; about 0.1 s a token.
 *
 *   describe.skipIf(!hasSoftHsm())(...)
 *   const hsm = createSoftHsm();   // sets hsm.env in this process too: one at a time in a test file
 *   const card = hsm.addToken({ label: 'Card', pin: '1234', keys: [{ label: 'Signing', holder: ca.issue() }] });
 *   const eid = addIdCard(hsm, ca); // two tokens, as an identity card shows: eid.authentication, eid.signing
 *   hsm.module; hsm.env; card.remove(); card.insert();
 */
import { createPrivateKey } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Der } from '../../app/common/der.js';
import { readBlocks } from '../../app/pki/pem.js';
import { octets } from './der.js';
import { available, temporaryFolder } from './files.js';
import type { CertificateOptions, Holder } from './pki.js';

interface TokenKey {
  holder: Holder;
  label?: string;
  alwaysAuthenticate?: boolean;
  /** Which objects to write; all by default. */
  publicKey?: boolean;
  privateKey?: boolean;
  chain?: boolean;
  /** Another holder's private key in place of the right one. */
  keyOf?: Holder;
  /** A CKA_ID for the private key that differs from the certificate's. */
  keyId?: string;
  /** A CKA_ID and label for the certificate that differ from both keys'. */
  certificateId?: string;
  /** More attributes of the certificate's object, such as `{ ID: Buffer.of(1) }`. */
  attributes?: object;
}

export const SOFTHSM_MODULE = ['/usr/lib', '/usr/lib64', '/usr/local/lib', '/opt/homebrew/lib']
  .map((folder) => join(folder, 'softhsm/libsofthsm2.so'))
  .find((path) => existsSync(path));

const require = createRequire(import.meta.url);
const CKK_EC_EDWARDS = 0x40;

export const hasSoftHsm = () => available(SOFTHSM_MODULE !== undefined, 'SoftHSM 2');

export function createSoftHsm() {
  const folder = temporaryFolder();
  const [present, away] = ['tokens', 'away'].map((name) => join(folder, name));
  for (const each of [present, away]) mkdirSync(each);
  const env = { SOFTHSM2_CONF: join(folder, 'softhsm2.conf'), SEALWRIGHT_PKCS11_MODULES: SOFTHSM_MODULE };
  writeFileSync(env.SOFTHSM2_CONF, `directories.tokendir = ${present}\nlog.level = ERROR\n`);
  Object.assign(process.env, env);

  function addToken({ label = 'Test card', pin = '1234', keys = [] as TokenKey[], secrets = {} } = {}) {
    const before = readdirSync(present);
    Object.assign(process.env, env);
    writeToken(label, pin, keys, secrets);
    const name = readdirSync(present).find((each) => !before.includes(each));
    const move = (from, to) => () => renameSync(join(from, name), join(to, name));
    return { label, pin, holder: keys[0]?.holder, remove: move(present, away), insert: move(away, present) };
  }

  return { module: SOFTHSM_MODULE, env, addToken };
}

/** One person's authentication key under PIN 1234 and non-repudiation key under PIN 12345. */
export function addIdCard(hsm, ca: Holder, { key = 'ec', signing: more = {} as CertificateOptions } = {}) {
  const subject = {
    C: 'EE',
    CN: 'SIGNER,EXAMPLE,49001010000',
    SN: 'Signer',
    givenName: 'Example',
    serialNumber: 'PNOEE-49001010000',
  };
  const forLogin = ca.issue({ subject, key, keyUsage: ['digitalSignature'], extendedKeyUsage: ['clientAuth'] });
  const forSigning = ca.issue({ subject, key, keyUsage: ['nonRepudiation'], ...more });
  const authentication = hsm.addToken({
    label: 'ID card (PIN1)',
    keys: [{ label: 'Authentication', holder: forLogin }],
  });
  const signing = hsm.addToken({
    label: 'ID card (PIN2)',
    pin: '12345',
    keys: [{ label: 'Signature', holder: forSigning, alwaysAuthenticate: true }],
  });
  const both = (action) => () => [authentication, signing].forEach((token) => token[action]());
  return { authentication, signing, remove: both('remove'), insert: both('insert') };
}

function writeToken(label, pin, keys, secrets) {
  const ck = require('pkcs11js');
  const api = new ck.PKCS11(SOFTHSM_MODULE);
  api.C_Initialize();
  try {
    const slot = api.C_GetSlotList(true).find((each) => !(api.C_GetTokenInfo(each).flags & ck.CKF_TOKEN_INITIALIZED));
    api.C_InitToken(slot, 'officer', label.padEnd(32));
    const session = api.C_OpenSession(slot, ck.CKF_SERIAL_SESSION | ck.CKF_RW_SESSION);
    api.C_Login(session, ck.CKU_SO, 'officer');
    api.C_InitPIN(session, pin);
    api.C_Logout(session);
    api.C_Login(session, ck.CKU_USER, pin);
    const secret = { CLASS: ck.CKO_SECRET_KEY, KEY_TYPE: ck.CKK_GENERIC_SECRET, PRIVATE: true, SIGN: true };
    const objects = [
      ...keys.flatMap((key, index) => objectsOf(ck, key, Buffer.of(index + 1))),
      ...Object.entries(secrets).map(([LABEL, value]) => ({
        ...secret,
        LABEL,
        ...(value instanceof Uint8Array ? { VALUE: value } : value),
      })),
    ];
    for (const object of objects) {
      const template = Object.entries({ TOKEN: true, PRIVATE: false, ...object }).map(([name, value]) => ({
        type: ck[`CKA_${name}`],
        value: value instanceof Uint8Array ? Buffer.from(value) : value,
      }));
      api.C_CreateObject(session, template);
    }
  } finally {
    api.C_Finalize();
  }
}

function objectsOf(ck, { holder, label = '', keyOf = holder, keyId, certificateId, ...options }: TokenKey, id) {
  const certificate = ({ der, subject }) => ({
    CLASS: ck.CKO_CERTIFICATE,
    CERTIFICATE_TYPE: ck.CKC_X_509,
    SUBJECT: subject.der,
    VALUE: der,
  });
  const names = { ID: id, LABEL: label };
  const { shared, open, secret } = keyAttributes(ck, keyOf);
  const guarded = {
    PRIVATE: true,
    SENSITIVE: true,
    SIGN: true,
    ALWAYS_AUTHENTICATE: options.alwaysAuthenticate ?? false,
  };
  return [
    {
      ...certificate(holder.certificate),
      ...names,
      ...(certificateId && { ID: certificateId, LABEL: certificateId }),
      ...options.attributes,
    },
    ...(options.chain === false ? [] : holder.chain.map(certificate)),
    options.publicKey !== false && { CLASS: ck.CKO_PUBLIC_KEY, ...names, ...shared, ...open },
    options.privateKey !== false && {
      CLASS: ck.CKO_PRIVATE_KEY,
      ...names,
      ...guarded,
      ...shared,
      ...secret,
      ID: keyId ?? id,
    },
  ].filter(Boolean);
}

function keyAttributes(ck, { certificate, keyPem }) {
  if (certificate.key.type === 'rsa') {
    const jwk = createPrivateKey(keyPem).export({ format: 'jwk' });
    const parts = (names) =>
      Object.fromEntries(Object.entries(names).map(([name, part]) => [name, Buffer.from(jwk[part], 'base64url')]));
    return {
      shared: { KEY_TYPE: ck.CKK_RSA, ...parts({ MODULUS: 'n', PUBLIC_EXPONENT: 'e' }) },
      secret: parts({
        PRIVATE_EXPONENT: 'd',
        PRIME_1: 'p',
        PRIME_2: 'q',
        EXPONENT_1: 'dp',
        EXPONENT_2: 'dq',
        COEFFICIENT: 'qi',
      }),
    };
  }
  const ec = certificate.key.type === 'ec';
  const pkcs8 = new Der(readBlocks(Buffer.from(keyPem))[0].der);
  const inner = new Der(pkcs8.child(2).content);
  return {
    shared: { KEY_TYPE: ec ? ck.CKK_EC : CKK_EC_EDWARDS, EC_PARAMS: pkcs8.child(1).child(ec ? 1 : 0).raw },
    open: { EC_POINT: octets(certificate.keyBytes) },
    secret: { VALUE: (ec ? inner.child(1) : inner).content },
  };
}
