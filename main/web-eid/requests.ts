import * as z from 'zod';
import { fromBase64 } from '../../app/common/bytes.js';
import { SealwrightError } from '../../app/common/errors.js';
import { isForAuthentication } from '../../app/login/certificate.js';
import { checkNonce, checkOrigin } from '../../app/login/token.js';
import { message } from '../../app/messages/message.js';
import { Certificate } from '../../app/pki/certificate.js';
import { DIGEST_LENGTHS } from '../../app/webcrypto/digest.js';
import { malformed } from './framing.js';

export const HASH_FUNCTIONS = [
  'SHA-224',
  'SHA-256',
  'SHA-384',
  'SHA-512',
  'SHA3-224',
  'SHA3-256',
  'SHA3-384',
  'SHA3-512',
] as const;

// Other arguments, such as `lang`, are ignored.
const command = <Name extends string, Shape extends z.ZodRawShape>(
  name: Name,
  shape: Shape,
): z.ZodObject<{ command: z.ZodLiteral<Name>; arguments: z.ZodObject<Shape> }> =>
  z.object({ command: z.literal(name), arguments: z.object(shape) });

const REQUEST = z.discriminatedUnion('command', [
  command('authenticate', { origin: z.string(), challengeNonce: z.string() }),
  command('get-signing-certificate', { origin: z.string() }),
  command('sign', {
    origin: z.string(),
    hash: z.base64().transform(fromBase64),
    hashFunction: z.string().toUpperCase().pipe(z.enum(HASH_FUNCTIONS)),
    certificate: z.base64().transform(fromBase64),
  }),
  z.object({ command: z.literal('quit') }),
]);

export type HostRequest = z.output<typeof REQUEST>;
export type ArgumentsOf<Name> = Extract<HostRequest, { command: Name; arguments: unknown }>['arguments'];

/** Everything that can be refused before a window is shown. */
export function parseRequest(received: unknown): HostRequest {
  const { data: request, error } = REQUEST.safeParse(received);
  if (!request) {
    const field = error?.issues[0]?.path.join('.') || 'command';
    throw malformed(message('desktop.web-eid.malformed.field', { field }));
  }
  if (request.command !== 'quit') checkOrigin(request.arguments.origin);
  if (request.command === 'authenticate') checkNonce(request.arguments.challengeNonce);
  if (request.command === 'sign') checkSigning(request.arguments);
  return request;
}

/**
 * Whether this certificate's key may sign a hash from a site. A key that can log in never does, even if it is also
 * for non-repudiation: the hash could be that of a login to another site.
 */
export function signsHashes(certificate: Certificate): boolean {
  const { keyUsage, key } = certificate;
  const algorithmFits = key.type === 'ec' || (key.type === 'rsa' && !key.pssOnly);
  return algorithmFits && keyUsage?.includes('nonRepudiation') === true && !isForAuthentication(certificate);
}

function checkSigning({ hash, hashFunction, certificate }: ArgumentsOf<'sign'>): void {
  if (hash.length !== DIGEST_LENGTHS[hashFunction]) {
    throw malformed(message('desktop.web-eid.malformed.hash-length', { hashFunction }));
  }
  if (signsHashes(Certificate.fromDer(certificate))) return;
  throw new SealwrightError('ERR_CERTIFICATE_NOT_FOR_SIGNING', message('desktop.web-eid.not-for-signing'));
}
