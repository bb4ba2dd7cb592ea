/** A CMS SignedData (RFC 5652, 5.1). What precedes and follows its content is read apart, so that it can be streamed. */
import type { Bytes } from '../common/bytes.js';
import { Der, malformed, TAG } from '../common/der.js';
import { hasCode, reasonOf, SealwrightError } from '../common/errors.js';
import { memorySource, type Source } from '../common/source.js';
import { message } from '../messages/message.js';
import { OctetStringReader, readHeader } from './ber.js';

export const CONTENT_TYPE = {
  data: '1.2.840.113549.1.7.1',
  signedData: '1.2.840.113549.1.7.2',
  tstInfo: '1.2.840.113549.1.9.16.1.4',
} as const;

/** Everything but the content, in its original bytes. */
export interface Envelope {
  readonly contentType: string;
  readonly encodedContentType: Bytes;
  /** The fields `certificates` and `crls`, and the items of each. */
  readonly certificateSet: Der | undefined;
  readonly revocationSet: Der | undefined;
  readonly certificates: readonly Der[];
  readonly revocations: readonly Der[];
  readonly signerInfos: readonly Der[];
  /** Where the EncapsulatedContentInfo lies. */
  readonly encapsulatedRange: { readonly start: number; readonly length: number };
  /** Of the whole ContentInfo. */
  readonly length: number;
}

export interface SignedData extends Envelope {
  /** Undefined when it is detached. */
  readonly content: Source | undefined;
  /** The EncapsulatedContentInfo as it is encoded. */
  readonly encapsulated: Source;
}

/** Where an element ends; undefined for an indefinite length. */
type End = number | undefined;

/** What stands before the content's OCTET STRING, or before the place where that would be. */
export interface Preamble {
  readonly type: Der;
  readonly length: number;
  readonly hasContent: boolean;
  readonly encapsulatedStart: number;
  /** Of the elements that are still open, innermost first. */
  readonly ends: { readonly aroundContent: readonly End[]; readonly signedData: End; readonly outer: readonly End[] };
}

const EXPLICIT_0 = 0xa0;
const EXPLICIT_1 = 0xa1;

/** Steps into and out of elements. `bytes` begin at `offset` in the ContentInfo. */
class Walker {
  readonly #bytes: Uint8Array;
  readonly #offset: number;
  position: number;

  constructor(bytes: Uint8Array, offset: number) {
    this.#bytes = bytes;
    this.#offset = this.position = offset;
  }

  get #index(): number {
    return this.position - this.#offset;
  }

  enter(tag: number): End {
    const header = readHeader(this.#bytes, this.#index);
    if (!header) throw malformed(message('common.asn1.cut-off'));
    if (header.tag !== tag) throw malformed(message('common.asn1.unexpected-tag'));
    this.position += header.size;
    return header.length === undefined ? undefined : this.position + header.length;
  }

  take(tag: number): Der {
    const element = new Der(this.#bytes, this.#index).expect(tag);
    this.position += element.end - element.start;
    return element;
  }

  takeIf(tag: number): Der | undefined {
    return this.#bytes[this.#index] === tag ? this.take(tag) : undefined;
  }

  isAt(end: End): boolean {
    if (end !== undefined) return this.position === end;
    return this.#bytes[this.#index] === 0 && this.#bytes[this.#index + 1] === 0;
  }

  /** Nothing may be left in an element: another program could take that for the content. */
  leave(end: End): void {
    if (!this.isAt(end)) throw malformed(message('cms.lengths-disagree'));
    if (end === undefined) this.position += 2;
  }
}

export function readPreamble(head: Uint8Array): Preamble {
  const walker = new Walker(head, 0);
  const contentInfo = walker.enter(TAG.sequence);
  if (walker.take(TAG.oid).oid() !== CONTENT_TYPE.signedData) throw malformed(message('pki.malformed.not-signed-data'));
  const outer = [walker.enter(EXPLICIT_0), contentInfo];
  const signedData = walker.enter(TAG.sequence);
  // The version and the digest algorithms are unsigned hints: each signer names its own.
  walker.take(TAG.integer);
  walker.take(TAG.set);
  const encapsulatedStart = walker.position;
  const aroundContent = [walker.enter(TAG.sequence)];
  const type = walker.take(TAG.oid);
  if (!walker.isAt(aroundContent[0])) aroundContent.unshift(walker.enter(EXPLICIT_0));
  const hasContent = !walker.isAt(aroundContent[0]);
  return { type, length: walker.position, hasContent, encapsulatedStart, ends: { aroundContent, signedData, outer } };
}

/** `tail` is what follows the content, from `offset` in the ContentInfo. */
export function readEnvelope({ type, ends, encapsulatedStart }: Preamble, tail: Uint8Array, offset: number): Envelope {
  const walker = new Walker(tail, offset);
  for (const end of ends.aroundContent) walker.leave(end);
  const encapsulatedRange = { start: encapsulatedStart, length: walker.position - encapsulatedStart };
  const certificateSet = walker.takeIf(EXPLICIT_0);
  const revocationSet = walker.takeIf(EXPLICIT_1);
  const signerInfos = walker.take(TAG.set).children();
  for (const end of [ends.signedData, ...ends.outer]) walker.leave(end);
  return {
    contentType: type.oid(),
    encodedContentType: type.raw,
    certificateSet,
    revocationSet,
    certificates: certificateSet?.children() ?? [],
    revocations: revocationSet?.children() ?? [],
    signerInfos,
    encapsulatedRange,
    length: walker.position,
  };
}

/** For a ContentInfo in memory. Bytes after it are ignored. Throws ERR_ASN1_MALFORMED. */
export function splitSignedData(bytes: Uint8Array): Envelope & { readonly content: Bytes | undefined } {
  const preamble = readPreamble(bytes);
  if (!preamble.hasContent) {
    return { ...readEnvelope(preamble, bytes.subarray(preamble.length), preamble.length), content: undefined };
  }
  const rest = bytes.subarray(preamble.length);
  const reader = new OctetStringReader();
  const content = Buffer.alloc(rest.length);
  reader.read(rest, (start, end) => content.set(rest.subarray(start, end), reader.size));
  if (!reader.isDone) throw malformed(message('common.asn1.cut-off'));
  const envelope = readEnvelope(preamble, rest.subarray(reader.encodedSize), preamble.length + reader.encodedSize);
  return { ...envelope, content: content.subarray(0, reader.size) };
}

/** Bytes after the ContentInfo, such as a PDF's padding, are ignored. Throws ERR_CMS_MALFORMED. */
export function parseSignedData(bytes: Uint8Array): SignedData {
  try {
    const { content, ...envelope } = splitSignedData(bytes);
    const { start, length } = envelope.encapsulatedRange;
    const encapsulated = memorySource('', bytes.subarray(start, start + length));
    return { ...envelope, content: content && memorySource('', content), encapsulated };
  } catch (cause) {
    throw asCmsError(cause);
  }
}

export function asCmsError(cause: unknown): unknown {
  if (!hasCode(cause, 'ERR_ASN1_MALFORMED')) return cause;
  return new SealwrightError('ERR_CMS_MALFORMED', message('cms.malformed', { reason: reasonOf(cause) }), { cause });
}

/** The certificates or CRLs of a set. Its other choices, such as attribute certificates, have tags of their own. */
export function plainItems(items: readonly Der[]): Der[] {
  return items.filter(({ tag }) => tag === TAG.sequence);
}
