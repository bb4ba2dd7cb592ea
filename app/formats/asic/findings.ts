/** The rules of a container (ETSI EN 319 162-1), and whether every program would find the same files in it. */
import { findOverwrites, type NameSurvey } from '../../zip/unpacking.js';
import type { ZipFault } from '../../zip/reader.js';
import type { ReferenceResult } from '../../xmldsig/references.js';
import { xadesPath } from '../xades/read/properties.js';
import type { SignatureFacts } from '../../validation/facts.js';
import { failed, faultsOr, passed, skipped, warning, type Rule } from '../../signature/finding.js';
import { listed } from '../../validation/wording.js';
import { ASK_FOR_ORIGINAL } from '../../validation/checks/advice.js';

const MEDIA_TYPE = /^application\/[\w.+-]+$/;
/** These change nothing about the signed files. An unsafe name that does is among the overwrites. */
const ODDITIES: ReadonlySet<ZipFault['kind']> = new Set(['unsafe-name', 'trailing-data']);
const MOST_OF_A_KIND = 5;

export const containerFormat: Rule<SignatureFacts> = {
  id: 'container-format',
  title: 'The container is well formed',
  judge(facts) {
    const { container, survey } = facts;
    if (!container || !survey) return skipped('The signature is not in a container.');
    const results = [...facts.xades.references, ...facts.manifestEntries];
    const signed = new Set(results.flatMap((result) => fileOf(result) ?? []));
    const zipFaults = (areOddities: boolean): string[] =>
      [...survey.zipFaults].flatMap(([kind, faults]) => (ODDITIES.has(kind) === areOddities ? firstFew(faults) : []));
    const malformations = [
      // With these two, another program may show other files than the ones that were checked.
      ...zipFaults(false),
      ...firstFew(findOverwrites(survey.names, signed)),
      ...survey.structureFaults,
    ];
    const statesType = MEDIA_TYPE.test(container.mimeType ?? '');
    const oddities = [
      ...zipFaults(true),
      ...firstFew(findSignedLookalikes(survey.names, signed)),
      ...(statesType ? [] : ['The container does not state its type in a "mimetype" entry.']),
      ...survey.manifestFaults,
      ...firstFew(findRetypedFiles(facts, survey.mediaTypes)),
    ];
    return faultsOr(passed('Its entries are unambiguous, and those that its format requires are there.'), [
      ...malformations.map((detail) => failed('FORMAT_FAILURE', detail, ASK_FOR_ORIGINAL)),
      ...oddities.map(warning),
    ]);
  },
};

/** A container can have thousands of faults. They are cut short kind by kind, so that no kind hides another. */
function firstFew(faults: readonly string[]): readonly string[] {
  if (faults.length <= MOST_OF_A_KIND) return faults;
  return [...faults.slice(0, MOST_OF_A_KIND), `The container has ${faults.length} faults of this kind in all.`];
}

const fileOf = ({ target }: ReferenceResult): string | undefined =>
  target?.kind === 'file' ? target.source.name : undefined;

function findSignedLookalikes({ lookalikes }: NameSurvey, signed: ReadonlySet<string>): string[] {
  return lookalikes
    .filter((names) => names.every((name) => signed.has(name)))
    .map((names) => `These are all signed, but some systems unpack them as one file: ${listed(names)}.`);
}

/** The unsigned manifest decides which program opens a file, so it must agree with the signer (4.4.3.2). */
function findRetypedFiles({ xades }: SignatureFacts, mediaTypes: ReadonlyMap<string, string>): string[] {
  const faults: string[] = [];
  const files = new Map(xades.references.map((result) => [`#${result.reference.id}`, fileOf(result)]));
  const essence = (type: string | undefined): string | undefined => type?.split(';')[0]!.trim().toLowerCase();
  for (const stated of xadesPath(
    xades.properties?.signed,
    'SignedDataObjectProperties',
    'DataObjectFormat',
    'MimeType',
  )) {
    const name = files.get(stated.parent!.attribute('ObjectReference') ?? '');
    const [signed, given] = [stated.text, name && mediaTypes.get(name)].map(essence);
    if (signed && given && signed !== given && signed !== 'application/octet-stream') {
      faults.push(`The container's list of files calls ${name} ${given}, but it was signed as ${signed}.`);
    }
  }
  return faults;
}
