/** Stand-ins for the EU's and the states' servers, with the real lists at their real addresses. */
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { join } from 'node:path';
import { createSecureContext } from 'node:tls';
import { gzipSync } from 'node:zlib';
import { EU_LIST_OF_LISTS } from '../../../app/trust/eu-list-of-lists.js';
import { readTrustedList } from '../../../app/trust/lists/read-list.js';
import { extension, sequence, text } from '../../support/der.js';
import { makeCa } from '../../support/pki.js';

const WITHOUT_INTERMEDIATE = ['eidas.gov.ie', 'www.gns.gov.pt'];
const COMPRESSING = ['ec.europa.eu', 'sr.riik.ee', 'www.gns.gov.pt', 'tl.nbu.gov.sk'];

/** The file in `folder` for each address. Not every one exists. */
export async function listAddresses(folder) {
  const { list } = await readTrustedList(readFileSync(join(folder, 'eu-lotl.xml')), 'eu-lotl.xml');
  const national = list.pointers.filter(({ territory }) => territory !== 'EU');
  const european = readdirSync(folder).filter((name) => name.startsWith('eu-lotl'));
  return new Map([
    ...national.map(({ url, territory }) => [url, join(folder, `TSL_${territory}.xml`)]),
    ...european.map((name) => [new URL(name, EU_LIST_OF_LISTS.url).href, join(folder, name)]),
  ]);
}

export const hostsOf = (addresses) => [...new Set([...addresses.keys()].map((url) => new URL(url).hostname))];

/** Takes ports 80 and 443, so it is for a network of the test's own. A reply waits for the promise in `held`. */
export async function startListServers(addresses) {
  const [requested, held] = [[], new Map()];
  const answer = (scheme) => async (request, reply) => {
    const { host } = request.headers;
    const url = `${scheme}://${host}${request.url}`;
    requested.push(url);
    await held.get(url);
    const path = addresses.get(url);
    if (!path || !existsSync(path)) return reply.writeHead(404).end();
    if (!COMPRESSING.includes(host)) return reply.end(readFileSync(path));
    reply.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync(readFileSync(path), { level: 1 }));
  };

  const tlsRoot = makeCa({ name: 'TLS root' });
  const intermediate = tlsRoot.issueCa();
  const names = extension('2.5.29.17', sequence(...hostsOf(addresses).map((host) => text(0x82, host))));
  const { pem, keyPem: key } = intermediate.issue({ extendedKeyUsage: ['1.3.6.1.5.5.7.3.1'], extensions: [names] });
  const SNICallback = (host, done) =>
    done(null, createSecureContext({ key, cert: WITHOUT_INTERMEDIATE.includes(host) ? pem : pem + intermediate.pem }));
  const servers = [
    createServer(answer('http')).listen(80, '127.0.0.1'),
    createTlsServer({ SNICallback }, answer('https')).listen(443, '127.0.0.1'),
  ];
  await Promise.all(servers.map((server) => once(server, 'listening')));
  return {
    requested,
    held,
    env: { NODE_EXTRA_CA_CERTS: tlsRoot.certificateFile() },
    stop: () => servers.forEach((server) => server.close().closeAllConnections()),
  };
}
