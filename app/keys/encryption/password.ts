import { concatBytes, toHex, utf8, type Bytes } from '../../common/bytes.js';
import { enforceLimit } from '../../common/limits.js';
import { message } from '../../messages/message.js';
import { malformedPart } from '../keystore-errors.js';

/** One way in which a program may have turned the password into bytes. */
export interface Spelling {
  /** For PKCS#5 schemes. */
  readonly bytes: Bytes;
  /** For PKCS#12's own schemes: UTF-16BE with a terminator (RFC 7292 §B.1). */
  readonly bmp: Bytes;
  /** Counts key derivation rounds before they are run. The limit is on the whole file, not on each of its parts. */
  spend(rounds: number): void;
}

const toBmp = (text: string): Bytes => concatBytes([Buffer.from(text, 'utf16le').swap16(), new Uint8Array(2)]);

function spelling(bytes: Bytes, bmp: Bytes): Spelling {
  let spent = 0;
  return {
    bytes,
    bmp,
    spend(rounds) {
      if (!(rounds >= 1)) throw malformedPart(message('keys.fault.iteration-count'));
      spent += rounds;
      enforceLimit('keystoreIterations', spent);
    },
  };
}

/** The standard spelling first. An ASCII password has just that one. */
export function spellingsOf(password: string): Spelling[] {
  // Some programs give no password no bytes at all, others the terminator.
  if (password === '') return [spelling(utf8(''), toBmp('')), spelling(utf8(''), utf8(''))];
  const forms = [password, password.normalize('NFC'), password.normalize('NFD')];
  const all = [
    ...forms.map((text) => spelling(utf8(text), toBmp(text))),
    // OpenSSL before 1.1.0 widened each UTF-8 byte; Bouncy Castle keeps the low byte of each character.
    spelling(utf8(password), toBmp(Buffer.from(password).toString('latin1'))),
    spelling(Buffer.from(password, 'latin1'), toBmp(password)),
  ];
  return [...new Map(all.map((each) => [`${toHex(each.bytes)} ${toHex(each.bmp)}`, each])).values()];
}
