/** A SignerInfo that lacks only its value. */
import { ATTRIBUTE } from '../../../cms/attributes.js';
import { inDerOrder } from '../../../cms/ber.js';
import { CONTENT_TYPE } from '../../../cms/signed-data.js';
import { SHAKE256_OIDS } from '../../../cms/signer-info.js';
import {
  addedToSet,
  attribute,
  identifier,
  NO_CONTENT,
  octetString,
  sequence,
  tagged,
  writeSignedData,
  type SignedDataFields,
} from '../../../cms/write.js';
import { toBigInt } from '../../../common/bigint.js';
import { equalBytes, type Bytes } from '../../../common/bytes.js';
import { Der, encodeDer, TAG } from '../../../common/der.js';
import type { Signer } from '../../../keys/signer.js';
import type { Certificate } from '../../../pki/certificate.js';
import type { SignatureProperties } from '../../../signature/choices.js';
import { digest, HASHES } from '../../../webcrypto/digest.js';
import { integer, nothing } from '../../../webcrypto/formats/der.js';
import type { ContentHash, HashName, SigningAlgorithm } from '../../../webcrypto/schemes.js';
import {
  contentAttributes,
  hashIdentifier,
  placeAttributes,
  signingTimeAttribute,
  statementAttributes,
} from './attributes.js';

export interface DraftOptions {
  /** A PDF states the time and the place in its signature dictionary (ETSI EN 319 142-1, 6.3). */
  readonly variant: 'pades' | 'cades' | 'counter-signature';
  readonly properties: SignatureProperties;
  /** That of the SignedData, when the signer joins one. */
  readonly contentType?: string;
}

export const NO_SIGNERS: SignedDataFields = {
  version: 1,
  digestAlgorithms: [],
  certificates: [],
  revocations: [],
  signerInfos: [],
};

const RSA_ARC = '1.2.840.113549.1.1';
const PKCS1_NUMBERS = { 'SHA-256': 11, 'SHA-384': 12, 'SHA-512': 13 } as const;
const ECDSA_NUMBERS = { 'SHA-256': 2, 'SHA-384': 3, 'SHA-512': 4 } as const;
const EDDSA = { Ed25519: { oid: '1.3.101.112', size: 64 }, Ed448: { oid: '1.3.101.113', size: 114 } } as const;

/** For certificates and lists of files. RFC 8419, 3.1, prescribes SHA-512 for Ed25519. */
export const generalHashFor = (algorithm: SigningAlgorithm): HashName =>
  'hash' in algorithm ? algorithm.hash : 'SHA-512';

export const contentHashFor = (algorithm: SigningAlgorithm): ContentHash =>
  algorithm.name === 'Ed448' ? 'SHAKE256' : generalHashFor(algorithm);

function contentHashIdentifier(hash: ContentHash, variant: DraftOptions['variant']): Bytes {
  if (hash !== 'SHAKE256') return hashIdentifier(hash);
  if (variant === 'pades') return sequence(identifier(SHAKE256_OIDS.implied));
  return sequence(identifier(SHAKE256_OIDS.withLength), integer(512n).raw);
}

export class SignerDraft {
  readonly bytesToSign: Bytes;
  readonly #signer: Omit<Signer, 'sign'>;
  readonly #digestAlgorithm: Bytes;

  constructor(signer: Omit<Signer, 'sign'>, contentDigest: Uint8Array, options: DraftOptions) {
    const { variant, properties, contentType = CONTENT_TYPE.data } = options;
    this.#signer = signer;
    this.#digestAlgorithm = contentHashIdentifier(contentHashFor(signer.algorithm), variant);
    const attributes = [
      attribute(ATTRIBUTE.messageDigest, octetString(contentDigest)),
      signingCertificateAttribute(signer.certificate, generalHashFor(signer.algorithm)),
      ...statementAttributes(properties),
    ];
    // RFC 5652, 11.4: a counter-signature has no content type.
    if (variant !== 'counter-signature') attributes.push(attribute(ATTRIBUTE.contentType, identifier(contentType)));
    if (variant !== 'pades') attributes.push(signingTimeAttribute(new Date()), ...placeAttributes(properties));
    if (variant === 'cades') attributes.push(...contentAttributes(properties, contentType));
    this.bytesToSign = encodeDer(TAG.set, ...inDerOrder(attributes));
  }

