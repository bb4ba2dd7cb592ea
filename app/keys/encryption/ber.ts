import { fromBER, type AsnType } from 'asn1js';
import { PKCS8ShroudedKeyBag, type AlgorithmIdentifier } from 'pkijs';
import { asBuffer } from '../../common/bytes.js';
import type { Der } from '../../common/der.js';
import { message } from '../../messages/message.js';
import { decode, readOctets } from '../../webcrypto/formats/der.js';
import { malformedPart } from '../keystore-errors.js';

// Enough for a keystore of the largest allowed size in BER's usual chunks.
const MAX_NODES = 200_000;

export interface Encrypted {
  readonly scheme: AlgorithmIdentifier;
  readonly data: Uint8Array;
}

/** The tree that pkijs's classes take. Bytes after it, such as a download's padding, are ignored. */
export function parseBer(bytes: Uint8Array): AsnType {
  const { offset, result } = fromBER(asBuffer(bytes), { maxNodes: MAX_NODES, parseEmbedded: false });
  if (offset < 0) throw malformedPart(message('keys.fault.garbled'));
  return result;
}

/** The original bytes of a value that pkijs leaves unread. */
export const cursorOn = (value: AsnType | undefined): Der | undefined => value && decode(value.valueBeforeDecodeView);

/** EncryptedPrivateKeyInfo (RFC 5958 §3), alone or as a PKCS#12 bag. */
export function readEncryptedKey(bytes: Uint8Array): Encrypted {
  const { encryptionAlgorithm, encryptedData } = new PKCS8ShroudedKeyBag({ schema: parseBer(bytes) });
  return { scheme: encryptionAlgorithm, data: readOctets(cursorOn(encryptedData)) };
}
