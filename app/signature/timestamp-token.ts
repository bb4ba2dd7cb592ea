import { hasCode, reasonOf } from '../common/errors.js';
import type { Message } from '../messages/message.js';
import { readTimestampToken, type TimestampToken } from '../pki/timestamp/token.js';

/** A damaged token is a finding about that token, not a reason to refuse the file. */
export async function tryReadToken(
  bytes: Uint8Array,
): Promise<{ token: TimestampToken | undefined; unreadable?: Message }> {
  try {
    return { token: await readTimestampToken(bytes) };
  } catch (error) {
    if (hasCode(error, 'ERR_LIMIT')) throw error;
    return { token: undefined, unreadable: reasonOf(error) };
  }
}
