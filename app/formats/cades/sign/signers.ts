/** New and existing signers of a SignedData, wherever that is kept. */
import { ATTRIBUTE } from '../../../cms/attributes.js';
import { readSignerInfo } from '../../../cms/signer-info.js';
import { attribute } from '../../../cms/write.js';
import { Der } from '../../../common/der.js';
import { SealwrightError } from '../../../common/errors.js';
import { enforceLimit } from '../../../common/limits.js';
import { memorySource, type Source } from '../../../common/source.js';
import { message, type Message } from '../../../messages/message.js';
import type { SignatureProperties } from '../../../signature/choices.js';
import type { Signature } from '../../../signature/model.js';
import {
  whichSignature,
  type ExistingSignature,
  type PreparedSignature,
  type Run,
} from '../../../signature/signing.js';
import { digestSource } from '../../../webcrypto/source-digest.js';
import type { CadesSignature } from '../signatures.js';
import { checkCadesProperties } from './attributes.js';
import { keyOf, type CmsEditor } from './editor.js';
import { contentHashFor, SignerDraft } from './signer-draft.js';
import { addAttribute, dataMissing, findSigner, readState, type OuterArchive, type Target } from './steps.js';

/** A SignedData, and the file that is or holds it. */
export interface Setting extends Pick<PreparedSignature, 'earlierSignatures' | 'readInPieces' | 'save'> {
  readonly editor: CmsEditor;
  /** How many of the file's signatures precede those of this SignedData. */
  readonly firstIndex: number;
  readonly archive?: OuterArchive;
  /** What is wrong with the files that a container's manifest lists for it. */
  readonly listingFault?: Message;
  readonly run: Run;
}

/** A signer beside the others or, with `parent`, a counter-signature. */
export async function prepareSigner(
  setting: Setting,
  properties: SignatureProperties,
  parent?: Target,
): Promise<PreparedSignature> {
  const { editor, archive, earlierSignatures, readInPieces, save } = setting;
  checkCadesProperties(properties);
  editor.assertNoEvidenceRecord();
  editor.assertSetsMayGrow();
  archive?.assertChangeable();
  const content: Source | undefined = parent
    ? memorySource('', (await findSigner(parent)).signerInfo.value)
    : editor.signedContent;
  if (!content) throw dataMissing(editor);
  const { contentType } = editor.encapsulation;
  return {
    earlierSignatures,
    readInPieces,
    save,
    rehearse: async () => enforceLimit('signatures', earlierSignatures + 1),
    async draft(signer) {
      const contentDigest = await digestSource(content, contentHashFor(signer.algorithm));
      const variant = parent ? 'counter-signature' : 'cades';
      const draft = new SignerDraft(signer, contentDigest, { variant, properties, contentType });
      const id = String(setting.firstIndex + (await placeOfNew(editor, parent)) + 1);
      let target: Target;
      const selfCheck = async (): Promise<void> => {
        const { signature } = await findSigner(target);
        const reason = faultOf(signature) ?? signature.timestamps.find(({ mismatch }) => mismatch)?.mismatch;
        if (reason) throw new SealwrightError('ERR_SELF_CHECK', message('cades-sign.self-check', { reason }));
      };
      return {
        id,
        bytesToSign: draft.bytesToSign,
        firstCertificate: () => signer.certificate,
        read: (supplied) => readState(target, supplied),
        selfCheck,
        async embed(value) {
          const signerInfo = draft.signerInfo(value);
          const fields = draft.announcedIn(editor.fields);
          if (parent) await addAttribute(parent, fields, attribute(ATTRIBUTE.counterSignature, signerInfo));
          else await editor.change({ ...fields, signerInfos: [...fields.signerInfos, signerInfo] });
          target = { editor, key: keyOf(readSignerInfo(new Der(signerInfo))), id, archive };
          await selfCheck();
        },
      };
    },
  };
}

/** A signer goes last, and a counter-signature after what its parent holds already. */
async function placeOfNew(editor: CmsEditor, parent: Target | undefined): Promise<number> {
  const all = await editor.signatures();
  if (!parent) return all.length;
  const first = all.indexOf(await findSigner(parent));
  const next = all.findIndex(({ signature }, index) => index > first && (signature.countersigns ?? -1) < first);
  return next < 0 ? all.length : next;
}

function faultOf({ value, signedItems: [item] }: Signature): Message | undefined {
  if (value.fault) return value.fault.reason;
  if (item!.status === 'intact' || item!.status === 'not-supplied') return undefined;
  return item!.reason ?? message('cades-sign.other-data');
}

export async function warnOfBrokenSignatures({ editor, firstIndex, listingFault, run }: Setting): Promise<void> {
  for (const [index, { signature }] of (await editor.signatures()).entries()) {
    const reason = faultOf(signature) ?? listingFault;
    if (reason) run.warn(message('cades-sign.earlier-broken', { number: firstIndex + index + 1, reason }));
  }
}

export async function existingSignatures(setting: Setting): Promise<ExistingSignature[]> {
  const { editor, firstIndex, archive } = setting;
  const all = await editor.signatures();
  const existing = all.map(({ signature, signerInfo }, index): ExistingSignature => {
    const id = String(firstIndex + index + 1);
    const target = { editor, key: keyOf(signerInfo), id, archive };
    return {
      id,
      fullId: `${editor.name}#${id}`,
      isCountersignature: signature.countersigns !== undefined,
      isSealed: isSealed(signature, all),
      countersignatures: () => existing.filter((_, other) => all[other]!.signature.countersigns === index),
      firstCertificate: () => signature.signer.certificate,
      read: (supplied) => readState(target, supplied),
      async prepareCountersignature(properties) {
        assertVerifies(signature, id, setting, { needsData: false });
        return prepareSigner(setting, properties, target);
      },
      async prepareExtension(level) {
        assertVerifies(signature, id, setting, { needsData: level === 'LTA' });
        if (signature.signer.whenUnnamed) {
          throw new SealwrightError('ERR_NOT_CADES', message('cades-sign.plain-cms', { number: id }));
        }
        editor.assertNoEvidenceRecord();
        const state = await readState(target);
        const lacksEvidence = state.level === 'B' || (state.level === 'T' && level !== 'T');
        if (lacksEvidence) archive?.assertChangeable();
        return state;
      },
    };
  });
  return existing;
}

/** An archive timestamp that could not be compared with its data may cover the counter-signature too. */
function isSealed({ heldBy }: Signature, all: readonly CadesSignature[]): boolean {
  if (!heldBy) return false;
  const parent = all[heldBy.signature]!.signature;
  const archives = parent.timestamps.filter(({ type }) => type === 'archive');
  return archives.some(({ covers, mismatch }) => mismatch || covers.includes(heldBy.part)) || isSealed(parent, all);
}

/** A timestamp or a counter-signature must not lend weight to a signature that does not verify. */
function assertVerifies(
  signature: Signature,
  id: string,
  { editor, listingFault, run }: Setting,
  { needsData }: { needsData: boolean },
): void {
  const lacksData = signature.signedItems[0]!.status === 'not-supplied';
  if (lacksData && (needsData || !signature.statements.present)) throw dataMissing(editor);
  const reason = faultOf(signature) ?? listingFault;
  if (reason) {
    const about = { ...whichSignature({ id }), reason };
    throw new SealwrightError('ERR_SIGNATURE_BROKEN', message('signing.earlier.does-not-verify', about));
  }
  if (lacksData) run.warn(message('cades-sign.data-unchecked', { name: editor.name }));
}
