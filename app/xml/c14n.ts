import { collect, type Bytes, type Sink } from '../common/bytes.js';
import { createDigest } from '../webcrypto/digest.js';
import type { HashName } from '../webcrypto/schemes.js';
import { ancestralAttributes } from './attributes.js';
import type { XmlElement } from './document.js';
import type { Pointer } from './engine.js';
import { reaches, subtree, type NodeSet } from './node-set.js';
import { serialize, type Canonicalization } from './serializer.js';
import { serializeSubset } from './subset-serializer.js';

export type { Canonicalization };

/** What applies where none is named (XMLDSig 4.4.3.2). */
export const DEFAULT_CANONICALIZATION: Canonicalization = { kind: 'c14n-1.0', comments: false };

const WORTH_REMEMBERING = 16 * 1024;
// In bytes. A timestamp may be over thousands of small parts.
const STARTING_COST = 600;

/** An element in canonical form, in the context of its ancestors. Throws ERR_XML_RELATIVE_NAMESPACE. */
export function canonicalize(element: XmlElement, method: Canonicalization = DEFAULT_CANONICALIZATION): Bytes {
  return collect((sink) => writeCanonical(elementNodes(element, true), method, sink));
}

export function elementNodes(element: XmlElement, comments: boolean): NodeSet {
  return subtree(element.document.tree, element.pointer, comments);
}

/** Streams a node set in canonical form, and returns the work done, in bytes. */
export function writeCanonical(nodes: NodeSet, method: Canonicalization, sink: Sink): number {
  const joinsBases = method.kind === 'c14n-1.1' && ancestralAttributes(nodes.tree, nodes.top).has('base');
  let work = 0;
  const spend = (bytes: number): void => {
    work += bytes;
    nodes.tree.budget.spendBytes(bytes);
  };
  // Charged as it is written: the exclusive form repeats a namespace on each element, and can dwarf the document.
  const charged: Sink = (chunk) => {
    spend(chunk.length);
    sink(chunk);
  };
  spend(STARTING_COST);
  if (nodes.hidden.size > 0 || joinsBases) serializeSubset(nodes, method, charged);
  else spend(serialize(nodes, method, charged));
  return work;
}

/** The digest of a node set in canonical form. A large one is computed once, until content that it covers changes. */
export function digestCanonical(nodes: NodeSet, method: Canonicalization, hash: HashName): Bytes {
  const { tree } = nodes;
  const form = [
    method.kind,
    nodes.comments && method.comments,
    method.prefixes?.join(' '),
    JSON.stringify(method.omitted),
  ].join();
  const key = ['digest', hash, nodes.top, exclusionKey(nodes.excluded), form].join(' ');
  const known = nodes.hidden.size === 0 ? tree.recall<Bytes>(key) : undefined;
  if (known) return known;
  const running = createDigest(hash);
  const work = writeCanonical(nodes, method, (chunk) => running.update(chunk));
  const digest = running.digest();
  if (work >= WORTH_REMEMBERING && nodes.hidden.size === 0) tree.remember(key, digest, (node) => reaches(nodes, node));
  return digest;
}

const exclusionKeys = new WeakMap<ReadonlySet<Pointer>, string>();

function exclusionKey(excluded: ReadonlySet<Pointer>): string {
  if (excluded.size <= 1) return [...excluded].join();
  let key = exclusionKeys.get(excluded);
  if (!key) {
    const running = createDigest('SHA-256');
    running.update(new Uint8Array(Int32Array.from(excluded).sort().buffer));
    exclusionKeys.set(excluded, (key = running.digest().join('.')));
  }
  return key;
}
