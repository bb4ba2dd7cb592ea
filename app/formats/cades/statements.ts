/** What a signer states in signed attributes (ETSI EN 319 122-1, 5.2). */
import { ATTRIBUTE, onlyValueOf, valuesOf } from '../../cms/attributes.js';
import { unlessMalformed, type SignerInfo } from '../../cms/signer-info.js';
import { asBuffer } from '../../common/bytes.js';
import { TAG, type Der } from '../../common/der.js';
import type { Statements } from '../../signature/model.js';

const CONSTRUCTED = 0x20;
const UTF8_STRING = 0x0c;
const BMP_STRING = 0x1e;
/** Printable, Teletex, IA5 and Visible strings, and a GeneralName's e-mail address, host name and URI. */
const LATIN1_STRINGS = [0x13, 0x14, 0x16, 0x1a, 0x81, 0x82, 0x86];
const MAX_TEXT_DEPTH = 8;

/** The commitments of RFC 5126, 5.11.1, under the names that XAdES gives them. */
const COMMITMENTS = ['Origin', 'Receipt', 'Delivery', 'Sender', 'Approval', 'Creation'];
const COMMITMENT_NAMES = new Map(
  COMMITMENTS.map((name, index) => [
    `1.2.840.113549.1.9.16.6.${index + 1}`,
    `http://uri.etsi.org/01903/v1.2.2#ProofOf${name}`,
  ]),
);

export function readStatements({ signed }: SignerInfo): Statements {
  const one = <T>(type: string, read: (value: Der) => T): T | undefined => {
    const value = onlyValueOf(signed, type);
    return value && unlessMalformed(() => read(value));
  };
  const all = (types: string[], read: (value: Der) => string[]): string[] =>
    valuesOf(signed, ...types).flatMap((value) => unlessMalformed(() => read(value)) ?? []);
  return {
    present: signed !== undefined,
    signingTime: one(ATTRIBUTE.signingTime, (value) => value.time()),
    policy: one(ATTRIBUTE.signaturePolicy, (value) => (value.tag === TAG.sequence ? value.child(0).oid() : 'implied')),
    commitments: all([ATTRIBUTE.commitmentType], (value) => [commitmentOf(value.child(0).oid())]),
    roles: all([ATTRIBUTE.signerAttributes, ATTRIBUTE.signerAttributesV2], claimedRoles),
    place: one(ATTRIBUTE.signerLocation, placeOf),
  };
}

const commitmentOf = (oid: string): string => COMMITMENT_NAMES.get(oid) ?? oid;

function claimedRoles(signerAttributes: Der): string[] {
  const claimed = signerAttributes.tagged(0);
  return claimed ? textsIn(claimed) : [];
}

/** The address, the locality and the country, which are encoded in the opposite order. */
function placeOf(location: Der): string | undefined {
  const texts = location
    .children()
    .toReversed()
    .flatMap((field) => textsIn(field));
  return texts.join(', ') || undefined;
}

function textsIn(element: Der, depth = 0): string[] {
  const { tag, content } = element;
  if (tag & CONSTRUCTED) {
    return depth < MAX_TEXT_DEPTH ? element.children().flatMap((child) => textsIn(child, depth + 1)) : [];
  }
  if (tag === UTF8_STRING) return [asBuffer(content).toString('utf8')];
  if (tag === BMP_STRING && content.length % 2 === 0) return [Buffer.from(content).swap16().toString('utf16le')];
  return LATIN1_STRINGS.includes(tag) ? [element.latin1()] : [];
}
