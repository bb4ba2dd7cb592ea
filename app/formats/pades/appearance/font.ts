/** The font of a visible signature: only the glyphs in use are embedded (ISO 32000-2, 9.7 and 9.9). */
import { readFileSync } from 'node:fs';
import { create, registerFormat } from 'fontkit/core';
import { TTFFont } from 'fontkit/formats/TTFFont';
import { toHex } from '../../../common/bytes.js';
import { builtFile } from '../../../common/package-files.js';
import { compressedStream, dictionary, name, textString, type NewValue } from '../../../pdf/write-objects.js';
import type { PdfUpdate } from '../../../pdf/write.js';
import { digest } from '../../../webcrypto/digest.js';

const REPLACEMENT = '\ufffd';
// The font has letters for these, but they would need shaping or reordering to be read rightly.
const NEEDS_SHAPING = /[\p{Script=Arabic}\p{Script=Hebrew}\p{Script=Nko}\p{Script=Lao}\p{C}]/u;
const SYMBOLIC = 4;
const MOST_IN_A_BLOCK = 100;

registerFormat(TTFFont);

let loaded: TTFFont | undefined;

export class SubsetFont {
  readonly #font = (loaded ??= create(readFileSync(builtFile('DejaVuSans.ttf'))) as TTFFont);
  readonly #subset = this.#font.createSubset();
  /** By their codes, which are their glyphs' numbers in the subset. */
  readonly #used = new Map<number, string>();

  /** The characters of `text` that cannot be shown. */
  missingIn(text: string): string[] {
    return [...text].filter((character) => !this.#has(character));
  }

  /** At size 1. */
  widthOf(text: string): number {
    return [...text].reduce((width, character) => width + this.#advanceOf(this.#shown(character)), 0) / 1000;
  }

  /** As a string operand. */
  encode(text: string): string {
    const codes = [...text].map((character) => {
      const shown = this.#shown(character);
      const code = this.#subset.includeGlyph(this.#font.glyphForCodePoint(shown.codePointAt(0)!));
      this.#used.set(code, shown);
      return hexCode(code);
    });
    return `<${codes.join('')}>`;
  }

  /** Call it once all text is encoded. */
  embed(update: PdfUpdate): NewValue {
    const font = this.#font;
    const program = Buffer.from(this.#subset.encode());
    const tag = String.fromCharCode(
      ...digest('SHA-256', program)
        .subarray(0, 6)
        .map((byte) => 65 + (byte % 26)),
    );
    const fontName = name(`${tag}+${font.postscriptName}`);
    const { minX, minY, maxX, maxY } = font.bbox;
    const descriptor = dictionary({
      Type: name('FontDescriptor'),
      FontName: fontName,
      Flags: SYMBOLIC,
      FontBBox: [minX, minY, maxX, maxY].map((units) => this.#scaled(units)),
      ItalicAngle: 0,
      Ascent: this.#scaled(font.ascent),
      Descent: this.#scaled(font.descent),
      CapHeight: this.#scaled(font.glyphForCodePoint(0x48).bbox.maxY),
      StemV: 80,
      FontFile2: compressedStream({ Length1: program.length }, program),
      // PDF/A-1 requires it. The count includes the parts of accented letters.
      CIDSet: compressedStream({}, firstBits((create(program) as TTFFont).numGlyphs)),
    });
    const glyphs = dictionary({
      Type: name('Font'),
      Subtype: name('CIDFontType2'),
      BaseFont: fontName,
      CIDSystemInfo: dictionary({ Registry: textString('Adobe'), Ordering: textString('Identity'), Supplement: 0 }),
      FontDescriptor: update.add(descriptor),
      CIDToGIDMap: name('Identity'),
      W: [...this.#used].flatMap(([code, character]) => [code, [this.#advanceOf(character)]]),
    });
    return update.add(
      dictionary({
        Type: name('Font'),
        Subtype: name('Type0'),
        BaseFont: fontName,
        Encoding: name('Identity-H'),
        DescendantFonts: [update.add(glyphs)],
        ToUnicode: compressedStream({}, Buffer.from(toUnicodeMap([...this.#used]))),
      }),
    );
  }

  #has(character: string): boolean {
    return !NEEDS_SHAPING.test(character) && this.#font.hasGlyphForCodePoint(character.codePointAt(0)!);
  }

  #shown(character: string): string {
    return this.#has(character) ? character : REPLACEMENT;
  }

  #advanceOf(character: string): number {
    return this.#scaled(this.#font.glyphForCodePoint(character.codePointAt(0)!).advanceWidth);
  }

  /** To the thousandths in which a PDF measures glyphs. */
  #scaled(units: number): number {
    return Math.round((units * 1000) / this.#font.unitsPerEm);
  }
}

const hexCode = (code: number): string => code.toString(16).padStart(4, '0');

function firstBits(count: number): Uint8Array {
  const bits = new Uint8Array(Math.ceil(count / 8));
  for (let bit = 0; bit < count; bit++) bits[bit >> 3]! |= 0x80 >> (bit % 8);
  return bits;
}

/* oxlint-disable sealwright/sentences -- PostScript */
/** Lets the text be copied and read aloud (9.10.3). */
function toUnicodeMap(used: readonly (readonly [number, string])[]): string {
  const lines = [
    '/CIDInit /ProcSet findresource begin 12 dict begin begincmap',
    '/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def',
    '/CMapName /Adobe-Identity-UCS def /CMapType 2 def',
    '1 begincodespacerange <0000> <ffff> endcodespacerange',
  ];
  for (let start = 0; start < used.length; start += MOST_IN_A_BLOCK) {
    const block = used.slice(start, start + MOST_IN_A_BLOCK);
    const pairs = block.map(([code, text]) => `<${hexCode(code)}> <${toHex(Buffer.from(text, 'utf16le').swap16())}>`);
    lines.push(`${block.length} beginbfchar`, ...pairs, 'endbfchar');
  }
  return [...lines, 'endcmap CMapName currentdict /CMap defineresource pop end end'].join('\n');
}
