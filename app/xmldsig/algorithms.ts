/** The algorithm identifiers of XMLDSig 1.1 and RFC 9231. */
import { DIGEST_LENGTHS } from '../webcrypto/digest.js';
import type { HashName, SignatureScheme, SigningAlgorithm } from '../webcrypto/schemes.js';
import type { Canonicalization } from '../xml/c14n.js';
import type { XmlElement } from '../xml/document.js';
import { DSIG, DSIG_MORE_2001, DSIG_MORE_2007, DSIG_MORE_2021, EXCLUSIVE_C14N, FILTER_2 } from './namespaces.js';

const XMLENC = 'http://www.w3.org/2001/04/xmlenc#';

export const CANONICALIZATION_URIS = {
  'c14n-1.0': 'http://www.w3.org/TR/2001/REC-xml-c14n-20010315',
  'c14n-1.1': 'http://www.w3.org/2006/12/xml-c14n11',
  exclusive: EXCLUSIVE_C14N,
} as const;

export const TRANSFORM_URIS = {
  enveloped: `${DSIG}enveloped-signature`,
  base64: `${DSIG}base64`,
  xpath: 'http://www.w3.org/TR/1999/REC-xpath-19991116',
  filter2: FILTER_2,
} as const;

export const DIGEST_URIS: Readonly<Record<HashName, string>> = {
  'SHA-1': `${DSIG}sha1`,
  'SHA-224': `${DSIG_MORE_2001}sha224`,
  'SHA-256': `${XMLENC}sha256`,
  'SHA-384': `${DSIG_MORE_2001}sha384`,
  'SHA-512': `${XMLENC}sha512`,
  'SHA3-224': `${DSIG_MORE_2007}sha3-224`,
  'SHA3-256': `${DSIG_MORE_2007}sha3-256`,
  'SHA3-384': `${DSIG_MORE_2007}sha3-384`,
  'SHA3-512': `${DSIG_MORE_2007}sha3-512`,
  'RIPEMD-160': `${XMLENC}ripemd160`,
};

const rsa = (hash: HashName): SignatureScheme => ({ kind: 'rsa-pkcs1', hash });
const pss = (hash: HashName): SignatureScheme => ({
  kind: 'rsa-pss',
  hash,
  mgfHash: hash,
  saltLength: DIGEST_LENGTHS[hash],
});
const ecdsa = (hash: HashName): SignatureScheme => ({ kind: 'ecdsa', hash, encoding: 'raw' });

const SIGNATURE_SCHEMES: ReadonlyMap<string, SignatureScheme> = new Map([
  [`${DSIG}rsa-sha1`, rsa('SHA-1')],
  [`${DSIG_MORE_2001}rsa-sha224`, rsa('SHA-224')],
  [`${DSIG_MORE_2007}rsa-sha224`, rsa('SHA-224')],
  [`${DSIG_MORE_2001}rsa-sha256`, rsa('SHA-256')],
  [`${DSIG_MORE_2001}rsa-sha384`, rsa('SHA-384')],
  [`${DSIG_MORE_2001}rsa-sha512`, rsa('SHA-512')],
  [`${DSIG_MORE_2001}rsa-ripemd160`, rsa('RIPEMD-160')],
  ['http://www.w3.org/2001/04/xmldsig-more/rsa-ripemd160', rsa('RIPEMD-160')],
  [`${DSIG_MORE_2007}sha1-rsa-MGF1`, pss('SHA-1')],
  [`${DSIG_MORE_2007}sha224-rsa-MGF1`, pss('SHA-224')],
  [`${DSIG_MORE_2007}sha256-rsa-MGF1`, pss('SHA-256')],
  [`${DSIG_MORE_2007}sha384-rsa-MGF1`, pss('SHA-384')],
  [`${DSIG_MORE_2007}sha512-rsa-MGF1`, pss('SHA-512')],
  [`${DSIG_MORE_2007}sha3-224-rsa-MGF1`, pss('SHA3-224')],
  [`${DSIG_MORE_2007}sha3-256-rsa-MGF1`, pss('SHA3-256')],
  [`${DSIG_MORE_2007}sha3-384-rsa-MGF1`, pss('SHA3-384')],
  [`${DSIG_MORE_2007}sha3-512-rsa-MGF1`, pss('SHA3-512')],
  [`${DSIG_MORE_2007}ripemd160-rsa-MGF1`, pss('RIPEMD-160')],
  [`${DSIG_MORE_2001}ecdsa-sha1`, ecdsa('SHA-1')],
  [`${DSIG_MORE_2001}ecdsa-sha224`, ecdsa('SHA-224')],
  [`${DSIG_MORE_2001}ecdsa-sha256`, ecdsa('SHA-256')],
  [`${DSIG_MORE_2001}ecdsa-sha384`, ecdsa('SHA-384')],
  [`${DSIG_MORE_2001}ecdsa-sha512`, ecdsa('SHA-512')],
  [`${DSIG_MORE_2021}ecdsa-sha3-224`, ecdsa('SHA3-224')],
  [`${DSIG_MORE_2021}ecdsa-sha3-256`, ecdsa('SHA3-256')],
  [`${DSIG_MORE_2021}ecdsa-sha3-384`, ecdsa('SHA3-384')],
  [`${DSIG_MORE_2021}ecdsa-sha3-512`, ecdsa('SHA3-512')],
  [`${DSIG_MORE_2007}ecdsa-ripemd160`, ecdsa('RIPEMD-160')],
  [`${DSIG_MORE_2021}eddsa-ed25519`, { kind: 'ed25519' }],
  [`${DSIG_MORE_2021}eddsa-ed448`, { kind: 'ed448' }],
]);

