/** Text strings and dates (ISO 32000-2, 7.9). */

// Where PDFDocEncoding differs from Latin-1: from 0x18, and from 0x80.
const ACCENTS = '˘ˇˆ˙˝˛˚˜';
const SYMBOLS = '•†‡…—–ƒ⁄‹›−‰„“”‘’‚™ﬁﬂŁŒŠŸŽıłœšž\ufffd€';

const LANGUAGE_MARK = /\u001b[^\u001b]{1,4}\u001b/g;

function unicodeEncodingOf([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  // Not in the standard, but written by some programs and read by all.
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  return first === 0xef && second === 0xbb && third === 0xbf ? 'utf-8' : undefined;
}

export function decodeText(bytes: Uint8Array): string {
  const encoding = unicodeEncodingOf(bytes);
  if (encoding) return new TextDecoder(encoding).decode(bytes).replace(LANGUAGE_MARK, '');
  return Buffer.from(bytes)
    .toString('latin1')
    .replace(/[\x18-\x1f]/g, (character) => ACCENTS.charAt(character.charCodeAt(0) - 0x18))
    .replace(/[\x80-\xa0]/g, (character) => SYMBOLS.charAt(character.charCodeAt(0) - 0x80));
}

const DATE = /^(?:D:)?(\d{4})(\d\d)?(\d\d)?(\d\d)?(\d\d)?(\d\d)?(?:([Z+-])(?:([01]\d|2[0-3])[':]?([0-5]\d)?)?'?)?$/;

/** A date that names no zone is taken as UTC, as the standard says. */
export function parseDate(text: string): Date | undefined {
  const parts = DATE.exec(text.trim());
  if (!parts) return undefined;
  const [, year, month = '01', day = '01', hour = '00', minute = '00', second = '00'] = parts;
  const [sign, zoneHours = '0', zoneMinutes = '0'] = parts.slice(7);
  const written = `${year}-${month}-${day}T${hour}:${minute}:${second}.000Z`;
  const local = new Date(written);
  // Date turns 30 February into a day in March.
  if (local.toJSON() !== written) return undefined;
  const minutesAhead = sign === 'Z' ? 0 : (Number(zoneHours) * 60 + Number(zoneMinutes)) * (sign === '-' ? -1 : 1);
  return new Date(local.getTime() - minutesAhead * 60_000);
}
