import { once } from 'node:events';
import { request as httpRequest, type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import { toBase64, utf8, type Bytes } from '../../common/bytes.js';
import { messageOf, SealwrightError, throwIfCancelled } from '../../common/errors.js';
import { enforceLimit } from '../../common/limits.js';
import { VERSION } from '../../common/package-files.js';
import type { ProxyResolver, TransportRequest } from '../transport.js';
import { isPublicAddress } from './addresses.js';
import { readBody } from './body.js';
import { isLoopback, routeTo } from './route.js';

const DEFAULT_TIMEOUT_MS = 15_000;
const REDIRECTS = [301, 302, 303, 307, 308];

const CAUSES: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'the connection was refused',
  ECONNRESET: 'the connection was cut',
  ENOTFOUND: 'its name is not known',
  EAI_AGAIN: 'its name could not be looked up',
  ENETUNREACH: 'there is no network',
  EHOSTUNREACH: 'there is no route to it',
};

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
      throw new SealwrightError('ERR_NETWORK_TIMEOUT', `${url.host} did not answer within ${timeoutMs / 1000} s.`);
    }
    const reason = CAUSES[String((cause as NodeJS.ErrnoException).code)] ?? messageOf(cause);
    throw new SealwrightError('ERR_NETWORK', `Cannot reach ${url.host}: ${reason}.`, { cause });
  } finally {
    clearTimeout(timer);
    request.signal?.removeEventListener('abort', abort);
  }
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
        throw new SealwrightError('ERR_HTTP_STATUS', `${url.host} answered with HTTP status ${status}.`, {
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
  throw new SealwrightError('ERR_URL_REFUSED', 'The address is not an http:// or https:// URL.');
}

function authorizationFor(url: URL, { credentials }: TransportRequest): string | undefined {
  const inUrl = url.username && decodeURIComponent(`${url.username}:${url.password}`);
  const pair = credentials ? `${credentials.username}:${credentials.password}` : inUrl;
  return pair ? `Basic ${toBase64(utf8(pair))}` : undefined;
}
