/** Tells timestamp files by their first bytes. */
import { peekBinary } from '../../cms/detect.js';

export type TimestampForm = 'response' | 'token' | 'timestamped-data';

const LENGTH = '(?:[0-7].|80|81.{2}|82.{4}|83.{6}|84.{8})';
const SEQUENCE = `30${LENGTH}`;
// PKIStatusInfo: a status from 0 to 5, then its end, its text, its failure or the token (RFC 3161, 2.4.2).
const RESPONSE = new RegExp(`^${SEQUENCE}(?:300302010[0-5](?:30|$)|${SEQUENCE}02010[0-5](?:${SEQUENCE}0c|030|0000))`);
const TIMESTAMPED_DATA = new RegExp(`^${SEQUENCE}060b2a864886f70d010910011f`);
// A SignedData up to its digest algorithms, which have a short or an indefinite length.
const SIGNED_DATA = new RegExp(`^${SEQUENCE}06092a864886f70d010702a0${LENGTH}${SEQUENCE}0201..31([0-7].|80)`);
const INDEFINITE_ALGORITHMS = /^(?:300b.{22}|300d.{26}|3007.{14}|3009.{18})*0000/;
const TST_INFO = new RegExp(`^${SEQUENCE}060b2a864886f70d0109100104`);

export function timestampFormOf(head: Buffer): TimestampForm | undefined {
  const hex = head.toString('hex', 0, 256);
  if (TIMESTAMPED_DATA.test(hex)) return 'timestamped-data';
  if (RESPONSE.test(hex)) return 'response';
  return isToken(hex) ? 'token' : undefined;
}

/** Ask this before taking a file for a CMS signature: a token is signed data too. */
export const isTimestampFile = (head: Buffer): boolean => timestampFormOf(peekBinary(head)) !== undefined;

function isToken(hex: string): boolean {
  const [start, length] = SIGNED_DATA.exec(hex) ?? [];
  if (!start || !length) return false;
  const rest = hex.slice(start.length);
  const algorithms = length === '80' ? INDEFINITE_ALGORITHMS.exec(rest)?.[0].length : 2 * Number.parseInt(length, 16);
  return algorithms !== undefined && TST_INFO.test(rest.slice(algorithms));
}
