/**
 * An Estonian identity card of 2018, as far as OpenSC's driver goes. It keeps its own tries and its own log, so a test
 * sees what reached the card, whatever the software above it says. card-stack.ts puts it into a reader.
 */
import { createPrivateKey } from 'node:crypto';
import { p384 } from '@noble/curves/nist.js';
import type { Holder } from './pki.js';

const hex = (text) => Buffer.from(text, 'hex');

const ANSWER_TO_RESET = hex('3bdb960080b1fe451f830012233f536549440f9000f1');
const APPLICATION = 'a000000077010800';
const PIN_BYTES = 12;
const MAX_TRIES = 3;
/** By the low bits of the reference; the high bit says only that PIN2 is local to its folder. */
const PIN_NAMES = { 1: 'PIN1', 2: 'PUK', 5: 'PIN2' };

// ISO 7816-4's status words.
const OK = hex('9000');
const NOT_VERIFIED = hex('6982');
const BLOCKED = hex('6983');
const NOT_FOUND = hex('6a82');
const PAST_THE_END = hex('6b00');
const UNKNOWN_INSTRUCTION = hex('6d00');
const triesLeft = (count) => Buffer.of(0x63, 0xc0 | count);
const answer = (data) => Buffer.concat([data, OK]);

export function createEstonianCard(
  ca: Holder,
  { name = 'SIGNER,EXAMPLE', code = '49001010000', serial = 'AS0000001' } = {},
) {
  const subject = { C: 'EE', CN: name, serialNumber: `PNOEE-${code}` };
  const issue = (usage) => ca.issue({ subject, key: 'P-384', ...usage });
  return new EstonianCard(
    serial,
    issue({ keyUsage: ['digitalSignature', 'keyAgreement'], extendedKeyUsage: ['clientAuth', 'emailProtection'] }),
    issue({ keyUsage: ['nonRepudiation'] }),
  );
}

export class EstonianCard {
  answerToReset = ANSWER_TO_RESET;
  readonly pins = { PIN1: '1234', PIN2: '12345', PUK: '12345678' };
  readonly tries = { PIN1: MAX_TRIES, PIN2: MAX_TRIES, PUK: MAX_TRIES };
  /** Each PIN that the card judged, and each use of a key. */
  readonly log: string[] = [];
  /** Counts down with each signature. The card is pulled out during the one that brings it to zero. */
  pullAtSignature = Infinity;
  readonly authentication: Holder;
  readonly signing: Holder;
  readonly #files: Record<string, Buffer>;
  readonly #verified = new Set<string>();
  #selected = Buffer.alloc(0);

  constructor(serial: string, authentication: Holder, signing: Holder) {
    this.authentication = authentication;
    this.signing = signing;
    this.#files = {
      d003: Buffer.concat([Buffer.of(4, serial.length), Buffer.from(serial)]),
      '3401': Buffer.from(authentication.certificate.der),
      '341f': Buffer.from(signing.certificate.der),
    };
  }

  reset() {
    this.#verified.clear();
  }

  /** The response to a command, or undefined when the card is pulled out before it answers. */
  respond(command: Buffer): Buffer | undefined {
    const [, instruction, p1, p2, length] = command;
    const data = command.subarray(5, 5 + length);
    switch (instruction) {
      case 0xa4:
        return this.#select(p1, data.toString('hex'));
      case 0xb0:
        return this.#read(command.readUInt16BE(2), length || 256);
      case 0xcb:
        return this.#pinInformation(PIN_NAMES[data[6]]);
      case 0x22: // Chooses a key, which the instruction that follows implies anyway.
        return OK;
      case 0x20:
        return this.#verify(PIN_NAMES[p2 & 0x0f], p1, data);
      case 0x24:
        return this.#change(PIN_NAMES[p2 & 0x0f], data);
      case 0x2c:
        return this.#unblock(PIN_NAMES[p2 & 0x0f], data);
      case 0x88:
        return this.#useKey('AUTHENTICATE', 'PIN1', this.authentication, data);
      case 0x2a:
        return --this.pullAtSignature === 0 ? undefined : this.#useKey('SIGN', 'PIN2', this.signing, data);
      default:
        return UNKNOWN_INSTRUCTION;
    }
  }

  #select(kind, name) {
    const [ELEMENTARY_FILE, BY_NAME, BY_PATH] = [2, 4, 9];
    if (kind === BY_NAME) {
      this.reset();
      return name.startsWith(APPLICATION) ? OK : NOT_FOUND;
    }
    if (kind !== ELEMENTARY_FILE && kind !== BY_PATH) return OK;
    const file = this.#files[name.slice(-4)];
    if (!file) return NOT_FOUND;
    this.#selected = file;
    // Later versions of the driver select by path, and read the file's size from the answer.
    return kind === BY_PATH ? answer(Buffer.of(0x62, 4, 0x80, 2, file.length >> 8, file.length & 0xff)) : OK;
  }

  #read(offset, length) {
    return offset < this.#selected.length ? answer(this.#selected.subarray(offset, offset + length)) : PAST_THE_END;
  }

  #pinInformation(pin) {
    // The driver reads nothing of this record but the byte with the tries.
    const record = Buffer.alloc(32);
    record[13] = this.tries[pin];
    return answer(record);
  }

  #verify(pin, mode, data) {
    const LOG_OUT = 0xff;
    if (mode === LOG_OUT) {
      this.#verified.delete(pin);
      return OK;
    }
    if (data.length === 0) return this.#verified.has(pin) ? OK : triesLeft(this.tries[pin]);
    return this.#judge('VERIFY', pin, data);
  }

  #change(pin, data) {
    const status = this.#judge('CHANGE', pin, data.subarray(0, PIN_BYTES));
    if (status === OK) this.pins[pin] = unpadded(data.subarray(PIN_BYTES));
    return status;
  }

  #unblock(pin, data) {
    if (!this.#verified.delete('PUK')) return NOT_VERIFIED;
    this.pins[pin] = unpadded(data.subarray(-PIN_BYTES));
    this.tries[pin] = MAX_TRIES;
    this.log.push(`UNBLOCK ${pin}`);
    return OK;
  }

  #judge(action, pin, data) {
    if (this.tries[pin] === 0) {
      this.log.push(`${action} ${pin} blocked`);
      return BLOCKED;
    }
    const right = unpadded(data) === this.pins[pin];
    this.log.push(`${action} ${pin} ${right ? 'right' : 'wrong'}`);
    this.tries[pin] = right ? MAX_TRIES : this.tries[pin] - 1;
    if (right) this.#verified.add(pin);
    else this.#verified.delete(pin);
    return right ? OK : triesLeft(this.tries[pin]);
  }

  #useKey(action, pin, holder, digest) {
    if (!this.#verified.has(pin)) return NOT_VERIFIED;
    // A qualified signature uses its PIN up.
    if (pin === 'PIN2') this.#verified.delete(pin);
    this.log.push(action);
    const secret = Buffer.from(createPrivateKey(holder.keyPem).export({ format: 'jwk' }).d, 'base64url');
    return answer(p384.sign(digest, secret, { prehash: false }));
  }
}

const unpadded = (block) => block.toString('latin1').replace(/\xff+$/, '');
