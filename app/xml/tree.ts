import { SealwrightError } from '../common/errors.js';
import { enforceLimit } from '../common/limits.js';
import { message, type Message } from '../messages/message.js';
import type { WorkBudget } from './budget.js';
import type { Engine, Pointer } from './engine.js';
import { IdIndex } from './id-index.js';
import {
  CHILDREN,
  CONTENT,
  TEXT,
  DECLARATIONS,
  NS_NEXT,
  NS_PREFIX,
  NS_URI,
  ELEMENT,
  lineageOf,
  listOf,
  nameTest,
  NEXT,
  PARENT,
  TYPE,
  walkElements,
} from './nodes.js';
import { declaredIdNames, parseTree, type Purpose } from './parser.js';

const SPACE = 0x20;

/** A result kept until a node that it depends on is added or removed. */
interface Memo {
  readonly value: unknown;
  dependsOn(changed: Pointer): boolean;
}

/** A parsed document as pointers, with its indexes. Only this folder uses it; others use XmlDocument. */
export class Tree {
  /** What messages call it. */
  readonly name: string | Message;
  readonly budget: WorkBudget;
  /** The document node, parent of `root`. */
  readonly top: Pointer;
  readonly root: Pointer;
  /** Added nodes whose parent was in the input. */
  readonly inserted = new Set<Pointer>();
  /** Nodes outside the document that must live as long as it does. */
  readonly spare: Pointer[] = [];
  /** Of the deepest element. */
  depth = 0;
  #engine: Engine | undefined;
  readonly #ids: IdIndex;
  readonly #memos = new Map<string, Memo>();

  constructor(engine: Engine, bytes: Uint8Array, name: string | Message, budget: WorkBudget, purpose?: Purpose) {
    this.#engine = engine;
    this.name = name;
    this.budget = budget;
    this.top = parseTree(engine, bytes, name, purpose);
    this.root = engine.lib._xmlDocGetRootElement(this.top);
    this.#ids = new IdIndex(engine, declaredIdNames(engine, this.top));
    try {
      this.index(this.top, 0);
    } catch (error) {
      this.free();
      throw error;
    }
  }

  get engine(): Engine {
    if (!this.#engine) throw new SealwrightError('ERR_INTERNAL', message('xml.disposed', { name: this.name }));
    return this.#engine;
  }

  /** Takes in the elements below `parent`, which is or will be `depth` levels deep. */
  index(parent: Pointer, depth: number): void {
    walkElements(this.engine, parent, (element, level) => {
      if (depth + level > this.depth) enforceLimit('xmlDepth', (this.depth = depth + level));
      this.#ids.add(element);
      this.#refuseLongNamespaces(element);
    });
  }

  /** A namespace is written once, but read for every element and attribute that uses it. */
  #refuseLongNamespaces(element: Pointer): void {
    const { engine } = this;
    for (let node = engine.get(element, DECLARATIONS); node; node = engine.get(node, NS_NEXT)) {
      enforceLimit('namespaceBytes', engine.length(engine.get(node, NS_URI)));
      enforceLimit('namespaceBytes', engine.length(engine.get(node, NS_PREFIX)));
    }
  }

  /** At most two, which is enough to know that an ID is not unique. */
  withId(id: string): Pointer[] {
    const found: Pointer[] = [];
    for (const element of this.#ids.find(id)) {
      this.budget.spendNodes(1);
      if (found[0] !== element && lineageOf(this.engine, element).at(-1) === this.top) found.unshift(element);
      if (found.length === 2) break;
    }
    return found;
  }

  /** All elements of that name in document order; the same set until one is added or removed. */
  named(namespace: string, localName: string): ReadonlySet<Pointer> {
    const { engine } = this;
    const matches = nameTest(engine, namespace, localName);
    const within = (top: Pointer): Set<Pointer> => {
      const found = new Set<Pointer>();
      walkElements(engine, top, (element) => void (matches(element) && found.add(element)));
      return found;
    };
    const holdsOne = (node: Pointer): boolean =>
      engine.get(node, TYPE) === ELEMENT && (matches(node) || within(node).size > 0);
    return this.memo(`name:${localName} ${namespace}`, () => within(this.top), holdsOne);
  }

  /** Whether it is an element or the document node. */
  isBranch(node: Pointer): boolean {
    return node === this.top || this.engine.get(node, TYPE) === ELEMENT;
  }

  /** Whether it is text, and more than white space. */
  isNonBlankText(node: Pointer): boolean {
    const { engine } = this;
    if (engine.get(node, TYPE) !== TEXT) return false;
    const memory = engine.lib.HEAPU8;
    const start = engine.get(node, CONTENT);
    let at = start;
    while (memory[at] && memory[at]! <= SPACE) at++;
    this.budget.spendBytes(at - start);
    return memory[at] !== 0;
  }

  /** An element's place among its parent's elements, from 1. */
  positionOf(element: Pointer): number {
    const { engine } = this;
    const parent = engine.get(element, PARENT);
    const positions = this.memo(`positions ${parent}`, () => {
      const elements = listOf(engine, parent, CHILDREN).filter((node) => engine.get(node, TYPE) === ELEMENT);
      return new Map(elements.map((node, index) => [node, index + 1]));
    });
    return positions.get(element)!;
  }

  /** `node` or the first of its later siblings that is an element of the input. */
  originalElementFrom(node: Pointer): Pointer {
    const { engine } = this;
    while (node && (engine.get(node, TYPE) !== ELEMENT || this.inserted.has(node))) node = engine.get(node, NEXT);
    return node;
  }

  /** Computes a value once, and again after an edit that it depends on: by default, any. */
  memo<T>(key: string, compute: () => T, dependsOn: Memo['dependsOn'] = () => true): T {
    return this.recall<T>(key) ?? this.remember(key, compute(), dependsOn);
  }

  recall<T>(key: string): T | undefined {
    return this.#memos.get(key)?.value as T | undefined;
  }

  remember<T>(key: string, value: T, dependsOn: Memo['dependsOn']): T {
    this.#memos.set(key, { value, dependsOn });
    return value;
  }

  /** To be called while `node` is in the document: after adding it, or before removing it. */
  changed(node: Pointer): void {
    for (const [key, memo] of this.#memos) if (memo.dependsOn(node)) this.#memos.delete(key);
  }

  free(): void {
    const engine = this.#engine;
    this.#engine = undefined;
    this.#memos.clear();
    if (!engine?.reusable) return;
    for (const node of this.spare) engine.lib._xmlFreeNode(node);
    engine.lib._xmlFreeDoc(this.top);
  }
}
