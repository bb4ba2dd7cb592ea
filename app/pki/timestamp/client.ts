import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { equalBytes, type Bytes } from '../../common/bytes.js';
import { Der, TAG } from '../../common/der.js';
import { hasCode, reasonOf, SealwrightError, throwIfCancelled } from '../../common/errors.js';
import { message, type Message } from '../../messages/message.js';
import { HASHES } from '../../webcrypto/digest.js';
import type { HashName } from '../../webcrypto/schemes.js';
import type { Certificate } from '../certificate.js';
import type { PkiContext } from '../context.js';
import type { Transport, TransportRequest } from '../transport.js';
import { readTimestampToken, type TimestampToken } from './token.js';
import { checkToken } from './verify.js';

export interface Imprint {
  readonly hash: HashName;
  readonly imprint: Uint8Array;
}

export interface TimestampServer {
  readonly url: string;
  readonly username?: string;
  readonly password?: string;
}

export interface TimestampRequestOptions {
  readonly transport: Transport;
  readonly signal?: AbortSignal;
  /** Where to look for the authority's certificate if the token lacks it. */
  readonly context?: PkiContext;
  /** For each try. */
  readonly timeoutMs?: number;
}

const TIMEOUT_MS = 10_000;
const RETRY_DELAYS_MS = [200, 800];
const TRANSIENT_STATUSES = [408, 429, 500, 502, 503, 504];

/** PKIFailureInfo (RFC 3161, 2.4.2), by bit. */
const FAILURES: Readonly<Record<number, Message>> = {
  0: message('pki.tsa.rejected.bad-algorithm'),
  2: message('pki.tsa.rejected.bad-request'),
  5: message('pki.tsa.rejected.bad-data-format'),
  14: message('pki.tsa.rejected.time-not-available'),
  15: message('pki.tsa.rejected.unaccepted-policy'),
  16: message('pki.tsa.rejected.unaccepted-extension'),
  17: message('pki.tsa.rejected.information-not-available'),
  25: message('pki.tsa.rejected.system-failure'),
};

/**
 * A well-signed token that answers this very request. Whether its authority is trusted is not judged here.
 * Throws ERR_TSA_UNREACHABLE, ERR_TSA_AUTHENTICATION, ERR_TSA_REJECTED or ERR_TSA_REPLY.
 */
export async function requestTimestamp(
  asked: Imprint,
  { url, username, password = '' }: TimestampServer,
  { transport, signal, context, timeoutMs = TIMEOUT_MS }: TimestampRequestOptions,
): Promise<TimestampToken & { readonly authority: Certificate }> {
  const nonce = (1n << 64n) | randomBytes(8).readBigUInt64BE();
  const body = { type: 'application/timestamp-query', bytes: await writeRequest(asked, nonce) };
  const credentials = username ? { username, password } : undefined;
  const token = await readReply(
    await send(transport, { url, body, credentials, limit: 'replyBytes', timeoutMs, signal }),
  );
  if (token.nonce !== nonce) throw badReply(message('pki.tsa.other-nonce'));
  if (token.hash !== asked.hash || !equalBytes(token.imprint, asked.imprint))
    throw badReply(message('pki.tsa.other-imprint'));
  const { authority, fault } = await checkToken(token, context);
  if (!authority || fault) throw badReply(fault!);
  return { ...token, authority };
}

async function writeRequest({ hash, imprint }: Imprint, nonce: bigint): Promise<Bytes> {
  const [pkijs, asn1] = await Promise.all([import('pkijs'), import('asn1js')]);
  const messageImprint = new pkijs.MessageImprint({
    hashAlgorithm: new pkijs.AlgorithmIdentifier({ algorithmId: HASHES[hash].oid, algorithmParams: new asn1.Null() }),
    hashedMessage: new asn1.OctetString({ valueHex: imprint }),
  });
  const request = new pkijs.TimeStampReq({
    version: 1,
    messageImprint,
    nonce: asn1.Integer.fromBigInt(nonce),
    certReq: true,
  });
  return new Uint8Array(request.toSchema().toBER());
}

async function send(transport: Transport, request: TransportRequest): Promise<Bytes> {
  for (let attempt = 0; ; attempt++) {
    try {
      return await transport(request);
    } catch (cause) {
      throwIfCancelled(request.signal);
      const status = cause instanceof SealwrightError ? Number(cause.details?.status) : NaN;
      if (status === 401 || status === 403) {
        const reason = request.credentials ? message('pki.tsa.wrong-password') : message('pki.tsa.needs-password');
        throw new SealwrightError('ERR_TSA_AUTHENTICATION', reason, { cause });
      }
      const delay = RETRY_DELAYS_MS[attempt];
      const isTransient = hasCode(cause, 'ERR_NETWORK', 'ERR_NETWORK_TIMEOUT') || TRANSIENT_STATUSES.includes(status);
      if (!delay || !isTransient) {
        const reason = message('pki.tsa.unreachable', { reason: reasonOf(cause) });
        throw new SealwrightError('ERR_TSA_UNREACHABLE', reason, { cause });
      }
      await sleep(delay);
    }
  }
}

async function readReply(reply: Bytes): Promise<TimestampToken> {
  let failures: (Message | undefined)[];
  try {
    const statusInfo = new Der(reply).child(0);
    // Granted, or granted with changes, which the checks of the token would catch.
    if (statusInfo.child(0).expect(TAG.integer).count() <= 1) return await readTimestampToken(reply);
    const bits = statusInfo.children().find(({ tag }) => tag === TAG.bitString);
    failures = bits?.flags(Array.from({ length: 26 }, (_, bit) => FAILURES[bit])) ?? [];
  } catch (cause) {
    throw badReply(message('pki.tsa.not-a-timestamp'), cause);
  }
  const reason = failures.find(Boolean) ?? message('pki.tsa.rejected.no-reason');
  throw new SealwrightError('ERR_TSA_REJECTED', reason);
}

function badReply(reason: Message, cause?: unknown): SealwrightError {
  return new SealwrightError('ERR_TSA_REPLY', message('pki.tsa.bad-reply', { reason }), { cause });
}
