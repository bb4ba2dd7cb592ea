/** The check that an addition to a document harms no signature in it. */
import { SealwrightError } from '../../../common/errors.js';
import type { XmlDocument, XmlElement } from '../../../xml/document.js';
import type { Resolver } from '../../../common/resolvers.js';
import { findSignatures, readSignature, type XmlSignature } from '../../../xmldsig/signature.js';
import { allQualifyingProperties } from '../read/properties.js';
import { checkImprint } from '../read/timestamps.js';
import { readXades } from '../read/xades.js';
import { labelOf } from './unsigned-properties.js';

/** Whether each part verifies: the value, the references, then the timestamps. Additions only lengthen the list. */
type Findings = readonly boolean[];

export type Change = 'signature' | 'counter-signature' | 'extension';

async function findingsOf(signature: XmlSignature, resolver: Resolver): Promise<Findings> {
  const xades = await readXades(signature, resolver);
  const blind = xades.references.find(({ status, reference }) => status === 'unsupported' && reference.uri === '');
  if (blind) {
    throw new SealwrightError(
      'ERR_BREAKS_SIGNATURE',
      `There is no telling whether the ${labelOf(signature)} would survive an addition. ${blind.reason} ` +
        'Sign the file in a container instead.',
      { details: { canCountersign: false } },
    );
  }
  const findings = [xades.value.status === 'valid', ...xades.references.map(({ status }) => status === 'intact')];
  for (const timestamp of xades.timestamps) findings.push((await checkImprint(timestamp, xades)).intact);
  return findings;
}

/** Notes what verifies now. The result throws ERR_BREAKS_SIGNATURE if any of that no longer does. */
export async function watchSignatures(
  document: XmlDocument,
  resolver: Resolver,
  change: Change,
): Promise<() => Promise<void>> {
  const before = new Map<XmlSignature, Findings>();
  for (const signature of findSignatures(document)) before.set(signature, await findingsOf(signature, resolver));
  return async () => {
    for (const [signature, earlier] of before) {
      const now = await findingsOf(readSignature(signature.element), resolver);
      if (now.some((verifies, index) => !verifies && earlier[index] !== false)) throw breaks(signature, change);
    }
  };
}

/** For a signature that was made here: its timestamps too must match. */
export async function assertSound(element: XmlElement, resolver: Resolver): Promise<void> {
  if ((await findingsOf(readSignature(element), resolver)).every(Boolean)) return;
  const message = 'The new signature no longer matches its data, so nothing was written. Did a file change meanwhile?';
  throw new SealwrightError('ERR_SELF_CHECK', message);
}

export function breaks(signature: XmlSignature, change: Change): SealwrightError {
  const canCountersign = change !== 'extension' && allQualifyingProperties(signature).length === 1;
  const advice = {
    signature: `${canCountersign ? 'Counter-sign it, or sign' : 'Sign'} the file in a container instead.`,
    'counter-signature': 'Counter-sign that signature, or sign the file in a container instead.',
    extension: 'Extend only that signature, by its Id, or sign the file in a container.',
  };
  return new SealwrightError(
    'ERR_BREAKS_SIGNATURE',
    `This ${change} would break the earlier ${labelOf(signature)}, which covers the place where it would go. ` +
      advice[change],
    { details: { signature: signature.id ?? '', canCountersign } },
  );
}
