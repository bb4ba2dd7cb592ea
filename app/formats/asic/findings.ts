/** The rules of a container (ETSI EN 319 162-1), and whether every program would find the same files in it. */
import { reasonOf } from '../../common/errors.js';
import { groupBy } from '../../common/group-by.js';
import { fromRoot, nameOfUri } from '../../common/resolvers.js';
import { listed, message, type Message } from '../../messages/message.js';
import { failed, faultsOr, passed, warning, type Finding } from '../../signature/finding.js';
import { statusOfError } from '../../xmldsig/references.js';
import type { ZipFault } from '../../zip/reader.js';
import { findOverwrites, surveyNames, type NameSurvey } from '../../zip/unpacking.js';
import { findStructureFaults, type Container } from './container.js';
import type { ListedEntry, Listing } from './listings.js';
import { readManifest } from './manifest.js';

const MEDIA_TYPE = /^application\/[\w.+-]+$/;
/** These change nothing about the signed files. An unsafe name that does is among the overwrites. */
const HARMLESS: ReadonlySet<ZipFault['kind']> = new Set(['unsafe-name', 'trailing-data']);
const MOST_OF_A_KIND = 5;

/** What is found out once about a container, for all its signatures. */
export interface ContainerSurvey {
  readonly names: NameSurvey;
  /** With these, another program may show other files than the ones that were checked. */
  readonly zipFaults: readonly Message[];
  readonly harmlessZipFaults: readonly Message[];
  readonly structureFaults: readonly Message[];
  readonly statesItsType: boolean;
  /** What manifest.xml says, by file name. */
  readonly mediaTypes: ReadonlyMap<string, string>;
  /** Each way in which manifest.xml disagrees with the entries. */
  readonly manifestFaults: readonly Message[];
}

export async function surveyContainer(container: Container): Promise<ContainerSurvey> {
  const zipFaults: Message[] = [];
  const harmlessZipFaults: Message[] = [];
  for (const [kind, faults] of groupBy(container.faults, (fault) => [fault.kind])) {
    const list = HARMLESS.has(kind) ? harmlessZipFaults : zipFaults;
    list.push(...firstFew(faults.map((fault) => fault.message)));
  }
  return {
    names: surveyNames(container.entries),
    zipFaults,
    harmlessZipFaults,
    structureFaults: findStructureFaults(container),
    statesItsType: MEDIA_TYPE.test(container.mimeType ?? ''),
    ...(await compareManifest(container)),
  };
}

async function compareManifest(container: Container): Promise<Pick<ContainerSurvey, 'mediaTypes' | 'manifestFaults'>> {
  if (!container.manifest) return { mediaTypes: new Map(), manifestFaults: [] };
  let mediaTypes: Map<string, string>;
  try {
    mediaTypes = await readManifest(container);
  } catch (error) {
    if (!statusOfError(error)) throw error;
    return { mediaTypes: new Map(), manifestFaults: [reasonOf(error)] };
  }
  const spellings = (name: string): string[] => [fromRoot(name), fromRoot(nameOfUri(name))];
  const present = new Set(container.entries.map(({ name }) => fromRoot(name)));
  const gone = [...mediaTypes.keys()].filter((name) => !spellings(name).some((each) => present.has(each)));
  const named = new Set([...mediaTypes.keys()].flatMap(spellings));
  const omitted = container.dataFiles.map(({ name }) => name).filter((name) => !named.has(fromRoot(name)));
  const manifestFaults: Message[] = [];
  if (gone.length > 0) manifestFaults.push(message('asic.manifest-names-absent', { names: listed(gone) }));
  if (omitted.length > 0) manifestFaults.push(message('asic.manifest-omits', { names: listed(omitted) }));
  return { mediaTypes, manifestFaults };
}

/** For one signature, which signs the entries in `signed` and gives them the media types in `stated`. */
export function checkContainer(
  survey: ContainerSurvey,
  signed: ReadonlySet<string>,
  stated: readonly { name: string; mediaType: string }[],
  ownFaults: readonly Message[] = [],
): readonly Finding[] {
  const malformations = [
    ...firstFew(ownFaults),
    ...survey.zipFaults,
    ...firstFew(findOverwrites(survey.names, signed)),
    ...survey.structureFaults,
  ];
  const oddities = [
    ...survey.harmlessZipFaults,
    ...firstFew(findSignedLookalikes(survey.names, signed)),
    ...(survey.statesItsType ? [] : [message('asic.no-mimetype')]),
    ...survey.manifestFaults,
    ...firstFew(findRetypedFiles(stated, survey.mediaTypes)),
  ];
  const faults = [...malformations.map((detail) => failed('FORMAT_FAILURE', detail)), ...oddities.map(warning)];
  return faultsOr(faults, passed(message('asic.well-formed')));
}

/** For a CAdES signature or for timestamps, which are about `entries` and are named by `listings`. */
export function checkListed(
  survey: ContainerSurvey,
  entries: readonly ListedEntry[],
  listings: readonly Listing[],
): readonly Finding[] {
  const faults = entries
    .filter(({ status }) => status === 'ambiguous')
    .map(({ name }) => message('common.duplicate-entry', { name }));
  for (const [{ name: entry }, rivals] of groupBy(listings, ({ proof }) => [proof])) {
    const names = listed(rivals.map(({ manifest }) => manifest.name));
    if (rivals.length > 1) faults.push(message('asic.several-listings', { entry, names }));
    else if (rivals[0]!.entries.length === 0) faults.push(message('asic.empty-listing', { entry }));
  }
  const names = new Set(entries.flatMap(({ source }) => source?.name ?? []));
  const stated = entries.flatMap(({ name, mediaType }) => (mediaType ? [{ name, mediaType }] : []));
  return checkContainer(survey, names, stated, faults);
}

/** A container can have thousands of faults. They are cut short kind by kind, so that no kind hides another. */
function firstFew(faults: readonly Message[]): readonly Message[] {
  if (faults.length <= MOST_OF_A_KIND) return faults;
  return [...faults.slice(0, MOST_OF_A_KIND), message('asic.more-faults', { count: faults.length })];
}

function findSignedLookalikes({ lookalikes }: NameSurvey, signed: ReadonlySet<string>): Message[] {
  return lookalikes
    .filter((names) => names.every((name) => signed.has(name)))
    .map((names) => message('asic.signed-lookalikes', { names: listed(names) }));
}

/** The unsigned manifest decides which program opens a file, so it must agree with the signer (4.4.3.2). */
function findRetypedFiles(
  stated: readonly { name: string; mediaType: string }[],
  inManifest: ReadonlyMap<string, string>,
): Message[] {
  const essenceOf = (type = ''): string => type.split(';')[0]!.trim().toLowerCase();
  return stated.flatMap(({ name, mediaType }) => {
    const signed = essenceOf(mediaType);
    const given = essenceOf(inManifest.get(name));
    if (!signed || !given || signed === given || signed === 'application/octet-stream') return [];
    return [message('asic.retyped', { name, given, signed })];
  });
}
