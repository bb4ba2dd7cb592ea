/** Which way a request goes, and which addresses it may reach. */
import type { LookupAddress } from 'node:dns';
import { lookup } from 'node:dns/promises';
import type { RequestOptions } from 'node:http';
import { getProxyForUrl } from 'proxy-from-env';
import { SealwrightError } from '../../common/errors.js';
import { message } from '../../messages/message.js';
import type { ProxyResolver } from '../transport.js';
import { isPublicAddress } from './addresses.js';

/** How to reach `url`: directly or by a proxy, and with `publicOnly` only at addresses that were checked here. */
export async function routeTo(url: URL, publicOnly: boolean, systemProxy?: ProxyResolver): Promise<RequestOptions> {
  const addresses = publicOnly ? await publicAddresses(url) : undefined;
  const proxy = isLoopback(url) ? undefined : await proxyFor(url, systemProxy);
  if (proxy) {
    if (!/^https?:\/\//i.test(proxy)) {
      throw new SealwrightError('ERR_NETWORK', message('pki.net.unsupported-proxy'));
    }
    return { agent: (await import('./proxy-agent.js')).proxyAgent(url, proxy) };
  }
  if (!addresses) return { agent: false };
  // Connecting to the very addresses that were checked leaves a name no chance to change its answer.
  return {
    agent: false,
    lookup: (_host, { all }, done) =>
      all ? done(null, addresses) : done(null, addresses[0]!.address, addresses[0]!.family),
  };
}

export const isLoopback = ({ hostname }: URL): boolean => /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);

async function proxyFor(url: URL, systemProxy: ProxyResolver | undefined): Promise<string | undefined> {
  // An environment that names a proxy decides alone, so that its NO_PROXY holds.
  const variables = new RegExp(`^(${url.protocol.slice(0, -1)}|all)_proxy$`, 'i');
  const configured = Object.entries(process.env).some(([name, value]) => value && variables.test(name));
  return configured ? getProxyForUrl(url.href) : systemProxy?.(url.href);
}

async function publicAddresses(url: URL): Promise<LookupAddress[]> {
  const addresses = await lookup(url.hostname.replace(/^\[|\]$/g, ''), { all: true });
  if (addresses.length > 0 && addresses.every(({ address }) => isPublicAddress(address))) return addresses;
  throw new SealwrightError('ERR_URL_REFUSED', message('pki.net.not-public', { host: url.host }));
}
