import { randomUUID } from 'node:crypto';
import { toErrorData } from '../../app/common/errors.js';
import { limitError, LIMITS } from '../../app/common/limits.js';
import { createCrypto, type KeySource } from '../../app/webcrypto/crypto.js';
import { createDigest, HASH_NAMES, updateInSteps, type Digest } from '../../app/webcrypto/digest.js';
import { isKey } from '../../app/webcrypto/key.js';
import { matchName } from '../../app/webcrypto/params.js';
import type { KeyStore } from '../../app/webcrypto/store/key-store.js';
import { REQUEST, type Failure, type Handle, type KeyHandle, type Reply, type Request } from './messages.js';

/** What one page holds, under names that mean nothing to any other. */
class Handles<T> {
  readonly #held = new Map<string, T>();

  add(value: T): Handle {
    if (this.#held.size >= LIMITS.webcryptoHandles.max) {
      throw new DOMException(limitError('webcryptoHandles').message, 'QuotaExceededError');
    }
    const handle = randomUUID();
    this.#held.set(handle, value);
    return { handle };
  }

  get({ handle }: Handle): T {
    const value = this.#held.get(handle);
    if (value === undefined)
      throw new DOMException(
        'This handle is void: it was used up, or the page or login has ended.',
        'InvalidAccessError',
      );
    return value;
  }

  release({ handle }: Handle): void {
    this.#held.delete(handle);
  }
}

export interface HostKeys {
  readonly identities: KeySource;
  readonly store: KeyStore;
}

const isHandle = (value: unknown): value is Handle => typeof value === 'object' && !!value && 'handle' in value;

function toFailure(error: unknown): Failure {
  if (error instanceof DOMException || error instanceof TypeError) return { name: error.name, message: error.message };
  const { code, message, messages } = toErrorData(error);
  return { name: 'SealwrightError', code, message, messages };
}

/** Answers one page's WebCrypto messages. Its keys last only as long as the returned function is kept. */
export function createHost({ identities, store }: HostKeys): (message: unknown) => Promise<Reply> {
  const keys = new Handles<CryptoKey>();
  const digests = new Handles<Digest>();

  /** A key is an argument of its own, or the `public` member of a key agreement. */
  function withKeys(argument: unknown): unknown {
    if (isHandle(argument)) return keys.get(argument);
    const peer = (argument as { public?: unknown } | null | undefined)?.public;
    return isHandle(peer) ? { ...(argument as object), public: keys.get(peer) } : argument;
  }

  function run({ method, args, enable }: Request): unknown {
    switch (method) {
      case 'getKeyByName':
        return createCrypto({ keys: [store, identities] }).getKeyByName(...args);
      case 'storeKey':
        return store.storeKey(args[0], keys.get(args[1]), { overwrite: args[2] });
      case 'removeKey':
        return store.removeKey(...args);
      case 'keyNames':
        return store.keyNames();
      case 'startDigest':
        return digests.add(createDigest(matchName(args[0], HASH_NAMES)));
      case 'updateDigest':
        return updateInSteps(digests.get(args[0]), args[1]);
      case 'finishDigest': {
        const digest = digests.get(...args);
        digests.release(...args);
        return new Uint8Array(digest.digest());
      }
      case 'release':
        return [keys, digests].forEach((held) => held.release(...args));
      default:
        return (createCrypto({ enable }).subtle[method] as (...values: unknown[]) => unknown)(...args.map(withKeys));
    }
  }

  function toHandle(key: CryptoKey): KeyHandle {
    const { type, extractable, algorithm, usages } = key;
    return { ...keys.add(key), type, extractable, algorithm, usages };
  }

  function toReply(value: unknown): Reply {
    if (isKey(value)) return { key: toHandle(value) };
    const { publicKey, privateKey } = (value ?? {}) as Partial<CryptoKeyPair>;
    return publicKey && privateKey ? { publicKey: toHandle(publicKey), privateKey: toHandle(privateKey) } : { value };
  }

  return async (message) => {
    try {
      const { data: request, error } = REQUEST.safeParse(message);
      if (request) return toReply(await run(request));
      const [part, index] = error.issues[0]?.path ?? [];
      const what = part === 'args' && typeof index === 'number' ? `Argument ${index + 1}` : 'The request';
      throw new TypeError(`${what} is of the wrong type or too large.`);
    } catch (error) {
      return { error: toFailure(error) };
    }
  };
}
