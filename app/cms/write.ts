/** Writes a SignedData. What others wrote keeps its bytes and its order, since timestamps may cover either. */
import { fromBigInt } from '../common/bigint.js';
import { concatBytes, equalBytes, type Bytes } from '../common/bytes.js';
import { Der, encodeDer, TAG } from '../common/der.js';
import { oid } from '../webcrypto/formats/der.js';
import { inDerOrder, readHeader } from './ber.js';
import { CONTENT_TYPE, readPreamble, splitSignedData, type Envelope } from './signed-data.js';
import { readSignerInfo } from './signer-info.js';

/** The fields of a SignedData apart from its content, each item encoded. */
export interface SignedDataFields {
  readonly version: number;
  readonly digestAlgorithms: readonly Bytes[];
  readonly certificates: readonly Bytes[];
  readonly revocations: readonly Bytes[];
  readonly signerInfos: readonly Bytes[];
}

export const sequence = (...parts: readonly Uint8Array[]): Bytes => encodeDer(TAG.sequence, ...parts);
export const octetString = (bytes: Uint8Array): Bytes => encodeDer(TAG.octetString, bytes);
export const identifier = (dotted: string): Bytes => oid(dotted).raw;
export const tagged = (number: number, ...parts: readonly Uint8Array[]): Bytes => encodeDer(0xa0 + number, ...parts);

export const attribute = (type: string, value: Uint8Array): Bytes =>
  sequence(identifier(type), encodeDer(TAG.set, value));

/** The tag and length of an element that holds `start` and then `more` bytes, followed by `start`. */
export function opening(tag: number, start: Uint8Array, more: number): Bytes {
  const length = start.length + more;
  const lengthBytes = fromBigInt(BigInt(length));
  const header = length < 0x80 ? [tag, length] : [tag, 0x80 + lengthBytes.length, ...lengthBytes];
  return concatBytes([Uint8Array.from(header), start]);
}

/** `items` and those of `added` that it lacks. A set in DER's order stays so; any other keeps the order it has. */
export function addedToSet(items: readonly Bytes[], added: readonly Bytes[]): Bytes[] {
  const all = [...items];
  for (const item of added) if (!all.some((each) => equalBytes(each, item))) all.push(item);
  const isSorted = inDerOrder(items).every((item, index) => item === items[index]);
  return isSorted ? inDerOrder(all) : all;
}

/** `head` is the first bytes of the ContentInfo. */
export function fieldsOf(head: Uint8Array, envelope: Envelope): SignedDataFields {
  const after = (at: number): number => at + readHeader(head, at)!.size;
  const version = new Der(head, after(after(new Der(head, after(0)).end)));
  const digestAlgorithms = new Der(head, version.end, readPreamble(head).encapsulatedStart);
  const encodings = (items: readonly Der[]): Bytes[] => items.map(({ raw }) => raw);
  return {
    version: version.count(),
    digestAlgorithms: encodings(digestAlgorithms.children()),
    certificates: encodings(envelope.certificates),
    revocations: encodings(envelope.revocations),
    signerInfos: encodings(envelope.signerInfos),
  };
}

/** What stands before and after an EncapsulatedContentInfo of this size in a ContentInfo. */
export function aroundContent(fields: SignedDataFields, size: number): { before: Bytes; after: Bytes } {
  const { version, digestAlgorithms, certificates, revocations, signerInfos } = fields;
  const after = concatBytes([
    ...(certificates.length > 0 ? [tagged(0, ...certificates)] : []),
    ...(revocations.length > 0 ? [tagged(1, ...revocations)] : []),
    encodeDer(TAG.set, ...signerInfos),
  ]);
  const rest = size + after.length;
  const start = concatBytes([encodeDer(TAG.integer, Uint8Array.of(version)), encodeDer(TAG.set, ...digestAlgorithms)]);
  const content = opening(0xa0, opening(TAG.sequence, start, rest), rest);
  return { before: opening(TAG.sequence, concatBytes([identifier(CONTENT_TYPE.signedData), content]), rest), after };
}

export function writeSignedData(fields: SignedDataFields, encapsulated: Uint8Array): Bytes {
  const { before, after } = aroundContent(fields, encapsulated.length);
  return concatBytes([before, encapsulated, after]);
}

/** The EncapsulatedContentInfo of a detached signature. */
export const NO_CONTENT = sequence(identifier(CONTENT_TYPE.data));

/** An attribute of its own each time: older archive timestamps cover an attribute with all its values. */
export function withUnsignedAttribute(signerInfo: Uint8Array, added: Bytes): Bytes {
  const { fields, unsigned } = readSignerInfo(new Der(signerInfo));
  const attributes = unsigned.map(({ element }) => element.raw);
  return sequence(...fields.map(({ raw }) => raw), tagged(1, ...addedToSet(attributes, [added])));
}

/** An attribute, and the signer itself, keep their bytes unless `edit` changes a value in them. */
export function withUnsignedValues(signerInfo: Bytes, edit: (value: Bytes, type: string) => Bytes): Bytes {
  const { fields, unsigned } = readSignerInfo(new Der(signerInfo));
  const attributes = unsigned.map(({ type, encodedType, values, element }) => {
    const edited = values.map(({ raw }) => edit(raw, type));
    const isSame = edited.every((value, index) => equalBytes(value, values[index]!.raw));
    return isSame ? element.raw : sequence(encodedType.raw, encodeDer(TAG.set, ...edited));
  });
  if (attributes.every((each, index) => equalBytes(each, unsigned[index]!.element.raw))) return signerInfo;
  return sequence(...fields.map(({ raw }) => raw), tagged(1, ...attributes));
}

/** For a ContentInfo in memory. */
export function withFields(cms: Uint8Array, edit: (fields: SignedDataFields) => SignedDataFields): Bytes {
  const envelope = splitSignedData(cms);
  const { start, length } = envelope.encapsulatedRange;
  return writeSignedData(edit(fieldsOf(cms, envelope)), cms.subarray(start, start + length));
}
