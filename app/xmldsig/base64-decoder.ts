import { asBuffer } from '../common/bytes.js';
import { SealwrightError } from '../common/errors.js';
import type { Sink } from '../xml/sink.js';

const SLICE = 256 * 1024;

/** Decodes a stream. Stricter than Buffer, which would pass over anything added after the padding. */
export function base64Decoder(sink: Sink): { readonly write: Sink; end(): void } {
  let pending = '';
  let padded = false;
  const decode = (text: string): void => {
    if (text === '') return;
    const bytes = Buffer.from(text, 'base64');
    const body = text.slice(0, -4);
    const exact = !body.endsWith('=') && bytes.toString('base64').slice(0, body.length) === body;
    if (padded || !exact || !/^[A-Za-z0-9+/]{2,4}={0,2}$/.test(text.slice(-4))) {
      throw new SealwrightError('ERR_NOT_BASE64', 'The signed data should be base64, and is not.');
    }
    padded = text.endsWith('=');
    sink(bytes);
  };
  return {
    write(chunk) {
      for (let at = 0; at < chunk.length; at += SLICE) {
        const text =
          pending +
          asBuffer(chunk)
            .toString('latin1', at, at + SLICE)
            .replace(/[ \t\r\n]+/g, '');
        const whole = text.length - (text.length % 4);
        decode(text.slice(0, whole));
        pending = text.slice(whole);
      }
    },
    end: () => decode(pending && pending.padEnd(4, '=')),
  };
}
