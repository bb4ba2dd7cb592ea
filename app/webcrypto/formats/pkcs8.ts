import type { Bytes } from '../../common/bytes.js';
import type { Der } from '../../common/der.js';
import { message } from '../../messages/message.js';
import { dhPrivateKey } from '../math/dh.js';
import { ecPrivateKey } from '../math/ec.js';
import { okpPrivateKey } from '../math/okp.js';
import { rsaKey } from '../math/rsa.js';
import * as der from './der.js';
import { KEY_OIDS, OKP_CURVES, RSA_SECRET_FIELDS, unsupported } from './key-data.js';
import type { EcKey, KeyData, RsaKey, RsaSecret } from './key-data.js';
import * as parameters from './key-parameters.js';

/** RSAPrivateKey of PKCS#1 (RFC 8017 §A.1.2). */
export function readPkcs1(bytes: Uint8Array): RsaKey {
  const [version, n, e, ...rest] = der.readSequence(der.decode(bytes));
  if (der.readInteger(version) !== 0n) throw unsupported(message('webcrypto.unsupported.multi-prime-rsa'));
  const secret = Object.fromEntries(RSA_SECRET_FIELDS.map((field, index) => [field, der.readInteger(rest[index])]));
  return rsaKey(der.readInteger(n), der.readInteger(e), secret as RsaSecret);
}

/** ECPrivateKey of SEC 1 (RFC 5915). The public point is computed, never taken on trust. */
export async function readSec1(bytes: Uint8Array, domain?: Der): Promise<EcKey> {
  const [, secret, ...rest] = der.readSequence(der.decode(bytes));
  return ecPrivateKey(await parameters.readCurve(domain ?? der.findTagged(rest, 0)), der.readOctets(secret));
}

/** Either version of RFC 5958; attributes and the optional public key are ignored. Throws as `readSpki` does. */
export async function readPkcs8(pkcs8: Uint8Array): Promise<KeyData> {
  const [, identifier, wrapped] = der.readSequence(der.decode(pkcs8));
  const [type, domain] = der.readSequence(identifier);
  const [oid, key] = [der.readOid(type), der.readOctets(wrapped)];
  switch (oid) {
    case KEY_OIDS.rsa:
      return readPkcs1(key);
    case KEY_OIDS.rsaPss:
      return { ...readPkcs1(key), pssOnly: parameters.readPssRestrictions(domain) };
    case KEY_OIDS.ec:
      return readSec1(key, der.isOid(domain) || der.isSequence(domain) ? domain : undefined);
    case KEY_OIDS.dsa:
      throw unsupported(message('webcrypto.unsupported.dsa'));
    case KEY_OIDS.dh:
      return dhPrivateKey(parameters.readDhDomain(domain), der.readInteger(der.decode(key)));
  }
  const curve = parameters.okpCurveByOid(oid);
  if (!curve) throw unsupported(message('webcrypto.unsupported.key-type', { oid }));
  // Java 11 leaves out the inner OCTET STRING that RFC 8410 §7 asks for.
  return okpPrivateKey(curve, key.length === OKP_CURVES[curve].length ? key : der.readOctets(der.decode(key)));
}

function privateKeyValue(key: KeyData): Der {
  if (key.secret === undefined) throw new Error('not a private key');
  switch (key.kind) {
    case 'rsa': {
      const { secret } = key;
      return der.sequence(...[0n, key.n, key.e, ...RSA_SECRET_FIELDS.map((field) => secret[field])].map(der.integer));
    }
    case 'ec':
      return der.sequence(der.integer(1n), der.octets(key.secret), der.tagged(1, der.bits(key.point)));
    case 'okp':
      return der.octets(key.secret);
    default:
      return der.integer(key.secret);
  }
}

export function writePkcs8(key: KeyData): Bytes {
  const value = der.octets(der.encode(privateKeyValue(key)));
  return der.encode(der.sequence(der.integer(0n), parameters.algorithmIdentifier(key), value));
}
