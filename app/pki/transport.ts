import type { Bytes } from '../common/bytes.js';
import type { LimitName } from '../common/limits.js';

export interface TransportRequest {
  readonly url: string;
  /** Makes it a POST. */
  readonly body?: { readonly type: string; readonly bytes: Uint8Array };
  /** For HTTP basic authentication; never passed on to another origin. */
  readonly credentials?: { readonly username: string; readonly password: string };
  /** The cap on the reply's size. */
  readonly limit: LimitName;
  /** For the whole exchange, redirects included; 15 seconds by default. */
  readonly timeoutMs?: number;
  /** Refuse loopback, private and other special addresses: for a URL that nobody trusted has vouched for. */
  readonly publicOnly?: boolean;
  /**
   * The caller authenticates the reply by its signature, so the server's TLS certificate is not checked. It is checked
   * all the same when a password or a body is sent, and a proxy's always is.
   */
  readonly signedReply?: boolean;
  /** Ask for a compressed reply. One is decoded in any case. */
  readonly compressed?: boolean;
  readonly signal?: AbortSignal;
}

/**
 * Gives the body of a successful reply. Throws ERR_NETWORK, ERR_NETWORK_TIMEOUT, ERR_HTTP_STATUS (with
 * `details.status`), ERR_URL_REFUSED, ERR_LIMIT or ERR_CANCELLED.
 */
export type Transport = (request: TransportRequest) => Promise<Bytes>;

/** Names the proxy for a URL, such as `http://proxy:3128`, or nothing for a direct connection. */
export type ProxyResolver = (url: string) => Promise<string | undefined> | string | undefined;

let systemProxy: ProxyResolver | undefined;

/** For this thread: what to ask when the environment's variables name no proxy. */
export function setProxyResolver(resolver: ProxyResolver | undefined): void {
  systemProxy = resolver;
}

export const httpTransport: Transport = async (request) => {
  const { exchange } = await import('./net/http.js');
  return exchange(request, systemProxy);
};
