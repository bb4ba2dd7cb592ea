/** Which of the supplied files a signature means, and which signatures each supplied file is signed by. */
import { dirname, resolve } from 'node:path';
import { equalBytes } from '../common/bytes.js';
import { groupBy } from '../common/group-by.js';
import {
  baseNameOf,
  matchByName,
  nameOfUri,
  noExternalData,
  type NameMatch,
  type Resolver,
} from '../common/resolvers.js';
import type { Source } from '../common/source.js';
import { digestSource } from '../webcrypto/source-digest.js';
import type { StatedDigest, SuppliedFile } from './model.js';

/** A signature's pointer to data outside its own file. */
export interface ExternalReference extends StatedDigest {
  readonly uri: string | undefined;
}

/** A reference's claim on a file. */
interface Claim extends NameMatch<Source> {
  readonly uri: string;
  readonly reference: ExternalReference;
}

/**
 * Matches by base name. Where that leaves a choice, the folders decide, then the place of the signature's own file,
 * and then the content, so that a sound file is not called changed for being compared with its namesake's digest.
 */
export async function pairDetachedFiles(
  external: readonly ExternalReference[],
  files: readonly Source[],
  signaturePath: string | undefined,
): Promise<Resolver> {
  if (files.length === 0) return noExternalData;
  const matchesOf = matchByName(files, ({ name, path }) => (path === undefined ? name : resolve(path)));
  const references = new Map(external.map((each) => [each.uri, each]));
  const claims = [...references].flatMap(([uri, reference]) =>
    uri === undefined ? [] : matchesOf(uri).map((match): Claim => ({ ...match, uri, reference })),
  );
  const upheld: Claim[] = [];
  for (const rivals of groupBy(claims, ({ file }) => [file]).values()) upheld.push(...(await strongest(rivals)));
  const chosen = new Map<string, Source>();
  for (const [uri, candidates] of groupBy(upheld, (claim) => [claim.uri])) {
    const inPlace = candidates.find((claim) => liesWhereUriPoints(claim, signaturePath));
    chosen.set(uri, (inPlace ?? (await narrowByContent(candidates))[0]!).file);
  }
  return (uri) => {
    if (uri === undefined) return files.length === 1 ? files[0] : undefined;
    // A manifest can also lie outside its signature.
    return references.has(uri) ? chosen.get(uri) : matchesOf(uri)[0]?.file;
  };
}

/** Of several claims on one file, those that its folders favour, and those whose digest it has. */
async function strongest(rivals: readonly Claim[]): Promise<readonly Claim[]> {
  if (rivals.length === 1) return rivals;
  const best = Math.max(...rivals.map(({ depth }) => depth));
  const favoured = await narrowByContent(rivals.filter(({ depth }) => depth === best));
  return [...new Set([...favoured, ...(await matchingDigest(rivals))])];
}

function liesWhereUriPoints({ file, uri }: Claim, signaturePath: string | undefined): boolean {
  if (file.path === undefined || signaturePath === undefined) return false;
  return resolve(file.path) === resolve(dirname(signaturePath), nameOfUri(uri));
}

async function narrowByContent(claims: readonly Claim[]): Promise<readonly Claim[]> {
  const matching = claims.length > 1 ? await matchingDigest(claims) : [];
  return matching.length > 0 ? matching : claims;
}

async function matchingDigest(claims: readonly Claim[]): Promise<Claim[]> {
  const matching: Claim[] = [];
  for (const claim of claims) if (await hasDigest(claim.file, claim.reference)) matching.push(claim);
  return matching;
}

async function hasDigest(file: Source, { hash, value }: StatedDigest): Promise<boolean> {
  return hash !== undefined && equalBytes(await digestSource(file, hash), value);
}

/** The files that one signature is about. */
export interface FilesSigned {
  /** Those that it names: supplied ones, or entries of its container. */
  readonly named: readonly { readonly file: Source; readonly isIntact: boolean }[];
  /** The digests of the files that it holds inside itself, intact. */
  readonly enclosed: readonly StatedDigest[];
}

/** `bySignature` has an entry for each signature of `signedFile`, and none for one that cannot be read. */
export async function findSuppliedFiles(
  signedFile: Source,
  supplied: readonly Source[],
  bySignature: ReadonlyMap<number, FilesSigned>,
): Promise<SuppliedFile[]> {
  if (supplied.length === 0) return [];
  const files = supplied.map((source) => ({ source, signatures: new Set<number>() }));
  const byBaseName = groupBy(files, ({ source }) => [baseNameOf(source.name)]);
  const namesakesOf = ({ name }: Source): typeof files => byBaseName.get(baseNameOf(name)) ?? [];
  for (const [index, { named, enclosed }] of bySignature) {
    for (const { file, isIntact } of named) {
      for (const { source, signatures } of namesakesOf(file)) {
        // A container's file, unpacked, is as signed as it is inside. So is a file that was given twice.
        if (source === file || (isIntact && (await isCopy(source, file)))) signatures.add(index);
      }
    }
    for (const digest of enclosed) {
      for (const { source, signatures } of files) if (await hasDigest(source, digest)) signatures.add(index);
    }
  }
  // The signed file itself is often among them, as with `--detached` for every file of a folder.
  for (const { source, signatures } of namesakesOf(signedFile)) {
    if (await isCopy(source, signedFile)) for (const index of bySignature.keys()) signatures.add(index);
  }
  return files.map(({ source, signatures }) => ({ name: source.name, signatures: [...signatures] }));
}

async function isCopy(one: Source, other: Source): Promise<boolean> {
  if (one.size !== other.size) return false;
  return equalBytes(await digestSource(one, 'SHA-256'), await digestSource(other, 'SHA-256'));
}
