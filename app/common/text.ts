// Control characters drive terminals, and bidirectional controls make a name read as another one.
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069]/gu;
const LONGEST_NAME = 800;

/** Untrusted text as one line in which every control character is visible. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, unicodeEscape);
}

export function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** Text that stays text in XML or HTML content and in a double-quoted attribute. */
export function escapeMarkup(text: string): string {
  return text.replace(/[&<>"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A name or a path without its middle when it is too long to read. A report may repeat it thousands of times. */
export function abridged(text: string): string {
  if (text.length <= LONGEST_NAME) return text;
  // A slice would keep the whole of the long text in memory.
  return Buffer.from(`${text.slice(0, LONGEST_NAME / 4)}…${text.slice(-LONGEST_NAME / 2)}`).toString();
}

/** ISO 8601 in UTC to the second, as in every report. */
export function isoTime(time: Date): string {
  return time.toISOString().replace(/\.\d+Z$/, 'Z');
}
