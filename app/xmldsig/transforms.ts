import { asBuffer, equalBytes, type Sink } from '../common/bytes.js';
import { SealwrightError } from '../common/errors.js';
import { message, type Message } from '../messages/message.js';
import { digest } from '../webcrypto/digest.js';
import type { Canonicalization } from '../xml/c14n.js';
import type { XmlElement } from '../xml/document.js';
import { filterBySubtrees, filterByXPath, type FilterStep } from '../xml/filters.js';
import { exclude, type NodeSet } from '../xml/node-set.js';
import { lineageOf } from '../xml/nodes.js';
import type { XPath } from '../xml/xpath.js';
import { algorithmOf, readCanonicalization, TRANSFORM_URIS } from './algorithms.js';
import { DSIG, FILTER_2 } from './namespaces.js';
import { enclosingSignature, type Reference } from './signature.js';

export type Transform =
  | { readonly kind: 'filter'; apply(nodes: NodeSet): NodeSet }
  | { readonly kind: 'canonicalize'; readonly method: Canonicalization }
  | { readonly kind: 'base64' };

/** Throws ERR_UNSUPPORTED_ALGORITHM, for XSLT among others. */
export function readTransform(element: XmlElement, reference: Reference): Transform {
  const method = readCanonicalization(element);
  if (method) return { kind: 'canonicalize', method };
  const uri = algorithmOf(element);
  switch (uri) {
    case TRANSFORM_URIS.base64:
      return { kind: 'base64' };
    case TRANSFORM_URIS.enveloped:
      return { kind: 'filter', apply: (nodes) => withoutOwnSignature(nodes, reference) };
    case TRANSFORM_URIS.xpath: {
      const [xpath, ...others] = element.children(DSIG, 'XPath');
      if (!xpath || others.length > 0) throw malformed(message('xmldsig.xpath-not-one'));
      return { kind: 'filter', apply: (nodes) => filterByXPath(nodes, readXPath(xpath, nodes)) };
    }
    case TRANSFORM_URIS.filter2:
      return { kind: 'filter', apply: (nodes) => filterBySubtrees(nodes, readSteps(element, nodes)) };
  }
  throw new SealwrightError('ERR_UNSUPPORTED_ALGORITHM', message('xmldsig.unsupported-transform', { uri }));
}

function withoutOwnSignature(nodes: NodeSet, reference: Reference): NodeSet {
  const signature = enclosingSignature(reference.element);
  if (signature?.document.tree !== nodes.tree) return nodes;
  // On a part of the signature itself, the standard leaves nothing to sign, and Java's signers sign that part whole.
  // The signed digest tells which of the two the signer meant.
  const isOwnPart = lineageOf(nodes.tree.engine, nodes.top).indexOf(signature.pointer) > 0;
  return isOwnPart && !statesDigestOfNothing(reference) ? nodes : exclude(nodes, new Set([signature.pointer]));
}

function statesDigestOfNothing({ hash, digestValue }: Reference): boolean {
  return hash !== undefined && equalBytes(digestValue, digest(hash, new Uint8Array()));
}

function readXPath(element: XmlElement, nodes: NodeSet): XPath {
  const here = element.document.tree === nodes.tree ? element.pointer : undefined;
  return { expression: element.text, namespaces: element.namespaces(), here };
}

function readSteps(transform: XmlElement, nodes: NodeSet): FilterStep[] {
  const steps = transform.children(FILTER_2, 'XPath').map((element): FilterStep => {
    const operation = element.attribute('Filter');
    if (operation !== 'intersect' && operation !== 'subtract' && operation !== 'union') {
      throw malformed(message('xmldsig.filter-operation'));
    }
    return { operation, xpath: readXPath(element, nodes) };
  });
  if (steps.length === 0) throw malformed(message('xmldsig.filter-empty'));
  return steps;
}

const malformed = (fault: Message): SealwrightError => new SealwrightError('ERR_XPATH', fault);

const SLICE = 256 * 1024;

/** Decodes a stream. Stricter than Buffer, which would pass over anything added after the padding. */
export function base64Decoder(sink: Sink): { readonly write: Sink; end(): void } {
  let pending = '';
  let padded = false;
  const decode = (text: string): void => {
    if (text === '') return;
    const bytes = Buffer.from(text, 'base64');
    const body = text.slice(0, -4);
    const exact = !body.endsWith('=') && bytes.toString('base64').slice(0, body.length) === body;
    if (padded || !exact || !/^[A-Za-z0-9+/]{2,4}={0,2}$/.test(text.slice(-4))) {
      throw new SealwrightError('ERR_NOT_BASE64', message('xmldsig.not-base64'));
    }
    padded = text.endsWith('=');
    sink(bytes);
  };
  return {
    write(chunk) {
      for (let at = 0; at < chunk.length; at += SLICE) {
        const text =
          pending +
          asBuffer(chunk)
            .toString('latin1', at, at + SLICE)
            .replace(/[ \t\r\n]+/g, '');
        const whole = text.length - (text.length % 4);
        decode(text.slice(0, whole));
        pending = text.slice(whole);
      }
    },
    end: () => decode(pending && pending.padEnd(4, '=')),
  };
}
