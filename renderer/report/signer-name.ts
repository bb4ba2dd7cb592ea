import type { SignatureReport, VerificationReport } from '../../app/validation/report.js';
import { t } from '../texts/translate.js';
import { plainText } from '../widgets/plain.js';

export function signerName(signature: SignatureReport): string {
  return signature.signer?.name ?? t('report.unknown-signer');
}

export const isCades = ({ format }: VerificationReport, { entry }: SignatureReport): boolean =>
  format === 'cms' || /\.p7s$/i.test(entry ?? '');

/**
 * The signatures that a request can name: a CAdES one by its number, and an XML one by its Id, which in a container
 * is unique only in its entry.
 */
export function signatureOptions(report: VerificationReport): { value: string; label: string }[] {
  return report.signatures.flatMap((signature, index) => {
    const { id, entry } = signature;
    const label = `${index + 1}. ${plainText(signerName(signature))}`;
    if (isCades(report, signature)) return { value: String(index + 1), label };
    if (!id) return [];
    return { value: entry ? `${entry}#${id}` : id, label };
  });
}
