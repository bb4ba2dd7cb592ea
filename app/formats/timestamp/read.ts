/** Reads a timestamp file into the model. */
import { equalBytes } from '../../common/bytes.js';
import { nameOfUri, uriOfName } from '../../common/resolvers.js';
import type { Source } from '../../common/source.js';
import { abridged } from '../../common/text.js';
import { message, verbatim, type Message } from '../../messages/message.js';
import type { TimestampToken } from '../../pki/timestamp/token.js';
import type { CoveredItem, EmbeddedEvidence, SignedFile, StatedDigest, Timestamp } from '../../signature/model.js';
import type { Nature, ReadRequest } from '../../signature/reading.js';
import { digest } from '../../webcrypto/digest.js';
import { digestSource } from '../../webcrypto/source-digest.js';
import { WorkBudget } from '../cades/budget.js';
import { openTimestampFile, type Link, type TimestampFile } from './file.js';
import { chooseData, findTimestampedFiles, hasImprint } from './supplied.js';

type Comparison = Pick<Timestamp, 'mismatch' | 'isUnchecked'>;

const MATCHES: Comparison = { mismatch: undefined };
const UNKNOWN_HASH: Comparison = { mismatch: message('stamped.unknown-hash'), isUnchecked: true };

/** Throws ERR_TIMESTAMP_REFUSED, ERR_TIMESTAMP_MALFORMED or ERR_UNSUPPORTED_FORMAT. */
export async function readTimestampFile(request: ReadRequest): Promise<SignedFile> {
  const { source } = request;
  const file = await openTimestampFile(source);
  const { content, links } = file;
  const supplied = await request.suppliedFiles();
  const names = [file.statedName, file.dataUri && nameOfUri(file.dataUri), source.name.replace(/\.[^.]*$/, '')];
  const others = supplied.filter(({ name, size }) => name !== source.name || size !== source.size);
  const data =
    content ??
    (await chooseData(
      others,
      names.filter((name) => name !== undefined),
      (each) => matches(file, each),
    ));
  const first = await compareWithData(file, data);
  const enclosed = content && supplied.length > 0 && !first.mismatch ? [await sha256Of(content)] : [];
  return {
    format: 'timestamp',
    signatures: [],
    // A link's part is its index.
    timestamps: links.map(({ token }, index): Timestamp => {
      const previous = links[index - 1];
      const comparison = previous ? compareWithLink(token, previous) : first;
      const covers = previous && !comparison.mismatch ? [index - 1] : [];
      return { type: previous ? 'archive' : 'document', token, part: index, ...comparison, covers, listHashes: [] };
    }),
    evidence: evidenceOf(links),
    timestamped: { coverage: { covered: [coveredItem(data, first)], uncovered: [] }, findings: [] },
    files: content ? [{ name: content.name, size: content.size }] : [],
    content,
    wrapping: file.wrapping,
    suppliedFiles: await findTimestampedFiles(source, supplied, data && !content ? [data] : [], enclosed),
    missingData: data ? [] : [externalUriOf(file)],
    unsignedRemainders: file.trailingBytes > 0 ? [trailingData(file)] : [],
    warnings: warningsAbout(file),
    workLeft: new WorkBudget(source.size).left,
  };
}

export async function inspectTimestampFile(source: Source): Promise<Nature> {
  const file = await openTimestampFile(source).catch(() => undefined);
  const mediaType = file?.form === 'timestamped-data' ? 'application/timestamped-data' : 'application/timestamp-reply';
  const externalData = file && !file.content ? [externalUriOf(file)] : [];
  return {
    kind: 'signed',
    mediaType,
    signatures: 0,
    externalData,
    dataFiles: file?.content ? [file.content.name] : [],
  };
}

const externalUriOf = ({ dataUri, statedName }: TimestampFile): string => dataUri ?? uriOfName(statedName ?? '');

const sha256Of = async (source: Source): Promise<StatedDigest> => ({
  hash: 'SHA-256',
  value: await digestSource(source, 'SHA-256'),
});

async function matches({ links: [{ token }], protectedMetadata }: TimestampFile, data: Source): Promise<boolean> {
  const imprint = { hash: token.hash, value: token.imprint };
  for (const prefix of protectedMetadata ?? [undefined]) if (await hasImprint(data, imprint, prefix)) return true;
  return false;
}

async function compareWithData(file: TimestampFile, data: Source | undefined): Promise<Comparison> {
  if (!file.links[0].token.hash) return UNKNOWN_HASH;
  if (!data) return { mismatch: message('stamped.not-supplied'), isUnchecked: true };
  if (await matches(file, data)) return MATCHES;
  return { mismatch: message(file.content ? 'stamped.content-changed' : 'stamped.other-data', { name: data.name }) };
}

/** Each later token is over the whole link before it, its CRL included (RFC 5544, 2). */
function compareWithLink({ hash, imprint }: TimestampToken, previous: Link): Comparison {
  if (!hash) return UNKNOWN_HASH;
  const isOverIt = previous.encodings().some((bytes) => equalBytes(digest(hash, bytes), imprint));
  return isOverIt ? MATCHES : { mismatch: message('stamped.broken-chain') };
}

function coveredItem(data: Source | undefined, { mismatch, isUnchecked }: Comparison): CoveredItem {
  if (!data) return { kind: 'file', name: message('file.item.unnamed'), status: 'missing' };
  const fileName = abridged(data.name);
  const item = { kind: 'file', name: verbatim(fileName), fileName } as const;
  if (isUnchecked) return { ...item, status: 'unchecked' };
  return { ...item, status: mismatch ? 'changed' : 'intact' };
}

function evidenceOf(links: readonly Link[]): EmbeddedEvidence {
  const crls = links.flatMap(({ token, crl }, part) =>
    [...token.crls, ...(crl ? [crl] : [])].map((each) => ({ each, part })),
  );
  return {
    certificates: links.flatMap(({ token }) => token.certificates),
    crls: crls.map(({ each }) => each),
    ocspResponses: [],
    // The first place of each, since `Map` keeps the last.
    parts: new Map(crls.map(({ each, part }) => [each.der, part] as const).reverse()),
    references: undefined,
  };
}

function warningsAbout(file: TimestampFile): Message[] {
  const warnings: Message[] = [];
  if (file.statedName !== undefined && !file.protectedMetadata) warnings.push(message('stamped.unprotected-name'));
  if (file.trailingBytes > 0) warnings.push(trailingData(file));
  return warnings;
}

const trailingData = ({ trailingBytes }: TimestampFile): Message =>
  message('stamped.trailing-data', { count: trailingBytes });
