import { detectFormat } from '../../formats/detect.js';
import { SealwrightError } from '../../common/errors.js';
import { openSource, type Input, type Source } from '../../common/source.js';
import type { Packaging } from '../../signature/choices.js';
import { isSameDocument } from '../../xmldsig/dereference.js';
import type { XmlSignature } from '../../xmldsig/signature.js';
import { labelOf } from '../../formats/xades/extend/unsigned-properties.js';
import { externalReferences } from '../../formats/xades/read/data-references.js';
import { pairDetachedFiles } from '../../signature/detached-data.js';
import type { Xades } from '../../formats/xades/read/xades.js';
import type { Workspace } from '../../formats/xades/workspace.js';

/** Reads a signed document or container into the workspace. Throws when it has no XML signature. */
export async function openSigned(workspace: Workspace, source: Source, detached: readonly Input[] = []): Promise<void> {
  const format = await detectFormat(source);
  if (format.kind === 'unreadable-zip') throw format.error;
  if (format.kind === 'pdf' || format.kind === 'cms') {
    const name = format.kind === 'pdf' ? 'a PDF' : 'a CMS signature';
    const message = `${source.name} is ${name}. Only XML signatures (XAdES) and ASiC containers can be added to.`;
    throw new SealwrightError('ERR_UNSUPPORTED_FORMAT', message);
  }
  if (format.kind === 'container') {
    await (await import('../../formats/asic/changes.js')).openForChange(workspace, format.container);
  } else if (format.kind === 'xml') {
    const files = await Promise.all(detached.map(openSource));
    await workspace.open(await source.read('xmlBytes'), source.name);
    workspace.resolver = await pairDetachedFiles(workspace.signatures.flatMap(externalReferences), files, source.path);
  }
  if (workspace.signatures.length === 0) {
    throw new SealwrightError('ERR_NO_SIGNATURE', `${source.name} has no XML signature. Sign it first.`);
  }
}

/** By Id, or by `entry#Id` where a container's signature files repeat an Id. */
export function findById(workspace: Workspace, wanted: string): XmlSignature {
  const named = workspace.signatures.filter((each) => each.id === wanted || fullId(workspace, each) === wanted);
  if (named.length === 1) return named[0]!;
  const cause = named.length === 0 ? 'No signature has' : 'Several signatures have';
  throw chooseError(workspace, `${cause} the Id "${wanted}".`, named.length === 0 ? 'NOT_FOUND' : 'AMBIGUOUS');
}

export function chooseError(workspace: Workspace, cause: string, kind: 'NOT_FOUND' | 'AMBIGUOUS'): SealwrightError {
  const named = workspace.signatures.filter(({ id }) => id);
  const unique = new Set(named.map(({ id }) => id)).size === named.length;
  const ids = named.slice(0, 20).map((each) => (unique ? each.id : fullId(workspace, each)));
  return new SealwrightError(
    `ERR_SIGNATURE_${kind}`,
    `${cause} Choose one of: ${ids.join(', ') || '(none has an Id)'}.`,
  );
}

const fullId = (workspace: Workspace, { element, id }: XmlSignature): string =>
  `${workspace.nameOf(element.document)}#${id}`;

/** Of the outermost signature. */
export function packagingOf({ container, signatures: [first] }: Workspace): Packaging {
  if (container) return 'asice';
  if (first!.references.some(({ uri }) => !isSameDocument(uri))) return 'detached';
  return first!.element.parent ? 'enveloped' : 'enveloping';
}

/** A timestamp or a counter-signature must not lend weight to a signature that does not verify. */
export function assertVerifies(workspace: Workspace, xades: Xades, needsData: boolean): void {
  const { signature, value, references } = xades;
  const absent = references.filter(
    ({ status, reference }) => status === 'missing' && !workspace.container && !isSameDocument(reference.uri),
  );
  const failed = references.find((result) => result.status !== 'intact' && !absent.includes(result));
  const reason = failed?.reason ?? (value.status === 'valid' ? undefined : value.reason);
  if (reason) {
    throw new SealwrightError('ERR_SIGNATURE_BROKEN', `The ${labelOf(signature)} does not verify. ${reason}`);
  }
  if (!absent[0]) return;
  if (needsData) {
    throw new SealwrightError(
      'ERR_DATA_MISSING',
      `${absent[0].reason} An archive timestamp needs it as detached data.`,
    );
  }
  workspace.warnings.add(`${absent[0].reason} The signature was not checked against it.`);
}
