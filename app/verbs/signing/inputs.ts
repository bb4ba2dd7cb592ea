import { toHex } from '../../common/bytes.js';
import { SealwrightError, throwIfCancelled } from '../../common/errors.js';
import { openSource, type Input, type Source } from '../../common/source.js';
import { message } from '../../messages/message.js';
import { createDigest, digest } from '../../webcrypto/digest.js';
import type { SignOptions } from '../options.js';

type Guards = Pick<SignOptions, 'expectedDigests' | 'signal'>;

// A ZIP file with a path is read from the disk piece by piece, past the check. Up to this size it is read whole.
const READ_WHOLE_BYTES = 64 * 1024 * 1024;

/** With `expectedDigests`, every reading of a source to its end proves that those bytes were the expected ones. */
export async function openInputs(input: Input | readonly Input[], guards: Guards): Promise<[Source, ...Source[]]> {
  const inputs = [input].flat();
  const { expectedDigests } = guards;
  if (inputs.length === 0) throw new SealwrightError('ERR_USAGE', message('signing.input.none'));
  if (expectedDigests && expectedDigests.length !== inputs.length) {
    throw new SealwrightError('ERR_USAGE', message('signing.input.digest-count'));
  }
  const sources: Source[] = [];
  for (const [index, each] of inputs.entries()) {
    sources.push(guarded(await openSource(each), expectedDigests?.[index], guards.signal));
  }
  if (sources.every(({ size }) => size === 0)) {
    throw new SealwrightError('ERR_EMPTY_FILE', message('signing.input.empty', { name: sources[0]!.name }));
  }
  return sources as [Source, ...Source[]];
}

/** Reads a source through, for its check alone. */
export async function confirmUnchanged(source: Source): Promise<void> {
  for await (const _ of source.chunks());
}

function guarded(source: Source, expected: string | undefined, signal: AbortSignal | undefined): Source {
  if (expected === undefined && !signal) return source;
  const compare = (actual: Uint8Array): void => {
    if (toHex(actual) === expected?.toLowerCase()) return;
    throw new SealwrightError('ERR_FILE_CHANGED', message('signing.input.changed', { name: source.name }));
  };
  return {
    name: source.name,
    size: source.size,
    path: expected === undefined || source.size > READ_WHOLE_BYTES ? source.path : undefined,
    async *chunks() {
      const running = expected === undefined ? undefined : createDigest('SHA-256');
      for await (const chunk of source.chunks()) {
        throwIfCancelled(signal);
        running?.update(chunk);
        yield chunk;
      }
      if (running) compare(running.digest());
    },
    async read(limit) {
      const bytes = await source.read(limit);
      if (expected !== undefined) compare(digest('SHA-256', bytes));
      return bytes;
    },
  };
}
