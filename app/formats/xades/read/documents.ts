/** Reads the signatures of XML documents: one on its own, or the signature files of a container. */
import { reasonOf } from '../../../common/errors.js';
import { enforceLimit } from '../../../common/limits.js';
import type { Resolver } from '../../../common/resolvers.js';
import type { Source } from '../../../common/source.js';
import type { Message } from '../../../messages/message.js';
import { findSuppliedFiles, pairDetachedFiles, type FilesSigned } from '../../../signature/detached-data.js';
import { numberParts, type Part, type SignedFile } from '../../../signature/model.js';
import type { ReadRequest } from '../../../signature/reading.js';
import { WorkBudget } from '../../../xml/budget.js';
import { parseXml, type XmlDocument } from '../../../xml/document.js';
import { findDepartures } from '../../../xmldsig/departures.js';
import { statusOfError } from '../../../xmldsig/references.js';
import { findSignatures, type XmlSignature } from '../../../xmldsig/signature.js';
import { filesSignedBy, missingDataOf, type FollowedXades } from './coverage.js';
import { externalReferences, followManifests } from './data-references.js';
import { toModel, type Surroundings } from './to-model.js';
import { readXades } from './xades.js';

export interface SignatureDocument {
  /** Its name in the container. */
  readonly entry: string | undefined;
  readonly signatures: readonly XmlSignature[];
  /** Why it could not be read. */
  readonly error?: unknown;
}

/** Undefined when the document has no signature. */
export function readXmlFile(request: ReadRequest): Promise<SignedFile | undefined> {
  const { source, path } = request;
  return withDocuments([{ source, entry: undefined, name: source.name }], async (documents, budget) => {
    const supplied = await request.suppliedFiles();
    const external = documents.flatMap(({ signatures }) => signatures.flatMap(externalReferences));
    const resolver = await pairDetachedFiles(external, supplied, path);
    const { followed, signatures, filesSigned } = await readSignatures(documents, request, {
      resolver,
      containerContent: undefined,
      partOf: numberParts(),
    });
    return {
      format: 'xml',
      signatures,
      timestamps: [],
      files: [],
      suppliedFiles: await findSuppliedFiles(source, supplied, filesSigned),
      missingData: [...new Set([...followed.values()].flatMap(missingDataOf))],
      unsignedRemainders: [],
      warnings: [],
      workLeft: budget.bytesLeft,
    };
  });
}

/** Parses the documents and lends them to `work`. Undefined when none has a signature. They share one budget. */
export async function withDocuments<T>(
  parts: readonly { source: Source; entry: string | undefined; name: string | Message }[],
  work: (documents: readonly SignatureDocument[], budget: WorkBudget) => Promise<T>,
): Promise<T | undefined> {
  const budget = new WorkBudget();
  const documents: SignatureDocument[] = [];
  const opened: XmlDocument[] = [];
  let [signatureCount, referenceCount, byteCount] = [0, 0, 0];
  try {
    for (const { source, entry, name } of parts) {
      enforceLimit('signatures', documents.length + 1);
      byteCount += source.size;
      enforceLimit('xmlBytes', byteCount);
      try {
        opened.push(await parseXml(await source.read('xmlBytes'), name, budget, 'verifying'));
      } catch (error) {
        if (!statusOfError(error)) throw error;
        // One damaged signature file says nothing about the others.
        documents.push({ entry, signatures: [], error });
        continue;
      }
      const signatures = findSignatures(opened.at(-1)!);
      signatureCount += signatures.length;
      enforceLimit('signatures', signatureCount);
      for (const { references } of signatures) referenceCount += references.length;
      enforceLimit('references', referenceCount);
      documents.push({ entry, signatures });
    }
    if (signatureCount > 0) return await work(documents, budget);
    const damaged = documents.find(({ error }) => error);
    if (damaged) throw damaged.error;
    return undefined;
  } finally {
    for (const document of opened) document.dispose();
  }
}

interface SignatureContext extends Pick<FollowedXades, 'containerContent'> {
  readonly resolver: Resolver;
  partOf(thing: unknown): Part;
}

interface SignaturesRead extends Pick<SignedFile, 'signatures'> {
  /** These two go by the index in `signatures`. */
  readonly followed: ReadonlyMap<number, FollowedXades>;
  readonly filesSigned: ReadonlyMap<number, FilesSigned>;
}

export async function readSignatures(
  documents: readonly SignatureDocument[],
  { suppliedCertificates }: ReadRequest,
  { resolver, containerContent, partOf }: SignatureContext,
): Promise<SignaturesRead> {
  const indexes = indexesOf(documents);
  const signatures: SignedFile['signatures'][number][] = [];
  const followed = new Map<number, FollowedXades>();
  let referenceCount = 0;
  const countReferences = (count: number): void => enforceLimit('references', (referenceCount += count));
  for (const { entry, error, signatures: inDocument } of documents) {
    if (error) {
      signatures.push({ entry: entry!, isDamaged: statusOfError(error) === 'changed', unreadable: reasonOf(error) });
    }
    for (const signature of inDocument) {
      const own = await readXades(signature, resolver, suppliedCertificates);
      countReferences(own.references.length);
      const manifestEntries = await followManifests(own, countReferences);
      const departures = await findDepartures(signature, own, own.certificate, resolver);
      const xades = { ...own, manifestEntries, departures, containerContent };
      followed.set(signatures.length, xades);
      signatures.push(await toModel(xades, { entry, indexes, partOf }));
    }
  }
  const filesSigned = new Map([...followed].map(([index, xades]) => [index, filesSignedBy(xades)]));
  return { signatures, followed, filesSigned };
}

/** A document that cannot be read counts as one signature. */
function indexesOf(documents: readonly SignatureDocument[]): Surroundings['indexes'] {
  const inOrder = documents.flatMap(({ signatures, error }): readonly (XmlSignature | undefined)[] =>
    error ? [undefined] : signatures,
  );
  return new Map(inOrder.flatMap((signature, index) => (signature ? [[signature.element, index] as const] : [])));
}
