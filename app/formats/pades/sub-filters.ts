/** The signers in a signature dictionary's /Contents, by its /SubFilter (ISO 32000-2, 12.8.3). */
import { parseSignedData, type SignedData } from '../../cms/signed-data.js';
import type { SignerInfo } from '../../cms/signer-info.js';
import { equalBytes } from '../../common/bytes.js';
import { hasCode, reasonOf } from '../../common/errors.js';
import type { Source } from '../../common/source.js';
import { message, type Message } from '../../messages/message.js';
import { failed, warning, type Finding } from '../../signature/finding.js';
import type { Signature, SignedItem, UnreadableSignature } from '../../signature/model.js';
import { DIGEST_LENGTHS } from '../../webcrypto/digest.js';
import { digestSource } from '../../webcrypto/source-digest.js';
import { readCadesSignatures, type CadesContext } from '../cades/signatures.js';
import { SUB_FILTER } from './dictionary.js';
import type { FoundSignature } from './find-signatures.js';
import { readPkcs1Signature } from './pkcs1.js';

export interface Signer {
  /** As a detached signature over the byte range. */
  readonly signature: Signature;
  /** Undefined for the one sub-filter that is not CMS. */
  readonly signerInfo: SignerInfo | undefined;
  /** What is wrong with /Contents as a whole. */
  readonly findings: readonly Finding[];
}

/** `context.content` is the bytes of the range. */
export async function readSigners(
  found: FoundSignature,
  context: CadesContext,
): Promise<Signer[] | UnreadableSignature> {
  const { field, entries } = found;
  const damaged = (reason: Message): UnreadableSignature => ({
    entry: field,
    isDamaged: true,
    unreadable: message('pades.damaged', { field, reason }),
  });
  const contents = entries.contents?.bytes;
  if (!contents?.some(isNotPadding)) return damaged(message('pades.no-value'));
  try {
    switch (entries.subFilter) {
      case SUB_FILTER.cades:
      case SUB_FILTER.pkcs7:
      case SUB_FILTER.pkcs7Sha1: {
        const signers = await readCmsSigners(contents, entries.subFilter, context);
        return signers.length > 0 ? signers : damaged(message('pades.no-signer'));
      }
      case SUB_FILTER.pkcs1:
        return [{ signature: await readPkcs1Signature(found, contents, context), signerInfo: undefined, findings: [] }];
      default: {
        const kind = entries.subFilter ?? entries.filter ?? '?';
        return { entry: field, isDamaged: false, unreadable: message('pades.unsupported', { field, kind }) };
      }
    }
  } catch (error) {
    const codes = ['ERR_CMS_MALFORMED', 'ERR_ASN1_MALFORMED', 'ERR_CERTIFICATE_MALFORMED'] as const;
    if (!codes.some((code) => hasCode(error, code))) throw error;
    return damaged(reasonOf(error));
  }
}

const isNotPadding = (byte: number): boolean => byte !== 0;

async function readCmsSigners(contents: Uint8Array, subFilter: string, context: CadesContext): Promise<Signer[]> {
  const signedData = parseSignedData(contents);
  // Some programs use this name for a detached signature.
  const enclosedDigest = subFilter === SUB_FILTER.pkcs7Sha1 ? signedData.content : undefined;
  const findings = checkContents(contents, signedData, enclosedDigest !== undefined);
  const read = await readCadesSignatures(signedData, { ...context, content: enclosedDigest ?? context.content });
  const signers: Signer[] = [];
  for (const { signature, signerInfo } of read) {
    const isIndirect = enclosedDigest && signature.countersigns === undefined;
    const checked = isIndirect ? await throughEnclosedDigest(signature, enclosedDigest, context) : signature;
    signers.push({ signature: checked, signerInfo, findings });
  }
  return signers;
}

function checkContents(contents: Uint8Array, signedData: SignedData, enclosesDigest: boolean): Finding[] {
  const findings: Finding[] = [];
  const { signerInfos, content, length } = signedData;
  // Viewers show one signer for a field, and need not agree on which.
  if (signerInfos.length > 1) {
    findings.push(failed('FORMAT_FAILURE', message('pades.several-signers', { count: signerInfos.length })));
  }
  // A program that checks the enclosed content would pass it on any document.
  if (content && content.size > 0 && !enclosesDigest) {
    findings.push(failed('FORMAT_FAILURE', message('pades.not-detached')));
  }
  if (contents.subarray(length).some(isNotPadding)) findings.push(warning(message('pades.padding')));
  return findings;
}

/** With adbe.pkcs7.sha1 the signer signs the SHA-1 of the byte range, so both links must hold. */
async function throughEnclosedDigest(
  signature: Signature,
  enclosed: Source,
  { content, contentName }: CadesContext,
): Promise<Signature> {
  const matches =
    content !== undefined &&
    enclosed.size === DIGEST_LENGTHS['SHA-1'] &&
    equalBytes(await digestSource(content, 'SHA-1'), await enclosed.read('timestampBytes'));
  const range: SignedItem = { name: contentName, hash: 'SHA-1', status: matches ? 'intact' : 'changed' };
  const digests = signature.signedItems.map((item) => ({ ...item, name: message('pades.enclosed-digest') }));
  return { ...signature, signedItems: [range, ...digests], integrity: matches ? signature.integrity : 'broken' };
}
