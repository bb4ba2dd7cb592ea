/** Which way a request goes, and which addresses it may reach. */
import type { LookupAddress } from 'node:dns';
import { lookup } from 'node:dns/promises';
import type { RequestOptions } from 'node:http';
import { BlockList, isIP } from 'node:net';
import { getProxyForUrl } from 'proxy-from-env';
import { SealwrightError } from '../../common/errors.js';
import { message } from '../../messages/message.js';
import type { ProxyResolver } from '../transport.js';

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

/** From IANA's registries of special-purpose addresses, with multicast and reserved space. */
const SPECIAL_V4 = [
  '0.0.0.0/8',
  '10.0.0.0/8',
  '100.64.0.0/10',
  '127.0.0.0/8',
  '169.254.0.0/16',
  '172.16.0.0/12',
  '192.0.0.0/24',
  '192.0.2.0/24',
  '192.88.99.0/24',
  '192.168.0.0/16',
  '198.18.0.0/15',
  '198.51.100.0/24',
  '203.0.113.0/24',
  '224.0.0.0/3',
];

/** Everything outside global unicast, which takes in the IPv4-mapped forms, and the tunnels and examples inside it. */
const SPECIAL_V6 = ['::/3', '4000::/2', '8000::/1', '2001::/23', '2001:db8::/32', '2002::/16', '3fff::/20'];

/** Whether an IP address is on the public internet. Anything that is not an address is not. */
export function isPublicAddress(address: string): boolean {
  const version = isIP(address);
  if (version === 0 || address.includes('%')) return false;
  const [family, ranges] = version === 4 ? (['ipv4', SPECIAL_V4] as const) : (['ipv6', SPECIAL_V6] as const);
  const special = new BlockList();
  for (const [network, prefix] of ranges.map((range) => range.split('/'))) {
    special.addSubnet(network!, Number(prefix), family);
  }
  return !special.check(address, family);
}
