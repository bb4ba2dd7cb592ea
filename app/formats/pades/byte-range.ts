/** The bytes that a signature in a PDF is over. */
import { toLatin1 } from '../../common/bytes.js';
import { enforceLimit } from '../../common/limits.js';
import { sliceSource, type ByteRange, type Source } from '../../common/source.js';
import { message, type Message } from '../../messages/message.js';
import type { PdfFile } from '../../pdf/file.js';
import { createDigest, type Digest } from '../../webcrypto/digest.js';
import type { ContentHash } from '../../webcrypto/schemes.js';
import { setDigestShortcut } from '../../webcrypto/source-digest.js';
import type { SignatureEntries } from './dictionary.js';

/** Readers skip other characters in a hexadecimal string, so those could hide unsigned objects. */
const HEX_STRING = /^<[\da-f\s]*>$/i;

const endOf = ({ start, length }: ByteRange): number => start + length;

/** Undefined unless they are in order, apart, and within the file. */
function rangesOf(byteRange: readonly number[], fileSize: number): ByteRange[] | undefined {
  if (byteRange.length === 0 || byteRange.length % 2 !== 0) return undefined;
  const ranges: ByteRange[] = [];
  let position = 0;
  for (let index = 0; index < byteRange.length; index += 2) {
    const range = { start: byteRange[index]!, length: byteRange[index + 1]! };
    if (range.start < position) return undefined;
    position = endOf(range);
    ranges.push(range);
  }
  return position <= fileSize ? ranges : undefined;
}

/** Why the range is not one whole revision less only the signature's own value (ETSI EN 319 142-1, 6.3). */
export function faultOfByteRange(pdf: PdfFile, { byteRange, contents }: SignatureEntries): Message | undefined {
  const ranges = rangesOf(byteRange, pdf.size);
  if (!ranges) return message('pades.range.malformed');
  const [before, after] = ranges;
  if (!before || !after || ranges.length > 2) return message('pades.range.not-two-parts');
  if (before.start !== 0) return message('pades.range.late-start');
  const isGapOwnValue = contents?.isHex && contents.span?.start === endOf(before) && contents.span.end === after.start;
  if (!isGapOwnValue || !HEX_STRING.test(toLatin1(pdf.read(endOf(before), after.start)))) {
    return message('pades.range.other-gap');
  }
  if (!pdf.revisionEndingAt(endOf(after))) return message('pades.range.part-of-revision');
  return undefined;
}

/** The state of a hash after the file's first so many bytes. */
interface Checkpoint {
  readonly position: number;
  readonly state: Digest;
}

/** Each signature covers all that the one before it did, so hashing goes on from where that one's value begins. */
export class SignedBytes {
  readonly #file: Source;
  readonly #checkpoints = new Map<ContentHash, Checkpoint[]>();
  #bytesHashed = 0;

  constructor(file: Source) {
    this.#file = file;
  }

  /** Undefined when the byte range names no bytes of this file. */
  of({ byteRange }: SignatureEntries): Source | undefined {
    const ranges = rangesOf(byteRange, this.#file.size);
    if (!ranges) return undefined;
    const source = sliceSource(this.#file, ranges);
    setDigestShortcut(source, (hash) => this.#digest(hash, ranges));
    return source;
  }

  async #digest(hash: ContentHash, ranges: readonly ByteRange[]): Promise<Digest> {
    const [first, ...others] = ranges;
    if (first?.start !== 0) return this.#update(createDigest(hash), ranges);
    return this.#update(await this.#digestUpTo(hash, first.length), others);
  }

  async #digestUpTo(hash: ContentHash, position: number): Promise<Digest> {
    const checkpoints = this.#checkpoints.get(hash) ?? [{ position: 0, state: createDigest(hash) }];
    this.#checkpoints.set(hash, checkpoints);
    const index = checkpoints.findLastIndex((each) => each.position <= position);
    const nearest = checkpoints[index]!;
    const rest = { start: nearest.position, length: position - nearest.position };
    const state = await this.#update(nearest.state.copy(), [rest]);
    checkpoints.splice(index + 1, 0, { position, state });
    return state.copy();
  }

  async #update(state: Digest, ranges: readonly ByteRange[]): Promise<Digest> {
    const source = sliceSource(this.#file, ranges);
    this.#bytesHashed += source.size;
    enforceLimit('referencePasses', this.#bytesHashed / this.#file.size);
    for await (const chunk of source.chunks()) state.update(chunk);
    return state;
  }
}