const SCHEME_KINDS = {
  'RSASSA-PKCS1-v1_5': 'rsa-pkcs1',
  'RSA-PSS': 'rsa-pss',
  ECDSA: 'ecdsa',
  Ed25519: 'ed25519',
  Ed448: 'ed448',
} as const;

export const algorithmOf = (method: XmlElement | undefined): string => method?.attribute('Algorithm')?.trim() ?? '';

export function hashByUri(uri: string): HashName | undefined {
  // XML Encryption 1.1 has a name of its own for this one.
  if (uri === `${XMLENC}sha384`) return 'SHA-384';
  return (Object.keys(DIGEST_URIS) as HashName[]).find((hash) => DIGEST_URIS[hash] === uri);
}

export function signatureMethodUri(algorithm: SigningAlgorithm): string {
  const matches = (scheme: SignatureScheme): boolean =>
    scheme.kind === SCHEME_KINDS[algorithm.name] &&
    (!('hash' in algorithm) || ('hash' in scheme && scheme.hash === algorithm.hash));
  return [...SIGNATURE_SCHEMES].find(([, scheme]) => matches(scheme))![0];
}

/** From a CanonicalizationMethod or Transform element; undefined when it names something else. */
export function readCanonicalization(method: XmlElement): Canonicalization | undefined {
  const uri = algorithmOf(method);
  const comments = uri.endsWith('#WithComments');
  const kinds = Object.keys(CANONICALIZATION_URIS) as Canonicalization['kind'][];
  const withComments = (plain: string): string =>
    plain.endsWith('#') ? `${plain}WithComments` : `${plain}#WithComments`;
  const kind = kinds.find((name) => {
    const plain = CANONICALIZATION_URIS[name];
    return uri === (comments ? withComments(plain) : plain);
  });
  if (!kind) return undefined;
  const list = kind === 'exclusive' ? method.child(EXCLUSIVE_C14N, 'InclusiveNamespaces') : undefined;
  return { kind, comments, prefixes: list?.attribute('PrefixList')?.match(/\S+/g) ?? undefined };
}

/** From a SignatureMethod element; undefined when it is not supported. */
export function readSignatureScheme(method: XmlElement): SignatureScheme | undefined {
  const uri = algorithmOf(method);
  if (uri !== `${DSIG_MORE_2007}rsa-pss`) return SIGNATURE_SCHEMES.get(uri);
  // RFC 9231, 2.3.9: every parameter has a default.
  const parameters = method.child(DSIG_MORE_2007, 'RSAPSSParams');
  const field = (name: string): XmlElement | undefined => parameters?.child(DSIG_MORE_2007, name);
  const hashIn = (parent: XmlElement | undefined, fallback: HashName | undefined): HashName | undefined => {
    const digestMethod = parent?.child(DSIG, 'DigestMethod');
    return digestMethod ? hashByUri(algorithmOf(digestMethod)) : fallback;
  };
  const mask = field('MaskGenerationFunction');
  const hash = hashIn(parameters, 'SHA-256');
  const mgfHash = hashIn(mask, hash);
  if (!hash || !mgfHash || !['', `${DSIG_MORE_2007}MGF1`].includes(algorithmOf(mask))) return undefined;
  const saltLength = Number(field('SaltLength')?.text ?? DIGEST_LENGTHS[hash]);
  const usable = Number.isInteger(saltLength) && saltLength >= 0 && Number(field('TrailerField')?.text ?? 1) === 1;
  return usable ? { kind: 'rsa-pss', hash, mgfHash, saltLength } : undefined;
}
