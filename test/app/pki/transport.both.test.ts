import { once } from 'node:events';
import { createServer } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { connect } from 'node:net';
import { buffer, text } from 'node:stream/consumers';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { afterAll, afterEach, describe, expect, it, vi } from 'vitest';
import { httpTransport, setProxyResolver } from '../../../app/pki/transport.js';
import { extension, sequence, der } from '../../support/der.js';
import { sealwright } from '../../support/cli.js';
import { makeCa } from '../../support/pki.js';

// The guard's verdict is replaced in one test only, so that a loopback server can stand for a public one.
vi.mock('../../../app/pki/net/addresses.js', { spy: true });
const { isPublicAddress } = await import('../../../app/pki/net/addresses.js');

const seen = [];
async function listen() {
  const server = createServer(async (request, reply) => {
    seen.push(request.url);
    const { pathname, searchParams } = new URL(request.url, 'http://base.invalid');
    if (pathname === '/to') return reply.writeHead(307, { location: searchParams.get('url') }).end();
    if (pathname === '/loop') return reply.writeHead(302, { location: '/loop' }).end();
    if (pathname === '/missing') return reply.writeHead(404).end();
    if (pathname === '/stall') return reply.write('a start');
    if (pathname === '/cut')
      return reply.writeHead(200, { 'content-length': 99 }).write('a', () => request.socket.destroy());
    if (pathname === '/mirror') {
      return reply.writeHead(200, { 'content-encoding': searchParams.get('coding') }).end(await buffer(request));
    }
    if (pathname === '/huge') return reply.write(Buffer.alloc(2 ** 21));
    reply.end(`${request.method} ${request.url} ${request.headers.authorization} ${await text(request)}`);
  });
  server.on(
    'connect',
    (request, socket) => (seen.push(`CONNECT ${request.url}`), socket.end('HTTP/1.1 502 No\r\n\r\n')),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  afterAll(() => (server.closeAllConnections(), server.close()));
  return `http://127.0.0.1:${server.address().port}`;
}

const [origin, other] = [await listen(), await listen()];
const get = async (url, options = {}) => String(await httpTransport({ url, limit: 'replyBytes', ...options }));
const codeOf = (...args) => get(...args).catch(({ code }) => code);

afterEach(() => {
  seen.length = 0;
  setProxyResolver(undefined);
  vi.unstubAllEnvs();
});

describe('a request', () => {
  it('keeps its body through a redirect, and its password only within the origin', async () => {
    const options = {
      body: { type: 'text/plain', bytes: Buffer.from('hi') },
      credentials: { username: 'a', password: 'é' },
    };
    expect(await get(`${origin}/to?url=/echo`, options)).toBe('POST /echo Basic YTrDqQ== hi');
    expect(await get(`${origin}/to?url=${other}/echo`, options)).toBe('POST /echo undefined hi');
    expect(await get(`${origin.replace('//', '//a:%C3%A9@')}/echo`)).toBe('GET /echo Basic YTrDqQ== ');
  });

  it.each([
    ['/loop', 'ERR_LIMIT'],
    ['/huge', 'ERR_LIMIT'],
    ['/missing', 'ERR_HTTP_STATUS'],
    ['/cut', 'ERR_NETWORK'],
    ['/to?url=data:,x', 'ERR_URL_REFUSED'],
  ])('for %s ends in %s', async (path, code) => {
    expect(await codeOf(origin + path)).toBe(code);
  });

  it('ends at its deadline or when cancelled, even in mid-reply', async () => {
    expect(await codeOf(`${origin}/stall`, { timeoutMs: 100 })).toBe('ERR_NETWORK_TIMEOUT');
    expect(await codeOf(`${origin}/stall`, { signal: AbortSignal.timeout(100) })).toBe('ERR_CANCELLED');
  });
});

describe('over HTTPS', async () => {
  const [tlsCa, ca] = [makeCa({ name: 'TLS CA' }), makeCa()];
  const loopback = extension('2.5.29.17', sequence(der(0x87, Buffer.of(127, 0, 0, 1))));
  const { pem, keyPem } = tlsCa.issue({ extendedKeyUsage: ['1.3.6.1.5.5.7.3.1'], extensions: [loopback] });
  const server = createTlsServer({ cert: pem, key: keyPem }, (_, reply) => reply.end(ca.crl()));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  afterAll(() => (server.closeAllConnections(), server.close()));
  const secure = `https://127.0.0.1:${server.address().port}/list.crl`;

  it.each([
    ['a server with a known certificate answers', secure, 0],
    ['a redirect leads there', `${origin}/to?url=${secure}`, 0],
    ['a certificate for another name is refused', secure.replace('127.0.0.1', 'localhost'), 2],
  ])('%s', async (_, crlUrl, status) => {
    const args = ['cert', ca.issue({ crlUrl }).certificateFile(), '--trust', ca.certificateFile()];
    const env = { NODE_EXTRA_CA_CERTS: tlsCa.certificateFile() };
    expect(await sealwright(args, { env })).toMatchObject({ status });
  });

  it('an unknown certificate is refused', async () => {
    await expect(get(secure)).rejects.toMatchObject({ code: 'ERR_NETWORK', message: expect.stringMatching(/certif/) });
  });
});

describe('the public-only guard', () => {
  it.each(['127.0.0.1', 'localhost', '0x7f.1', '[::ffff:127.0.0.1]'])('refuses %s without connecting', async (host) => {
    expect(await codeOf(origin.replace('127.0.0.1', host), { publicOnly: true })).toBe('ERR_URL_REFUSED');
    expect(seen).toEqual([]);
  });

  it('looks again at each redirect', async () => {
    isPublicAddress.mockReturnValueOnce(true);
    expect(await codeOf(`${origin}/to?url=${other}/echo`, { publicOnly: true })).toBe('ERR_URL_REFUSED');
    expect(seen).toHaveLength(1);
  });

  it('classifies addresses', () => {
    const open = ['1.0.0.1', '100.128.0.0', '172.32.0.1', '223.255.255.255', '2a00::1', '2001:200::1'];
    const special = [
      '0.0.0.0',
      '10.1.2.3',
      '100.64.0.1',
      '169.254.1.1',
      '172.31.0.1',
      '192.168.0.1',
      '255.255.255.255',
      'a.test',
    ];
    const special6 = [
      '::',
      '::1',
      '::ffff:10.0.0.1',
      '64:ff9b::a00:1',
      '2002:a00:1::',
      'fd00::1',
      'fe80::1%eth0',
      'ff02::1',
    ];
    expect([...open, ...special, ...special6].filter((address) => isPublicAddress(address))).toEqual(open);
  });
});

describe('a proxy', () => {
  it('is taken from the environment before the system', async () => {
    setProxyResolver(() => 'socks5://unused.invalid');
    vi.stubEnv('http_proxy', origin);
    vi.stubEnv('no_proxy', 'elsewhere.invalid');
    expect(await get('http://tsa.invalid/echo')).toContain('GET http://tsa.invalid/echo');
  });

  it("is the system's otherwise, tunnels HTTPS and is not used for loopback", async () => {
    setProxyResolver(async () => origin);
    expect(await codeOf('https://tsa.invalid/')).toBe('ERR_HTTP_STATUS');
    await get(`${other}/echo`);
    expect(seen).toEqual(['CONNECT tsa.invalid:443', '/echo']);
  });
});

describe('a compressed reply', () => {
  const plain = Buffer.from('<list/>');
  const mirrored = (coding, bytes) => get(`${origin}/mirror?coding=${coding}`, { body: { type: 'a/b', bytes } });

  it.each([
    ['gzip', gzipSync(plain)],
    ['X-GZIP', gzipSync(plain)],
    ['deflate', deflateSync(plain)],
    ['deflate', deflateRawSync(plain)],
    ['br', brotliCompressSync(plain)],
    ['deflate, br', brotliCompressSync(deflateSync(plain))],
    ['', gzipSync(plain)],
    ['gzip', gzipSync(gzipSync(plain))],
    ['gzip', plain],
    ['UTF-8', plain],
  ])('labelled "%s" is read (%#)', async (coding, bytes) => {
    expect(await mirrored(coding, bytes)).toBe('<list/>');
  });

  const tooMuch = Buffer.alloc(2 ** 20 + 1);
  it.each([
    ['gzip', gzipSync(tooMuch)],
    ['gzip', gzipSync(gzipSync(tooMuch))],
    ['gzip', Buffer.concat(Array(3).fill(gzipSync(Buffer.alloc(2 ** 19))))],
    ['deflate', deflateSync(tooMuch)],
    ['br', brotliCompressSync(tooMuch)],
  ])('in %s may not expand beyond the limit (%#)', async (coding, bytes) => {
    await expect(mirrored(coding, bytes)).rejects.toMatchObject({
      code: 'ERR_LIMIT',
      details: { limit: 'replyBytes' },
    });
  });

  it('that cannot be read is named as the cause', async () => {
    await expect(mirrored('gzip', gzipSync(plain).subarray(0, -4))).rejects.toThrow(/compressed reply .* is damaged/);
    await expect(mirrored('zstd', plain)).rejects.toThrow(/"zstd", which is not supported/);
  });
});

describe('a server without its intermediate certificate', async () => {
  const loopback = extension('2.5.29.17', sequence(der(0x87, Buffer.of(127, 0, 0, 1))));
  const { pem, keyPem } = makeCa()
    .issueCa()
    .issue({ extensions: [loopback] });
  const server = createTlsServer({ cert: pem, key: keyPem }, (request, reply) => {
    seen.push(request.url);
    reply.end('list');
  });
  // Whatever it is asked for, this proxy leads to the server above.
  const tunnel = (request, socket) => {
    seen.push(`CONNECT ${request.headers['proxy-authorization']}`);
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    const onward = connect(server.address().port, '127.0.0.1').on('error', () => undefined);
    socket
      .on('error', () => undefined)
      .pipe(onward)
      .pipe(socket);
  };
  const redirect = (_, reply) => reply.writeHead(302, { location: `${other}/echo` }).end();
  const proxy = createServer(redirect).on('connect', tunnel);
  const tlsProxy = createTlsServer({ cert: pem, key: keyPem }, redirect).on('connect', tunnel);
  for (const each of [server, proxy, tlsProxy]) {
    await once(each.listen(0, '127.0.0.1'), 'listening');
    afterAll(() => (each.closeAllConnections(), each.close()));
  }
  const secure = `https://127.0.0.1:${server.address().port}`;
  const signed = { signedReply: true };
  const UNVERIFIED = /unable to verify the first certificate/;

  it('gives a signed reply, and nothing else before, during or after that', async () => {
    await expect(get(`${secure}/before`)).rejects.toThrow(UNVERIFIED);
    expect(await Promise.all([get(`${secure}/list`, signed), codeOf(`${secure}/during`)])).toEqual([
      'list',
      'ERR_NETWORK',
    ]);
    await expect(get(`${secure}/after`)).rejects.toThrow(UNVERIFIED);
    expect(seen).toEqual(['/list']);
  });

  it('may be reached by a redirect', async () => {
    expect(await get(`${origin}/to?url=${secure}`, signed)).toBe('list');
  });

  it('is sent no password and no body', async () => {
    await expect(get(secure.replace('//', '//a:b@'), signed)).rejects.toThrow(UNVERIFIED);
    await expect(get(secure, { ...signed, credentials: { username: 'a', password: 'b' } })).rejects.toThrow(UNVERIFIED);
    await expect(get(secure, { ...signed, body: { type: 'a/b', bytes: Buffer.of(1) } })).rejects.toThrow(UNVERIFIED);
    expect(seen).toEqual([]);
  });

  it('is treated alike through a proxy', async () => {
    setProxyResolver(() => `http://a:b@127.0.0.1:${proxy.address().port}`);
    expect(await get('https://list.invalid/list', signed)).toBe('list');
    await expect(get('https://list.invalid/after')).rejects.toThrow(UNVERIFIED);
    expect(seen).toEqual(['CONNECT Basic YTpi', '/list', 'CONNECT Basic YTpi']);
  });

  it.each(['https', 'http'])('is no reason to give an unchecked proxy its password (%s)', async (scheme) => {
    setProxyResolver(() => `https://a:b@127.0.0.1:${tlsProxy.address().port}`);
    await expect(get(`${scheme}://list.invalid/`, signed)).rejects.toThrow(UNVERIFIED);
    expect(seen).toEqual([]);
  });

  it('cannot redirect from the internet to this machine', async () => {
    isPublicAddress.mockReturnValueOnce(true);
    expect(await codeOf(`${origin}/to?url=${other}/echo`, signed)).toBe('ERR_URL_REFUSED');
    setProxyResolver(() => `http://127.0.0.1:${proxy.address().port}`);
    expect(await codeOf('http://list.invalid/', signed)).toBe('ERR_URL_REFUSED');
    expect(seen).not.toContain('/echo');
  });
});
