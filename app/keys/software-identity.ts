import { toBase64 } from '../common/bytes.js';
import { SealwrightError } from '../common/errors.js';
import { message } from '../messages/message.js';
import type { Certificate } from '../pki/certificate.js';
import { crypto } from '../webcrypto/crypto.js';
import type { KeyData } from '../webcrypto/formats/key-data.js';
import { readSpki, writeSpki } from '../webcrypto/formats/spki.js';
import { createKey, stateOf } from '../webcrypto/key.js';
import type { SigningAlgorithm } from '../webcrypto/schemes.js';
import { chainOf, type Identity, type IdentitySource } from './identity.js';
import { signingKey } from './signing-key.js';

/** The same however the key was encoded: a compressed point, explicit parameters or the PSS type. */
const publicKeyId = (key: KeyData): string => toBase64(writeSpki(key));

/** Returns the function that finds a private key's certificates: the valid first, then the longest-lasting. */
export async function indexByKey(certificates: readonly Certificate[]): Promise<(key: KeyData) => Certificate[]> {
  const now = new Date();
  const best = certificates.toSorted(
    (a, b) => Number(b.isValidAt(now)) - Number(a.isValidAt(now)) || b.notAfter.getTime() - a.notAfter.getTime(),
  );
  const index = new Map<string, Certificate[]>();
  for (const certificate of best) {
    // A CA's key may be of a kind that we cannot read. No key that we did read is its partner.
    const id = await readSpki(certificate.spki).then(publicKeyId, () => '');
    const sameKey = index.get(id) ?? [];
    sameKey.push(certificate);
    index.set(id, sameKey);
  }
  return (key) => index.get(publicKeyId(key)) ?? [];
}

interface IdentityParts {
  readonly source: IdentitySource;
  readonly name?: string;
  readonly key: KeyData;
  readonly certificate: Certificate;
  /** Everything that came with it, in any order. */
  readonly certificates: readonly Certificate[];
}

/** The key stays in this closure: the CryptoKeys handed out only ask it to sign, and stop working at `close`. */
export function softwareIdentity({ source, name, key, certificate, certificates }: IdentityParts): Identity {
  let open: { readonly material: KeyData; readonly bound: Map<string, CryptoKey> } | undefined;
  open = { material: key, bound: new Map() };

  function whileOpen(): NonNullable<typeof open> {
    if (!open) throw new SealwrightError('ERR_KEY_CLOSED', message('keys.closed'));
    return open;
  }

  async function privateKey(algorithm: SigningAlgorithm): Promise<CryptoKey> {
    const id = JSON.stringify(algorithm);
    const handle = await signingKey(certificate, algorithm, async (params, data) => {
      return new Uint8Array(await crypto.subtle.sign(params, whileOpen().bound.get(id) as CryptoKey, data));
    });
    const { material, bound } = whileOpen();
    const { algorithm: description } = stateOf(handle);
    bound.set(
      id,
      createKey({ type: 'private', algorithm: description, usages: ['sign'], extractable: false, material }),
    );
    return handle;
  }

  return {
    name: name || certificate.subject.displayName,
    source,
    certificate,
    chain: chainOf(certificate, certificates),
    privateKey,
    async close() {
      open = undefined;
    },
  };
}
