import { equalBytes } from '../../../common/bytes.js';
import { reasonOf } from '../../../common/errors.js';
import { enforceLimit } from '../../../common/limits.js';
import { message, type Message } from '../../../messages/message.js';
import type { TimestampToken } from '../../../pki/timestamp/token.js';
import { tryReadToken } from '../../../signature/timestamp-token.js';
import { DEFAULT_CANONICALIZATION, type Canonicalization } from '../../../xml/c14n.js';
import { XmlElement } from '../../../xml/document.js';
import { algorithmOf, readCanonicalization } from '../../../xmldsig/algorithms.js';
import { DSIG } from '../../../xmldsig/namespaces.js';
import { statusOfError, type ReferenceResult } from '../../../xmldsig/references.js';
import type { Resolver } from '../../../common/resolvers.js';
import type { XmlSignature } from '../../../xmldsig/signature.js';
import { isPropertiesReference, xadesChildren, xadesPath, type QualifyingProperties } from './properties.js';
import {
  archiveTimestampParts,
  imprintOf,
  isReferencesProperty,
  listedParts,
  referencesTimestampParts,
  signatureTimestampParts,
  type StampedPart,
} from './timestamp-data.js';

export type TimestampType = 'content' | 'signature' | 'references' | 'archive';

/** One token of a signature. Nothing here says that the token is genuine. */
export interface EmbeddedTimestamp {
  readonly type: TimestampType;
  /** The qualifying property that holds it. */
  readonly property: XmlElement;
  /** Undefined when it cannot be read. */
  readonly token: TimestampToken | undefined;
  readonly unreadable?: Message;
}

/** What an imprint was computed over, or a sentence on why it does not match. */
type ImprintResult =
  | { readonly intact: true; readonly parts: readonly StampedPart[] }
  | { readonly intact: false; readonly reason: Message };

const SIGNED = ['AllDataObjectsTimeStamp', 'IndividualDataObjectsTimeStamp'];
const UNSIGNED: Readonly<Record<string, TimestampType>> = {
  SignatureTimeStamp: 'signature',
  SigAndRefsTimeStamp: 'references',
  SigAndRefsTimeStampV2: 'references',
  RefsOnlyTimeStamp: 'references',
  RefsOnlyTimeStampV2: 'references',
  ArchiveTimeStamp: 'archive',
  ArchiveTimeStampV2: 'archive',
};

/** In document order. */
export async function readTimestamps(properties: QualifyingProperties | undefined): Promise<EmbeddedTimestamp[]> {
  const holders = [
    ...xadesPath(properties?.signed, 'SignedDataObjectProperties').flatMap((each) => xadesChildren(each, ...SIGNED)),
    ...xadesChildren(properties?.unsigned, ...Object.keys(UNSIGNED)),
  ];
  const encodings = holders.flatMap((holder) => xadesChildren(holder, 'EncapsulatedTimeStamp', 'XMLTimeStamp'));
  enforceLimit('timestamps', encodings.length);
  return Promise.all(
    encodings.map(async (encoding) => {
      const property = encoding.parent!;
      const type = UNSIGNED[property.localName] ?? 'content';
      if (encoding.localName === 'XMLTimeStamp') {
        return { type, property, token: undefined, unreadable: message('xades.xml-timestamp') };
      }
      return { type, property, ...(await tryReadToken(encoding.base64())) };
    }),
  );
}

export async function checkImprint(
  timestamp: EmbeddedTimestamp,
  signed: { signature: XmlSignature; references: readonly ReferenceResult[]; resolver: Resolver },
): Promise<ImprintResult> {
  const { token, property, unreadable } = timestamp;
  const method = canonicalizationOf(property);
  if (!token) return { intact: false, reason: unreadable! };
  if (!token.hash || !method) return { intact: false, reason: message('proof.unsupported-algorithm') };
  let reason = message('proof.other-data');
  for (const parts of possibleParts(timestamp, signed.signature, signed.references)) {
    if (parts.length === 0) continue;
    try {
      const imprint = await imprintOf(parts, signed.resolver, method, token.hash);
      if (equalBytes(imprint, token.imprint)) return { intact: true, parts };
    } catch (error) {
      if (!statusOfError(error)) throw error;
      reason = reasonOf(error);
    }
  }
  return { intact: false, reason };
}

/**
 * Old versions list what they cover; programs that write such a list do not all follow it. A list is not signed, so
 * it counts only when it holds what makes a timestamp one of its type.
 */
function possibleParts(
  { type, property }: EmbeddedTimestamp,
  signature: XmlSignature,
  references: readonly ReferenceResult[],
): StampedPart[][] {
  if (type === 'signature') return [signatureTimestampParts(signature)];
  const listed = listedParts(signature, property);
  const data = references.filter((result) => !isPropertiesReference(result)).map(({ reference }) => reference);
  if (type === 'archive') {
    const lists = new Set<StampedPart | undefined>(listed);
    const isWhole = [...data, signature.signatureValue].every((part) => lists.has(part));
    return [isWhole ? listed : [], archiveTimestampParts(signature, property)];
  }
  if (type === 'references') {
    return [listed.some(isReferencesProperty) ? listed : [], referencesTimestampParts(signature, property)];
  }
  if (property.localName === 'IndividualDataObjectsTimeStamp') {
    return listed.some((part) => part instanceof XmlElement) ? [] : [listed];
  }
  return [data];
}

function canonicalizationOf(property: XmlElement): Canonicalization | undefined {
  const named =
    property.child(DSIG, 'CanonicalizationMethod') ??
    xadesChildren(property, 'HashDataInfo')[0]?.descendants(DSIG, 'Transform')[0];
  return named && algorithmOf(named) ? readCanonicalization(named) : DEFAULT_CANONICALIZATION;
}
