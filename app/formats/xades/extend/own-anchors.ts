import { anchorsFrom, combineAnchors } from '../../../pki/anchors.js';
import { quoted, type Certificate } from '../../../pki/certificate.js';
import type { PkiContext } from '../../../pki/context.js';
import { buildPaths } from '../../../pki/path/build.js';

/**
 * Lets evidence be gathered for the user's own certificate, or that of the timestamp authority that they named,
 * when its authority is not among their anchors. Neither came from a document, so its addresses may be contacted.
 * This decides only what is embedded: it makes nobody trust anything.
 */
export async function vouchFor(
  certificate: Certificate,
  context: PkiContext,
  warn: (message: string) => void,
): Promise<PkiContext> {
  const { paths, partial } = await buildPaths(certificate, context, context.at);
  const top = partial.at(-1)!;
  if (paths.length > 0 || (top === certificate && !top.selfIssued)) return context;
  warn(
    top.selfIssued
      ? `${quoted(top)} is not among your trusted authorities. A recipient must trust it to confirm the signature.`
      : `The embedded evidence ends at ${quoted(top)}, whose issuer was not found. It is complete only for a ` +
          'recipient who trusts that authority directly.',
  );
  return { ...context, anchors: combineAnchors(context.anchors, anchorsFrom([top])) };
}
