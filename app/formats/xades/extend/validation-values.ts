import { toHex } from '../../../common/bytes.js';
import { SealwrightError } from '../../../common/errors.js';
import type { Certificate } from '../../../pki/certificate.js';
import type { PkiContext } from '../../../pki/context.js';
import { Evidence, type EvidenceItems } from '../../../pki/evidence.js';
import type { TimestampToken } from '../../../pki/timestamp/token.js';
import { collectValidationData } from '../../../pki/validation-data.js';
import type { ValidationOptions } from '../../../pki/verdict.js';
import { digest } from '../../../webcrypto/digest.js';
import type { XmlElement } from '../../../xml/document.js';
import { keyInfoCertificates } from '../../../xmldsig/key-info.js';
import { xadesChildren } from '../read/properties.js';
import type { TimestampType } from '../read/timestamps.js';
import type { Xades } from '../read/xades.js';
import { vouchFor } from './own-anchors.js';
import { timestampValuesMarkup, valuesMarkup, type ValidationValues } from './unsigned-markup.js';

export interface Gathering {
  readonly context: PkiContext;
  /** The user's own certificate, or that of the timestamp authority that they named. */
  isOwn(certificate: Certificate): boolean;
  warn(message: string): void;
}

/** A timestamp whose signature is good. */
export interface Stamp {
  readonly type: TimestampType;
  readonly token: TimestampToken;
  readonly property: XmlElement;
  readonly authority: Certificate;
}

const NO_VALUES: ValidationValues = { certificates: [], crls: [], ocspResponses: [] };

/** The unsigned properties that make a timestamped signature verifiable offline; empty when it is already. */
export async function longTermMarkup(xades: Xades, stamps: readonly Stamp[], gathering: Gathering): Promise<string> {
  const { unsigned } = xades.properties!;
  // An archive timestamp preserves all before it, the earlier authorities' evidence included.
  const archived = stamps.findLastIndex(({ type }) => type === 'archive');
  const signer = await signerValues(xades, stamps, gathering).catch((error: unknown) => {
    if (archived < 0 || !(error instanceof SealwrightError) || error.code === 'ERR_CANCELLED') throw error;
    gathering.warn(`No newer evidence was added for the signer. ${error.message}`);
    return NO_VALUES;
  });

  // CertificateValues and RevocationValues may each occur once (ETSI EN 319 132-1, 6.3).
  const isFirst = xadesChildren(unsigned, 'CertificateValues', 'RevocationValues', 'ArchiveTimeStamp').length === 0;
  const known: Known[] = [xades.evidence, ...(isFirst ? [signer] : [])];
  let markup = '';
  for (const { token, authority, property } of stamps.slice(Math.max(archived, 0))) {
    const values = withoutKnown(await authorityValues(token, authority, gathering), known);
    const follows = markup === '' && unsigned?.children().at(-1) === property;
    markup += timestampValuesMarkup(values, follows ? undefined : property.attribute('Id'));
    known.push(values);
  }
  if (!isFirst) return markup + timestampValuesMarkup(withoutKnown(signer, known));
  // A self-signed certificate has no other evidence than itself.
  const inKeyInfo = xades.certificate?.selfIssued ? [] : keyInfoCertificates(xades.signature);
  return markup + valuesMarkup(withoutKnown(signer, [{ certificates: inKeyInfo }]));
}

async function signerValues(xades: Xades, stamps: readonly Stamp[], gathering: Gathering): Promise<ValidationValues> {
  if (!xades.certificate) {
    const message = "The signature does not hold its signer's certificate. Supply it as evidence.";
    throw new SealwrightError('ERR_CERTIFICATE_UNTRUSTED', message);
  }
  const times = stamps.filter(({ type }) => type === 'signature').map(({ token }) => token.time.getTime());
  const archivedAt = stamps.find(({ type }) => type === 'archive')?.token.time;
  const embedded = new Set([...xades.evidence.crls, ...xades.evidence.ocspResponses].map(({ der }) => keyOf(der)));
  return valuesFor(xades.certificate, gathering, {
    issuedAfter: new Date(Math.min(...times)),
    evidenceProvenAt: (der) => (archivedAt && embedded.has(keyOf(der)) ? archivedAt : undefined),
  });
}

export function authorityValues(
  token: TimestampToken,
  authority: Certificate,
  gathering: Gathering,
): Promise<ValidationValues> {
  const context = { ...gathering.context, evidence: new Evidence(token, gathering.context.evidence) };
  return valuesFor(authority, { ...gathering, context }, { currentAt: token.time });
}

async function valuesFor(
  certificate: Certificate,
  { context, isOwn, warn }: Gathering,
  options: ValidationOptions,
): Promise<ValidationValues> {
  const vouched = isOwn(certificate) ? await vouchFor(certificate, context, warn) : context;
  const { warnings, ...values } = await collectValidationData(certificate, vouched, options);
  for (const warning of warnings) warn(warning);
  return values;
}

type Known = EvidenceItems | ValidationValues;

const keyOf = (der: Uint8Array): string => toHex(digest('SHA-256', der));

export function withoutKnown(values: ValidationValues, known: readonly Known[]): ValidationValues {
  const items = known.flatMap(({ certificates = [], crls = [], ocspResponses = [] }) => [
    ...certificates,
    ...crls,
    ...ocspResponses,
  ]);
  const seen = new Set(items.map((item) => keyOf('der' in item ? item.der : item)));
  const isNew = (der: Uint8Array): boolean => seen.size < seen.add(keyOf(der)).size;
  return {
    certificates: values.certificates.filter(({ der }) => isNew(der)),
    crls: values.crls.filter(isNew),
    ocspResponses: values.ocspResponses.filter(isNew),
  };
}
