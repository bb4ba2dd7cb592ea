/** A signer's timestamps, and exactly what each covers (ETSI EN 319 122-1, 5.2.8, 5.3, 5.5 and annex A). */
import { ATTRIBUTE, ofType, valuesOf, type Attribute } from '../../cms/attributes.js';
import { inDerOrder, toDer } from '../../cms/ber.js';
import { splitSignedData, type SignedData } from '../../cms/signed-data.js';
import { readSignerInfo, unlessMalformed, type SignerInfo } from '../../cms/signer-info.js';
import { concatBytes, equalBytes, toHex, type Bytes } from '../../common/bytes.js';
import { Der, encodeDer, TAG } from '../../common/der.js';
import { enforceLimit } from '../../common/limits.js';
import type { Source } from '../../common/source.js';
import { message, type Message } from '../../messages/message.js';
import type { TimestampToken } from '../../pki/timestamp/token.js';
import { readHash } from '../../pki/x509/signed.js';
import type { Part, Timestamp } from '../../signature/model.js';
import { tryReadToken } from '../../signature/timestamp-token.js';
import { createDigest, digest, type Digest } from '../../webcrypto/digest.js';
import type { HashName } from '../../webcrypto/schemes.js';
import { digestFrom, digestSource } from '../../webcrypto/source-digest.js';
import type { WorkBudget } from './budget.js';

/** A signer in its surroundings. */
export interface Stamped {
  readonly info: SignerInfo;
  readonly signedData: SignedData;
  /** For a counter-signature, the value that it signs. */
  readonly content: Source | undefined;
  readonly budget: WorkBudget;
  partOf(thing: unknown): Part;
}

/** `covered` holds the signer for its value, attribute values, and items of the SignedData's sets. */
type Comparison =
  | { readonly covered: readonly unknown[]; readonly listHash?: HashName }
  | { readonly mismatch: Message; readonly isUnchecked?: boolean };

type HashedToken = TimestampToken & { readonly hash: HashName };

/** Each attribute value that is a token, by its element. */
type Tokens = ReadonlyMap<Der, TimestampToken | undefined>;

interface Kind {
  readonly attribute: string;
  readonly type: Timestamp['type'];
  compare(token: HashedToken, stamped: Stamped, tokens: Tokens): Comparison | Promise<Comparison>;
}

const KINDS: readonly Kind[] = [
  { attribute: ATTRIBUTE.contentTimestamp, type: 'content', compare: compareContent },
  { attribute: ATTRIBUTE.signatureTimestamp, type: 'signature', compare: compareValue },
  { attribute: ATTRIBUTE.signatureAndReferencesTimestamp, type: 'references', compare: compareValueAndReferences },
  { attribute: ATTRIBUTE.referencesTimestamp, type: 'references', compare: compareReferences },
  { attribute: ATTRIBUTE.archiveTimestampV2, type: 'archive', compare: compareArchiveV2 },
  { attribute: ATTRIBUTE.archiveTimestampV3, type: 'archive', compare: compareArchiveV3 },
];

const OTHER_DATA: Comparison = { mismatch: message('cades.timestamp.other-data') };
const NO_CONTENT: Comparison = { mismatch: message('cades.timestamp.no-content'), isUnchecked: true };
const UNSUPPORTED: Comparison = { mismatch: message('pki.timestamp.unsupported-algorithm'), isUnchecked: true };
const UNSIGNED_ATTRIBUTES_TAG = 0xa1;
/** Of starting a digest, in bytes hashed. */
const COST_OF_ITEM = 1_000;

/** In the order in which they can protect each other. That of the file says nothing, since DER sorts attributes. */
export async function readTimestamps(stamped: Stamped): Promise<Timestamp[]> {
  const { info, partOf } = stamped;
  const found = KINDS.flatMap((kind) =>
    valuesOf(kind.type === 'content' ? info.signed : info.unsigned, kind.attribute).map((value) => ({ kind, value })),
  );
  enforceLimit('timestamps', found.length);
  const read = await Promise.all(found.map(async (each) => ({ ...each, ...(await tryReadToken(each.value.raw)) })));
  const tokens = new Map(read.map(({ value, token }) => [value, token]));
  const timestamps: Timestamp[] = [];
  for (const { kind, value, token, unreadable } of read) {
    let comparison: Comparison = unreadable ? { mismatch: unreadable } : UNSUPPORTED;
    if (token?.hash) comparison = await kind.compare({ ...token, hash: token.hash }, stamped, tokens);
    const timestamp = { type: kind.type, token, part: partOf(value), mismatch: undefined, covers: [], listHashes: [] };
    if ('mismatch' in comparison) {
      timestamps.push({ ...timestamp, ...comparison });
    } else {
      const { covered, listHash } = comparison;
      const covers = covered.map((each) => partOf(each));
      timestamps.push({ ...timestamp, covers, listHashes: listHash ? [listHash] : [] });
    }
  }
  const rank = ({ type }: Timestamp): number => KINDS.findIndex((kind) => kind.type === type);
  const time = ({ token }: Timestamp): number => token?.time.getTime() ?? 0;
  return timestamps.sort((a, b) => rank(a) - rank(b) || time(a) - time(b) || a.covers.length - b.covers.length);
}

