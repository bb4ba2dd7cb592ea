/** The syntax of timestamp files: a response or a bare token (RFC 3161), and timestamped data (RFC 5544). */
import { readHeader, toDer } from '../../cms/ber.js';
import { openOctetString, sourceFrom, unwrap, wrappingOf } from '../../cms/file.js';
import { asBuffer, type Bytes } from '../../common/bytes.js';
import { Der, malformed, required, TAG } from '../../common/der.js';
import { hasCode, reasonOf, SealwrightError } from '../../common/errors.js';
import { enforceLimit } from '../../common/limits.js';
import { sliceSource, type Source } from '../../common/source.js';
import { abridged } from '../../common/text.js';
import { message } from '../../messages/message.js';
import { Crl } from '../../pki/revocation/crl.js';
import { readTimestampToken, type TimestampToken } from '../../pki/timestamp/token.js';
import { readable } from '../../pki/x509/signed-data.js';
import { timestampFormOf, type TimestampForm } from './detect.js';

const UTF8_STRING = 0x0c;
const IA5_STRING = 0x16;
const EXPLICIT_CONTENT = 0xa0;
const CONSTRUCTED = 0x20;
// Room for all that can precede the content: its address and its metadata.
const HEAD_BYTES = 1024 * 1024;
const STATUS = { grantedWithMods: 1, waiting: 3 };

export interface TimestampFile {
  readonly form: TimestampForm;
  /** The first is over the data, and each later one over the link before it. */
  readonly links: readonly [Link, ...Link[]];
  readonly content?: Source;
  readonly wrapping?: Source;
  /** Where the data is said to be. It is never fetched. */
  readonly dataUri?: string;
  readonly statedName?: string;
  /** Set when the first token is over the metadata too: the encodings that may have been hashed. */
  readonly protectedMetadata?: readonly Bytes[];
  readonly trailingBytes: number;
}

export interface Link {
  readonly token: TimestampToken;
  readonly crl?: Crl;
  /** Those that the next token may be over. */
  encodings(): Bytes[];
}

/** Throws ERR_TIMESTAMP_REFUSED, ERR_TIMESTAMP_MALFORMED or ERR_UNSUPPORTED_FORMAT. */
export async function openTimestampFile(file: Source): Promise<TimestampFile> {
  try {
    const source = await unwrap(file);
    const head = await sliceSource(source, [{ start: 0, length: Math.min(HEAD_BYTES, source.size) }]).read(
      'timestampBytes',
    );
    const form = timestampFormOf(asBuffer(head)) ?? 'token';
    if (form === 'timestamped-data') return await readTimestampedData(file, source, head);
    const outer = new Der(await source.read('timestampBytes'));
    if (form === 'response') assertGranted(outer.child(0), file.name);
    const token = await readTimestampToken(outer.raw);
    return { form, links: [{ token, encodings: () => [] }], trailingBytes: source.size - outer.end };
  } catch (cause) {
    if (!hasCode(cause, 'ERR_ASN1_MALFORMED', 'ERR_CMS_MALFORMED')) throw cause;
    const why = message('stamped.damaged', { name: file.name, reason: reasonOf(cause) });
    throw new SealwrightError('ERR_TIMESTAMP_MALFORMED', why, { cause });
  }
}

/** RFC 3161, 2.4.2. */
function assertGranted(statusInfo: Der, name: string): void {
  const status = statusInfo.child(0).expect(TAG.integer).count();
  if (status <= STATUS.grantedWithMods) return;
  const lines =
    statusInfo
      .children()
      .find(({ tag }) => tag === TAG.sequence)
      ?.children() ?? [];
  const text = abridged(lines.map(textOf).join(' '));
  const refusal = text ? message('stamped.refused-saying', { name, text }) : message('stamped.refused', { name });
  const why = status === STATUS.waiting ? message('stamped.waiting', { name }) : refusal;
  throw new SealwrightError('ERR_TIMESTAMP_REFUSED', why, { details: { status } });
}

/** What precedes the content of a TimeStampedData. */
interface Preamble {
  readonly dataUri: string | undefined;
  readonly metadata: Der | undefined;
  readonly length: number;
  /** Where each structure around the fields ends, innermost first; undefined for an indefinite length. */
  readonly ends: readonly (number | undefined)[];
}

