/** Reads a container with XAdES signatures into the model. */
import type { Source } from '../../common/source.js';
import { listed, message, verbatim, type Message } from '../../messages/message.js';
import { findSuppliedFiles } from '../../signature/detached-data.js';
import {
  coversOnlySignatures,
  isReadable,
  numberParts,
  type Coverage,
  type SignedFile,
  type Timestamp,
} from '../../signature/model.js';
import type { ReadRequest } from '../../signature/reading.js';
import { allReferences } from '../xades/read/coverage.js';
import { readSignatures, withDocuments } from '../xades/read/documents.js';
import { statedMediaTypes } from '../xades/read/statements.js';
import type { Container } from './container.js';
import { checkContainer, surveyContainer } from './findings.js';
import { readContainerTimestamps } from './timestamps.js';

// Other kinds of proof, which the report mentions in their own right, and the lists of files that they are over.
const OTHER_PROOF = /^META-INF\/(?:[^/]*\.(?:tst|ers|p7s)|ASiC[^/]*Manifest[^/]*\.xml)$/i;

/** Undefined when it has no signature. Its signatures use only the container, never a supplied file. */
export function readContainer(container: Container, request: ReadRequest): Promise<SignedFile | undefined> {
  const parts = container.signatureFiles.map((source) => ({
    source,
    entry: source.name,
    name: message('asic.entry-in', { entry: source.name, container: request.source.name }),
  }));
  return withDocuments(parts, async (documents, budget) => {
    const supplied = await request.suppliedFiles();
    const partOf = numberParts();
    const timestamps = await readContainerTimestamps(container, partOf);
    const survey = await surveyContainer(container);
    const context = { resolver: container.resolver, containerContent: contentOf(container), partOf };
    const { signatures, followed, filesSigned } = await readSignatures(documents, request, context);
    // These are named like signature files, and hold something else.
    const withoutSignature = documents
      .filter((each) => each.signatures.length === 0 && !each.error)
      .map((each) => each.entry!);
    return {
      format: container.format,
      signatures: signatures.map((signature, index) => {
        if (!isReadable(signature)) return signature;
        const xades = followed.get(index)!;
        const signedNames = allReferences(xades).flatMap(({ target }) =>
          target?.kind === 'file' ? target.source.name : [],
        );
        const findings = checkContainer(
          survey,
          new Set(signedNames),
          statedMediaTypes(xades.properties?.signed, xades.references),
        );
        return {
          ...signature,
          coverage: leavingOut(withoutSignature, signature.coverage),
          findings: { ...signature.findings, 'container-format': findings },
        };
      }),
      timestamps,
      files: container.dataFiles.map(({ name, size }) => ({ name, size })),
      suppliedFiles: await findSuppliedFiles(request.source, supplied, filesSigned),
      missingData: [],
      unsignedRemainders: unsignedRemaindersOf(container, timestamps),
      warnings: warningsAbout(container, withoutSignature),
      workLeft: budget.bytesLeft,
    };
  });
}

function contentOf({ dataFiles, otherFiles, unsupportedSignature }: Container): Source[] {
  return [...dataFiles, ...otherFiles.filter(({ name }) => !(unsupportedSignature && OTHER_PROOF.test(name)))];
}

function leavingOut(entries: readonly string[], coverage: Coverage): Coverage {
  const { covered, uncovered } = coverage;
  if (entries.length === 0 || coversOnlySignatures(covered)) return coverage;
  const coveredFiles = new Set(covered.map(({ fileName }) => fileName));
  return { covered, uncovered: [...entries.filter((entry) => !coveredFiles.has(entry)).map(verbatim), ...uncovered] };
}

function unsignedRemaindersOf({ faults, otherFiles }: Container, timestamps: readonly Timestamp[]): Message[] {
  const remainders: Message[] = [];
  if (faults.some(({ kind }) => kind === 'trailing-data')) remainders.push(message('asic.not-whole.trailing-data'));
  const hasFalseTimestamp = timestamps.some(({ mismatch }) => mismatch);
  const unverifiedProof = hasFalseTimestamp ? /\.(?:p7s|ers|tst)$/i : /\.(?:p7s|ers)$/i;
  const unverified = otherFiles.map(({ name }) => name).filter((name) => unverifiedProof.test(name));
  if (unverified.length > 0) remainders.push(message('asic.not-whole.unverified', { names: listed(unverified) }));
  return remainders;
}

function warningsAbout(
  { unsupportedSignature, otherFiles }: Container,
  withoutSignature: readonly string[],
): Message[] {
  const warnings: Message[] = [];
  if (unsupportedSignature === 'cms') warnings.push(message('asic.unverified-cms'));
  const records = otherFiles.map(({ name }) => name).filter((name) => /\.ers$/i.test(name));
  if (records.length > 0) warnings.push(message('asic.evidence-records', { names: listed(records) }));
  if (withoutSignature.length > 0) warnings.push(message('asic.no-signature-in', { names: listed(withoutSignature) }));
  return warnings;
}
