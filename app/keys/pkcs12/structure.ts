// The layers of a PKCS#12 file (RFC 7292 §4), down to its bags.
import { AuthenticatedSafe, EncryptedData, PFX, type ContentInfo } from 'pkijs';
import { asBuffer, toHex, type Bytes } from '../../common/bytes.js';
import { Der, TAG } from '../../common/der.js';
import { message } from '../../messages/message.js';
import { CMS } from '../../pki/oids.js';
import { readOctets } from '../../webcrypto/formats/der.js';
import { cursorOn, parseBer, readEncryptedKey, type Encrypted } from '../encryption/ber.js';
import { malformedPart, unsupportedProtection } from '../keystore-errors.js';

const KEY_BAG = '1.2.840.113549.1.12.10.1.1';
const SHROUDED_KEY_BAG = '1.2.840.113549.1.12.10.1.2';
const CERTIFICATE_BAG = '1.2.840.113549.1.12.10.1.3';
const NESTED_BAGS = '1.2.840.113549.1.12.10.1.6';
const X509_CERTIFICATE = '1.2.840.113549.1.9.22.1';
const FRIENDLY_NAME = '1.2.840.113549.1.9.20';
const LOCAL_KEY_ID = '1.2.840.113549.1.9.21';
const MAX_NESTING = 8;

/** Plain bytes, or bytes that need the password. */
export type Sealed = Bytes | Encrypted;

export interface Pfx {
  /** What the MAC covers. */
  readonly content: Bytes;
  /** The encoded MacData. */
  readonly mac: Bytes | undefined;
  readonly safes: readonly Sealed[];
}

export interface Bag {
  readonly kind: 'key' | 'certificate';
  readonly value: Sealed;
  readonly name: string | undefined;
  readonly keyId: string | undefined;
}

function readSafe({ contentType, content }: ContentInfo): Sealed {
  if (contentType === CMS.data) return readOctets(cursorOn(content));
  if (contentType === CMS.envelopedData) throw unsupportedProtection(message('keys.protection.public-key'));
  if (contentType !== CMS.encryptedData) throw malformedPart(message('keys.fault.unknown-type'));
  const info = new EncryptedData({ schema: content }).encryptedContentInfo;
  return { scheme: info.contentEncryptionAlgorithm, data: new Uint8Array(info.getEncryptedContent()) };
}

export function readPfx(bytes: Uint8Array): Pfx {
  const mac = new Der(bytes).children()[2]?.raw;
  const { authSafe } = new PFX({ schema: parseBer(bytes) });
  if (authSafe.contentType === CMS.signedData) throw unsupportedProtection(message('keys.protection.signature'));
  const content = readOctets(cursorOn(authSafe.content));
  const safes = new AuthenticatedSafe({ schema: parseBer(content) }).safeContents.map(readSafe);
  // asn1js lets a part run past the end of its parent, and so over the parts that would show the password to be right.
  if (safes.length !== new Der(content).children().length) throw malformedPart(message('keys.fault.overlap'));
  return { content, mac, safes };
}

function readBag(bag: Der, depth: number): Bag[] {
  const [type, value] = [bag.child(0).oid(), bag.child(1).child(0)];
  const attribute = (oid: string): Bytes | undefined =>
    bag
      .children()[2]
      ?.children()
      .find((each) => each.child(0).oid() === oid)
      ?.child(1)
      .children()[0]
      ?.octets();
  const [bmp, id] = [attribute(FRIENDLY_NAME), attribute(LOCAL_KEY_ID)];
  const name = bmp && Buffer.from(asBuffer(bmp)).swap16().toString('utf16le').replaceAll('\0', '').trim();
  const labels = { name, keyId: id && toHex(id) };
  if (type === KEY_BAG) return [{ kind: 'key', value: value.raw, ...labels }];
  if (type === SHROUDED_KEY_BAG) return [{ kind: 'key', value: readEncryptedKey(value.raw), ...labels }];
  if (type === CERTIFICATE_BAG && value.child(0).oid() === X509_CERTIFICATE) {
    return [{ kind: 'certificate', value: value.child(1).child(0).octets(), ...labels }];
  }
  return type === NESTED_BAGS ? readBags(value.raw, depth + 1) : [];
}

/**
 * The keys and certificates in a SafeContents. pkijs's own class is no use here: it refuses the whole for one bag
 * of another kind, and gives keys and certificates back re-encoded.
 */
export function readBags(safeContents: Bytes, depth: number = 0): Bag[] {
  if (depth > MAX_NESTING) throw malformedPart(message('keys.fault.nested-too-deeply'));
  return new Der(safeContents)
    .expect(TAG.sequence)
    .children()
    .flatMap((bag) => readBag(bag, depth));
}
