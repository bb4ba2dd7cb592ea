/**
 * A signer that draws in colour may declare the document's colours to be sRGB, which readers assume anyway. Any other
 * profile could turn the text white, so the profile itself is read (ICC.1:2010, 7 and 10).
 */
import type { Comparison } from './comparison.js';

const INTENT_KEYS = new Set(
  'Type S OutputCondition OutputConditionIdentifier RegistryName Info DestOutputProfile'.split(' '),
);
/** Those that describe the profile, and take no part in converting a colour for the screen. */
const DESCRIPTIVE_TAGS = /^(desc|cprt|dmnd|dmdd|vued|view|lumi|meas|tech|chrm|chad|wtpt|bkpt)$/;
const PRIMARIES = {
  r: [0.436, 0.2225, 0.0139],
  g: [0.3851, 0.7169, 0.0971],
  b: [0.1431, 0.0606, 0.7141],
};
const TOLERANCE = 0.01;
const TAG_TABLE = 132;
const TAG_ENTRY = 12;
const MAX_PROFILE_BYTES = 64 * 1024;
const BYTES_PER_STEP = 16;
const LEVELS = 256;

export function onlyDeclaresSrgb({ before, after }: Comparison): boolean {
  const old = before.resolve(before.catalog.get('OutputIntents'));
  if (old !== null && before.array(old)?.length !== 0) return false;
  const intents = after.array(after.catalog.get('OutputIntents'));
  const intent = intents?.length === 1 ? after.dictionary(intents[0]) : undefined;
  if (!intent || ![...intent.keys()].every((key) => INTENT_KEYS.has(key))) return false;
  const stream = after.stream(intent.get('DestOutputProfile'));
  if (!stream || after.number(stream.dictionary.get('N')) !== 3) return false;
  const profile = after.decoded(stream);
  if (profile.length > MAX_PROFILE_BYTES) return false;
  after.charge(profile.length / BYTES_PER_STEP);
  try {
    return isSrgb(Buffer.from(profile));
  } catch (error) {
    // An offset leads outside the profile.
    if (error instanceof RangeError) return false;
    throw error;
  }
}

function isSrgb(profile: Buffer): boolean {
  if (profile.toString('latin1', 12, 24) !== 'mntrRGB XYZ ') return false;
  const tags = new Map<string, Buffer>();
  for (let index = 0; index < profile.readUInt32BE(TAG_TABLE - 4); index++) {
    const at = TAG_TABLE + index * TAG_ENTRY;
    const [name, start] = [profile.toString('latin1', at, at + 4), profile.readUInt32BE(at + 4)];
    if (tags.has(name) || !(DESCRIPTIVE_TAGS.test(name) || /^[rgb](XYZ|TRC)$/.test(name))) return false;
    tags.set(name, profile.subarray(start, start + profile.readUInt32BE(at + 8)));
  }
  return Object.entries(PRIMARIES).every(([colour, expected]) => {
    const [primary, curve] = [tags.get(`${colour}XYZ`), tags.get(`${colour}TRC`)];
    if (!primary || !curve || typeOf(primary) !== 'XYZ ') return false;
    return expected.every((value, index) => isNear(fixedAt(primary, 8 + 4 * index), value)) && isSrgbCurve(curve);
  });
}

function isSrgbCurve(curve: Buffer): boolean {
  if (typeOf(curve) === 'curv') {
    const count = curve.readUInt32BE(8);
    return count > 2 && followsSrgb(count, (_, index) => curve.readUInt16BE(12 + 2 * index) / 0xffff);
  }
  // Function type 3 is the form in which sRGB is defined.
  if (typeOf(curve) !== 'para' || curve.readUInt16BE(8) !== 3) return false;
  const [gamma = 0, a = 0, b = 0, c = 0, d = 0] = [12, 16, 20, 24, 28].map((at) => fixedAt(curve, at));
  return followsSrgb(LEVELS, (level) => (level >= d ? (a * level + b) ** gamma : c * level));
}

function followsSrgb(count: number, lightAt: (level: number, index: number) => number): boolean {
  for (let index = 0; index < count; index++) {
    const level = index / (count - 1);
    const light = level > 0.04045 ? ((level + 0.055) / 1.055) ** 2.4 : level / 12.92;
    if (!isNear(lightAt(level, index), light)) return false;
  }
  return true;
}

const typeOf = (tag: Buffer): string => tag.toString('latin1', 0, 4);
const fixedAt = (tag: Buffer, at: number): number => tag.readInt32BE(at) / 0x10000;
const isNear = (value: number, expected: number): boolean => Math.abs(value - expected) <= TOLERANCE;
