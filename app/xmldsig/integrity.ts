import { concatBytes, toBase64, type Bytes } from '../common/bytes.js';
import { reasonOf, SealwrightError } from '../common/errors.js';
import { enforceLimit } from '../common/limits.js';
import { verifySignature } from '../webcrypto/verify-signature.js';
import { elementNodes, writeCanonical } from '../xml/c14n.js';
import { refuseUnknownDigiDoc } from './digidoc.js';
import { carriedKeys } from './key-info.js';
import { checkReferences, statusOfError, type ReferenceResult } from './references.js';
import type { Resolver } from '../common/resolvers.js';
import { message, type Message } from '../messages/message.js';
import type { XmlSignature } from './signature.js';

export type SignatureValueResult =
  | { readonly status: 'valid'; readonly key: Uint8Array }
  | { readonly status: 'invalid' | 'no-key' | 'unsupported'; readonly reason: Message };

/** Core validation (XMLDSig 3.2): nothing about trust, time or the strength of algorithms. */
export interface IntegrityResult {
  readonly integrity: 'intact' | 'broken' | 'unchecked';
  readonly references: readonly ReferenceResult[];
  readonly value: SignatureValueResult;
}

// In bytes of canonicalisation. The limit on signatures bounds the first keys. A sound signature seldom needs a second,
// while a forged one can offer thousands of the slowest kind.
const KEY_COST = 20_000;
const FURTHER_KEY_COST = 250_000;

/** `keys` are the SubjectPublicKeyInfos to try; by default, all that the signature carries. */
export async function checkIntegrity(
  signature: XmlSignature,
  resolver: Resolver,
  keys: Iterable<Uint8Array> = carriedKeys(signature),
): Promise<IntegrityResult> {
  const references = await checkReferences(signature.references, resolver);
  const value = await checkSignatureValue(signature, keys);
  return { integrity: integrityOf(references, value), references, value };
}

export function integrityOf(
  references: readonly ReferenceResult[],
  value: SignatureValueResult,
): IntegrityResult['integrity'] {
  const statuses = [value.status, ...references.map(({ status }) => status)];
  if (statuses.some((status) => status === 'invalid' || status === 'changed' || status === 'duplicate-id'))
    return 'broken';
  return statuses.every((status) => status === 'valid' || status === 'intact') ? 'intact' : 'unchecked';
}

/** Tries each key in turn. A signature with a `fault` is invalid. */
export async function checkSignatureValue(
  signature: XmlSignature,
  keys: Iterable<Uint8Array>,
): Promise<SignatureValueResult> {
  const { fault, scheme, signatureValue, methodUri } = signature;
  // A missing SignatureValue is a fault too.
  if (fault || !signatureValue) return { status: 'invalid', reason: message('xades.malformed', { fault: fault! }) };
  if (!scheme)
    return { status: 'unsupported', reason: message('xmldsig.unsupported-signature-method', { uri: methodUri }) };
  let signed: Bytes;
  try {
    refuseUnknownDigiDoc(signature.element.document);
    signed = signedInfoBytes(signature);
  } catch (error) {
    return asUnsupported(error);
  }
  const value = signatureValue.base64();
  const tried = new Set<string>();
  let unreadable: SignatureValueResult | undefined;
  for (const key of keys) {
    if (tried.has(toBase64(key))) continue;
    tried.add(toBase64(key));
    spendOnKey(signature, signed, key, tried.size === 1);
    try {
      if (await verifySignature(scheme, key, value, signed)) return { status: 'valid', key };
    } catch (error) {
      unreadable = asUnsupported(error);
    }
  }
  if (tried.size === 0) return { status: 'no-key', reason: message('xmldsig.no-key') };
  return unreadable ?? { status: 'invalid', reason: message('xmldsig.value-mismatch') };
}

export function spendOnKey({ element }: XmlSignature, signed: Uint8Array, key: Uint8Array, isFirst = false): void {
  const { budget } = element.document.tree;
  budget.spendBytes(signed.length + (isFirst ? KEY_COST : FURTHER_KEY_COST));
  budget.spendOnKey(key);
}

/** What the key signs: SignedInfo in canonical form, as it stands now. */
export function signedInfoBytes({ signedInfo, canonicalization, canonicalizationUri }: XmlSignature): Bytes {
  if (!signedInfo || !canonicalization) {
    throw new SealwrightError(
      'ERR_UNSUPPORTED_ALGORITHM',
      message('xmldsig.unsupported-canonicalization', { uri: canonicalizationUri }),
    );
  }
  const chunks: Uint8Array[] = [];
  let length = 0;
  writeCanonical(elementNodes(signedInfo, true), canonicalization, (chunk) => {
    length += chunk.length;
    enforceLimit('signedInfoBytes', length);
    chunks.push(Buffer.from(chunk));
  });
  return concatBytes(chunks);
}

function asUnsupported(error: unknown): SignatureValueResult {
  if (statusOfError(error) !== 'unsupported') throw error;
  return { status: 'unsupported', reason: reasonOf(error) };
}
