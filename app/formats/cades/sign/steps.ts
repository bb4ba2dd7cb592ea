/** What takes a signer to the levels T, LT and LTA (ETSI EN 319 122-1, 5.3 to 5.5). */
import { ATTRIBUTE } from '../../../cms/attributes.js';
import type { SignedData } from '../../../cms/signed-data.js';
import type { SignerInfo } from '../../../cms/signer-info.js';
import {
  addedToSet,
  attribute,
  identifier,
  octetString,
  sequence,
  tagged,
  withFields,
  withUnsignedAttribute,
  withUnsignedValues,
  type SignedDataFields,
} from '../../../cms/write.js';
import { concatBytes, equalBytes, type Bytes } from '../../../common/bytes.js';
import { Der, encodeDer, TAG } from '../../../common/der.js';
import { SealwrightError } from '../../../common/errors.js';
import { message } from '../../../messages/message.js';
import type { Certificate } from '../../../pki/certificate.js';
import { OCSP_BASIC } from '../../../pki/oids.js';
import type { Level } from '../../../signature/choices.js';
import { levelReached } from '../../../signature/level.js';
import type { Signature } from '../../../signature/model.js';
import type { HeldTimestamp, PreparedTimestamp, SignatureState, ValidationValues } from '../../../signature/signing.js';
import { withoutKnown } from '../../../signature/validation-data.js';
import { digest } from '../../../webcrypto/digest.js';
import type { HashName } from '../../../webcrypto/schemes.js';
import { digestSource } from '../../../webcrypto/source-digest.js';
import { digestAlgorithmOf, type CadesSignature } from '../signatures.js';
import { hashIdentifier } from './attributes.js';
import { hasOlderArchive, keyOf, withSigner, type CmsEditor } from './editor.js';
import { withAttribute } from './signature-timestamp.js';

/** One signer of a SignedData. */
export interface Target {
  readonly editor: CmsEditor;
  readonly key: string;
  /** Its number in a report. */
  readonly id: string;
  /** Set where a container's archive manifests take the place of archive timestamps in the signature. */
  readonly archive: OuterArchive | undefined;
}

export interface OuterArchive {
  /** Throws when something in the container covers the signature file. */
  assertChangeable(): void;
  /** Those that cover the signature file, oldest first. */
  timestamps(): HeldTimestamp[];
  /** This run has added one, which serves every signature in the container. */
  isJustArchived(): boolean;
  /** To the newest of them. */
  addValues(values: ValidationValues): void;
  prepareTimestamp(hash: HashName): Promise<PreparedTimestamp>;
}

const OCSP_RESPONSE_FORMAT = '1.3.6.1.5.5.7.16.2';
/** RFC 5652, 5.1: that of a SignedData with revocation data other than CRLs. */
const VERSION_WITH_OCSP = 5;

export async function findSigner(
  { editor, key }: Target,
  supplied?: () => readonly Certificate[],
): Promise<CadesSignature> {
  const find = (all: CadesSignature[]): CadesSignature => all.find(({ signerInfo }) => keyOf(signerInfo) === key)!;
  const found = find(await editor.signatures());
  return found.signature.signer.certificate || !supplied ? found : find(await editor.signatures(supplied));
}

export async function readState(target: Target, supplied?: () => readonly Certificate[]): Promise<SignatureState> {
  const { signature, signerInfo } = await findSigner(target, supplied);
  const own = signature.timestamps.flatMap(({ type, token, mismatch }): HeldTimestamp[] =>
    token ? [{ type, token, matchesData: async () => !mismatch }] : [],
  );
  const timestamps = [...own, ...(target.archive?.timestamps() ?? [])];
  return {
    id: target.id,
    level: levelOf(signature, timestamps),
    certificate: signature.signer.certificate,
    evidence: signature.evidence,
    timestamps,
    isJustArchived: target.archive?.isJustArchived(),
    async prepareTimestamp(type) {
      const hash = timestampHashFor(signerInfo);
      if (type === 'signature') return prepareSignatureTimestamp(target, signerInfo, hash);
      return target.archive?.prepareTimestamp(hash) ?? prepareArchiveTimestamp(target, hash);
    },
    async addValidationData({ signer, authorities }) {
      const all = [signer, ...authorities.values()];
      const values = {
        certificates: all.flatMap(({ certificates }) => certificates),
        crls: all.flatMap(({ crls }) => crls),
        ocspResponses: all.flatMap(({ ocspResponses }) => ocspResponses),
      };
      await addValues(target, withoutKnown(values, [signature.evidence]));
    },
  };
}

function levelOf({ evidence, signer: { certificate } }: Signature, timestamps: readonly HeldTimestamp[]): Level {
  const has = (wanted: HeldTimestamp['type']): boolean => timestamps.some(({ type }) => type === wanted);
  if (!has('signature')) return 'B';
  const withEvidence = has('archive') ? 'LTA' : 'LT';
  if (certificate?.selfIssued) return withEvidence;
  return levelReached({ withEvidence, withoutEvidence: 'T', notAdvanced: undefined }, certificate, evidence) as Level;
}

