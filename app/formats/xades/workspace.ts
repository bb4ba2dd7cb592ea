import type { Container } from '../asic/container.js';
import type { Bytes } from '../../common/bytes.js';
import { writeAtomically } from '../../common/atomic-write.js';
import { throwIfCancelled } from '../../common/errors.js';
import { enforceLimit } from '../../common/limits.js';
import { WorkBudget } from '../../xml/budget.js';
import { parseXml, type XmlDocument } from '../../xml/document.js';
import { checkIntegrity } from '../../xmldsig/integrity.js';
import { noExternalData, type Resolver } from '../../common/resolvers.js';
import { findSignatures, type XmlSignature } from '../../xmldsig/signature.js';
import type { Change } from './extend/soundness.js';
import type { SigningResult, WritingOptions } from '../../verbs/options.js';

export type Saved = Pick<SigningResult, 'output' | 'bytes'>;

/** The file that a verb is working on: one XML document, or a container's signature files. */
export class Workspace {
  resolver: Resolver = noExternalData;
  /** The container that was opened, if the input was one. */
  container: Container | undefined;
  /** Writes a container around the changed signature files, by name. */
  pack: ((files: ReadonlyMap<string, Bytes>, options: WritingOptions) => Promise<Saved>) | undefined;
  /** The signatures that were in the input. */
  readonly signatures: XmlSignature[] = [];
  readonly warnings = new Set<string>();
  readonly #budget = new WorkBudget();
  readonly #names = new Map<XmlDocument, string>();
  readonly #checks = new Map<XmlDocument, (() => Promise<void>) | undefined>();

  /** Parses part of the input. */
  async open(bytes: Uint8Array, name: string): Promise<XmlDocument> {
    const document = await parseXml(bytes, name, this.#budget);
    this.#names.set(document, name);
    enforceLimit('signatures', this.signatures.push(...findSignatures(document)));
    return document;
  }

  /** Parses a document that is made here. */
  async create(bytes: Uint8Array, name: string): Promise<XmlDocument> {
    const document = await parseXml(bytes, name);
    this.#names.set(document, name);
    this.#checks.set(document, undefined);
    return document;
  }

  nameOf(document: XmlDocument): string {
    return this.#names.get(document)!;
  }

  /** Call before adding to an opened document: it notes what verifies in it now. */
  async willChange(document: XmlDocument, change: Change): Promise<void> {
    if (this.#checks.has(document)) return;
    this.#checks.set(document, undefined);
    if (this.signatures.length === 0) return;
    const { watchSignatures } = await import('./extend/soundness.js');
    this.#checks.set(document, await watchSignatures(document, this.resolver, change));
    if (!this.container) return;
    (await import('../asic/changes.js')).assertReplaceable(this, this.nameOf(document), change);
  }

  async assertEarlierSignaturesHold(): Promise<void> {
    for (const check of this.#checks.values()) await check?.();
  }

  async warnOfBrokenSignatures(): Promise<void> {
    for (const signature of this.signatures) {
      if ((await checkIntegrity(signature, this.resolver)).integrity !== 'broken') continue;
      const name = signature.id ? ` "${signature.id}"` : '';
      this.warnings.add(`The earlier signature${name} is already broken: the content is not what its signer signed.`);
    }
  }

  async save(options: WritingOptions): Promise<Saved> {
    await this.assertEarlierSignaturesHold();
    throwIfCancelled(options.signal);
    const files = new Map([...this.#checks.keys()].map((document) => [this.nameOf(document), document.toBytes()]));
    if (this.pack) return this.pack(files, options);
    const [bytes] = files.values();
    const { output, overwrite } = options;
    if (output === undefined) return { bytes };
    await writeAtomically(output, bytes!, { overwrite });
    return { output };
  }

  dispose(): void {
    for (const document of this.#names.keys()) document.dispose();
  }
}

export async function withWorkspace<T>(work: (workspace: Workspace) => Promise<T>): Promise<T> {
  const workspace = new Workspace();
  try {
    return await work(workspace);
  } finally {
    workspace.dispose();
  }
}
