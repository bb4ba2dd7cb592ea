/** What signatures permit afterwards: DocMDP, FieldMDP and a field's /Lock (ISO 32000-2, 12.8.2 and 12.7.5.5). */
import type { PdfDictionary, PdfValue } from '../../../pdf/objects.js';
import type { PdfView } from '../../../pdf/view.js';
import { layoutOf } from './layout.js';

/** From the strictest, as /P numbers them from 1. */
const PERMISSIONS = ['no-changes', 'forms', 'annotations'] as const;
export type Permission = (typeof PERMISSIONS)[number];

export interface FieldLock {
  /** Whether it locks the named fields, or all but those. */
  readonly locks: 'named' | 'others';
  readonly names: ReadonlySet<string>;
}

export interface Restrictions {
  /** The strictest in force. Undefined when no signature sets one. */
  readonly permission: Permission | undefined;
  readonly locks: readonly FieldLock[];
}

export const UNRESTRICTED: Restrictions = { permission: undefined, locks: [] };

/** What a certification signature permits. Undefined for any other signature. */
export function certificationOf(view: PdfView, signature: PdfDictionary): Permission | undefined {
  const stated = transformsOf(view, signature, 'DocMDP').map((each) => permissionOf(view, each) ?? 'forms');
  return strictest(stated);
}

/** All that the signatures of this revision restrict. */
export function restrictionsIn(view: PdfView): Restrictions {
  return withSignedFields(UNRESTRICTED, view, layoutOf(view).signedFields);
}

export function withSignedFields(earlier: Restrictions, view: PdfView, fields: readonly PdfDictionary[]): Restrictions {
  const permissions = [earlier.permission];
  const locks: FieldLock[] = [];
  for (const field of fields) {
    const signature = view.dictionary(field.get('V'));
    if (!signature) continue;
    permissions.push(certificationOf(view, signature));
    // The signature should repeat the field's lock. Where the two differ, both hold.
    for (const lock of [view.dictionary(field.get('Lock')), ...transformsOf(view, signature, 'FieldMDP')]) {
      if (!lock) continue;
      permissions.push(permissionOf(view, lock));
      locks.push(fieldLockOf(view, lock));
    }
  }
  return {
    permission: strictest(permissions),
    locks: locks.length > 0 ? [...earlier.locks, ...locks] : earlier.locks,
  };
}

/** A lock that names `a` also names `a.b`. */
export function isLocked({ locks }: Restrictions, fieldName: string): boolean {
  if (locks.length === 0) return false;
  const parts = fieldName.split('.');
  const ownAndAncestors = parts.slice(0, MAX_NAME_PARTS).map((_, index) => parts.slice(0, index + 1).join('.'));
  return locks.some((lock) => {
    const isNamed = lock.names.has(fieldName) || ownAndAncestors.some((name) => lock.names.has(name));
    return lock.locks === 'named' ? isNamed : !isNamed;
  });
}

const MAX_NAME_PARTS = 64;

export function permits(granted: Permission, needed: Permission): boolean {
  return PERMISSIONS.indexOf(granted) >= PERMISSIONS.indexOf(needed);
}

function strictest(permissions: readonly (Permission | undefined)[]): Permission | undefined {
  return PERMISSIONS.find((each) => permissions.includes(each));
}

/** A value that the standard does not know permits nothing. */
function permissionOf(view: PdfView, parameters: PdfDictionary): Permission | undefined {
  if (view.resolve(parameters.get('P')) === null) return undefined;
  return PERMISSIONS[(view.number(parameters.get('P')) ?? 0) - 1] ?? 'no-changes';
}

function transformsOf(view: PdfView, signature: PdfDictionary, method: string): PdfDictionary[] {
  const references = view.array(signature.get('Reference')) ?? [];
  view.charge(references.length);
  return references
    .map((each) => view.dictionary(each))
    .filter((reference) => view.name(reference?.get('TransformMethod')) === method)
    .map((reference) => view.dictionary(reference?.get('TransformParams')) ?? new Map<string, PdfValue>());
}

function fieldLockOf(view: PdfView, lock: PdfDictionary): FieldLock {
  const listed = view.array(lock.get('Fields')) ?? [];
  view.charge(listed.length);
  const names = new Set(listed.flatMap((name) => view.text(name) ?? []));
  const action = view.name(lock.get('Action'));
  if (action === 'Include') return { locks: 'named', names };
  return { locks: 'others', names: action === 'Exclude' ? names : new Set() };
}