/** The signer's own where that is strong, so that the content is read once. */
function timestampHashFor(info: SignerInfo): HashName {
  const own = digestAlgorithmOf(info);
  return own === 'SHA-384' || own === 'SHA-512' ? own : 'SHA-256';
}

function prepareSignatureTimestamp(target: Target, info: SignerInfo, hash: HashName): PreparedTimestamp {
  target.archive?.assertChangeable();
  if (hasOlderArchive(info)) target.editor.assertSetsMayGrow();
  return {
    hash,
    imprint: digest(hash, info.value),
    embed: ({ der }) => addAttribute(target, target.editor.fields, attribute(ATTRIBUTE.signatureTimestamp, der)),
  };
}

export function addAttribute({ editor, key }: Target, fields: SignedDataFields, added: Bytes): Promise<void> {
  return editor.change(withSigner(fields, key, (signerInfo) => withUnsignedAttribute(signerInfo, added)));
}

/** 5.5.3: into the SignedData or, where that must not change, into the newest archive timestamp. */
async function addValues(target: Target, values: ValidationValues): Promise<void> {
  const { editor, key, archive } = target;
  if (values.certificates.length + values.crls.length + values.ocspResponses.length === 0) return;
  if (archive && archive.timestamps().length > 0) return archive.addValues(values);
  archive?.assertChangeable();
  if (!editor.hasFixedSets) return editor.change(withValues(editor.fields, values));
  const { signature } = await findSigner(target);
  const newest = signature.timestamps.findLast(({ type }) => type === 'archive')?.token;
  if (!newest) return editor.assertSetsMayGrow();
  const edit = (value: Bytes): Bytes => (equalBytes(value, newest.der) ? tokenWithValues(value, values) : value);
  return editor.change(withSigner(editor.fields, key, (signerInfo) => withUnsignedValues(signerInfo, edit)));
}

export const tokenWithValues = (token: Uint8Array, values: ValidationValues): Bytes =>
  withFields(token, (fields) => withValues(fields, values));

function withValues(
  fields: SignedDataFields,
  { certificates, crls, ocspResponses }: ValidationValues,
): SignedDataFields {
  const responses = ocspResponses.map((der) => tagged(1, identifier(OCSP_RESPONSE_FORMAT), asOcspResponse(der)));
  return {
    ...fields,
    version: responses.length > 0 ? VERSION_WITH_OCSP : fields.version,
    certificates: addedToSet(
      fields.certificates,
      certificates.map(({ der }) => der),
    ),
    revocations: addedToSet(fields.revocations, [...crls.map((der) => new Der(der).raw), ...responses]),
  };
}

/** RFC 5940 wants a whole OCSPResponse, and older signatures hold only its BasicOCSPResponse. */
function asOcspResponse(der: Uint8Array): Uint8Array {
  if (new Der(der).child(0).tag === TAG.enumerated) return der;
  const successful = encodeDer(TAG.enumerated, Uint8Array.of(0));
  return sequence(successful, tagged(0, sequence(identifier(OCSP_BASIC), octetString(der))));
}

/** 5.5.3, archive-time-stamp-v3. */
async function prepareArchiveTimestamp(target: Target, hash: HashName): Promise<PreparedTimestamp> {
  const { editor } = target;
  const { signature, signerInfo } = await findSigner(target);
  const { signedData, signedContent } = editor;
  const parent = signature.countersigns === undefined ? undefined : (await editor.signatures())[signature.countersigns];
  const contentDigest = parent
    ? digest(hash, parent.signerInfo.value)
    : signedContent && (await digestSource(signedContent, hash));
  if (!contentDigest) throw dataMissing(editor);
  const index = hashIndexOf(signedData, signerInfo, hash);
  const fields = signerInfo.fields.map(({ raw }) => raw);
  return {
    hash,
    imprint: digest(hash, concatBytes([signedData.encodedContentType, contentDigest, ...fields, index])),
    embed(token, authorityValues) {
      let stored = withAttribute(token.der, attribute(ATTRIBUTE.hashIndexV3, index));
      let { fields: changed } = editor;
      const values = authorityValues && withoutKnown(authorityValues, [signature.evidence, token]);
      if (values && editor.hasFixedSets) stored = tokenWithValues(stored, values);
      else if (values) changed = withValues(changed, values);
      return addAttribute(target, changed, attribute(ATTRIBUTE.archiveTimestampV3, stored));
    },
  };
}

/** 5.5.2, ATSHashIndexV3. */
function hashIndexOf({ certificates, revocations }: SignedData, { unsigned }: SignerInfo, hash: HashName): Bytes {
  const digestOf = (...elements: Der[]): Bytes =>
    octetString(digest(hash, concatBytes(elements.map(({ raw }) => raw))));
  return sequence(
    hashIdentifier(hash),
    sequence(...certificates.map((each) => digestOf(each))),
    sequence(...revocations.map((each) => digestOf(each))),
    sequence(...unsigned.flatMap(({ encodedType, values }) => values.map((value) => digestOf(encodedType, value)))),
  );
}

export function dataMissing({ name }: CmsEditor): SealwrightError {
  return new SealwrightError('ERR_DATA_MISSING', message('cades-sign.data-needed', { name }));
}
