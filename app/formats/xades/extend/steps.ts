import { SealwrightError } from '../../../common/errors.js';
import { isoTime } from '../../../common/text.js';
import { quoted, type Certificate } from '../../../pki/certificate.js';
import type { PkiContext } from '../../../pki/context.js';
import { Evidence } from '../../../pki/evidence.js';
import { buildPaths } from '../../../pki/path/build.js';
import type { TimestampToken } from '../../../pki/timestamp/token.js';
import { checkToken } from '../../../pki/timestamp/verify.js';
import type { HashName } from '../../../webcrypto/schemes.js';
import type { Canonicalization } from '../../../xml/c14n.js';
import type { XmlElement } from '../../../xml/document.js';
import { reaches, type Level } from '../../../signature/choices.js';
import { newId } from '../build/draft.js';
import { CANONICALIZATION_URIS } from '../../../xmldsig/algorithms.js';
import type { Resolver } from '../../../common/resolvers.js';
import { readSignature } from '../../../xmldsig/signature.js';
import { levelOf } from '../read/level.js';
import { archiveTimestampParts, imprintOf, signatureTimestampParts } from '../read/timestamp-data.js';
import { checkImprint } from '../read/timestamps.js';
import { readXades, type Xades } from '../read/xades.js';
import { timestampMarkup, timestampValuesMarkup } from './unsigned-markup.js';
import { labelOf, unsignedProperties } from './unsigned-properties.js';
import { authorityValues, longTermMarkup, withoutKnown, type Gathering, type Stamp } from './validation-values.js';

export type IssuedToken = TimestampToken & { readonly authority: Certificate };

/** What raising a signature needs from outside. */
export interface Services extends Omit<Gathering, 'context'> {
  readonly resolver: Resolver;
  /** With the present as its time. */
  context(): PkiContext;
  timestamp(hash: HashName, imprint: Uint8Array): Promise<IssuedToken>;
}

/** Each step changes the signature only once it has all that it needs, so a failed one can be tried again. */
export type Step = (element: XmlElement, services: Services) => Promise<void>;

const read = (element: XmlElement, services: Services): Promise<Xades> =>
  readXades(readSignature(element), services.resolver, () => services.context().evidence.certificates);

/** The older forms that hold the same as a baseline level. */
const EQUIVALENTS: Readonly<Record<string, Level>> = {
  T: 'T',
  C: 'T',
  X: 'T',
  LT: 'LT',
  XL: 'LT',
  LTA: 'LTA',
  A: 'LTA',
};

export const baselineReached = (xades: Xades): Level => EQUIVALENTS[levelOf(xades)] ?? 'B';

/** Level T: a signature timestamp, unless it has a good one. */
export const addSignatureTimestamp: Step = async (element, services) => {
  const xades = await read(element, services);
  if ((await genuineStamps(xades, services)).some(({ type }) => type === 'signature')) return;
  const { certificate } = xades;
  if (certificate && new Date() > certificate.notAfter) {
    throw new SealwrightError(
      'ERR_CERTIFICATE_EXPIRED',
      `The certificate of ${quoted(certificate)} expired on ${isoTime(certificate.notAfter)}, so a timestamp made now ` +
        `would prove nothing for the ${labelOf(xades.signature)}. Ask for a new signature.`,
    );
  }
  const { token, markup } = await stamp('signature', xades, services);
  const { context } = gathering(xades, services);
  const search = await buildPaths(
    token.authority,
    { ...context, evidence: new Evidence(token, context.evidence) },
    token.time,
  );
  if (search.paths.length === 0) {
    services.warn(`The timestamp authority ${quoted(token.authority)} is not one that you trust. ${search.reason}`);
  }
  append(xades, markup);
};

/** Level LT: whatever the signer's and the timestamps' certificates need that is not there yet. */
export const addValidationData: Step = async (element, services) => {
  const xades = await read(element, services);
  const stamps = await genuineStamps(xades, services);
  append(xades, await longTermMarkup(xades, stamps, gathering(xades, services)));
  if (reaches(baselineReached(await read(element, services)), 'LT')) return;
  throw new SealwrightError(
    'ERR_REVOCATION_UNAVAILABLE',
    `There is no revocation evidence for the signer of the ${labelOf(xades.signature)}. ` +
      'If that certificate is itself among your anchors, trust its issuer instead.',
  );
};

/** Level LTA, or its renewal. */
export const addArchiveTimestamp: Step = async (element, services) => {
  const xades = await read(element, services);
  const { token, markup } = await stamp('archive', xades, services);
  // An authority that has not stamped this signature before needs evidence of its own to be checked offline.
  const values = await authorityValues(token, token.authority, gathering(xades, services));
  append(xades, markup + timestampValuesMarkup(withoutKnown(values, [xades.evidence, token])));
};

async function stamp(
  type: 'signature' | 'archive',
  { signature }: Xades,
  services: Services,
): Promise<{ token: IssuedToken; markup: string }> {
  // The signature's own choice suits the system that it is meant for.
  const kind = signature.canonicalization?.kind ?? 'exclusive';
  const method: Canonicalization = { kind, comments: false };
  const hash = signature.references.some((each) => each.hash === 'SHA-512') ? 'SHA-512' : 'SHA-256';
  const parts = type === 'signature' ? signatureTimestampParts(signature) : archiveTimestampParts(signature);
  const token = await services.timestamp(hash, await imprintOf(parts, services.resolver, method, hash));
  return { token, markup: timestampMarkup(type, newId('timestamp'), CANONICALIZATION_URIS[kind], token.der) };
}

/** The well-signed timestamps. Only a signature timestamp's imprint is checked: the others may span large files. */
async function genuineStamps(xades: Xades, services: Services): Promise<Stamp[]> {
  const { context } = gathering(xades, services);
  const stamps: Stamp[] = [];
  for (const timestamp of xades.timestamps) {
    const { type, token, property } = timestamp;
    if (!token || (type === 'signature' && !(await checkImprint(timestamp, xades)).intact)) continue;
    const { authority, fault } = await checkToken(token, context);
    if (authority && !fault) stamps.push({ type, token, property, authority });
  }
  return stamps;
}

function gathering({ evidence }: Xades, services: Services): Gathering {
  const context = services.context();
  return { ...services, context: { ...context, evidence: new Evidence(evidence, context.evidence) } };
}

function append({ signature }: Xades, markup: string): void {
  if (markup) signature.element.document.insert(unsignedProperties(signature), 'append', markup);
}
