import { randomUUID } from 'node:crypto';
import { SealwrightError } from '../common/errors.js';
import { limitError } from '../common/limits.js';
import { message, type Message } from '../messages/message.js';
import { encodeMarkup, refuseMisdeclared, utf16Layout } from './encoding.js';
import type { Engine, Pointer } from './engine.js';
import { CHILDREN, LAST, listOf, localNameOf, TYPE } from './nodes.js';

// Entities and default attributes of the internal subset apply, as Canonical XML requires; nothing is ever loaded.
const OPTIONS = {
  NOENT: 1 << 1,
  DTDATTR: 1 << 3,
  NONET: 1 << 11,
  NOCDATA: 1 << 14,
  COMPACT: 1 << 16,
  NO_XXE: 1 << 23,
  NO_SYS_CATALOG: 1 << 25,
  SKIP_IDS: 1 << 27,
};

// Allows text of over 10 MB, but also a DOCTYPE nested deeply enough to overrun libxml2's stack.
const HUGE = 1 << 19;
const MAY_HOLD_HUGE_TEXT = 2 * 1024 * 1024;
const LONGEST_PROLOG = 128 * 1024;

// From parser.h, xmlerror.h and tree.h.
const CONTEXT_DOCUMENT = 8;
const ERROR = { code: 4, message: 8, level: 12, line: 20, column: 40 };
const CODE = { noMemory: 2, undeclaredEntity: 27, unsupportedEncoding: 32, invalidUri: 99, resourceLimit: 114 };
const WARNING = 1;
// libxml2 stops reporting errors after a hundred.
const MOST_EXCUSED = 90;
const ENTITY = { declaration: 17, kind: 48, externalKinds: [2, 5] };
const ATTRIBUTE_LIST = { declaration: 16, kind: 40, idKind: 2, defaultValue: 48 };

/** When `verifying`, namespace names need not be URIs: Java's signers allow that, and xmlsec1 does not. */
export type Purpose = 'signing' | 'verifying';

/** Parses into a document that the caller must free. `name` is what messages call it. */
export function parseTree(
  engine: Engine,
  bytes: Uint8Array,
  name: string | Message,
  purpose: Purpose = 'signing',
): Pointer {
  if (bytes.length === 0) throw new SealwrightError('ERR_EMPTY_FILE', message('file.empty', { name }));
  refuseMisdeclared(bytes, name);
  const huge = bytes.length > MAY_HOLD_HUGE_TEXT && hasOrdinaryProlog(engine, bytes);
  let failure: SealwrightError | undefined;
  const excused: SealwrightError[] = [];
  const document = read(engine, bytes, huge, (report) => {
    const found = describeFailure(engine, report, name);
    const excusable = purpose === 'verifying' && engine.get(report, ERROR.code) === CODE.invalidUri;
    if (found && excusable && excused.length < MOST_EXCUSED) excused.push(found);
    else failure ??= found;
  });
  if (!failure && excused[0] && !isReadToTheEnd(engine, bytes, huge)) failure = excused[0];
  failure ??= document ? refuseExternalEntities(engine, document, name) : limitError('xmlMemory');
  if (!failure) return document;
  engine.lib._xmlFreeDoc(document);
  throw failure;
}

/** After any error, libxml2 passes over content behind the root in silence. It would then miss a mark at the end. */
function isReadToTheEnd(engine: Engine, bytes: Uint8Array, huge: boolean): boolean {
  const mark = `end-${randomUUID()}`;
  const markup = encodeMarkup(Buffer.from(`<?${mark}?>`), utf16Layout(bytes) ?? 'utf-8');
  const document = read(engine, Buffer.concat([bytes, markup]), huge, () => undefined);
  const isMarked = document !== 0 && localNameOf(engine, engine.get(document, LAST)) === mark;
  engine.lib._xmlFreeDoc(document);
  return isMarked;
}

