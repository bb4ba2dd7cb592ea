import { concatBytes, type Bytes, type Sink } from '../common/bytes.js';
import { SealwrightError } from '../common/errors.js';
import { enforceLimit } from '../common/limits.js';
import type { Source } from '../common/source.js';
import { createDigest } from '../webcrypto/digest.js';
import type { HashName } from '../webcrypto/schemes.js';
import type { WorkBudget } from '../xml/budget.js';
import { DEFAULT_CANONICALIZATION, digestCanonical, writeCanonical, type Canonicalization } from '../xml/c14n.js';
import type { SignedNodes } from '../xml/coverage.js';
import { parseTransformInput, type XmlDocument, type XmlElement } from '../xml/document.js';
import { exclude, subtree, writeText, type NodeSet } from '../xml/node-set.js';
import { base64Decoder, readTransform, type Transform } from './transforms.js';
import { dereference, isSameDocument } from './dereference.js';
import { refuseUnknownDigiDoc } from './digidoc.js';
import { DSIG } from './namespaces.js';
import { nameOfUri, type Resolver } from '../common/resolvers.js';
import { message } from '../messages/message.js';
import { selectsContent } from './selection.js';
import type { Reference } from './signature.js';
import { digestSource } from '../webcrypto/source-digest.js';

/** What a reference points at, and how much of it is left after its transforms. */
export type ReferenceTarget = (
  | {
      /** For `document`, `element` is the root. */
      readonly kind: 'document' | 'element';
      readonly element: XmlElement;
      /** Undefined when that cannot be told, because a filter worked on a copy. Ask `covers`. */
      readonly signed: SignedNodes | undefined;
    }
  | { readonly kind: 'file'; readonly source: Source; /** No filter took anything out. */ readonly whole: boolean }
) & {
  /** The transforms left no content of a parsed copy. Ask `selectsNothing`. */
  readonly emptied?: boolean;
};

/** A reference's data between two transforms. Nothing is read until the end of the chain asks for it. */
type Data =
  | { readonly form: 'nodes'; readonly nodes: NodeSet }
  | { readonly form: 'canonical'; readonly nodes: NodeSet; readonly method: Canonicalization }
  | { readonly form: 'file'; readonly source: Source }
  | { readonly form: 'decoded'; readonly encoded: Data };

export interface ReferenceData {
  readonly target: ReferenceTarget;
  /** Streams what the digest is made of; `method` applies when the transforms end with a node set. */
  write(sink: Sink, method?: Canonicalization): Promise<void>;
  /** `omitted` is that of `Canonicalization`. */
  digest(hash: HashName, omitted?: readonly string[]): Promise<Bytes>;
}

/** Resolves a reference, applies its transforms and lends the outcome to `borrower`. */
export async function withReferenceData<T>(
  reference: Reference,
  resolver: Resolver,
  borrower: (data: ReferenceData) => Promise<T>,
): Promise<T> {
  const { document } = reference.element;
  const { budget } = document.tree;
  budget.spendNodes(1 + reference.transforms.length);
  const copies: XmlDocument[] = [];
  const nodesOf = async (data: Data): Promise<NodeSet> => {
    if (data.form === 'nodes') return data.nodes;
    const name = data.form === 'file' ? data.source.name : message('xmldsig.name.signed-data');
    const copy = await parseTransformInput(await readAll(data, budget), name, budget);
    copies.push(copy);
    return subtree(copy.tree, copy.tree.top, true);
  };
  try {
    let data = resolve(reference, resolver);
    let target = targetOf(data, document);
    for (const transform of reference.transforms.map((each) => readTransform(each, reference))) {
      const input: Data = transform.kind === 'base64' ? data : { form: 'nodes', nodes: await nodesOf(data) };
      const output = apply(transform, input);
      target = targetAfterTransform(target, input, output, document);
      if (leavesNothingOfCopy(input, output, copies.at(-1))) target = { ...target, emptied: true };
      data = output;
    }
    return await borrower({
      target,
      write: (sink, method) => write(data, budget, sink, method),
      digest: (hash, omitted) => digestOf(data, budget, hash, omitted),
    });
  } finally {
    for (const copy of copies) copy.dispose();
  }
}

function resolve({ uri, element }: Reference, resolver: Resolver): Data {
  refuseUnknownDigiDoc(element.document);
  if (isSameDocument(uri)) return { form: 'nodes', nodes: dereference(element.document, uri) };
  const source = resolver(uri);
  if (!source) {
    const reason =
      uri === undefined
        ? message('xmldsig.unnamed-file-not-supplied')
        : message('xmldsig.file-not-supplied', { name: nameOfUri(uri) });
    throw new SealwrightError('ERR_DATA_MISSING', reason);
  }
  element.document.tree.budget.allow(source, source.size);
  return { form: 'file', source };
}

