/** The standard security handler, revisions 2 to 6 (ISO 32000-2, 7.6): which cipher and key apply to what. */
import { utf8 } from '../common/bytes.js';
import { SealwrightError } from '../common/errors.js';
import { message } from '../messages/message.js';
import { malformed } from './ambiguity.js';
import { CIPHERS, type Method } from './ciphers.js';
import { filtersOf } from './filters.js';
import { COST, type Budget } from './input.js';
import {
  asList,
  isArray,
  isDictionary,
  nameOf,
  PdfReference,
  PdfStream,
  PdfString,
  type PdfDictionary,
  type PdfValue,
  type Resolve,
} from './objects.js';
import { fileKeyFor, hashOf, type KeySettings } from './passwords.js';

export interface PdfEncryption {
  /** Of the security handler. */
  readonly revision: number;
  /** Opened with the owner's password, to which the permissions do not apply. */
  readonly isOwner: boolean;
  readonly permissions: { readonly modify: boolean; readonly annotate: boolean; readonly fillForms: boolean };
  /** For an object that is to be written. A signature's /Contents must stay as it is. */
  encrypt(kind: 'string' | 'stream', data: Uint8Array, owner: PdfReference): Uint8Array;
  decryptStrings(value: PdfValue, owner: PdfReference): PdfValue;
  decryptStream(stream: PdfStream, stored: Iterable<Uint8Array>, resolve: Resolve): Iterable<Uint8Array>;
}

interface LockedPdf {
  readonly name: string;
  readonly trailer: PdfDictionary;
  /** Leaves strings as they are stored. */
  readonly resolve: Resolve;
  readonly budget: Budget;
  readonly password: string | undefined;
}

/** An entry of the encryption dictionary, or of a dictionary within it. */
type Setting = (...path: string[]) => PdfValue;

const PERMISSION_BITS = { modify: 1 << 3, annotate: 1 << 5, fillForms: 1 << 8 };
const METHODS_OF_VERSION: Record<number, readonly Method[]> = { 4: ['None', 'V2', 'AESV2'], 5: ['None', 'AESV3'] };
const REVISIONS_OF_VERSION: Record<number, readonly number[]> = { 1: [2, 3], 2: [2, 3], 4: [4], 5: [5, 6] };

const unusable = (key: string): Error => malformed(message('pdf.reason.encryption', { key }));
const unsupported = (name: string, setting: string): Error =>
  new SealwrightError('ERR_UNSUPPORTED_ENCRYPTION', message('pdf.unsupported-cipher', { name, setting }));

function numberIn(setting: Setting, key: string): number {
  const value = setting(key);
  if (typeof value !== 'number' || !Number.isInteger(value)) throw unusable(key);
  return value;
}

function keyBytesOf(setting: Setting, version: number): number {
  if (version === 1) return 5;
  if (version >= 4) return version === 4 ? 16 : 32;
  const bits = setting('Length') ?? 40;
  if (typeof bits !== 'number' || bits % 8 !== 0 || bits < 40 || bits > 128) throw unusable('Length');
  return bits / 8;
}

function keySettingsOf({ name, trailer, resolve }: LockedPdf, setting: Setting): KeySettings {
  const [V, R] = [numberIn(setting, 'V'), numberIn(setting, 'R')];
  if (!REVISIONS_OF_VERSION[V]?.includes(R)) throw unsupported(name, `/V ${V} /R ${R}`);
  const bytes = (key: string, leastLength: number): Uint8Array => {
    const value = setting(key);
    const found = value instanceof PdfString ? value.bytes : new Uint8Array();
    if (found.length < leastLength) throw unusable(key);
    return found;
  };
  const identifier = resolve(asList(resolve(trailer.get('ID')))[0]);
  return {
    R,
    P: numberIn(setting, 'P'),
    O: bytes('O', R >= 5 ? 48 : 32),
    U: bytes('U', R >= 5 ? 48 : 16),
    OE: bytes('OE', R >= 5 ? 32 : 0),
    UE: bytes('UE', R >= 5 ? 32 : 0),
    keyBytes: keyBytesOf(setting, V),
    encryptsMetadata: V < 4 || setting('EncryptMetadata') !== false,
    identifier: identifier instanceof PdfString ? identifier.bytes : new Uint8Array(),
  };
}

function isSignature(dictionary: PdfDictionary): boolean {
  const type = nameOf(dictionary.get('Type'));
  return type === 'Sig' || type === 'DocTimeStamp' || dictionary.has('ByteRange');
}

function mapStrings(value: PdfValue, change: (bytes: Uint8Array) => Uint8Array): PdfValue {
  if (value instanceof PdfString) return new PdfString(change(value.bytes), value.isHex, value.span);
  if (isArray(value)) return value.map((item) => mapStrings(item, change));
  const dictionary = value instanceof PdfStream ? value.dictionary : value;
  if (!isDictionary(dictionary)) return value;
  const changed = new Map<string, PdfValue>();
  for (const [key, item] of dictionary) {
    changed.set(key, key === 'Contents' && isSignature(dictionary) ? item : mapStrings(item, change));
  }
  return value instanceof PdfStream ? new PdfStream(changed, value.span, value.owner) : changed;
}

