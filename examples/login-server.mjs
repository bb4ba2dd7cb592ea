// A service that people log in to with their card.
// Usage: node examples/login-server.mjs CARD-CA.pem TLS-KEY.pem TLS-CERT.pem [PORT]
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { text } from 'node:stream/consumers';
import { createChallengeStore, createTokenValidator, ESTONIAN_MOBILE_ID_POLICIES, SealwrightError } from 'sealwright';

const [cardCa, key, cert, port = '8443'] = process.argv.slice(2);
const page = readFileSync(new URL('login-page.html', import.meta.url));
const server = createServer({ key: readFileSync(key), cert: readFileSync(cert) });
await once(server.listen(Number(port), '127.0.0.1'), 'listening');

const { origin } = new URL(`https://localhost:${server.address().port}`);
const challenges = createChallengeStore();
const validator = await createTokenValidator({
  origin,
  trust: [cardCa],
  challenges,
  disallowedPolicies: ESTONIAN_MOBILE_ID_POLICIES,
});

server.on('request', async (request, response) => {
  const reply = (status, body) =>
    response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
  if (request.method === 'GET') return response.writeHead(200, { 'content-type': 'text/html' }).end(page);
  if (request.headers.origin !== origin) return reply(403, { message: 'Only our own page may ask.' });
  if (!(Number(request.headers['content-length']) <= 32_768)) return reply(413, { message: 'Too long.' });
  try {
    if (request.url === '/challenge') {
      const session = randomUUID();
      response.setHeader('set-cookie', `__Host-login=${session}; Path=/; Secure; HttpOnly; SameSite=Strict`);
      return reply(200, { nonce: await challenges.issue(session) });
    }
    const session = /(?:^|; )__Host-login=([\w-]+)/.exec(request.headers.cookie ?? '')?.[1] ?? '';
    const { name, identifier } = await validator.validate(await text(request), session);
    // A real service now starts a new session for `identifier`.
    reply(200, { message: `Logged in as ${name} (${identifier}).` });
  } catch (error) {
    if (error instanceof SealwrightError) reply(401, { code: error.code, message: error.message });
    else reply(500, { message: 'The server failed.' });
  }
});
console.log(origin);
