// The import rule of docs/architecture.md, as a lint rule: a folder may import its own tier and those below it.
import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

const TIERS = [
  ['renderer'],
  ['main'],
  ['app/index'],
  ['app/cli'],
  ['app/verbs'],
  ['app/validation', 'app/login', 'app/demo'],
  ['app/asic', 'app/xades', 'app/trust'],
  ['app/keys', 'app/pki', 'app/xml'],
  ['app/webcrypto'],
  ['app/common'],
  ['native-bridge'],
];

const PACKAGE_HOMES = [
  [/^electron($|\/)/, 'main'],
  [/^react($|-|\/)/, 'renderer'],
  [/^(pkcs11js|koffi)($|\/)/, 'native-bridge'],
  [/^libxml2-wasm($|\/)/, 'app/xml'],
];

function folderOf(file) {
  const [top, second = ''] = relative(root, file).split(sep);
  return top === 'app' ? `app/${second.replace(/\.[jt]s$/, '')}` : top;
}

const tierOf = (folder) => TIERS.findIndex((tier) => tier.includes(folder));

/** Why `file` may not import `specifier`, or undefined when it may. */
export function importFault(file, specifier, typeOnly) {
  const from = folderOf(file);
  if (tierOf(from) < 0) return from.startsWith('app/') ? `${from} has no tier.` : undefined;
  if (!specifier.startsWith('.')) {
    if (from === 'renderer' && specifier.startsWith('node:')) return 'The renderer has no Node modules.';
    const home = PACKAGE_HOMES.find(([pattern]) => pattern.test(specifier))?.[1];
    return home && home !== from && !typeOnly ? `Only ${home} loads ${specifier}.` : undefined;
  }
  // The one catalogue of texts has the native menus' and dialogs' too.
  if (from === 'main' && specifier.endsWith('/renderer/texts/native.json')) return undefined;
  const to = folderOf(resolve(dirname(file), specifier));
  if (from === to) return undefined;
  if (from === 'renderer') return typeOnly ? undefined : 'The renderer imports only types from other folders.';
  return tierOf(to) < tierOf(from) ? `${from} may not import ${to}.` : undefined;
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

export default { meta: { name: 'sealwright' }, rules: { layers } };
