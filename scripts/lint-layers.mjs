// The import rule of docs/architecture.md, as a lint rule: a folder may import only those below it in this list.
import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { sentences } from './lint-sentences.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));

// No two share a place, so folders cannot import each other in a circle, not even for types.
const FOLDERS = [
  'renderer',
  'main',
  'app/index',
  'app/cli',
  'app/verbs',
  'app/login',
  'app/validation',
  'app/formats',
  // Any format not named here. One needs a place of its own only when another format imports it.
  'app/formats/*',
  'app/formats/asic',
  'app/formats/timestamp',
  'app/formats/pades',
  'app/formats/cades',
  'app/formats/xades',
  'app/demo',
  'app/trust',
  'app/signature',
  'app/xmldsig',
  'app/keys',
  'app/pki',
  'app/cms',
  'app/pdf',
  'app/xml',
  'app/zip',
  'app/webcrypto',
  'app/common',
  'app/messages',
  'native-bridge',
];

const SYNTAX = ['app/xmldsig', 'app/cms', 'app/pdf', 'app/xml', 'app/zip'];

/** What a folder may not import although it lies below. */
const KEPT_FROM = {
  'app/verbs': SYNTAX,
  'app/validation': [...SYNTAX, ...FOLDERS.filter((folder) => folder.startsWith('app/formats'))],
  'app/signature': SYNTAX,
};

const PACKAGE_HOMES = [
  [/^electron($|\/)/, 'main'],
  [/^react($|-|\/)/, 'renderer'],
  [/^(pkcs11js|koffi)($|\/)/, 'native-bridge'],
  [/^libxml2-wasm($|\/)/, 'app/xml'],
];

function folderOf(file) {
  const [top, second = '', third = '', fourth] = relative(root, file).split(sep);
  if (top !== 'app') return top;
  if (second === 'formats' && fourth) return `app/formats/${third}`;
  return `app/${second.replace(/\.[jt]s$/, '')}`;
}

const placeOf = (folder) => (folder.startsWith('app/formats/') && !FOLDERS.includes(folder) ? 'app/formats/*' : folder);

/** Why `file` may not import `specifier`, or undefined when it may. */
export function importFault(file, specifier, typeOnly) {
  const from = folderOf(file);
  if (!FOLDERS.includes(placeOf(from)))
    return from.startsWith('app/') ? `${from} has no place in the list.` : undefined;
  if (!specifier.startsWith('.')) {
    if (from === 'renderer' && specifier.startsWith('node:')) return 'The renderer has no Node modules.';
    const home = PACKAGE_HOMES.find(([pattern]) => pattern.test(specifier))?.[1];
    return home && home !== from && !typeOnly ? `Only ${home} loads ${specifier}.` : undefined;
  }
  const to = folderOf(resolve(dirname(file), specifier));
  if (from === to) return undefined;
  if (from === 'renderer') {
    return typeOnly || to === 'app/messages' ? undefined : 'The renderer imports only types and messages.';
  }
  const isBelow = FOLDERS.indexOf(placeOf(to)) > FOLDERS.indexOf(placeOf(from));
  const isAllowed = isBelow && !KEPT_FROM[from]?.includes(placeOf(to));
  return isAllowed ? undefined : `${from} may not import ${to}.`;
}

const layers = {
  create(context) {
    const check = (node) => {
      if (typeof node.source?.value !== 'string') return;
      const typeOnly = node.importKind === 'type' || node.exportKind === 'type';
      const message = importFault(context.filename, node.source.value, typeOnly);
      if (message) context.report({ node, message });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};

export default { meta: { name: 'sealwright' }, rules: { layers, sentences } };
