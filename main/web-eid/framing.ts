// Native messaging: JSON behind a 32-bit length in the machine's order, which is little-endian wherever Electron runs.
import { SealwrightError } from '../../app/common/errors.js';
import { enforceLimit } from '../../app/common/limits.js';
import { message, type Message } from '../../app/messages/message.js';

const PREFIX_BYTES = 4;

export function frame(content: unknown): Buffer {
  const json = Buffer.from(JSON.stringify(content));
  const prefix = Buffer.alloc(PREFIX_BYTES);
  prefix.writeUInt32LE(json.length);
  return Buffer.concat([prefix, json]);
}

/**
 * On Windows, Electron prints CR LF before any of our code runs. Two zero bytes make them a length,
 * and the message is padded with spaces to fill it.
 */
export function frameAfterLineBreak(content: unknown): Buffer {
  const body = Buffer.alloc(Buffer.from('\r\n').readUInt16LE(), ' ');
  body.write(JSON.stringify(content));
  return Buffer.concat([Buffer.alloc(2), body]);
}

/** The first message, or undefined when the input ends before one begins. The input stays open. */
export async function readMessage(input: AsyncIterator<Uint8Array>): Promise<unknown> {
  let received = Buffer.alloc(0);
  const fill = async (length: number): Promise<boolean> => {
    while (received.length < length) {
      const { done, value } = await input.next();
      if (done) return false;
      received = Buffer.concat([received, value]);
    }
    return true;
  };
  if (!(await fill(1))) return undefined;
  if (!(await fill(PREFIX_BYTES))) throw malformed(message('desktop.web-eid.malformed.cut-off'));
  const length = received.readUInt32LE();
  enforceLimit('nativeMessageBytes', length);
  if (!(await fill(PREFIX_BYTES + length))) throw malformed(message('desktop.web-eid.malformed.cut-off'));
  try {
    return JSON.parse(
      new TextDecoder('utf-8', { fatal: true }).decode(received.subarray(PREFIX_BYTES).subarray(0, length)),
    );
  } catch {
    throw malformed(message('desktop.web-eid.malformed.not-json'));
  }
}

export function malformed(reason: Message): SealwrightError {
  return new SealwrightError('ERR_MESSAGE_MALFORMED', reason);
}