function apply(transform: Transform, input: Data): Data {
  if (transform.kind === 'base64' || input.form !== 'nodes') return { form: 'decoded', encoded: input };
  if (transform.kind === 'filter') return { form: 'nodes', nodes: transform.apply(input.nodes) };
  return { form: 'canonical', nodes: input.nodes, method: transform.method };
}

function targetOf(data: Data, document: XmlDocument, textOnly = false): ReferenceTarget {
  if (data.form === 'file') return { kind: 'file', source: data.source, whole: true };
  if (data.form === 'decoded') return targetOf(data.encoded, document, true);
  const { nodes } = data;
  const comments = nodes.comments && data.form === 'canonical' && data.method.comments;
  const signed = { nodes: { ...nodes, comments }, textOnly };
  if (nodes.top === nodes.tree.top) return { kind: 'document', element: document.root, signed };
  return { kind: 'element', element: document.elementAt(nodes.top), signed };
}

/** What is still signed after one more transform. */
function targetAfterTransform(
  target: ReferenceTarget,
  input: Data,
  output: Data,
  document: XmlDocument,
): ReferenceTarget {
  if (input.form !== 'nodes') return target;
  if (input.nodes.tree === document.tree) return targetOf(output, document);
  // From here on the transform worked on a parsed copy, whose nodes are not those of the target.
  if (output.form === 'canonical') return output.method.comments ? target : withoutComments(target);
  const removed = output.form === 'nodes' ? removedFrom(output.nodes) : 'content';
  if (removed === 'nothing') return target;
  if (target.kind === 'file') return { ...target, whole: false };
  const { signed } = target;
  const isWholeMarkup = signed !== undefined && !signed.textOnly && signed.nodes.hidden.size === 0;
  if (removed === 'content' || !isWholeMarkup) return { ...target, signed: undefined };
  // AutoFirma canonicalises first, and then takes the signatures out of that copy.
  return { ...target, signed: { ...signed, nodes: exclude(signed.nodes, document.tree.named(DSIG, 'Signature')) } };
}

function withoutComments(target: ReferenceTarget): ReferenceTarget {
  if (target.kind === 'file' || !target.signed) return target;
  return { ...target, signed: { ...target.signed, nodes: { ...target.signed.nodes, comments: false } } };
}

function leavesNothingOfCopy(input: Data, output: Data, copy: XmlDocument | undefined): boolean {
  if (input.form !== 'nodes' || input.nodes.tree !== copy?.tree || output.form === 'canonical') return false;
  const nodes = output.form === 'nodes' ? output.nodes : input.nodes;
  const textOnly = output.form === 'decoded';
  return (textOnly || removedFrom(nodes) !== 'nothing') && !selectsContent(copy, { nodes, textOnly });
}

/** Whether the reference's digest is of nothing that a reader would call content. */
export function selectsNothing(target: ReferenceTarget): boolean {
  if (target.emptied) return true;
  return target.kind !== 'file' && !!target.signed && !selectsContent(target.element.document, target.signed);
}

/** What filters have taken out of a whole document. */
function removedFrom({ tree, top, excluded, hidden }: NodeSet): 'nothing' | 'signatures' | 'content' {
  if (top !== tree.top || hidden.size > 0) return 'content';
  if (excluded.size === 0) return 'nothing';
  const signatures = tree.named(DSIG, 'Signature');
  return [...excluded].every((node) => signatures.has(node)) ? 'signatures' : 'content';
}

async function write(data: Data, budget: WorkBudget, sink: Sink, method = DEFAULT_CANONICALIZATION): Promise<void> {
  if (data.form === 'file') {
    budget.spendBytes(data.source.size);
    for await (const chunk of data.source.chunks()) sink(chunk);
  } else if (data.form === 'decoded') {
    const decoder = base64Decoder(sink);
    if (data.encoded.form === 'nodes') writeText(data.encoded.nodes, decoder.write);
    else await write(data.encoded, budget, decoder.write);
    decoder.end();
  } else {
    writeCanonical(data.nodes, data.form === 'canonical' ? data.method : method, sink);
  }
}

async function readAll(data: Data, budget: WorkBudget): Promise<Bytes> {
  if (data.form === 'file') return data.source.read('xmlBytes');
  const chunks: Uint8Array[] = [];
  let length = 0;
  await write(data, budget, (chunk) => {
    length += chunk.length;
    enforceLimit('xmlBytes', length);
    chunks.push(Buffer.from(chunk));
  });
  return concatBytes(chunks);
}

async function digestOf(data: Data, budget: WorkBudget, hash: HashName, omitted?: readonly string[]): Promise<Bytes> {
  if (data.form === 'file') return digestSource(data.source, hash);
  if (data.form === 'nodes') return digestCanonical(data.nodes, { ...DEFAULT_CANONICALIZATION, omitted }, hash);
  if (data.form === 'canonical') return digestCanonical(data.nodes, { ...data.method, omitted }, hash);
  const running = createDigest(hash);
  await write(data, budget, (chunk) => running.update(chunk));
  return running.digest();
}
