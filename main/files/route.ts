import { basename, dirname, join, parse } from 'node:path';
import { groupBy } from '../../app/common/group-by.js';
import { baseNameOf, matchByName, nameOfUri } from '../../app/common/resolvers.js';
import type { FileInfo, FileKind, Opened } from '../ipc/contract.js';
import type { KnownFile } from './registry.js';

type Routable = Pick<KnownFile, 'path' | 'info' | 'externalData' | 'dataFiles'>;

// Not .xml: an unsigned invoice.pdf beside a signed invoice.xml is usual, and claims nothing.
const DETACHED_EXTENSION = /\.(?:xades|xsig|sig)$/i;

const isDocument = ({ kind }: FileInfo): boolean => kind !== 'signed' && kind !== 'certificate' && kind !== 'keystore';

/**
 * Signed files go to verifying, each with its detached data; what is left goes by its kind.
 * `picked` are the paths that the user chose, unlike those found in a folder.
 */
export function route(all: readonly Routable[], picked: ReadonlySet<string> = new Set()): Omit<Opened, 'refused'> {
  const signed = all.filter(({ info }) => info.kind === 'signed');
  const unsigned = all.filter(({ info }) => info.kind !== 'signed');
  const documents = unsigned.filter(({ info }) => isDocument(info));
  const matchesOf = matchByName(all, ({ path }) => path);
  const companionsOf = findCompanions(documents);
  const unnamedDataFor = findUnnamedData(all);
  const pickedWithIt = signed.length === 1 ? documents.filter(({ path }) => picked.has(path)) : [];

  const dataFor = (signature: Routable, uri: string): Routable | undefined => {
    if (uri === '') return unnamedDataFor(signature);
    const named = matchesOf(uri).flatMap(({ file }) => (file === signature ? [] : file));
    const folder = dirname(signature.path);
    const inPlace = named.find(({ path }) => path === join(folder, nameOfUri(uri)));
    const beside = named.find(({ path }) => dirname(path) === folder);
    const found = inPlace ?? beside ?? (named.length === 1 ? named[0] : undefined);
    // The name of a CMS signature's data is only a guess from its own.
    return signature.info.mediaType === 'application/pkcs7-signature' ? (found ?? unnamedDataFor(signature)) : found;
  };

  const claimed = new Set<Routable>();
  const toVerify = signed.map((signature) => {
    const data = signature.externalData.flatMap((uri) => dataFor(signature, uri) ?? []);
    for (const file of data) claimed.add(file);
    // The user takes these for what it signs, so its verdict has to answer for them.
    const supplied = new Set([...data, ...companionsOf(signature), ...pickedWithIt]);
    return { file: signature.info, detached: [...supplied].map(({ info }) => info) };
  });
  const rest = unsigned.filter((file) => !claimed.has(file)).map(({ info }) => info);
  const ofKind = (kind: FileKind): FileInfo[] => rest.filter((info) => info.kind === kind);
  return {
    toVerify,
    toSign: rest.filter(isDocument),
    certificates: ofKind('certificate'),
    keystores: ofKind('keystore'),
  };
}

const place = (path: string, name: string): string => join(dirname(path), name).normalize().toLowerCase();

/** A .p7s, a .tsr and a reference with no URI do not name their data, so only the files' own names can tell. */
function findUnnamedData(all: readonly Routable[]): (signature: Routable) => Routable | undefined {
  const candidates = all.filter(({ info }) => info.kind !== 'keystore');
  const byName = groupBy(candidates, ({ path }) => [place(path, basename(path))]);
  // a.p7s is not the data of a.tsr beside it, nor is a.asice or the signer's a.cer.
  const documents = all.filter(({ info }) => isDocument(info) || info.mediaType === 'application/pdf');
  const byStem = groupBy(documents, ({ path }) => [place(path, parse(path).name)]);
  return (signature) => {
    const stem = place(signature.path, parse(signature.path).name);
    const onlyOf = (files: readonly Routable[] = []): Routable | undefined => {
      const others = files.filter((file) => file !== signature);
      return others.length === 1 ? others[0] : undefined;
    };
    const cameAlone = all.length === 2 ? all.find(({ info }) => info.kind !== 'signed') : undefined;
    return onlyOf(byName.get(stem)) ?? onlyOf(byStem.get(stem)) ?? cameAlone;
  };
}

/** Finds the documents beside a signed file that, by their names, look like what it signs. */
function findCompanions(documents: readonly Routable[]): (signature: Routable) => Routable[] {
  const byName = groupBy(documents, ({ path }) => [place(path, basename(path))]);
  const byStem = groupBy(documents, ({ path }) => [place(path, parse(path).name)]);
  return ({ path, dataFiles }) => {
    // a.pdf.xades.xml looks like the signature of a.pdf.
    const parts = basename(path).split('.');
    const beginnings = parts.slice(1).map((_, index) => parts.slice(0, index + 1).join('.'));
    const named = [...beginnings, ...dataFiles.map(baseNameOf)].flatMap((name) => byName.get(place(path, name)) ?? []);
    const sameStem = DETACHED_EXTENSION.test(path) ? byStem.get(place(path, parse(path).name)) : undefined;
    return [...named, ...(sameStem ?? [])];
  };
}
