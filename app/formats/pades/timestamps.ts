/** Document timestamps (ETSI EN 319 142-1, 5.4.3), and the timestamps in /VRI. */
import { equalBytes, toHex } from '../../common/bytes.js';
import { Der } from '../../common/der.js';
import { memorySource, type Source } from '../../common/source.js';
import { message } from '../../messages/message.js';
import type { TimestampToken } from '../../pki/timestamp/token.js';
import type { Part, SignatureValue, Timestamp } from '../../signature/model.js';
import { tryReadToken } from '../../signature/timestamp-token.js';
import { digest } from '../../webcrypto/digest.js';
import { digestSource } from '../../webcrypto/source-digest.js';
import type { SecurityStore } from './evidence.js';
import type { FoundSignature } from './find-signatures.js';

type Comparison = Pick<Timestamp, 'mismatch' | 'isUnchecked'>;

/** `earlier` is all that lies in the timestamp's revision or before it. */
export async function readDocumentTimestamp(
  { entries, rangeFault, laterFault }: FoundSignature,
  covered: Source | undefined,
  part: Part,
  earlier: readonly Part[],
): Promise<Timestamp> {
  const contents = entries.contents?.bytes ?? new Uint8Array();
  const { token, unreadable } = await tryReadToken(contents);
  const fault = rangeFault ?? laterFault;
  let comparison: Comparison;
  if (fault) comparison = { mismatch: fault };
  else if (!token) comparison = { mismatch: unreadable, isUnchecked: true };
  else comparison = await compareImprint(token, covered ? [covered] : []);
  return { type: 'document', token, part, ...comparison, covers: comparison.mismatch ? [] : earlier, listHashes: [] };
}

/** Programs differ on whether "the signature" is /Contents, that without its padding, or the value in the SignerInfo. */
export async function readRelatedTimestamps(
  store: SecurityStore,
  contents: Uint8Array,
  value: SignatureValue,
): Promise<Timestamp[]> {
  if (store.timestamps.size === 0) return [];
  const encodings = [contents, new Der(contents).raw];
  const [entry] = encodings.flatMap((bytes) => store.timestamps.get(toHex(digest('SHA-1', bytes))) ?? []);
  if (!entry) return [];
  const { token, unreadable } = await tryReadToken(entry.bytes);
  const candidates = [...encodings, ...(value.bytes ? [value.bytes] : [])].map((bytes) => memorySource('', bytes));
  const comparison = token ? await compareImprint(token, candidates) : { mismatch: unreadable };
  const covers = comparison.mismatch ? [] : [value.part];
  return [{ type: 'signature', token, part: entry.part, ...comparison, covers, listHashes: [] }];
}

async function compareImprint({ hash, imprint }: TimestampToken, candidates: readonly Source[]): Promise<Comparison> {
  if (!hash) return { mismatch: message('pades.timestamp.unknown-hash'), isUnchecked: true };
  for (const candidate of candidates) {
    if (equalBytes(await digestSource(candidate, hash), imprint)) return { mismatch: undefined };
  }
  return { mismatch: message('pades.timestamp.mismatch') };
}