/** The standards ask for the bytes as they are stored, but many programs encode them again as DER. */
type Encode = (element: Der) => Bytes;
const asStored: Encode = ({ raw }) => raw;
const inDer = new WeakMap<Der, Bytes>();

function encodeAgain(element: Der, isSet: boolean): Bytes {
  if (!inDer.has(element)) inDer.set(element, unlessMalformed(() => toDer(element, isSet)) ?? element.raw);
  return inDer.get(element)!;
}

/** The tagged fields of SignedData and SignerInfo are sets, but in an item of a set a tag marks a choice. */
const asDerField: Encode = (field) => encodeAgain(field, field.contextTag !== undefined);
const asDerItem: Encode = (item) => encodeAgain(item, item.tag === TAG.set);
const ENCODINGS = [asStored, asDerField];

function isImprintOf(token: HashedToken, data: readonly Bytes[], budget: WorkBudget, start?: Digest): boolean {
  const state = start?.copy() ?? createDigest(token.hash);
  for (const bytes of data) {
    budget.spend(bytes.length);
    state.update(bytes);
  }
  return equalBytes(state.digest(), token.imprint);
}

async function compareContent({ hash, imprint }: HashedToken, { content }: Stamped): Promise<Comparison> {
  if (!content) return NO_CONTENT;
  return equalBytes(await digestSource(content, hash), imprint) ? { covered: [] } : OTHER_DATA;
}

function compareValue(token: HashedToken, { info, budget }: Stamped): Comparison {
  return isImprintOf(token, [info.value], budget) ? { covered: [info] } : OTHER_DATA;
}

function referencesOf({ unsigned }: SignerInfo): Attribute[] {
  return [...ofType(unsigned, ATTRIBUTE.certificateReferences), ...ofType(unsigned, ATTRIBUTE.revocationReferences)];
}

const valuesIn = (attributes: readonly Attribute[]): Der[] => attributes.flatMap(({ values }) => values);

/** Each one's type and values, without the SEQUENCE around them. */
function contentsOf(attributes: readonly Attribute[], encode: Encode): Bytes[] {
  return attributes.map(({ element }) => new Der(encode(element)).content);
}

function compareReferences(token: HashedToken, { info, budget }: Stamped): Comparison {
  const attributes = referencesOf(info);
  const matches = ENCODINGS.some((encode) => isImprintOf(token, contentsOf(attributes, encode), budget));
  return matches ? { covered: valuesIn(attributes) } : OTHER_DATA;
}

function compareValueAndReferences(token: HashedToken, { info, budget }: Stamped): Comparison {
  const attributes = [...ofType(info.unsigned, ATTRIBUTE.signatureTimestamp), ...referencesOf(info)];
  const matches = ENCODINGS.some((encode) =>
    isImprintOf(token, [info.value, ...contentsOf(attributes, encode)], budget),
  );
  return matches ? { covered: [info, ...valuesIn(attributes)] } : OTHER_DATA;
}

/** ETSI TS 101 733, 6.4.1: the content, both sets, and the signer with all but this and later archive timestamps. */
async function compareArchiveV2(token: HashedToken, stamped: Stamped, tokens: Tokens): Promise<Comparison> {
  const { info, signedData, content, budget } = stamped;
  if (!content) return NO_CONTENT;
  const start = await digestFrom(signedData.encapsulated, token.hash);
  if (!signedData.content) {
    budget.spend(content.size);
    for await (const chunk of content.chunks()) start.update(chunk);
  }
  const archives = new Set(valuesOf(info.unsigned, ATTRIBUTE.archiveTimestampV2, ATTRIBUTE.archiveTimestampV3));
  const existed = (value: Der): boolean => !archives.has(value) || (tokens.get(value)?.time ?? token.time) < token.time;
  const earlier = info.unsigned.filter(({ values }) => values.some(existed));
  const sets = [signedData.certificateSet, signedData.revocationSet].filter((set) => set !== undefined);
  for (const encode of ENCODINGS) {
    const fields = [...sets, ...info.fields].map(encode);
    const attributes = earlier.map(({ element, encodedType, values }) => {
      if (values.every(existed)) return encode(element);
      return encodeDer(TAG.sequence, encodedType.raw, encodeDer(TAG.set, ...values.filter(existed).map(encode)));
    });
    // The editions of the standard differ on whether the tag and length of the unsigned attributes count.
    const endings = [attributes, inDerOrder(attributes)]
      .map(concatBytes)
      .flatMap((joined) => [encodeDer(UNSIGNED_ATTRIBUTES_TAG, joined), joined]);
    if (endings.some((ending) => isImprintOf(token, [...fields, ending], budget, start))) {
      return { covered: [info, ...signedData.revocations, ...valuesIn(earlier).filter(existed)] };
    }
  }
  return OTHER_DATA;
}

