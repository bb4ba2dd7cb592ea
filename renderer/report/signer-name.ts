import type { SignatureReport } from '../../app/validation/report.js';
import { t } from '../texts/translate.js';
import { plainText } from '../widgets/plain.js';

export function signerName(signature: SignatureReport): string {
  return signature.signer?.name ?? t('report.unknown-signer');
}

/** The signatures that a request can name: those with an Id, which in a container is unique only in its entry. */
export function signatureOptions(signatures: readonly SignatureReport[]): { value: string; label: string }[] {
  return signatures.flatMap((signature, index) => {
    const { id, entry } = signature;
    if (!id) return [];
    return { value: entry ? `${entry}#${id}` : id, label: `${index + 1}. ${plainText(signerName(signature))}` };
  });
}
