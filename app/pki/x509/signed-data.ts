import { plainItems, splitSignedData } from '../../cms/signed-data.js';
import type { Bytes } from '../../common/bytes.js';
import { TAG, type Der } from '../../common/der.js';

export const isContentInfo = (element: Der): boolean => element.child(0).tag === TAG.oid;

export const plainEncodings = (items: readonly Der[]): Bytes[] => plainItems(items).map(({ raw }) => raw);

/** What a SignedData carries, as a .p7b bundle does. */
export function readBundle(contentInfo: Der): { certificates: Bytes[]; crls: Bytes[] } {
  const { certificates, revocations } = splitSignedData(contentInfo.raw);
  return { certificates: plainEncodings(certificates), crls: plainEncodings(revocations) };
}

/** What travels beside a signature is not covered by it, so one damaged item must not spoil the rest. */
export function readable<T>(encodings: readonly Bytes[], read: (der: Bytes) => T): T[] {
  return encodings.flatMap((der) => {
    try {
      return [read(der)];
    } catch {
      return [];
    }
  });
}
