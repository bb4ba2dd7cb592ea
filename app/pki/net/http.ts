import { once } from 'node:events';
import { request as httpRequest, type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import { toBase64, utf8, type Bytes } from '../../common/bytes.js';
import { hasCode, reasonOf, SealwrightError, throwIfCancelled } from '../../common/errors.js';
import { enforceLimit } from '../../common/limits.js';
import { VERSION } from '../../common/package-files.js';
import { message, type Message } from '../../messages/message.js';
import type { ProxyResolver, TransportRequest } from '../transport.js';
import { isPublicAddress } from './addresses.js';
import { isLoopback, routeTo } from './route.js';
import { readBody } from './body.js';

const DEFAULT_TIMEOUT_MS = 15_000;
const REDIRECTS = [301, 302, 303, 307, 308];

const CAUSES = [
  ['ECONNREFUSED', 'pki.net.unreachable.refused'],
  ['ECONNRESET', 'pki.net.unreachable.reset'],
  ['ENOTFOUND', 'pki.net.unreachable.unknown-name'],
  ['EAI_AGAIN', 'pki.net.unreachable.lookup-failed'],
  ['ENETUNREACH', 'pki.net.unreachable.no-network'],
  ['EHOSTUNREACH', 'pki.net.unreachable.no-route'],
] as const;

/** One request with its redirects, under one deadline. */
export async function exchange(request: TransportRequest, systemProxy: ProxyResolver | undefined): Promise<Bytes> {
  throwIfCancelled(request.signal);
  const url = httpUrl(request.url);
  const timeoutMs = request.timeoutMs ?? DEFAULT_TIMEOUT_MS;
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  const timer = setTimeout(abort, timeoutMs);
  request.signal?.addEventListener('abort', abort);
  try {
    // A name look-up or a proxy's handshake cannot be aborted, so the deadline does not wait for them.
    const deadline = once(controller.signal, 'abort').then(() => Promise.reject(controller.signal.reason));
    return await Promise.race([follow(url, request, controller.signal, systemProxy), deadline]);
  } catch (cause) {
    throwIfCancelled(request.signal);
    if (cause instanceof SealwrightError) throw cause;
    if (controller.signal.aborted) {
      throw new SealwrightError(
        'ERR_NETWORK_TIMEOUT',
        message('pki.net.timeout', { host: url.host, seconds: timeoutMs / 1000 }),
      );
    }
    throw new SealwrightError('ERR_NETWORK', whyUnreachable(url, cause), { cause });
  } finally {
    clearTimeout(timer);
    request.signal?.removeEventListener('abort', abort);
  }
}

function whyUnreachable({ host }: URL, cause: unknown): Message {
  for (const [code, id] of CAUSES) if (hasCode(cause, code)) return message(id, { host });
  return message('pki.net.unreachable.other', { host, reason: reasonOf(cause) });
}

async function follow(
  first: URL,
  request: TransportRequest,
  signal: AbortSignal,
  proxy?: ProxyResolver,
): Promise<Bytes> {
  const authorization = authorizationFor(first, request);
  const anyServerWillDo = request.signedReply && !authorization && !request.body;
  let { body, publicOnly = false } = request;
  for (let url = first, redirects = 0; ; enforceLimit('redirects', ++redirects)) {
    const headers: OutgoingHttpHeaders = {
      'user-agent': `Sealwright/${VERSION}`,
      ...(request.compressed && { 'accept-encoding': 'gzip' }),
      ...(body && { 'content-type': body.type, 'content-length': body.bytes.length }),
      ...(authorization && url.origin === first.origin && { authorization }),
    };
    const route = await routeTo(url, publicOnly, proxy);
    const send = url.protocol === 'https:' ? (await import('node:https')).request : httpRequest;
    signal.throwIfAborted();
    const reply = await new Promise<IncomingMessage>((resolve, reject) => {
      // Each request has an agent of its own, so no other inherits an unchecked socket or TLS session.
      const tls = anyServerWillDo ? { rejectUnauthorized: false } : {};
      const options = { ...route, ...tls, method: body ? 'POST' : 'GET', headers, signal, auth: null };
      send(url, options, resolve).on('error', reject).end(body?.bytes);
    });
    try {
      const { statusCode: status = 0, headers: replied } = reply;
      if (status >= 200 && status < 300) return await readBody(reply, request.limit, url.host);
      if (!REDIRECTS.includes(status) || !replied.location) {
        throw new SealwrightError('ERR_HTTP_STATUS', message('pki.net.status', { host: url.host, status }), {
          details: { status },
        });
      }
      if (status === 303) body = undefined;
      url = httpUrl(replied.location, url);
      // Whoever answered on the internet must not send us to this machine or its network. A proxy guards its own.
      if (anyServerWillDo) publicOnly ||= route.agent ? isLoopback(url) : !cameFromPrivateAddress(reply);
    } finally {
      reply.destroy();
    }
  }
}

function cameFromPrivateAddress({ socket }: IncomingMessage): boolean {
  return socket.remoteAddress !== undefined && !isPublicAddress(socket.remoteAddress);
}

function httpUrl(text: string, base?: URL): URL {
  const url = URL.canParse(text, base?.href) ? new URL(text, base) : undefined;
  if (url?.protocol === 'http:' || url?.protocol === 'https:') return url;
  throw new SealwrightError('ERR_URL_REFUSED', message('pki.net.not-http'));
}

function authorizationFor(url: URL, { credentials }: TransportRequest): string | undefined {
  const inUrl = url.username && decodeURIComponent(`${url.username}:${url.password}`);
  const pair = credentials ? `${credentials.username}:${credentials.password}` : inUrl;
  return pair ? `Basic ${toBase64(utf8(pair))}` : undefined;
}
