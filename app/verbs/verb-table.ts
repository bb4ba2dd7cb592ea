/** The verbs that can run on any thread. Each loads its code at first use, which keeps start-up short. */
const LOADERS = {
  verify: async () => (await import('./verify.js')).verify,
  verifyAnswering: async () => (await import('./verify.js')).verifyAnswering,
  inspect: async () => (await import('./inspect.js')).inspect,
  validateCertificateFile: async () => (await import('./certificate.js')).validateCertificateFile,
  planSigning: async () => (await import('./sign.js')).planSigning,
  planCountersigning: async () => (await import('./countersign.js')).planCountersigning,
  sign: async () => (await import('./sign.js')).sign,
  countersign: async () => (await import('./countersign.js')).countersign,
  extend: async () => (await import('./extend.js')).extend,
  describePdf: async () => (await import('./pdf-pages.js')).describePdf,
  updateTrustedLists: async () => (await import('../trust/update.js')).updateTrustedLists,
};

export type VerbName = keyof typeof LOADERS;
/** The verbs as one object. A batch that is given one runs through it and starts no threads of its own. */
export type Verbs = { readonly [Name in VerbName]: Awaited<ReturnType<(typeof LOADERS)[Name]>> };

type AnyVerb = (...args: unknown[]) => Promise<unknown>;

/** Every verb, as a call to `dispatch`. */
export function verbsThrough(dispatch: (name: VerbName, args: unknown[]) => Promise<unknown>): Verbs {
  const names = Object.keys(LOADERS) as VerbName[];
  const entries = names.map((name): [VerbName, AnyVerb] => [name, (...args) => dispatch(name, args)]);
  return Object.fromEntries(entries) as unknown as Verbs;
}

const loaded = new Map<VerbName, Promise<unknown>>();

export async function runVerb(name: VerbName, args: unknown[]): Promise<unknown> {
  if (!loaded.has(name)) loaded.set(name, LOADERS[name]());
  return ((await loaded.get(name)) as AnyVerb)(...args);
}

/** The verbs on this thread. */
export const localVerbs: Verbs = verbsThrough(runVerb);
