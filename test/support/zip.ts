import { crc32, deflateRawSync } from 'node:zlib';

const u16 = (value) => Buffer.from(Uint16Array.of(value).buffer);
const u32 = (value) => Buffer.from(Uint32Array.of(value).buffer);

export const extraField = (id, ...parts) => Buffer.concat([u16(id), u16(Buffer.concat(parts).length), ...parts]);

/** Info-ZIP's second name for an entry, which unzip and 7-Zip prefer to the first. */
export const unicodePath = (first, second) => extraField(0x7075, Buffer.of(1), u32(crc32(first)), Buffer.from(second));

/**
 * An archive exactly as described, sound or not. An entry is `{ name, data }`, and may set `deflate`, `flags`,
 * `method`, `extra`, `size` and `packedSize` (what it claims), `slack` (bytes after its packed data), `unlisted`,
 * `system` and `attributes` (of the central header), and
 * `local` (the fields in which its local header differs).
 */
export function makeZip(entries) {
  const [locals, centrals] = [[], []];
  let offset = 0;
  for (const entry of entries) {
    const content = Buffer.from(entry.data ?? '');
    const packed = Buffer.concat([entry.deflate ? deflateRawSync(content) : content, Buffer.from(entry.slack ?? '')]);
    const header = ({
      name,
      flags = 0,
      method = entry.deflate ? 8 : 0,
      extra = Buffer.alloc(0),
      size,
      packedSize,
    }) => ({
      fields: [
        ...[20, flags, method].map(u16),
        ...[0x210000, crc32(content), packedSize ?? packed.length, size ?? content.length].map(u32),
        ...[Buffer.from(name).length, extra.length].map(u16),
      ],
      tail: [Buffer.from(name), extra],
    });
    const [central, local] = [header(entry), header({ ...entry, ...entry.local })];
    if (!entry.unlisted) {
      centrals.push(
        Buffer.concat([
          u32(0x02014b50),
          u16((entry.system ?? 0) * 256 + 20),
          ...central.fields,
          Buffer.alloc(6),
          u32(entry.attributes ?? 0),
          u32(offset),
          ...central.tail,
        ]),
      );
    }
    locals.push(Buffer.concat([u32(0x04034b50), ...local.fields, ...local.tail, packed]));
    offset += locals.at(-1).length;
  }
  const directory = Buffer.concat(centrals);
  const count = u16(centrals.length);
  return Buffer.concat([
    ...locals,
    directory,
    u32(0x06054b50),
    u32(0),
    count,
    count,
    u32(directory.length),
    u32(offset),
    u16(0),
  ]);
}
