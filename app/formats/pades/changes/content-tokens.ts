/** The operations of a content stream (ISO 32000-2, 7.8.2), as far as placing text and pictures needs them. */
import { LIMITS } from '../../../common/limits.js';

/** A string is a Buffer, and a name a string. Brackets are dropped, so an array's members stand among the operands. */
export type Operand = number | string | Buffer;

export interface Operation {
  readonly operator: string;
  readonly operands: readonly Operand[];
}

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f' };
const KEYWORDS = new Set(['true', 'false', 'null']);

/** Content that is not followed to its end, for its form or its cost. */
export class UnreadableContent extends Error {}

export function* operationsOf(data: Uint8Array): Generator<Operation> {
  const content = Buffer.from(data.buffer, data.byteOffset, data.length).toString('latin1');
  const tokens = /%[^\r\n]*|<<|<[^<>]*>|\(|\/?[^\0\t\n\f\r ()<>[\]{}/%]+/g;
  let operands: Operand[] = [];
  for (let match = tokens.exec(content); match; match = tokens.exec(content)) {
    const [token] = match;
    if (operands.length > LIMITS.pdfOperands.max) throw new UnreadableContent();
    if (token[0] === '%' || token === '<<' || KEYWORDS.has(token)) continue;
    if (token === '(') {
      const end = endOfString(content, tokens.lastIndex);
      operands.push(unescaped(content.slice(tokens.lastIndex, end)));
      tokens.lastIndex = end + 1;
    } else if (token[0] === '<') {
      operands.push(Buffer.from(`${token.replace(/[^0-9a-f]/gi, '')}0`, 'hex'));
    } else if (token[0] === '/') {
      operands.push(token.slice(1).replace(/#([0-9a-f]{2})/gi, (_, hex: string) => character(hex, 16)));
    } else if (/^[-+.\d]/.test(token)) {
      operands.push(parseFloat(token) || 0);
    } else {
      if (token === 'ID') tokens.lastIndex = endOfInlineImage(content, tokens.lastIndex);
      yield { operator: token, operands };
      operands = [];
    }
  }
}

function endOfString(content: string, start: number): number {
  let depth = 1;
  for (let position = start; position < content.length; position++) {
    if (content[position] === '\\') position++;
    else if (content[position] === '(') depth++;
    else if (content[position] === ')' && --depth === 0) return position;
  }
  return content.length;
}

function unescaped(text: string): Buffer {
  const plain = text.replace(/\\(?:([0-7]{1,3})|\r\n?|\n|(.))/gs, (_, octal?: string, letter?: string) => {
    if (octal) return character(octal, 8);
    return letter ? (ESCAPES[letter] ?? letter) : '';
  });
  return Buffer.from(plain, 'latin1');
}

const character = (digits: string, base: number): string => String.fromCharCode(parseInt(digits, base));

/** The data has no stated length. It ends at an EI that is followed by more operations, not by binary data. */
function endOfInlineImage(content: string, start: number): number {
  const end = /EI(?=$|\s[\s!-~]{8}|\s[\s!-~]{0,7}$)/g;
  end.lastIndex = start;
  return end.test(content) ? end.lastIndex : content.length;
}
