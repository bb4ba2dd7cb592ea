/** The sub-filter adbe.x509.rsa_sha1: a bare RSA signature, with its certificates in /Cert (ISO 32000-1, 12.8.3.2). */
import type { Bytes } from '../../common/bytes.js';
import { Der, TAG } from '../../common/der.js';
import { reasonOf, SealwrightError } from '../../common/errors.js';
import { costOfKey, enforceLimit } from '../../common/limits.js';
import { message } from '../../messages/message.js';
import { Certificate } from '../../pki/certificate.js';
import { passed } from '../../signature/finding.js';
import type { Signature, SignedItem, ValueFault } from '../../signature/model.js';
import { readSpki } from '../../webcrypto/formats/spki.js';
import { verifyPkcs1Digest } from '../../webcrypto/math/rsa.js';
import type { HashName } from '../../webcrypto/schemes.js';
import { digestSource } from '../../webcrypto/source-digest.js';
import type { CadesContext } from '../cades/signatures.js';
import { SUB_FILTER } from './dictionary.js';
import type { FoundSignature } from './find-signatures.js';

/** In spite of its name it allows all of these, and only the value tells which was used. */
const HASHES: readonly HashName[] = ['SHA-1', 'SHA-256', 'SHA-384', 'SHA-512', 'RIPEMD-160'];

export async function readPkcs1Signature(
  found: FoundSignature,
  contents: Uint8Array,
  context: CadesContext,
): Promise<Signature> {
  const bytes = new Der(contents).expect(TAG.octetString).content;
  const certificates = certificatesOf(found);
  const [certificate] = certificates;
  const { hash, fault } = await verifyValue(bytes, certificate, context);
  const name = context.contentName;
  let item: SignedItem = { name, hash, status: 'intact' };
  if (fault?.kind === 'invalid') item = { name, hash, status: 'changed' };
  else if (fault) item = { name, hash, status: 'unsupported', reason: fault.reason };
  const faultyIntegrity = fault?.kind === 'invalid' ? 'broken' : 'unchecked';
  return {
    id: undefined,
    packaging: 'detached',
    level: { withEvidence: 'PKCS1-B', withoutEvidence: 'PKCS1-B', notAdvanced: undefined },
    integrity: fault ? faultyIntegrity : 'intact',
    value: {
      scheme: hash && { kind: 'rsa-pkcs1', hash },
      algorithm: SUB_FILTER.pkcs1,
      bytes,
      part: context.partOf(bytes),
      fault,
    },
    signer: { certificate, named: [], issuerSerialMatches: true, whenUnnamed: passed(message('pades.pkcs1.named')) },
    signedItems: [item],
    manifestItems: [],
    coverage: { covered: [], uncovered: [] },
    statements: {
      present: false,
      signingTime: undefined,
      policy: undefined,
      commitments: [],
      roles: [],
      place: undefined,
    },
    timestamps: [],
    evidence: { certificates, crls: [], ocspResponses: [], parts: new Map(), references: undefined },
    entry: undefined,
    part: undefined,
    heldBy: undefined,
    countersigns: undefined,
    findings: {
      'signature-format': [],
      'signed-properties': [passed(message('pades.pkcs1.statements'))],
      coverage: [],
    },
  };
}

/** The signer's comes first. */
function certificatesOf({ view, dictionary }: FoundSignature): Certificate[] {
  const entry = dictionary.get('Cert');
  const strings = (view.array(entry) ?? [entry]).flatMap((item) => view.string(item) ?? []);
  enforceLimit('pathLength', strings.length);
  return strings.map(({ bytes }) => Certificate.fromDer(new Der(bytes).raw));
}

async function verifyValue(
  value: Bytes,
  certificate: Certificate | undefined,
  { content, budget }: CadesContext,
): Promise<{ hash?: HashName; fault?: ValueFault }> {
  if (!certificate) return { fault: { kind: 'no-key', reason: message('check.signing-certificate.absent') } };
  if (!content) return { fault: { kind: 'unsupported', reason: message('pades.range.malformed') } };
  budget.spend(HASHES.length * costOfKey(certificate.spki));
  const key = await readSpki(certificate.spki).catch((error: unknown) => {
    if (error instanceof SealwrightError || error instanceof DOMException)
      return { kind: 'unreadable', error } as const;
    throw error;
  });
  if (key.kind === 'unreadable') return { fault: { kind: 'unsupported', reason: reasonOf(key.error) } };
  if (key.kind === 'rsa' && !key.pssOnly) {
    for (const hash of HASHES) {
      const hashed = await digestSource(content, hash);
      if (await verifyPkcs1Digest(key, { hash, nullOptional: true }, value, hashed)) return { hash };
    }
  }
  return { fault: { kind: 'invalid', reason: message('pades.pkcs1.mismatch') } };
}
