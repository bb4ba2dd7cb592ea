import { CoverageMap, coversWhole, type SignedNodes } from '../xml/coverage.js';
import type { XmlDocument, XmlElement } from '../xml/document.js';
import type { Pointer } from '../xml/engine.js';
import { PARENT } from '../xml/nodes.js';
import { findElementsInText, findSplittingComments } from '../xml/split-text.js';
import { formatAttributesOf } from './digidoc.js';
import { DSIG } from './namespaces.js';
import type { ReferenceTarget } from './reference-data.js';
import type { ReferenceResult } from './references.js';
import { findSignatureContent, type SignatureContent } from './signature-content.js';
import type { XmlSignature } from './signature.js';

const MOST_LISTED = 20;

/** Whether the element and all inside it went into the reference's digest. Ask this of SignedProperties. */
export function covers(target: ReferenceTarget | undefined, element: XmlElement): boolean {
  if (!target || target.kind === 'file' || !target.signed) return false;
  return coversWhole(target.signed, element);
}

/**
 * The paths of content in the signature's own document that none of these references covers; at most 20.
 * A signature is not content, unless it stands in a signed text. Anything else that has been put inside one is.
 */
export function findUnsignedContent(signature: XmlSignature, results: readonly ReferenceResult[]): string[] {
  const { document } = signature.element;
  const formatAttributes = formatAttributesOf(document);
  const paths = new Set<string>();
  for (const node of unsignedNodes(signature.element, coverageMapOf(document, results))) {
    if (!formatAttributes.includes(node)) paths.add(document.pathOf(node));
    if (paths.size >= MOST_LISTED) break;
  }
  return [...paths];
}

/** The paths of signed elements whose text an unsigned comment divides; at most 20. */
export function findTextSplitByComments(signature: XmlSignature, results: readonly ReferenceResult[]): string[] {
  const { document } = signature.element;
  const map = coverageMapOf(document, results);
  const paths: string[] = [];
  for (const comment of findSplittingComments(document.tree)) {
    const element = document.elementAt(document.tree.engine.get(comment, PARENT));
    const isSigned = map.reaches(element.pointer) || signature.signedInfo?.contains(element);
    if (isSigned && !map.signsMarkup(comment)) paths.push(element.path);
    if (paths.length >= MOST_LISTED) break;
  }
  return paths;
}

function coverageMapOf({ tree }: XmlDocument, results: readonly ReferenceResult[]): CoverageMap {
  const signed = results.flatMap(({ target }): SignedNodes[] =>
    target?.kind !== 'file' && target?.signed ? [target.signed] : [],
  );
  return new CoverageMap(tree, signed, tree.named(DSIG, 'Signature'));
}

function* unsignedNodes(signature: XmlElement, map: CoverageMap): Generator<Pointer> {
  const { document } = signature;
  const { tree } = document;
  const signatures = tree.named(DSIG, 'Signature');
  yield* map.unsigned(tree.top);
  yield* signaturesInSignedText(document, map);
  for (const content of findSignatureContent(document)) {
    tree.budget.spendLinks(1);
    if (isCheckedElsewhere(content, signature) || map.signsWhole(content.parent)) continue;
    for (const node of content.nodes) {
      if (!signatures.has(node)) yield* map.unsigned(node);
      else if (!map.signsMarkup(node)) yield node;
    }
  }
}

/** Its own SignedInfo is checked with its value, and another signature's statements in that signature's report. */
function isCheckedElsewhere({ signature, place }: SignatureContent, own: XmlElement): boolean {
  return signature === own ? place === 'signed-info' : place === 'statement';
}

/** In <Price>1<Signature/>000</Price> the digest is that of 1000, but no program reads that number. */
function* signaturesInSignedText({ tree }: XmlDocument, map: CoverageMap): Generator<Pointer> {
  const inText = tree.memo('signatures-in-text', () => findElementsInText(tree, tree.named(DSIG, 'Signature')));
  for (const { element, parent, isAfterAllText } of inText) {
    // That is where every signer puts an enveloped signature.
    const endsSignedElement = isAfterAllText && (parent === tree.root || map.startsAt(parent));
    if (!endsSignedElement && map.reaches(parent) && !map.signsMarkup(element)) yield element;
  }
}
