/** What is found out once about a container, for all its signatures. */
import { findStructureFaults, type Container } from '../formats/asic/container.js';
import { readManifest } from '../formats/asic/manifest.js';
import { surveyNames, type NameSurvey } from '../zip/unpacking.js';
import type { ZipFault } from '../zip/reader.js';
import { messageOf } from '../common/errors.js';
import { groupBy } from '../common/group-by.js';
import type { TrustContext } from '../trust/context.js';
import { statusOfError } from '../xmldsig/references.js';
import { fromRoot, nameOfUri } from '../common/resolvers.js';
import { readContainerTimestamps } from '../formats/asic/timestamps.js';
import { judgeContainerTimestamps, type JudgedContainerTimestamp } from './judge-timestamp.js';
import { listed } from './wording.js';

export interface ContainerSurvey {
  readonly timestamps: readonly JudgedContainerTimestamp[];
  readonly names: NameSurvey;
  /** The sentences on the archive's faults, by kind. */
  readonly zipFaults: ReadonlyMap<ZipFault['kind'], readonly string[]>;
  readonly structureFaults: readonly string[];
  /** What manifest.xml says, by file name. */
  readonly mediaTypes: ReadonlyMap<string, string>;
  /** A sentence for each way in which manifest.xml disagrees with the entries. */
  readonly manifestFaults: readonly string[];
}

export async function surveyContainer(container: Container, trust: TrustContext): Promise<ContainerSurvey> {
  const faultsByKind = groupBy(container.faults, ({ kind }) => [kind]);
  return {
    timestamps: await judgeContainerTimestamps(await readContainerTimestamps(container), trust),
    names: surveyNames(container.entries),
    zipFaults: new Map([...faultsByKind].map(([kind, faults]) => [kind, faults.map(({ message }) => message)])),
    structureFaults: findStructureFaults(container),
    ...(await compareManifest(container)),
  };
}

async function compareManifest(container: Container): Promise<Pick<ContainerSurvey, 'mediaTypes' | 'manifestFaults'>> {
  if (!container.manifest) return { mediaTypes: new Map(), manifestFaults: [] };
  try {
    const mediaTypes = await readManifest(container);
    const spellings = (name: string): string[] => [fromRoot(name), fromRoot(nameOfUri(name))];
    const present = new Set(container.entries.map(({ name }) => fromRoot(name)));
    const gone = [...mediaTypes.keys()].filter((name) => !spellings(name).some((each) => present.has(each)));
    const named = new Set([...mediaTypes.keys()].flatMap(spellings));
    const omitted = container.dataFiles.map(({ name }) => name).filter((name) => !named.has(fromRoot(name)));
    const manifestFaults = [
      gone.length > 0 && `The container's list of files names files that are not there: ${listed(gone)}.`,
      omitted.length > 0 && `The container's list of files omits ${listed(omitted)}.`,
    ].filter((fault) => fault !== false);
    return { mediaTypes, manifestFaults };
  } catch (error) {
    if (!statusOfError(error)) throw error;
    return { mediaTypes: new Map(), manifestFaults: [messageOf(error)] };
  }
}