function read(
  engine: Engine,
  bytes: Uint8Array,
  huge: boolean,
  onError: (report: Pointer, context: Pointer) => void,
): Pointer {
  const { lib } = engine;
  const options = Object.values(OPTIONS).reduce((all, option) => all | option, huge ? HUGE : 0);
  const context = lib._xmlNewParserCtxt();
  const error = (report: Pointer): number => {
    onError(report, context);
    return 0;
  };
  lib._xmlCtxtSetErrorHandler(context, engine.callbacks.error, 0);
  const document = engine.withCopy(bytes, (copy) =>
    engine.calling({ error }, () => copy && lib._xmlCtxtReadMemory(context, copy, bytes.length, 0, 0, options)),
  );
  lib._xmlFreeParserCtxt(context);
  return document;
}

/** Whether the start of the document, cut off, parses as far as the root element within the usual bounds. */
function hasOrdinaryProlog(engine: Engine, bytes: Uint8Array): boolean {
  let reachedRoot: boolean | undefined;
  const whole = read(engine, bytes.subarray(0, LONGEST_PROLOG), false, (report, context) => {
    if (!describeFailure(engine, report, '')) return;
    reachedRoot ??= engine.lib._xmlDocGetRootElement(engine.get(context, CONTEXT_DOCUMENT)) !== 0;
  });
  engine.lib._xmlFreeDoc(whole);
  return reachedRoot ?? true;
}

function describeFailure(engine: Engine, report: Pointer, name: string | Message): SealwrightError | undefined {
  const code = engine.get(report, ERROR.code);
  if (code === CODE.noMemory) return limitError('xmlMemory');
  if (engine.get(report, ERROR.level) <= WARNING && code !== CODE.undeclaredEntity) return undefined;
  const reason = engine.string(engine.get(report, ERROR.message)).split('\n')[0]!.trim().slice(0, 200);
  // libxml2 has one code for all its limits.
  if (code === CODE.resourceLimit) {
    if (/entity/i.test(reason)) return limitError('entityExpansion');
    if (/depth/i.test(reason)) return limitError('xmlDepth');
    return new SealwrightError('ERR_LIMIT', message('xml.parser-limit', { name, reason }));
  }
  if (code === CODE.unsupportedEncoding) {
    return new SealwrightError('ERR_XML_ENCODING', message('xml.unknown-encoding', { name, reason }));
  }
  const [line, column] = [engine.get(report, ERROR.line), engine.get(report, ERROR.column)];
  return new SealwrightError(
    'ERR_XML_MALFORMED',
    message('xml.malformed', { name, line, column, reason: reason.replace(/[.! ]+$/, '') }),
    { details: { line, column } },
  );
}

function declarationsOf(engine: Engine, document: Pointer, type: number): Pointer[] {
  const doctype = engine.lib._xmlGetIntSubset(document);
  return doctype ? listOf(engine, doctype, CHILDREN).filter((node) => engine.get(node, TYPE) === type) : [];
}

// Reading such an entity as empty would sign or verify other content than another program shows.
function refuseExternalEntities(
  engine: Engine,
  document: Pointer,
  name: string | Message,
): SealwrightError | undefined {
  const external = declarationsOf(engine, document, ENTITY.declaration).find((entity) =>
    ENTITY.externalKinds.includes(engine.get(entity, ENTITY.kind)),
  );
  if (!external) return undefined;
  return new SealwrightError(
    'ERR_XML_EXTERNAL_ENTITY',
    message('xml.external-entity', { name, entity: localNameOf(engine, external) }),
  );
}

export function declaresDefaultAttributes(engine: Engine, document: Pointer): boolean {
  return declarationsOf(engine, document, ATTRIBUTE_LIST.declaration).some((attribute) =>
    engine.get(attribute, ATTRIBUTE_LIST.defaultValue),
  );
}

/** The names of the attributes that the document's own DOCTYPE declares as IDs. */
export function declaredIdNames(engine: Engine, document: Pointer): string[] {
  return declarationsOf(engine, document, ATTRIBUTE_LIST.declaration)
    .filter((attribute) => engine.get(attribute, ATTRIBUTE_LIST.kind) === ATTRIBUTE_LIST.idKind)
    .map((attribute) => localNameOf(engine, attribute));
}
