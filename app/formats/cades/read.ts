/** A .p7m or .p7s file into the model. */
import { smimeHeadersOf } from '../../cms/detect.js';
import { contentNameOf, headOf, openCmsFile } from '../../cms/file.js';
import { asCmsError, type SignedData } from '../../cms/signed-data.js';
import { unlessMalformed } from '../../cms/signer-info.js';
import { equalBytes } from '../../common/bytes.js';
import { baseNameOf } from '../../common/resolvers.js';
import type { Source } from '../../common/source.js';
import { message, verbatim } from '../../messages/message.js';
import { findSuppliedFiles, type FilesSigned } from '../../signature/detached-data.js';
import { numberParts, type Signature, type SignedFile } from '../../signature/model.js';
import type { Nature, ReadRequest } from '../../signature/reading.js';
import { digestSource } from '../../webcrypto/source-digest.js';
import { WorkBudget } from './budget.js';
import { statedDigestOf } from './findings.js';
import { digestAlgorithmOf, listSigners, readCadesSignatures } from './signatures.js';

/** Undefined for a SignedData with no signer, such as a bundle of certificates. */
export async function readCmsFile(request: ReadRequest): Promise<SignedFile | undefined> {
  const { source, suppliedCertificates } = request;
  const { signedData, content: attached, trailingBytes, wrapping } = await openCmsFile(source);
  if (signedData.signerInfos.length === 0) return undefined;
  const supplied = await request.suppliedFiles();
  const content = attached ?? (await chooseContent(signedData, source, supplied));
  const name = content?.name ?? contentNameOf(source.name);
  const budget = new WorkBudget(source.size);
  const context = { content, contentName: verbatim(name), firstIndex: 0, partOf: numberParts(), budget };
  const read = await readCadesSignatures(signedData, { ...context, suppliedCertificates });
  const signatures = read.map(({ signature }): Signature => {
    return attached && signature.countersigns === undefined ? { ...signature, packaging: 'enveloping' } : signature;
  });

  const bySignature = new Map<number, FilesSigned>();
  for (const [index, signature] of signatures.entries()) {
    const isAboutFiles = content && supplied.length > 0 && signature.countersigns === undefined;
    bySignature.set(index, isAboutFiles ? await filesSignedBy(signature, content) : { named: [], enclosed: [] });
  }
  const unsigned = trailingBytes > 0 ? [message('cades.trailing-bytes', { count: trailingBytes })] : [];
  if (smimeHeadersOf(await headOf(source))) unsigned.push(message('cades.mail-headers'));
  return {
    format: 'cms',
    signatures,
    timestamps: [],
    files: attached ? [{ name, size: attached.size }] : [],
    content: attached,
    wrapping,
    suppliedFiles: await findSuppliedFiles(source, supplied, bySignature),
    missingData: content ? [] : [name],
    unsignedRemainders: unsigned,
    warnings: unsigned,
    workLeft: budget.left,
  };
}

export async function inspectCmsFile(source: Source): Promise<Nature> {
  const { signedData, content } = await openCmsFile(source);
  const signatures = signersOf(signedData).length;
  if (signatures === 0) return { kind: 'certificate', mediaType: 'application/pkcs7-mime' };
  if (content) return { kind: 'signed', mediaType: 'application/pkcs7-mime', signatures, dataFiles: [content.name] };
  const externalData = [contentNameOf(source.name)];
  return { kind: 'signed', mediaType: 'application/pkcs7-signature', signatures, externalData };
}

function signersOf(signedData: SignedData): ReturnType<typeof listSigners> {
  try {
    return listSigners(signedData);
  } catch (cause) {
    throw asCmsError(cause);
  }
}

/**
 * A detached signature does not name its file. The digest decides, then the customary name, and then being the only
 * one: of several strangers, none is called changed.
 */
async function chooseContent(
  signedData: SignedData,
  signatureFile: Source,
  supplied: readonly Source[],
): Promise<Source | undefined> {
  const others = supplied.filter(({ name, size }) => name !== signatureFile.name || size !== signatureFile.size);
  if (others.length <= 1) return others[0];
  const customary = others.filter(({ name }) => baseNameOf(name) === contentNameOf(signatureFile.name));
  for (const { info, parent } of signersOf(signedData)) {
    const hash = unlessMalformed(() => digestAlgorithmOf(info));
    const stated = statedDigestOf(info);
    if (parent || !hash || !stated) continue;
    for (const file of [...customary, ...others]) if (equalBytes(await digestSource(file, hash), stated)) return file;
  }
  return customary[0];
}

async function filesSignedBy({ packaging, signedItems }: Signature, content: Source): Promise<FilesSigned> {
  const isIntact = signedItems[0]?.status === 'intact';
  const named = packaging === 'detached' ? [{ file: content, isIntact }] : [];
  const enclosed = isIntact ? [{ hash: 'SHA-256', value: await digestSource(content, 'SHA-256') } as const] : [];
  return { named, enclosed };
}
