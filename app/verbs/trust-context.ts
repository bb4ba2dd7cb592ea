import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { toHex } from '../common/bytes.js';
import { inputLabel, readInput, statOf, type Input } from '../common/source.js';
import { hasCode, naming, SealwrightError } from '../common/errors.js';
import { fileError } from '../common/file-errors.js';
import { stateFolder } from '../common/home.js';
import { withDemoServices } from '../demo/services.js';
import { message } from '../messages/message.js';
import { anchorsFrom, combineAnchors } from '../pki/anchors.js';
import { readCertificateFiles } from '../pki/certificate-file.js';
import { readEvidence } from '../pki/evidence-file.js';
import { Evidence, type EvidenceItems } from '../pki/evidence.js';
import { createFetcher, limitLookups } from '../pki/fetcher.js';
import { Recent } from '../common/recent.js';
import { httpTransport } from '../pki/transport.js';
import { anchorsPath, readAnchors } from '../trust/anchor-store.js';
import type { TrustContext } from '../trust/context.js';
import { listIndexPath, openCachedLists } from '../trust/list-cache.js';
import { listedAnchors, statusOf, type OpenList } from '../trust/lists/services.js';
import type { TrustOptions } from '../trust/model.js';
import { qualify } from '../trust/qualification.js';
import { digest } from '../webcrypto/digest.js';

type Loaded = (at: Date) => TrustContext;

const loaded = new Recent<Promise<Loaded>>(4);

/** Cheap to call for every file: what was read is kept until one of the files behind it changes. */
export async function loadTrust(options: TrustOptions = {}): Promise<TrustContext> {
  const at = options.at ?? new Date();
  if (Number.isNaN(at.getTime())) throw new SealwrightError('ERR_USAGE', message('signing.bad-validation-time'));
  const home = stateFolder(options.home);
  const groups = [[anchorsPath(home), listIndexPath(home)], options.trust, options.trustedLists, options.evidence];
  const key = JSON.stringify([options.offline, groups.map((inputs) => inputs?.map(stateOf))]);
  return (await (loaded.get(key) ?? loaded.set(key, load(options, home))))(at);
}

async function load(options: TrustOptions, home: string): Promise<Loaded> {
  const [stored, given, cached, givenLists, evidence] = await Promise.all([
    readAnchors(home),
    readCertificateFiles(options.trust ?? []),
    openCachedLists(home),
    options.trustedLists?.length ? openLists(options.trustedLists) : [],
    loadEvidence(options.evidence ?? []),
  ]);
  const replaced = new Set(givenLists.map(({ territory }) => territory));
  const lists = [...givenLists, ...cached.lists.filter(({ territory }) => !replaced.has(territory))];
  const transport = withDemoServices(options.offline ? undefined : httpTransport, home);
  const fetcher = createFetcher(transport, { home });
  const shared = {
    anchors: combineAnchors(anchorsFrom([...given, ...stored.certificates]), listedAnchors(lists)),
    evidence,
    transport,
    notices: [stored.notice, cached.notice].filter((notice) => notice !== undefined),
  };
  return (at) => ({
    ...shared,
    fetcher: limitLookups(fetcher),
    at,
    lists: lists.map((list) => statusOf(list, at)),
    qualify: (chain, time) => qualify(lists, chain, time),
  });
}

async function openLists(inputs: readonly Input[]): Promise<OpenList[]> {
  return (await import('../trust/lists/given-lists.js')).openGivenLists(inputs);
}

async function loadEvidence(inputs: readonly Input[]): Promise<Evidence> {
  const all: Required<EvidenceItems>[] = [];
  for (const input of inputs) {
    const files = filesIn(input);
    for (const file of files ?? [input]) {
      try {
        const bytes = await readInput(file, 'evidenceBytes');
        all.push(await naming(inputLabel(file), () => readEvidence(bytes)));
      } catch (error) {
        // A folder may hold other things too; a file that was named must be evidence.
        if (!files || !hasCode(error, 'ERR_EVIDENCE_MALFORMED')) throw error;
      }
    }
  }
  return new Evidence({
    certificates: all.flatMap((items) => items.certificates),
    crls: all.flatMap((items) => items.crls),
    ocspResponses: all.flatMap((items) => items.ocspResponses),
  });
}

/** The files at any depth in a folder; undefined for anything but a folder. */
function filesIn(input: Input): string[] | undefined {
  if (typeof input !== 'string' || !statOf(input)?.isDirectory()) return undefined;
  return filesBelow(input).sort();
}

/** Links to folders are not followed, since they may lead in a circle. */
function filesBelow(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      const path = join(folder, entry.name);
      return entry.isDirectory() ? filesBelow(path) : statOf(path)?.isFile() ? [path] : [];
    });
  } catch (cause) {
    throw fileError('read', folder, cause);
  }
}

/** Changes whenever the input's content may have. */
function stateOf(input: Input): unknown {
  if (typeof input !== 'string') return toHex(digest('SHA-256', input.bytes));
  const stats = statOf(input);
  return stats?.isDirectory()
    ? filesIn(input)?.map(stateOf)
    : [input, `${stats?.ino}/${stats?.size}/${stats?.ctimeNs}`];
}
