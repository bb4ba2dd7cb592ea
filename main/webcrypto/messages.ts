// What renderer/webcrypto may send. Only the shapes are checked here: the provider judges the values, so that a
// mistake gives the same error on both sides.
import * as z from 'zod';
import type { ErrorCode, ErrorData } from '../../app/common/errors.js';
import { LIMITS } from '../../app/common/limits.js';
import { OPTIONAL_ALGORITHMS } from '../../app/webcrypto/algorithms/registry.js';
import { MEMBER_NAMES } from '../../app/webcrypto/params.js';

const text = z.string().max(256);
const bytes = z.instanceof(Uint8Array).refine(({ length }) => length <= LIMITS.webcryptoBytes.max);
const handle = z.strictObject({ handle: text });
const simple = z.union([text, z.number(), z.boolean(), z.null(), z.undefined()]);
const member = z.union([simple, bytes, handle, z.strictObject({ name: simple })]);
const algorithm = z.union([simple, z.partialRecord(z.enum(['name', ...MEMBER_NAMES]), member)]);
const list = z.array(text).max(64);
const jwk = z.record(text, z.union([z.string().max(LIMITS.storedKeyBytes.max), z.boolean(), list]));
const signingAlgorithm = z.union([
  z.object({
    name: z.enum(['RSASSA-PKCS1-v1_5', 'RSA-PSS', 'ECDSA']),
    hash: z.enum(['SHA-256', 'SHA-384', 'SHA-512']),
  }),
  z.object({ name: z.enum(['Ed25519', 'Ed448']) }),
]);

const enable = z.array(z.enum(OPTIONAL_ALGORITHMS)).max(OPTIONAL_ALGORITHMS.length);
const call = <Method extends string, Args extends z.ZodTuple>(
  method: Method,
  args: Args,
): z.ZodObject<{ method: z.ZodLiteral<Method>; args: Args; enable: typeof enable }> =>
  z.object({ method: z.literal(method), args, enable });

export const REQUEST = z.discriminatedUnion('method', [
  call('digest', z.tuple([algorithm, bytes])),
  call('sign', z.tuple([algorithm, handle, bytes])),
  call('verify', z.tuple([algorithm, handle, bytes, bytes])),
  call('encrypt', z.tuple([algorithm, handle, bytes])),
  call('decrypt', z.tuple([algorithm, handle, bytes])),
  call('generateKey', z.tuple([algorithm, z.boolean(), list])),
  call('deriveBits', z.tuple([algorithm, handle, simple])),
  call('deriveKey', z.tuple([algorithm, handle, algorithm, z.boolean(), list])),
  call('importKey', z.tuple([text, z.union([bytes, jwk]), algorithm, z.boolean(), list])),
  call('exportKey', z.tuple([text, handle])),
  call('wrapKey', z.tuple([text, handle, handle, algorithm])),
  call('unwrapKey', z.tuple([text, bytes, handle, algorithm, algorithm, z.boolean(), list])),
  call('getKeyByName', z.tuple([z.string().max(4096), signingAlgorithm.optional()])),
  call('storeKey', z.tuple([text, handle, z.boolean()])),
  call('removeKey', z.tuple([text])),
  call('keyNames', z.tuple([])),
  call('startDigest', z.tuple([algorithm])),
  call('updateDigest', z.tuple([handle, bytes])),
  call('finishDigest', z.tuple([handle])),
  call('release', z.tuple([handle])),
]);

export type Request = z.infer<typeof REQUEST>;

/** Stands for something that stays in the main process. */
export interface Handle {
  readonly handle: string;
}

export type KeyHandle = Handle & Pick<CryptoKey, 'type' | 'extractable' | 'algorithm' | 'usages'>;

/** Electron would reduce a rejection to its message, so errors travel as data. `code` marks a SealwrightError. */
export interface Failure {
  readonly name: string;
  readonly message: string;
  readonly code?: ErrorCode;
  readonly messages?: ErrorData['messages'];
}

export type Reply =
  | { readonly value: unknown }
  | { readonly key: KeyHandle }
  | { readonly publicKey: KeyHandle; readonly privateKey: KeyHandle }
  | { readonly error: Failure };
