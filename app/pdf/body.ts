/** Reads a stretch of the file from its start, without the cross-reference, as a reader that repairs files does. */
import { unlessDamaged } from './ambiguity.js';
import { COST, type PdfInput } from './input.js';
import { isDictionary, type PdfDictionary, type Resolve, type Span } from './objects.js';
import { Parser, type IndirectObject } from './parser.js';
import { codeOf, END, isDigit, Scanner } from './scanner.js';

export type BodyPart = { readonly offset: number } & (
  | { readonly kind: 'object'; readonly object: IndirectObject }
  | { readonly kind: 'trailer'; readonly trailer: PdfDictionary }
  | { readonly kind: 'startxref' | 'other' }
);

const OBJECT_HEADER = /\d\s+\d{1,10}\s+obj/;

function partAt(parser: Parser, resolve: Resolve): BodyPart | undefined {
  const offset = parser.position;
  if (parser.keyword('startxref')) return parser.count() === undefined ? undefined : { kind: 'startxref', offset };
  if (parser.keyword('trailer')) {
    const trailer = parser.direct().value;
    return isDictionary(trailer) ? { kind: 'trailer', offset, trailer } : undefined;
  }
  const object = parser.indirect(resolve);
  return object && { kind: 'object', offset, object };
}

/** Some readers would find an object in a comment when they repair a file. */
function mentionsObject(input: PdfInput, start: number, end: number): boolean {
  for (const { bytes } of input.pieces(start, end, 32)) {
    if (bytes.includes('obj') && OBJECT_HEADER.test(bytes.toString('latin1'))) return true;
  }
  return false;
}

/** All but white space and plain comments. Of a run of bytes that mean nothing, only the start is given. */
export function* partsIn(input: PdfInput, { start, end }: Span, resolve: Resolve): Generator<BodyPart> {
  const scanner = new Scanner(input, start, end);
  let isInRun = false;
  for (scanner.skipSpace(); scanner.peek() !== END; scanner.skipSpace()) {
    const offset = scanner.position;
    const first = scanner.peek();
    input.budget.charge(COST.value);
    if (first === codeOf('%')) {
      scanner.skipLine();
      if (mentionsObject(input, offset, scanner.position)) yield { kind: 'other', offset };
      continue;
    }
    const mayBeginPart = isDigit(first) || first === codeOf('s') || first === codeOf('t');
    const parser = mayBeginPart ? new Parser(input, offset, end) : undefined;
    const part: BodyPart | undefined = parser && unlessDamaged(() => partAt(parser, resolve));
    if (parser && part) {
      scanner.position = parser.position;
      yield part;
    } else {
      scanner.skipToSpace();
      if (!isInRun) yield { kind: 'other', offset };
    }
    isInRun = !part;
  }
}
