/** What forbids adding to a PDF. None of it needs the key. */
import { SealwrightError } from '../../../common/errors.js';
import { message, paragraph, type Message } from '../../../messages/message.js';
import type { PdfFile } from '../../../pdf/file.js';
import type { Certification } from '../../../signature/choices.js';
import { changeHistory } from '../changes/history.js';
import { isLocked, restrictionsIn } from '../changes/permissions.js';
import { findSignatures } from '../find-signatures.js';
import { harmfulAmbiguities } from '../findings.js';
import { emptyFieldsIn, isReadOnly, namesOf, type EmptyField } from './fields.js';

export const forbidden = (why: Message): SealwrightError => new SealwrightError('ERR_SIGNING_FORBIDDEN', why);

function unsound({ source: { name } }: PdfFile, reason: Message): SealwrightError {
  return new SealwrightError('ERR_MALFORMED_PDF', message('pades-sign.unsound', { name, reason }));
}

/** An update must continue a cross-reference that readers can follow. */
export function assertAppendable(pdf: PdfFile): void {
  const count = pdf.revisions.length;
  const faults = [...pdf.ambiguitiesOf(count - 1), ...pdf.ambiguitiesOf(count)];
  const fault = faults.find(({ kind }) => kind === 'broken-xref' || kind === 'trailing-bytes');
  if (fault) throw unsound(pdf, fault.description);
}

/** The permissions of an encrypted file (ISO 32000-2, table 22). A new field takes more than filling one does. */
export function assertPermitted(pdf: PdfFile, act: 'fill' | 'add-field'): void {
  const { encryption, source, latest } = pdf;
  if (!encryption || encryption.isOwner) return;
  const { modify, annotate, fillForms } = encryption.permissions;
  if (act === 'fill' ? fillForms : modify && annotate) return;
  const { name } = source;
  const names = fillForms ? namesOf(emptyFieldsIn(latest)) : [];
  if (names.length > 0) throw forbidden(message('pades-sign.permissions.only-fields', { name, names }));
  throw forbidden(message('pades-sign.permissions.none', { name }));
}

/** What earlier signatures and the form forbid. `field` is undefined for a new one. */
export function assertUnrestricted(pdf: PdfFile, fieldName: string, field: EmptyField | undefined): void {
  const restrictions = restrictionsIn(pdf.latest);
  const { name } = pdf.source;
  if (restrictions.permission === 'no-changes') throw forbidden(message('pades-sign.no-changes', { name }));
  if (isLocked(restrictions, fieldName)) {
    throw forbidden(
      field ? message('pades-sign.field.locked', { field: fieldName }) : message('pades-sign.all-locked', { name }),
    );
  }
  if (field && isReadOnly(pdf.latest, field)) {
    throw forbidden(message('pades-sign.field.read-only', { field: fieldName }));
  }
}

export function assertFirstIfCertifying(pdf: PdfFile, certify: Certification | undefined): void {
  if (!certify || findSignatures(pdf).length === 0) return;
  throw forbidden(message('pades-sign.certify.not-first', { name: pdf.source.name }));
}

/** Judges the last revision, which is ours and has no value yet, as verifying will. */
export function assertAcceptable(pdf: PdfFile): void {
  const signatures = findSignatures(pdf);
  const own = signatures.find(({ end }) => end === pdf.size);
  if (!own) throw unsound(pdf, message('pades-sign.not-found-again'));
  const fault = harmfulAmbiguities(pdf, pdf.latest.revision)[0]?.description ?? own.rangeFault;
  if (fault) throw unsound(pdf, fault);
  if (signatures.length === 1) return;
  const { laterChanges } = changeHistory(pdf).after(pdf.revisions.length - 2);
  const harmful = laterChanges.find(({ kind, violation }) => kind === 'other' || violation);
  if (!harmful) return;
  const reason = paragraph([harmful.detail, ...(harmful.violation ? [harmful.violation] : [])]);
  throw new SealwrightError('ERR_BREAKS_SIGNATURE', message('pades-sign.would-break', { reason }));
}