function readPreamble(head: Bytes): Preamble {
  let position = 0;
  const ends: (number | undefined)[] = [];
  const enter = (tag: number): void => {
    const header = required(readHeader(head, position));
    if (header.tag !== tag) throw malformed(message('common.asn1.unexpected-tag'));
    position += header.size;
    ends.unshift(header.length === undefined ? undefined : position + header.length);
  };
  const optional = (tag: number): Der | undefined => {
    if (head[position] !== tag) return undefined;
    const field = new Der(head, position);
    position = field.end;
    return field;
  };
  enter(TAG.sequence);
  required(optional(TAG.oid));
  enter(EXPLICIT_CONTENT);
  enter(TAG.sequence);
  if (required(optional(TAG.integer)).count() !== 1) throw malformed(message('stamped.unknown-version'));
  const dataUri = optional(IA5_STRING)?.latin1();
  const metadata = optional(TAG.sequence);
  return { dataUri: dataUri && abridged(dataUri), metadata, length: position, ends };
}

/** Where the file's structure ends. `tail` starts at `tailStart` in the file, and its last field ends at `fieldEnd`. */
function endOf({ ends }: Preamble, tail: Bytes, tailStart: number, fieldEnd: number): number {
  let position = fieldEnd;
  for (const end of ends) {
    const isClosed =
      end === undefined ? tail[position] === 0 && tail[position + 1] === 0 : end === tailStart + position;
    if (!isClosed) throw malformed(message('common.asn1.impossible-length'));
    if (end === undefined) position += 2;
  }
  return tailStart + position;
}

/** RFC 5544, 2. The content is never held in memory. */
async function readTimestampedData(file: Source, source: Source, head: Bytes): Promise<TimestampFile> {
  const { name } = file;
  const preamble = readPreamble(head);
  const { dataUri, metadata } = preamble;
  const fileName = metadata?.children().find(({ tag }) => tag === UTF8_STRING);
  const statedName = (fileName && abridged(textOf(fileName))) || undefined;
  const isProtected = metadata?.child(0).expect(TAG.boolean).boolean();
  const hasContent = ((head[preamble.length] ?? 0) & ~CONSTRUCTED) === TAG.octetString;
  const enclosed = hasContent
    ? await openOctetString(sourceFrom(source, preamble.length), statedName ?? contentNameOf(name))
    : undefined;
  const tailStart = preamble.length + (enclosed?.encodedSize ?? 0);
  const tail = await sourceFrom(source, tailStart).read('evidenceBytes');
  const evidence = new Der(tail);
  const end = endOf(preamble, tail, tailStart, evidence.end);
  if (evidence.contextTag === undefined) throw malformed(message('common.asn1.unexpected-tag'));
  if (evidence.contextTag !== 0) {
    throw new SealwrightError('ERR_UNSUPPORTED_FORMAT', message('stamped.other-evidence', { name }), {
      details: { format: 'timestamp' },
    });
  }
  return {
    form: 'timestamped-data',
    links: await readLinks(evidence),
    content: enclosed?.content,
    wrapping: wrappingOf(file, source, preamble.length, tailStart),
    dataUri,
    statedName,
    protectedMetadata: metadata && isProtected ? encodingsOf(metadata) : undefined,
    trailingBytes: source.size - end,
  };
}

async function readLinks(evidence: Der): Promise<TimestampFile['links']> {
  const elements = evidence.children();
  enforceLimit('timestamps', elements.length);
  const links: Link[] = [];
  for (const element of elements) {
    const [token, crl] = element.expect(TAG.sequence).children();
    links.push({
      token: await readTimestampToken(required(token).raw),
      crl: crl && readable([crl.raw], Crl.fromDer)[0],
      encodings: () => encodingsOf(element),
    });
  }
  const [first, ...later] = links;
  if (!first) throw malformed(message('stamped.no-token'));
  return [first, ...later];
}

const textOf = (element: Der): string => asBuffer(element.octets()).toString();

const contentNameOf = (name: string): string =>
  /.\.tsd$/i.test(name) ? name.slice(0, -'.tsd'.length) : `${name}.content`;

/** The standard has DER hashed, whatever the file is written in. Some writers hash what they write. */
function encodingsOf(element: Der): Bytes[] {
  try {
    const der = toDer(element);
    return asBuffer(der).equals(element.raw) ? [der] : [der, element.raw];
  } catch (error) {
    if (!hasCode(error, 'ERR_ASN1_MALFORMED')) throw error;
    return [element.raw];
  }
}
