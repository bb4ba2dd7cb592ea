import type { Bytes } from '../../common/bytes.js';
import type { Der } from '../../common/der.js';
import { message } from '../../messages/message.js';
import { dhPublicKey } from '../math/dh.js';
import { ecPublicKey } from '../math/ec.js';
import { okpPublicKey } from '../math/okp.js';
import { rsaKey } from '../math/rsa.js';
import * as der from './der.js';
import { KEY_OIDS, unsupported, type KeyData, type PssParameters } from './key-data.js';
import * as parameters from './key-parameters.js';

function split(spki: Uint8Array): { oid: string; domain: Der | undefined; key: Bytes } {
  const [identifier, key] = der.readSequence(der.decode(spki));
  const [oid, domain] = der.readSequence(identifier);
  return { oid: der.readOid(oid), domain, key: der.readBits(key) };
}

/** Throws ERR_UNSUPPORTED_ALGORITHM for a kind of key that we do not know, and a plain Error for a malformed one. */
export async function readSpki(spki: Uint8Array): Promise<KeyData> {
  const { oid, domain, key } = split(spki);
  switch (oid) {
    case KEY_OIDS.rsa:
    case KEY_OIDS.rsaPss: {
      const [n, e] = der.readSequence(der.decode(key));
      const pssOnly = oid === KEY_OIDS.rsaPss ? parameters.readPssRestrictions(domain) : undefined;
      return { ...rsaKey(der.readInteger(n), der.readInteger(e)), pssOnly };
    }
    case KEY_OIDS.ec:
      return ecPublicKey(await parameters.readCurve(domain), key);
    case KEY_OIDS.dsa:
      throw unsupported(message('webcrypto.unsupported.dsa'));
    case KEY_OIDS.dh:
      return dhPublicKey(parameters.readDhDomain(domain), der.readInteger(der.decode(key)));
  }
  const curve = parameters.okpCurveByOid(oid);
  if (!curve) throw unsupported(message('webcrypto.unsupported.key-type', { oid }));
  return okpPublicKey(curve, key);
}

/** What an RSA-PSS-typed key is tied to; undefined for any other key. */
export function pssRestrictionsOf(spki: Uint8Array): Partial<PssParameters> | undefined {
  const { oid, domain } = split(spki);
  return oid === KEY_OIDS.rsaPss ? parameters.readPssRestrictions(domain) : undefined;
}

function publicKeyBytes(key: KeyData): Bytes {
  if (key.kind === 'rsa') return der.encode(der.sequence(der.integer(key.n), der.integer(key.e)));
  return 'point' in key ? key.point : der.encode(der.integer(key.y));
}

export function writeSpki(key: KeyData): Bytes {
  return der.encode(der.sequence(parameters.algorithmIdentifier(key), der.bits(publicKeyBytes(key))));
}
