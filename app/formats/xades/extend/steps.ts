/** Where timestamps and validation data go in a XAdES signature. What to add is decided outside the format. */
import type { Resolver } from '../../../common/resolvers.js';
import type { Certificate } from '../../../pki/certificate.js';
import type { Level } from '../../../signature/choices.js';
import type { HeldTimestamp, LongTermData, PreparedTimestamp, SignatureState } from '../../../signature/signing.js';
import { withoutKnown, type KnownValues } from '../../../signature/validation-data.js';
import type { XmlElement } from '../../../xml/document.js';
import { CANONICALIZATION_URIS } from '../../../xmldsig/algorithms.js';
import { keyInfoCertificates } from '../../../xmldsig/key-info.js';
import { readSignature } from '../../../xmldsig/signature.js';
import { newId } from '../build/draft.js';
import { levelOf } from '../read/level.js';
import { xadesChildren } from '../read/properties.js';
import { archiveTimestampParts, imprintOf, signatureTimestampParts } from '../read/timestamp-data.js';
import { checkImprint } from '../read/timestamps.js';
import { readXades, type Xades } from '../read/xades.js';
import { timestampMarkup, timestampValuesMarkup, valuesMarkup } from './unsigned-markup.js';
import { unsignedProperties } from './unsigned-properties.js';

/** The older forms that hold the same as a baseline level. */
const EQUIVALENTS: Readonly<Record<string, Level>> = {
  T: 'T',
  C: 'T',
  X: 'T',
  LT: 'LT',
  XL: 'LT',
  LTA: 'LTA',
  A: 'LTA',
};

export async function readState(
  element: XmlElement,
  resolver: Resolver,
  supplied?: () => readonly Certificate[],
): Promise<SignatureState> {
  return stateOf(await readXades(readSignature(element), resolver, supplied));
}

export function stateOf(xades: Xades): SignatureState {
  const propertyOf = new Map<HeldTimestamp, XmlElement>();
  for (const timestamp of xades.timestamps) {
    const { type, token, property } = timestamp;
    const matchesData = async (): Promise<boolean> => (await checkImprint(timestamp, xades)).intact;
    if (token) propertyOf.set({ type, token, matchesData }, property);
  }
  return {
    id: xades.signature.id,
    level: EQUIVALENTS[levelOf(xades)] ?? 'B',
    certificate: xades.certificate,
    evidence: xades.evidence,
    timestamps: [...propertyOf.keys()],
    prepareTimestamp: (type) => prepareTimestamp(type, xades),
    addValidationData: async (data) => append(xades, longTermMarkup(xades, data, propertyOf)),
  };
}

async function prepareTimestamp(type: 'signature' | 'archive', xades: Xades): Promise<PreparedTimestamp> {
  const { signature, resolver, evidence } = xades;
  // The signature's own choice suits the system that it is meant for.
  const kind = signature.canonicalization?.kind ?? 'exclusive';
  const hash = signature.references.some((each) => each.hash === 'SHA-512') ? 'SHA-512' : 'SHA-256';
  const parts = type === 'signature' ? signatureTimestampParts(signature) : archiveTimestampParts(signature);
  return {
    hash,
    imprint: await imprintOf(parts, resolver, { kind, comments: false }, hash),
    async embed(token, authorityValues) {
      const timestamp = timestampMarkup(type, newId('timestamp'), CANONICALIZATION_URIS[kind], token.der);
      const values = authorityValues ? timestampValuesMarkup(withoutKnown(authorityValues, [evidence, token])) : '';
      append(xades, timestamp + values);
    },
  };
}

/** The unsigned properties that make a timestamped signature verifiable offline; empty when it is already. */
function longTermMarkup(
  xades: Xades,
  { signer, authorities }: LongTermData,
  propertyOf: ReadonlyMap<HeldTimestamp, XmlElement>,
): string {
  const { unsigned } = xades.properties!;
  // CertificateValues and RevocationValues may each occur once (ETSI EN 319 132-1, 6.3).
  const isFirst = xadesChildren(unsigned, 'CertificateValues', 'RevocationValues', 'ArchiveTimeStamp').length === 0;
  const known: KnownValues[] = isFirst ? [xades.evidence, signer] : [xades.evidence];
  let markup = '';
  for (const [timestamp, needed] of authorities) {
    const values = withoutKnown(needed, known);
    const property = propertyOf.get(timestamp)!;
    const followsItsTimestamp = markup === '' && unsigned?.children().at(-1) === property;
    markup += timestampValuesMarkup(values, followsItsTimestamp ? undefined : property.attribute('Id'));
    known.push(values);
  }
  if (!isFirst) return markup + timestampValuesMarkup(withoutKnown(signer, known));
  // A self-signed certificate has no other evidence than itself.
  const inKeyInfo = xades.certificate?.selfIssued ? [] : keyInfoCertificates(xades.signature);
  return markup + valuesMarkup(withoutKnown(signer, [{ certificates: inKeyInfo }]));
}

function append({ signature }: Xades, markup: string): void {
  if (markup) signature.element.document.insert(unsignedProperties(signature), 'append', markup);
}
