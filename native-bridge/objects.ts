import { endianness } from 'node:os';
import type { Template } from 'pkcs11js';
import { findObjects, optional, toHandle, type Cryptoki } from './cryptoki.js';
import { returnCode, type CertificateObject, type Handle, type KeyClass, type KeyObject } from './protocol.js';
import { openSession } from './slots.js';

const ABSENT_ATTRIBUTE = ['CKR_ATTRIBUTE_TYPE_INVALID', 'CKR_ATTRIBUTE_SENSITIVE'];
/** CKA_CERTIFICATE_CATEGORY: an authority, and another entity. */
const FOREIGN_CATEGORIES = [2, 3];

export function readCertificates(cryptoki: Cryptoki, slot: Handle): CertificateObject[] {
  const { api, ck } = cryptoki;
  const session = openSession(cryptoki, slot, false);
  try {
    const ofClass = (value: number): Buffer[] => findObjects(cryptoki, session, [{ type: ck.CKA_CLASS, value }]);
    const read = (object: Buffer, type: number): Buffer | undefined => attribute(cryptoki, session, object, type);
    const keys = [ck.CKO_PUBLIC_KEY, ck.CKO_PRIVATE_KEY].flatMap((keyClass) => optional(() => ofClass(keyClass)) ?? []);
    const keyIds = new Set(keys.map((key) => read(key, ck.CKA_ID)?.toString('hex')));
    return ofClass(ck.CKO_CERTIFICATE).flatMap((object) => {
      const der = read(object, ck.CKA_VALUE);
      const names = readNames(cryptoki, session, object);
      const keyVisible = names.id !== '' && keyIds.has(names.id);
      const hidden = Boolean(optional(() => read(object, ck.CKA_PRIVATE))?.[0]);
      const category = toNumber(optional(() => read(object, ck.CKA_CERTIFICATE_CATEGORY)));
      return der ? [{ ...names, der, keyVisible, hidden, foreign: FOREIGN_CATEGORIES.includes(category ?? 0) }] : [];
    });
  } finally {
    optional(() => api.C_CloseSession(session));
  }
}

export function findKeys(
  cryptoki: Cryptoki,
  session: Buffer,
  { keyClass, id, label }: { keyClass: KeyClass; id?: string; label?: string },
): KeyObject[] {
  const { ck } = cryptoki;
  const classes = { private: ck.CKO_PRIVATE_KEY, public: ck.CKO_PUBLIC_KEY, secret: ck.CKO_SECRET_KEY };
  const template: Template = [{ type: ck.CKA_CLASS, value: classes[keyClass] }];
  if (id !== undefined) template.push({ type: ck.CKA_ID, value: Buffer.from(id, 'hex') });
  if (label !== undefined) template.push({ type: ck.CKA_LABEL, value: label });
  return findObjects(cryptoki, session, template).map((object) => describeKey(cryptoki, session, object));
}

export function describeKey(cryptoki: Cryptoki, session: Buffer, object: Buffer): KeyObject {
  const { ck } = cryptoki;
  const read = (type: number): Buffer | undefined => attribute(cryptoki, session, object, type);
  const common = {
    handle: toHandle(object),
    ...readNames(cryptoki, session, object),
    alwaysAuthenticate: Boolean(read(ck.CKA_ALWAYS_AUTHENTICATE)?.[0]),
  };
  const curve = (): Partial<KeyObject> => ({ ecParams: read(ck.CKA_EC_PARAMS), ecPoint: read(ck.CKA_EC_POINT) });
  switch (toNumber(read(ck.CKA_KEY_TYPE))) {
    case ck.CKK_RSA:
      return { ...common, type: 'rsa', modulus: read(ck.CKA_MODULUS), exponent: read(ck.CKA_PUBLIC_EXPONENT) };
    case ck.CKK_EC:
      return { ...common, ...curve(), type: 'ec' };
    case ck.CKK_EC_EDWARDS:
      return { ...common, ...curve(), type: 'edwards' };
    default:
      return { ...common, type: 'other', secretBytes: toNumber(read(ck.CKA_VALUE_LEN)) };
  }
}

function readNames(cryptoki: Cryptoki, session: Buffer, object: Buffer): { id: string; label: string } {
  const read = (type: number): Buffer | undefined => attribute(cryptoki, session, object, type);
  return {
    id: read(cryptoki.ck.CKA_ID)?.toString('hex') ?? '',
    label: read(cryptoki.ck.CKA_LABEL)?.toString().replace(/\0+$/, '').trim() ?? '',
  };
}

/** One attribute a call, because one that the object lacks fails the whole call. */
function attribute({ api }: Cryptoki, session: Buffer, object: Buffer, type: number): Buffer | undefined {
  try {
    return api.C_GetAttributeValue(session, object, [{ type }])[0]?.value;
  } catch (error) {
    if (ABSENT_ATTRIBUTE.includes(returnCode(error) ?? '')) return undefined;
    throw error;
  }
}

/** A CK_ULONG: four or eight bytes in the machine's order. */
function toNumber(value: Buffer | undefined): number | undefined {
  if (!value || value.length < 4) return undefined;
  return endianness() === 'LE' ? value.readUInt32LE(0) : value.readUInt32BE(value.length - 4);
}
