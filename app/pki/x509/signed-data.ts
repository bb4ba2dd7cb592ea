import type { Bytes } from '../../common/bytes.js';
import { malformed, TAG, type Der } from '../../common/der.js';
import { message } from '../../messages/message.js';
import { CMS } from '../oids.js';

/** The parts of a CMS SignedData (RFC 5652, 5.1), each in its original bytes. */
interface SignedDataParts {
  readonly content: Der;
  readonly certificates: readonly Bytes[];
  readonly crls: readonly Bytes[];
  readonly signerInfos: readonly Der[];
}

export const isContentInfo = (element: Der): boolean => element.child(0).tag === TAG.oid;

export function splitSignedData(contentInfo: Der): SignedDataParts {
  if (contentInfo.child(0).oid() !== CMS.signedData) throw malformed(message('pki.malformed.not-signed-data'));
  const signedData = contentInfo.child(1).child(0);
  // The other choices, such as attribute certificates, carry tags of their own.
  const plain = (number: number): Bytes[] =>
    (signedData.tagged(number)?.children() ?? []).filter(({ tag }) => tag === TAG.sequence).map(({ raw }) => raw);
  return {
    content: signedData.child(2),
    certificates: plain(0),
    crls: plain(1),
    signerInfos: signedData.children().at(-1)!.expect(TAG.set).children(),
  };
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
