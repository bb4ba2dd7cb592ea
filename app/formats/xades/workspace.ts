import type { Bytes } from '../../common/bytes.js';
import { writeAtomically } from '../../common/atomic-write.js';
import { throwIfCancelled } from '../../common/errors.js';
import { enforceLimit } from '../../common/limits.js';
import type { Source } from '../../common/source.js';
import { message } from '../../messages/message.js';
import { whichSignature, type Destination, type Run, type Saved } from '../../signature/signing.js';
import { WorkBudget } from '../../xml/budget.js';
import { parseXml, type XmlDocument } from '../../xml/document.js';
import { checkIntegrity } from '../../xmldsig/integrity.js';
import { noExternalData, type Resolver } from '../../common/resolvers.js';
import { findSignatures, type XmlSignature } from '../../xmldsig/signature.js';
import type { Change } from './extend/soundness.js';

/** The file around the documents that were opened, when they are not files of their own. */
export interface Holder {
  readonly source: Source;
  /** Throws when something else in it covers the document of that name. */
  assertReplaceable(name: string, change: Change): void;
}

/** The file that a verb is working on: one XML document, or a container's signature files. */
export class Workspace {
  resolver: Resolver = noExternalData;
  holder: Holder | undefined;
  /** Writes a container around the changed signature files, by name. */
  pack: ((files: ReadonlyMap<string, Bytes>, destination: Destination) => Promise<Saved>) | undefined;
  /** The signatures that were in the input. */
  readonly signatures: XmlSignature[] = [];
  readonly run: Run;
  readonly #budget = new WorkBudget();
  readonly #names = new Map<XmlDocument, string>();
  /** The documents to save, each with the check of its earlier signatures. */
  readonly #checks = new Map<XmlDocument, (() => Promise<void>) | undefined>();

  constructor(run: Run) {
    this.run = run;
    run.onEnd(() => {
      for (const document of this.#names.keys()) document.dispose();
    });
  }

  /** Parses part of the input. */
  async open(bytes: Uint8Array, name: string): Promise<XmlDocument> {
    const document = await parseXml(bytes, name, this.#budget);
    this.#names.set(document, name);
    enforceLimit('signatures', this.signatures.push(...findSignatures(document)));
    return document;
  }

  /** Parses a document that is made here. `entry` is its name in a container. */
  async create(bytes: Uint8Array, entry?: string): Promise<XmlDocument> {
    const document = await parseXml(bytes, entry ?? message('signing.name.signature'));
    this.#names.set(document, entry ?? '');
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
    this.holder?.assertReplaceable(this.nameOf(document), change);
  }

  async assertEarlierSignaturesHold(): Promise<void> {
    for (const check of this.#checks.values()) await check?.();
  }

  async warnOfBrokenSignatures(): Promise<void> {
    for (const signature of this.signatures) {
      if ((await checkIntegrity(signature, this.resolver)).integrity !== 'broken') continue;
      this.run.warn(message('signing.earlier.broken', whichSignature(signature)));
    }
  }

  async save(destination: Destination): Promise<Saved> {
    await this.assertEarlierSignaturesHold();
    throwIfCancelled(destination.signal);
    const files = new Map([...this.#checks.keys()].map((document) => [this.nameOf(document), document.toBytes()]));
    if (this.pack) return this.pack(files, destination);
    const [bytes] = files.values();
    const { output, overwrite } = destination;
    if (output === undefined) return { bytes: bytes! };
    await writeAtomically(output, bytes!, { overwrite });
    return { output };
  }
}