/** Algorithm 1: before AES-256, each object has a key of its own. */
function objectKey(fileKey: Uint8Array, method: Method, { number, generation }: PdfReference): Uint8Array {
  if (method === 'AESV3') return fileKey;
  const object = Uint8Array.of(number, number >> 8, number >> 16, generation, generation >> 8);
  const hash = hashOf('md5', fileKey, object, utf8(method === 'AESV2' ? 'sAlT' : ''));
  return hash.subarray(0, fileKey.length + 5);
}

function permissionsOf({ P, R }: KeySettings): PdfEncryption['permissions'] {
  const annotate = (P & PERMISSION_BITS.annotate) !== 0;
  const fillForms = annotate || (R >= 3 && (P & PERMISSION_BITS.fillForms) !== 0);
  return { modify: (P & PERMISSION_BITS.modify) !== 0, annotate, fillForms };
}

/** A file that opens without a password does so whichever is given, since one password may serve a whole batch. */
export function unlock(pdf: LockedPdf): PdfEncryption {
  const { name, trailer, budget, password } = pdf;
  const dictionary = trailer.get('Encrypt');
  const setting: Setting = (...path) =>
    path.reduce((value, key) => (isDictionary(value) ? pdf.resolve(value.get(key)) : null), pdf.resolve(dictionary));

  const handler = nameOf(setting('Filter'));
  if (handler === undefined) throw unusable('Filter');
  if (handler !== 'Standard') {
    throw new SealwrightError('ERR_UNSUPPORTED_ENCRYPTION', message('pdf.unsupported-handler', { name, handler }));
  }
  const settings = keySettingsOf(pdf, setting);
  const version = numberIn(setting, 'V');

  function methodOf(cryptFilter: PdfValue): Method {
    if (version < 4) return 'V2';
    const filter = nameOf(cryptFilter) ?? 'Identity';
    if (filter === 'Identity') return 'None';
    if (!isDictionary(setting('CF', filter))) throw unusable('CF');
    const stated = nameOf(setting('CF', filter, 'CFM')) ?? 'None';
    const method = METHODS_OF_VERSION[version]!.find((known) => known === stated);
    if (!method) throw unsupported(name, `/CFM /${stated}`);
    return method;
  }
  const methods = {
    string: methodOf(setting('StrF')),
    stream: methodOf(setting('StmF')),
    attachment: methodOf(setting('EFF') ?? setting('StmF')),
  };

  function streamMethod(stream: PdfStream, resolve: Resolve): Method {
    const type = nameOf(stream.dictionary.get('Type'));
    if (type === 'XRef') return 'None';
    const own = filtersOf(stream.dictionary, resolve).find((filter) => filter.name === 'Crypt');
    if (own && version >= 4) return methodOf(resolve(own.parameters?.get('Name')));
    if (type === 'Metadata' && !settings.encryptsMetadata) return 'None';
    return type === 'EmbeddedFile' ? methods.attachment : methods.stream;
  }

  const opened = (password ? fileKeyFor(settings, password) : undefined) ?? fileKeyFor(settings, '');
  if (!opened && password) throw new SealwrightError('ERR_WRONG_PASSWORD', message('pdf.password.wrong', { name }));
  if (!opened) throw new SealwrightError('ERR_PASSWORD_REQUIRED', message('pdf.password.required', { name }));

  const decrypt = (method: Method, pieces: Iterable<Uint8Array>, owner: PdfReference): Iterable<Uint8Array> => {
    budget.charge(COST.decryption);
    return CIPHERS[method].decrypt(objectKey(opened.key, method, owner), pieces);
  };
  return {
    revision: settings.R,
    isOwner: opened.isOwner,
    permissions: permissionsOf(settings),
    encrypt: (kind, data, owner) => CIPHERS[methods[kind]].encrypt(objectKey(opened.key, methods[kind], owner), data),
    decryptStrings(value, owner) {
      const isSettings = dictionary instanceof PdfReference && dictionary.number === owner.number;
      const isXref = value instanceof PdfStream && nameOf(value.dictionary.get('Type')) === 'XRef';
      if (isSettings || isXref) return value;
      return mapStrings(value, (bytes) => Buffer.concat([...decrypt(methods.string, [bytes], owner)]));
    },
    decryptStream(stream, stored, resolve) {
      const method = streamMethod(stream, resolve);
      // RC4 runs in JavaScript, and so is as slow as parsing.
      if (method === 'V2') budget.charge(stream.span.end - stream.span.start);
      return decrypt(method, stored, stream.owner);
    },
  };
}
