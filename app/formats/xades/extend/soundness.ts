/** The check that an addition to a document harms no signature in it. */
import { SealwrightError } from '../../../common/errors.js';
import { message, paragraph, type Message } from '../../../messages/message.js';
import { whichSignature } from '../../../signature/signing.js';
import type { XmlDocument, XmlElement } from '../../../xml/document.js';
import type { Resolver } from '../../../common/resolvers.js';
import { findSignatures, readSignature, type XmlSignature } from '../../../xmldsig/signature.js';
import { allQualifyingProperties } from '../read/properties.js';
import { checkImprint } from '../read/timestamps.js';
import { readXades } from '../read/xades.js';

/** Whether each part verifies: the value, the references, then the timestamps. Additions only lengthen the list. */
type PartsVerified = readonly boolean[];

export type Change = 'signature' | 'counter-signature' | 'extension';

async function verifyParts(signature: XmlSignature, resolver: Resolver): Promise<PartsVerified> {
  const xades = await readXades(signature, resolver);
  const uncheckable = xades.references.find(
    ({ status, reference }) => status === 'unsupported' && reference.uri === '',
  );
  if (uncheckable) {
    throw new SealwrightError(
      'ERR_BREAKS_SIGNATURE',
      message('signing.breaks.unknown', { ...whichSignature(signature), reason: uncheckable.reason! }),
      { details: { canCountersign: false } },
    );
  }
  const verified = [xades.value.status === 'valid', ...xades.references.map(({ status }) => status === 'intact')];
  for (const timestamp of xades.timestamps) verified.push((await checkImprint(timestamp, xades)).intact);
  return verified;
}

/** Notes what verifies now. The result throws ERR_BREAKS_SIGNATURE if any of that no longer does. */
export async function watchSignatures(
  document: XmlDocument,
  resolver: Resolver,
  change: Change,
): Promise<() => Promise<void>> {
  const before = new Map<XmlSignature, PartsVerified>();
  for (const signature of findSignatures(document)) before.set(signature, await verifyParts(signature, resolver));
  return async () => {
    for (const [signature, earlier] of before) {
      const now = await verifyParts(readSignature(signature.element), resolver);
      const isHarmed = now.some((verifies, index) => !verifies && earlier[index] !== false);
      if (isHarmed) throw breakingError(signature, change);
    }
  };
}

/** For a signature that was made here: its timestamps too must match. */
export async function assertSound(element: XmlElement, resolver: Resolver): Promise<void> {
  if ((await verifyParts(readSignature(element), resolver)).every(Boolean)) return;
  throw new SealwrightError('ERR_SELF_CHECK', message('signing.self-check.data-changed'));
}

export function breakingError(signature: XmlSignature, change: Change): SealwrightError {
  const canCountersign = change !== 'extension' && allQualifyingProperties(signature).length === 1;
  const problem = message(`signing.breaks.by-${change}`, whichSignature(signature));
  return new SealwrightError('ERR_BREAKS_SIGNATURE', paragraph([problem, adviceFor(change, canCountersign)]), {
    details: { signature: signature.id ?? '', canCountersign },
  });
}

function adviceFor(change: Change, canCountersign: boolean): Message {
  if (change === 'extension') return message('signing.instead.extend-that');
  if (change === 'counter-signature') return message('signing.instead.countersign-that');
  return message(canCountersign ? 'signing.instead.countersign' : 'signing.instead.container');
}
