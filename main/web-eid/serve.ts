import { hasCode, toErrorData } from '../../app/common/errors.js';
import { message } from '../../app/messages/message.js';
import { inEnglish } from '../../app/messages/words.js';
import { runCommand, type Cardholder } from './commands.js';
import { readMessage } from './framing.js';
import { parseRequest, type HostRequest } from './requests.js';

/**
 * Reads one request and gives its reply; undefined when the browser left without asking.
 * `cardholder` gets a signal for when the browser leaves later.
 */
export async function answerRequest(
  input: AsyncIterator<Uint8Array>,
  cardholder: (gone: AbortSignal) => Cardholder,
): Promise<object | undefined> {
  let request: HostRequest;
  try {
    const received = await readMessage(input);
    if (received === undefined) return undefined;
    request = parseRequest(received);
  } catch (error) {
    const { code, message: english } = toErrorData(error);
    return failure('ERR_WEBEID_NATIVE_FATAL', `${code}: ${english}`);
  }
  try {
    return await runCommand(request, cardholder(whenEnded(input)));
  } catch (error) {
    if (hasCode(error, 'ERR_CANCELLED'))
      return failure('ERR_WEBEID_USER_CANCELLED', inEnglish(message('desktop.web-eid.cancelled')));
    // The site reads this, and our messages name cards, people and paths.
    const english = inEnglish(message('desktop.web-eid.card-unusable'));
    return failure('ERR_WEBEID_NATIVE_FATAL', `${toErrorData(error).code}: ${english}`);
  }
}

/** For the site's programmers, so in English whatever the user's language. */
const failure = (code: string, english: string): object => ({ error: { code, message: english } });

function whenEnded(input: AsyncIterator<Uint8Array>): AbortSignal {
  const controller = new AbortController();
  const drain = async (): Promise<void> => {
    while (!(await input.next()).done);
  };
  const abort = (): void => controller.abort();
  drain().then(abort, abort);
  return controller.signal;
}
