import { hasCode, toErrorData } from '../../app/common/errors.js';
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
    const message = await readMessage(input);
    if (message === undefined) return undefined;
    request = parseRequest(message);
  } catch (error) {
    const { code, message } = toErrorData(error);
    return failure('ERR_WEBEID_NATIVE_FATAL', `${code}: ${message}`);
  }
  try {
    return await runCommand(request, cardholder(whenEnded(input)));
  } catch (error) {
    if (hasCode(error, 'ERR_CANCELLED')) return failure('ERR_WEBEID_USER_CANCELLED', 'The user cancelled.');
    // The site reads this, and our messages name cards, people and paths.
    return failure('ERR_WEBEID_NATIVE_FATAL', `${toErrorData(error).code}: The card could not be used.`);
  }
}

const failure = (code: string, message: string): object => ({ error: { code, message } });

function whenEnded(input: AsyncIterator<Uint8Array>): AbortSignal {
  const controller = new AbortController();
  const drain = async (): Promise<void> => {
    while (!(await input.next()).done);
  };
  const abort = (): void => controller.abort();
  drain().then(abort, abort);
  return controller.signal;
}
