import { SealwrightError } from '../common/errors.js';
import { message, type Message } from '../messages/message.js';
import type { Engine, Pointer } from './engine.js';
import { NS_PREFIX, NS_URI } from './nodes.js';

/** A namespace declaration. Its strings hold UTF-8 bytes, so that they sort by code point as C14N demands. */
export interface Binding {
  readonly declaration: Pointer;
  readonly prefix: string;
  readonly prefixAddress: Pointer;
  readonly uri: string;
  readonly uriAddress: Pointer;
  /** What the output so far binds the prefix to. */
  readonly written: { uri: string };
}

/** The namespace declarations that are in force at the current point of canonical output. */
export class NamespaceScope {
  readonly #engine: Engine;
  readonly #bindings = new Map<Pointer, Binding>();
  readonly #prefixes = new Map<string, Binding['written']>();
  readonly #undo: { readonly written: Binding['written']; readonly uri: string }[] = [];
  #latest: Binding;

  constructor(engine: Engine) {
    this.#engine = engine;
    this.#latest = this.#read(0);
  }

  get mark(): number {
    return this.#undo.length;
  }

  /** For 0, the binding of the default prefix to no namespace. */
  binding(declaration: Pointer): Binding {
    if (this.#latest.declaration !== declaration) {
      this.#latest = this.#bindings.get(declaration) ?? this.#read(declaration);
    }
    return this.#latest;
  }

  /** Puts a binding in force, and says whether it must be written because it was not. */
  declare({ written, uri, prefix }: Binding): boolean {
    if (written.uri === uri || prefix === 'xml') return false;
    this.#undo.push({ written, uri: written.uri });
    written.uri = uri;
    return true;
  }

  restore(mark: number): void {
    while (this.#undo.length > mark) {
      const { written, uri } = this.#undo.pop()!;
      written.uri = uri;
    }
  }

  #read(declaration: Pointer): Binding {
    const engine = this.#engine;
    const prefixAddress = declaration && engine.get(declaration, NS_PREFIX);
    const uriAddress = declaration && engine.get(declaration, NS_URI);
    const [prefix, uri] = [engine.string(prefixAddress, 'latin1'), engine.string(uriAddress, 'latin1')];
    if (!this.#prefixes.has(prefix)) this.#prefixes.set(prefix, { uri: '' });
    const binding = { declaration, prefix, prefixAddress, uri, uriAddress, written: this.#prefixes.get(prefix)! };
    // A document may declare a namespace on every element.
    if (this.#bindings.size > 4096) this.#bindings.clear();
    this.#bindings.set(declaration, binding);
    return binding;
  }
}

/** Canonical XML 1.0, section 2.1: implementations must report a failure on relative namespace URIs. */
export function refuseRelative({ uri }: Binding, documentName: string | Message): void {
  if (uri === '' || /^[a-z][a-z0-9+.-]*:/i.test(uri)) return;
  const shown = Buffer.from(uri, 'latin1').toString().slice(0, 100);
  throw new SealwrightError(
    'ERR_XML_RELATIVE_NAMESPACE',
    message('xml.relative-namespace', { name: documentName, namespace: shown }),
  );
}