  /** The most that `detached` can give. */
  get maxSize(): number {
    const { algorithm, certificate } = this.#signer;
    const keyBytes = Math.ceil(certificate.key.bits / 8);
    const sizes = { 'RSASSA-PKCS1-v1_5': keyBytes, 'RSA-PSS': keyBytes, ECDSA: 2 * keyBytes };
    const size = 'hash' in algorithm ? sizes[algorithm.name] : EDDSA[algorithm.name].size;
    return this.detached(new Uint8Array(size).fill(0xff)).length;
  }

  /** `value` is as a `Signer` gives it. */
  signerInfo(value: Uint8Array): Bytes {
    const { certificate, algorithm } = this.#signer;
    return sequence(
      integer(1n).raw,
      sequence(certificate.issuer.der, certificate.serialNumberDer),
      this.#digestAlgorithm,
      tagged(0, new Der(this.bytesToSign).content),
      signatureAlgorithmOf(algorithm),
      octetString(algorithm.name === 'ECDSA' ? ecdsaInDer(value) : value),
    );
  }

  /** `fields` with the signer's certificates and digest algorithm. */
  announcedIn(fields: SignedDataFields): SignedDataFields {
    const { certificate, chain } = this.#signer;
    const own = new Der(this.#digestAlgorithm).child(0).raw;
    const isListed = fields.digestAlgorithms.some((each) => equalBytes(new Der(each).child(0).raw, own));
    const certificates = [certificate, ...chain].map(({ der }) => der);
    return {
      ...fields,
      digestAlgorithms: addedToSet(fields.digestAlgorithms, isListed ? [] : [this.#digestAlgorithm]),
      certificates: addedToSet(fields.certificates, certificates),
    };
  }

  /** A ContentInfo with this signer alone, and no content. */
  detached(value: Uint8Array): Bytes {
    return writeSignedData({ ...this.announcedIn(NO_SIGNERS), signerInfos: [this.signerInfo(value)] }, NO_CONTENT);
  }
}

/** RFC 5035, 4. DER leaves out SHA-256, which is the default. */
function signingCertificateAttribute({ der, issuer, serialNumberDer }: Certificate, hash: HashName): Bytes {
  const algorithm = hash === 'SHA-256' ? [] : [hashIdentifier(hash)];
  const issuerSerial = sequence(sequence(tagged(4, issuer.der)), serialNumberDer);
  const id = sequence(...algorithm, octetString(digest(hash, der)), issuerSerial);
  return attribute(ATTRIBUTE.signingCertificateV2, sequence(sequence(id)));
}

function signatureAlgorithmOf(algorithm: SigningAlgorithm): Bytes {
  if (!('hash' in algorithm)) return sequence(identifier(EDDSA[algorithm.name].oid));
  const { name, hash } = algorithm;
  if (name === 'ECDSA') return sequence(identifier(`1.2.840.10045.4.3.${ECDSA_NUMBERS[hash]}`));
  if (name === 'RSASSA-PKCS1-v1_5') return sequence(identifier(`${RSA_ARC}.${PKCS1_NUMBERS[hash]}`), nothing().raw);
  // RFC 4055, 2.1 and 3.1: here a hash has NULL parameters.
  const hashAlgorithm = sequence(identifier(HASHES[hash].oid), nothing().raw);
  const mask = sequence(identifier(`${RSA_ARC}.8`), hashAlgorithm);
  const saltLength = integer(BigInt(HASHES[hash].length)).raw;
  const parameters = sequence(tagged(0, hashAlgorithm), tagged(1, mask), tagged(2, saltLength));
  return sequence(identifier(`${RSA_ARC}.10`), parameters);
}

function ecdsaInDer(raw: Uint8Array): Bytes {
  const halves = [raw.subarray(0, raw.length / 2), raw.subarray(raw.length / 2)];
  return sequence(...halves.map((half) => integer(toBigInt(half)).raw));
}