/** The token's ats-hash-index: the digests of the certificates, revocation data and unsigned attributes under it. */
interface HashIndex {
  readonly element: Der;
  readonly hash: HashName | undefined;
  /** From version 3, each value of an attribute has its own digest. */
  readonly isPerValue: boolean;
  readonly lists: readonly (readonly string[])[];
}

function readHashIndex({ der }: TimestampToken): HashIndex | undefined {
  const { unsigned } = readSignerInfo(splitSignedData(der).signerInfos[0]!);
  const [attribute] = ofType(unsigned, ATTRIBUTE.hashIndexV3, ATTRIBUTE.hashIndexV2, ATTRIBUTE.hashIndex);
  const element = attribute?.values[0];
  const fields = element?.children() ?? [];
  if (!element || fields.length < 3 || fields.length > 4) return undefined;
  return {
    element,
    hash: fields.length === 4 ? readHash(fields[0]!) : 'SHA-256',
    isPerValue: attribute.type === ATTRIBUTE.hashIndexV3,
    lists: fields.slice(-3).map((list) => list.children().map((each) => toHex(each.octets()))),
  };
}

/** Something that an index can list: the elements that are hashed, and what that protects. */
interface Listable {
  readonly elements: readonly Der[];
  readonly covered: readonly Der[];
}

/** ETSI EN 319 122-1, 5.5.2 and 5.5.3. What the index leaves out was added later, and is not covered. */
async function compareArchiveV3(token: HashedToken, stamped: Stamped): Promise<Comparison> {
  const { info, signedData, content, budget } = stamped;
  const index = unlessMalformed(() => readHashIndex(token));
  if (!index) return { mismatch: message('cades.timestamp.no-index') };
  if (!index.hash) return UNSUPPORTED;
  if (!content) return NO_CONTENT;
  const start = [signedData.encodedContentType, await digestSource(content, token.hash)];
  const matches = ENCODINGS.some((encode) =>
    isImprintOf(token, [...start, ...[...info.fields, index.element].map(encode)], budget),
  );
  if (!matches) return OTHER_DATA;

  const alone = (item: Der): Listable => ({ elements: [item], covered: [item] });
  const attributes = info.unsigned.flatMap(({ element, encodedType, values }): Listable[] => {
    if (!index.isPerValue) return [{ elements: [element], covered: values }];
    return values.map((value) => ({ elements: [encodedType, value], covered: [value] }));
  });
  // Some programs also list the CRLs of the revocation-values attribute. Its own digest says whether that is covered.
  const crlsInValues = valuesOf(info.unsigned, ATTRIBUTE.revocationValues)
    .flatMap((value) => unlessMalformed(() => value.tagged(0)?.child(0).children()) ?? [])
    .map((crl): Listable => ({ elements: [crl], covered: [] }));
  const present = [
    signedData.certificates.map(alone),
    [...crlsInValues, ...signedData.revocations.map(alone)],
    attributes,
  ];
  const listed = present.map((items, which) => findListed(index.lists[which]!, items, index.hash!, budget));
  if (listed.includes(undefined)) return { mismatch: message('cades.timestamp.listed-item-gone') };
  return { covered: [info, ...listed.flat()], listHash: index.hash };
}

/** Undefined when a digest is of nothing that is present. */
function findListed(
  digests: readonly string[],
  items: readonly Listable[],
  hash: HashName,
  budget: WorkBudget,
): Der[] | undefined {
  const byDigest = new Map<string, Listable>();
  for (const encode of [asStored, asDerItem]) {
    for (const item of items) {
      const bytes = concatBytes(item.elements.map(encode));
      budget.spend(bytes.length + COST_OF_ITEM);
      byDigest.set(toHex(digest(hash, bytes)), item);
    }
    if (digests.every((each) => byDigest.has(each))) {
      return [...new Set(digests)].flatMap((each) => byDigest.get(each)!.covered);
    }
  }
  return undefined;
}
