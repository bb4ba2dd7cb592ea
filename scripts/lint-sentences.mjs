// A lint rule: what people read stands in app/messages, where it can be translated, and nowhere else.

// Words with single spaces between them, as no identifier, path or markup has.
const PROSE = /(?:^|[\s(“"])\p{L}[\p{Ll}’']*,? \p{Ll}[\p{Ll}’']*,? \p{Ll}[\p{Ll}’']+(?:$|[\s.,:;?…)”"])/u;
const SHORT_SENTENCE = /^\p{Lu}\p{Ll}+(?: \p{Ll}+)*[.…?]$/u;

// These are for programmers: faults of ours, and what the WebCrypto standard has thrown.
const PROGRAMMERS_ERRORS = new Set(['Error', 'TypeError', 'RangeError', 'DOMException']);

// What words those errors for the WebCrypto provider and for a card's keys: see dom-errors.ts and params.ts.
const WEBCRYPTO_FILES = /[\\/]app[\\/](?:webcrypto|keys[\\/]token)[\\/]/;
const WEBCRYPTO_CALLS = new Set([
  'notSupported',
  'invalidAccess',
  'syntaxError',
  'dataError',
  'operationError',
  'bytesLater',
  'toTexts',
]);

function isForProgrammers(node, file) {
  for (let outer = node.parent; outer; outer = outer.parent) {
    if (outer.type === 'NewExpression' && PROGRAMMERS_ERRORS.has(outer.callee.name)) return true;
    if (outer.type === 'CallExpression' && WEBCRYPTO_CALLS.has(outer.callee.name)) return WEBCRYPTO_FILES.test(file);
    if (outer.type === 'JSXAttribute' && outer.name.name === 'className') return true;
  }
  return false;
}

export const sentences = {
  create(context) {
    const check = (node, text) => {
      if (typeof text !== 'string' || !(PROSE.test(text) || SHORT_SENTENCE.test(text))) return;
      if (!isForProgrammers(node, context.filename))
        context.report({ node, message: 'Give this sentence an id in app/messages.' });
    };
    return {
      Literal: (node) => check(node, node.value),
      TemplateLiteral: (node) => check(node, node.quasis.map(({ value }) => value.cooked).join('gap')),
      JSXText: (node) => check(node, node.value.trim()),
    };
  },
};
