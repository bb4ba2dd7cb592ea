/** Which of the supplied files each reference of a detached signature means. */
import { dirname, resolve } from 'node:path';
import { equalBytes } from '../common/bytes.js';
import { groupBy } from '../common/group-by.js';
import type { Source } from '../common/source.js';
import { isSameDocument } from '../xmldsig/dereference.js';
import { DSIG } from '../xmldsig/namespaces.js';
import { matchByName, nameOfUri, noExternalData, type NameMatch, type Resolver } from '../common/resolvers.js';
import { readReferences, type Reference, type XmlSignature } from '../xmldsig/signature.js';
import { digestSource } from '../webcrypto/source-digest.js';

/** A reference's claim on a file. */
interface Claim extends NameMatch<Source> {
  readonly uri: string;
  readonly reference: Reference;
}

/** Those of its references, and of its manifests' references, that point outside the document. */
export function externalReferences({ element, references }: XmlSignature): Reference[] {
  const manifests = element.children(DSIG, 'Object').flatMap((object) => object.children(DSIG, 'Manifest'));
  return [...references, ...manifests.flatMap(readReferences)].filter(({ uri }) => !isSameDocument(uri));
}

/**
 * Matches by base name. Where that leaves a choice, the folders decide, then the place of the signature's own file,
 * and then the content, so that a sound file is not called changed for being compared with its namesake's digest.
 */
export async function pairDetachedFiles(
  signatures: readonly XmlSignature[],
  files: readonly Source[],
  signaturePath: string | undefined,
): Promise<Resolver> {
  if (files.length === 0) return noExternalData;
  const matchesOf = matchByName(files, ({ name, path }) => (path === undefined ? name : resolve(path)));
  const references = new Map(signatures.flatMap(externalReferences).map((each) => [each.uri, each]));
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

/** Whether a file's own bytes have the digest that a reference states. */
export async function hasDigest(file: Source, { hash, digestValue }: Reference): Promise<boolean> {
  return hash !== undefined && equalBytes(await digestSource(file, hash), digestValue);
}
