import { isoTime } from '../../../common/text.js';
import type { Signer } from '../../../keys/signer.js';
import { CANONICALIZATION_URIS } from '../../../xmldsig/algorithms.js';
import {
  newId,
  partId,
  referenceHash,
  type ReferenceDraft,
  type SignatureDraft,
  type SignatureStyle,
  type SignedData,
} from './draft.js';
import { signatureMarkup } from './signature-markup.js';

const SIGNED_PROPERTIES = 'http://uri.etsi.org/01903#SignedProperties';

/** The signatures of a batch differ only in Id and time, and the element model is a quarter of each one's cost. */
let latest: { readonly key: string; readonly id: string; readonly markup: string } | undefined;

/** The markup of a signature over `data`, still without digests and value. */
export function draftSignature(data: SignedData, style: SignatureStyle, signer: Omit<Signer, 'sign'>): string {
  const certificates = [signer.certificate, ...signer.chain].map(({ fingerprint }) => fingerprint);
  const key = JSON.stringify([data.references, data.objects, style, signer.algorithm, certificates]);
  if (latest?.key !== key) {
    const draft = draftOf(data, style, signer);
    latest = { key, id: draft.id, markup: signatureMarkup(draft) };
  }
  return latest.markup
    .replaceAll(latest.id, newId('signature'))
    .replace(/(?<=<xades:SigningTime>)[^<]*/, isoTime(new Date()));
}

function draftOf(
  data: SignedData,
  style: SignatureStyle,
  { algorithm, certificate, chain }: Omit<Signer, 'sign'>,
): SignatureDraft {
  const id = newId('signature');
  // Inclusive 1.0 is what applies where no transform is named, and the systems that ask for it expect none.
  const transforms =
    style.canonicalization === 'c14n-1.0' ? [] : [{ algorithm: CANONICALIZATION_URIS[style.canonicalization] }];
  const references: ReferenceDraft[] = [
    ...data.references.map((reference, index) => ({ ...reference, id: partId(id, `data-${index + 1}`) })),
    ...(style.signsKeyInfo ? [{ uri: `#${partId(id, 'key')}`, transforms }] : []),
    { uri: `#${partId(id, 'properties')}`, type: SIGNED_PROPERTIES, transforms },
  ];
  const key = { algorithm, hash: referenceHash(algorithm), certificate };
  const issuers = chain.filter((each) => !each.equals(certificate));
  return { ...style, ...key, id, references, objects: data.objects, chain: issuers, time: new Date() };
}
