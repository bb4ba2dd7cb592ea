import { toHex, type Bytes } from '../../common/bytes.js';
import { SealwrightError } from '../../common/errors.js';
import { message, type Message } from '../../messages/message.js';
import { readBlocks } from '../../pki/pem.js';

// A SEQUENCE of any length that starts with version 3.
const PFX_START = /^30(?:[0-7].|80|81..|82.{4}|83.{6}|84.{8})020103/;
const JAVA_KEYSTORE = /^(?:feedfeed|cececece)/;

const startOf = (bytes: Uint8Array): string => toHex(bytes.subarray(0, 12));

export const looksLikePfx = (bytes: Uint8Array): boolean => PFX_START.test(startOf(bytes));

/** The file's binary form: some CAs mail it as base64. */
export function findPfx(file: string, bytes: Bytes): Bytes {
  if (looksLikePfx(bytes)) return bytes;
  const blocks = readBlocks(bytes);
  const encoded = blocks.find(({ der }) => looksLikePfx(der));
  if (encoded) return encoded.der;
  throw new SealwrightError('ERR_NOT_A_KEYSTORE', whatItIsInstead(file, bytes, blocks.length > 0));
}

function whatItIsInstead(file: string, bytes: Bytes, hasBlocks: boolean): Message {
  if (bytes.length === 0) return message('keys.not-pkcs12.empty', { file });
  if (hasBlocks) return message('keys.not-pkcs12.certificate-or-key', { file });
  if (JAVA_KEYSTORE.test(startOf(bytes))) return message('keys.not-pkcs12.java-keystore', { file });
  return message('keys.not-pkcs12.unknown', { file });
}
