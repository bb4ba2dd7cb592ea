import { xml } from 'xadesjs';
import { DataObject, Reference, Signature, Transform, type KeyInfoClause } from 'xmldsigjs';
import { toBase64 } from '../../../common/bytes.js';
import { CANONICALIZATION_URIS, DIGEST_URIS, signatureMethodUri } from '../../../xmldsig/algorithms.js';
import { DSIG } from '../../../xmldsig/namespaces.js';
import { partId, type ReferenceDraft, type SignatureDraft, type TransformDraft } from './draft.js';
import { CustomElement, filled, toElement, toMarkup } from './element-model.js';
import { signedProperties } from './signed-properties.js';

const DS = { prefix: 'ds', namespaceURI: DSIG };
const NOT_YET = new Uint8Array(0);

/** A ds:Signature whose digests and value are empty: they are computed once it stands in its final position. */
export function signatureMarkup(draft: SignatureDraft): string {
  const signature = filled(new Signature(), { Id: draft.id, SignatureValue: NOT_YET });
  const { SignedInfo, KeyInfo, ObjectList } = signature;
  SignedInfo.CanonicalizationMethod.Algorithm = CANONICALIZATION_URIS[draft.canonicalization];
  SignedInfo.SignatureMethod.Algorithm = signatureMethodUri(draft.algorithm);
  for (const each of draft.references) SignedInfo.References.Add(reference(each, DIGEST_URIS[draft.hash]));

  // The model's own X509Data would parse each certificate again for every signature.
  const certificates = [draft.certificate, ...draft.chain].map(
    ({ der }) => new CustomElement({ ...DS, localName: 'X509Certificate' }, toBase64(der)),
  );
  KeyInfo.Id = partId(draft.id, 'key');
  KeyInfo.Add(new CustomElement({ ...DS, localName: 'X509Data' }, certificates) as unknown as KeyInfoClause);

  const properties = new xml.DataObject();
  filled(properties.QualifyingProperties, { Target: `#${draft.id}`, SignedProperties: signedProperties(draft) });
  ObjectList.Add(properties);
  for (const { id, mimeType, encoding } of draft.objects ?? []) {
    ObjectList.Add(filled(new DataObject(), { Id: id, MimeType: mimeType, Encoding: encoding }));
  }

  // A counter-signature refers to the value by an Id, for which the model has no place.
  const element = toElement(signature);
  Signature.GetChild(element, 'SignatureValue')?.setAttribute('Id', partId(draft.id, 'value'));
  return toMarkup(element);
}

function reference({ id, uri, type, transforms = [] }: ReferenceDraft, digestMethod: string): Reference {
  const model = filled(new Reference(), { Id: id, Uri: uri, Type: type, DigestValue: NOT_YET });
  model.DigestMethod.Algorithm = digestMethod;
  for (const each of transforms) model.Transforms.Add(transform(each));
  return model;
}

function transform({ algorithm, filter }: TransformDraft): Transform {
  if (!filter) return filled(new Transform(), { Algorithm: algorithm });
  const name = { localName: 'XPath', prefix: 'dsig-filter2', namespaceURI: algorithm };
  const step = new CustomElement(name, filter.xpath, { Filter: filter.operation });
  return new CustomElement({ ...DS, localName: 'Transform' }, [step], { Algorithm: algorithm }) as unknown as Transform;
}
