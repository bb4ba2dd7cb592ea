/** Until when each algorithm can be relied on. It bears on the indication, never on integrity. */
import type { Link } from '../pki/verdict.js';
import type { Bytes } from '../common/bytes.js';
import { describeKey, type KeyInfo } from '../pki/x509/public-key.js';
import type { ContentHash, HashName, SignatureScheme } from '../webcrypto/schemes.js';
import { message, type Message } from '../messages/message.js';
import { faultsOr, indeterminate, passed, skipped, warning, type Finding } from '../signature/finding.js';
import { gravest } from './rule.js';

// The dates are those that the default policy of DSS 6.2 takes from ETSI TS 119 312 V1.5.1.
// A date after the table's own is a forecast: passing it gives a warning.
const TABLE_DATE = new Date('2025-01-01');
const NEVER_RELIABLE = '1970-01-01';

const HASH_ENDS: Partial<Record<ContentHash, string>> = {
  'SHA-1': '2012-08-01',
  'RIPEMD-160': '2014-08-01',
  'SHA-224': '2029-01-01',
  'SHA3-224': '2029-01-01',
};

/** The first row whose size the key is under applies. */
const KEY_ENDS: Record<KeyInfo['type'], readonly (readonly [underBits: number, end: string])[]> = {
  rsa: [
    [786, NEVER_RELIABLE],
    [1024, '2010-08-01'],
    [1900, '2019-10-01'],
    [3000, '2029-01-01'],
  ],
  ec: [
    [160, NEVER_RELIABLE],
    [224, '2012-08-01'],
    [256, '2021-10-01'],
  ],
  ed25519: [],
  ed448: [],
  dsa: [[Infinity, NEVER_RELIABLE]],
  unknown: [[Infinity, NEVER_RELIABLE]],
};

/** Something that rests on a hash, a key or both. */
export interface AlgorithmUse {
  /** What it is, as the subject of a sentence. */
  readonly subject: Message;
  readonly hash?: ContentHash;
  readonly key?: KeyInfo;
  /** The earliest time at which it is proven to have existed. */
  readonly provenAt: Date;
}

export const hashOf = (scheme: SignatureScheme | undefined): HashName | undefined =>
  scheme && 'hash' in scheme ? scheme.hash : undefined;

/** The signatures on a path's certificates and on the revocation evidence for them. An anchor's own does not count. */
export function usesInChain(
  chain: readonly Link[],
  provenAt: Date,
  evidenceProvenAt: (der: Bytes) => Date,
): AlgorithmUse[] {
  return chain.flatMap(({ certificate, revocation }, index) => {
    const issuer = chain[index + 1]?.certificate;
    if (!issuer) return [];
    const name = certificate.subject.displayName;
    const hash = hashOf(certificate.signature.scheme);
    const uses: AlgorithmUse[] = [
      { subject: message('proof.use.certificate-of', { name }), hash, key: issuer.key, provenAt },
    ];
    if (!revocation) return uses;
    const { signature, signer, signerChain, encodings } = revocation;
    const existedAt = new Date(Math.max(...encodings.map((der) => evidenceProvenAt(der).getTime())));
    const subject = message('proof.use.evidence-for', { name });
    uses.push({ subject, hash: hashOf(signature.scheme), key: signer.key, provenAt: existedAt });
    return [...uses, ...usesInChain(signerChain, existedAt, evidenceProvenAt)];
  });
}

/** The gravest of `strengthFindings`. */
export const judgeStrength = (uses: readonly AlgorithmUse[]): Finding => gravest(strengthFindings(uses))!;

export function strengthFindings(uses: readonly AlgorithmUse[]): readonly Finding[] {
  if (uses.length === 0) return [skipped(message('check.algorithm-strength.none'))];
  const faults: Finding[] = [];
  for (const use of uses) {
    const { hash, key } = use;
    const hashEnd = hash && HASH_ENDS[hash];
    if (hashEnd) faults.push(...judgeEnd(use, hash, hashEnd));
    const keyEnd = key && KEY_ENDS[key.type].find(([underBits]) => key.bits < underBits)?.[1];
    if (keyEnd) faults.push(...judgeEnd(use, message('proof.key-of-type', { type: describeKey(key) }), keyEnd));
  }
  return faultsOr(faults, passed(message('check.algorithm-strength.reliable')));
}

function judgeEnd({ subject, provenAt }: AlgorithmUse, algorithm: string | Message, endDate: string): Finding[] {
  const advice = message('advice.sign-with-current-algorithms');
  if (endDate === NEVER_RELIABLE) {
    const detail = message('check.algorithm-strength.too-weak', { subject, algorithm });
    return [indeterminate('CRYPTO_CONSTRAINTS_FAILURE', detail, advice)];
  }
  const end = new Date(endDate);
  if (provenAt < end) return [];
  if (end > TABLE_DATE)
    return [warning(message('check.algorithm-strength.not-recommended', { subject, algorithm, end }))];
  const detail = message('check.algorithm-strength.no-longer-reliable', { subject, algorithm, end });
  return [indeterminate('CRYPTO_CONSTRAINTS_FAILURE_NO_POE', detail, advice)];
}
