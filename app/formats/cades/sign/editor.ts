/** A SignedData that is being added to. Its content is never held in memory, and no change may break a timestamp. */
import { ATTRIBUTE, ofType } from '../../../cms/attributes.js';
import { parseSignedData, type SignedData } from '../../../cms/signed-data.js';
import { readSignerInfo, type SignerInfo } from '../../../cms/signer-info.js';
import { sequence, withUnsignedValues, writeSignedData, type SignedDataFields } from '../../../cms/write.js';
import { concatBytes, toHex, type Bytes } from '../../../common/bytes.js';
import { Der } from '../../../common/der.js';
import { SealwrightError } from '../../../common/errors.js';
import type { Source } from '../../../common/source.js';
import { message, verbatim } from '../../../messages/message.js';
import type { Certificate } from '../../../pki/certificate.js';
import { numberParts } from '../../../signature/model.js';
import { digest } from '../../../webcrypto/digest.js';
import { WorkBudget } from '../budget.js';
import { listSigners, readCadesSignatures, type CadesSignature } from '../signatures.js';

/** The part of a SignedData that never changes. */
export type Encapsulation = Pick<SignedData, 'contentType' | 'encodedContentType' | 'content' | 'encapsulated'>;

/** Archive timestamps before version 3, and long-term-validation. They cover all the certificates and CRLs. */
const OLDER_ARCHIVES = ['1.2.840.113549.1.9.16.2.27', ATTRIBUTE.archiveTimestampV2, '0.4.0.1733.2.2'];
/** Internal and external (ETSI TS 119 122-3). They cover the whole SignedData. */
const EVIDENCE_RECORDS = ['1.2.840.113549.1.9.16.2.49', '1.2.840.113549.1.9.16.2.50'];

/** Tells a signer from the others, whatever unsigned attributes it gains. */
export const keyOf = ({ fields }: SignerInfo): string =>
  toHex(digest('SHA-256', concatBytes(fields.map(({ raw }) => raw))));

export const hasOlderArchive = ({ unsigned }: SignerInfo): boolean => ofType(unsigned, ...OLDER_ARCHIVES).length > 0;

export class CmsEditor {
  readonly name: string;
  readonly encapsulation: Encapsulation;
  /** Undefined when a detached signature's data was not supplied. */
  readonly signedContent: Source | undefined;
  #fields: SignedDataFields;
  #signatures: Promise<CadesSignature[]> | undefined;
  isChanged = false;

  constructor(name: string, fields: SignedDataFields, encapsulation: Encapsulation, signedContent: Source | undefined) {
    this.name = name;
    this.#fields = fields;
    this.encapsulation = encapsulation;
    this.signedContent = signedContent;
  }

  get fields(): SignedDataFields {
    return this.#fields;
  }

  get signedData(): SignedData {
    return this.#parse(this.#fields);
  }

  /** Whether its certificates and revocation data must stay as they are. */
  get hasFixedSets(): boolean {
    return listSigners(this.signedData).some(({ info }) => hasOlderArchive(info));
  }

  assertNoEvidenceRecord(): void {
    if (listSigners(this.signedData).every(({ info }) => ofType(info.unsigned, ...EVIDENCE_RECORDS).length === 0))
      return;
    throw new SealwrightError('ERR_BREAKS_SIGNATURE', message('cades-sign.evidence-record', { name: this.name }));
  }

  assertSetsMayGrow(): void {
    if (!this.hasFixedSets) return;
    throw new SealwrightError('ERR_BREAKS_SIGNATURE', message('cades-sign.older-archive', { name: this.name }));
  }

  signatures(supplied?: () => readonly Certificate[]): Promise<CadesSignature[]> {
    if (supplied) return readSignatures(this.signedData, this.signedContent, supplied);
    return (this.#signatures ??= readSignatures(this.signedData, this.signedContent));
  }

  /** Throws, and changes nothing, if a signature or a timestamp that holds now would not. */
  async change(fields: SignedDataFields): Promise<void> {
    const after = await readSignatures(this.#parse(fields), this.signedContent);
    await this.assertKeptIn(after);
    this.#fields = fields;
    this.#signatures = Promise.resolve(after);
    this.isChanged = true;
  }

  async assertKeptIn(after: readonly CadesSignature[]): Promise<void> {
    const kept = new Set(after.flatMap(proofsOf));
    if ((await this.signatures()).flatMap(proofsOf).every((proof) => kept.has(proof))) return;
    throw new SealwrightError('ERR_BREAKS_SIGNATURE', message('cades-sign.would-break', { name: this.name }));
  }

  #parse(fields: SignedDataFields): SignedData {
    const withoutContent = writeSignedData(fields, sequence(this.encapsulation.encodedContentType));
    const { content, encapsulated } = this.encapsulation;
    return { ...parseSignedData(withoutContent), content, encapsulated };
  }
}

/** `fields` with one signer, at any depth of counter-signing, replaced. */
export function withSigner(
  fields: SignedDataFields,
  key: string,
  edit: (signerInfo: Bytes) => Bytes,
): SignedDataFields {
  const visit = (signerInfo: Bytes): Bytes => {
    if (keyOf(readSignerInfo(new Der(signerInfo))) === key) return edit(signerInfo);
    return withUnsignedValues(signerInfo, (value, type) =>
      type === ATTRIBUTE.counterSignature ? visit(value) : value,
    );
  };
  return { ...fields, signerInfos: fields.signerInfos.map(visit) };
}

export function readSignatures(
  signedData: SignedData,
  content: Source | undefined,
  suppliedCertificates: () => readonly Certificate[] = () => [],
): Promise<CadesSignature[]> {
  return readCadesSignatures(signedData, {
    content,
    contentName: verbatim(content?.name ?? ''),
    firstIndex: 0,
    partOf: numberParts(),
    budget: new WorkBudget(signedData.length),
    suppliedCertificates,
  });
}

/** A name for each thing about a signature that holds. */
function proofsOf({ signature, signerInfo }: CadesSignature): string[] {
  const key = keyOf(signerInfo);
  const matching = signature.timestamps.flatMap(({ token, mismatch }) => (token && !mismatch ? [token] : []));
  const proofs = matching.map(({ content }) => toHex(content));
  if (!signature.value.fault) proofs.push('value');
  if (signature.signedItems[0]?.status === 'intact') proofs.push('content');
  return proofs.map((proof) => `${key} ${proof}`);
}
