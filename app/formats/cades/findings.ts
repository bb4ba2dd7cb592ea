/** The rules that are CMS's own: format checking (ETSI EN 319 102-1, 5.2.2) and the signed attributes. */
import { ATTRIBUTE, ofType, onlyValueOf, readAttributes, valuesOf, type Attribute } from '../../cms/attributes.js';
import { CONTENT_TYPE } from '../../cms/signed-data.js';
import { unlessMalformed, type SignerInfo } from '../../cms/signer-info.js';
import { equalBytes, type Bytes } from '../../common/bytes.js';
import { Der, TAG } from '../../common/der.js';
import { message } from '../../messages/message.js';
import type { Certificate } from '../../pki/certificate.js';
import { failed, faultsOr, indeterminate, passed, warning, type Finding } from '../../signature/finding.js';
import type { FormatFindings } from '../../signature/model.js';
import { KEY_OIDS } from '../../webcrypto/formats/key-data.js';
import { isIdentifiedBy } from './signer.js';

export interface Examined {
  readonly info: SignerInfo;
  /** Undefined for a counter-signature, whose content has no type. */
  readonly contentType: string | undefined;
  /** What the value was checked against. */
  readonly encodings: readonly Bytes[];
  readonly certificate: Certificate | undefined;
  readonly unreadableEvidence: number;
}

const SINGLE_VALUED = [
  'contentType',
  'messageDigest',
  'signingTime',
  'algorithmProtection',
  'signingCertificate',
  'signingCertificateV2',
  'signaturePolicy',
] as const;

export function findingsOf(examined: Examined): FormatFindings {
  const { signed } = examined.info;
  return {
    'signature-format': faultsOr(checkStructure(examined), passed(message('cades.well-formed'))),
    'signed-properties': signed
      ? faultsOr(checkAttributes(signed, examined), passed(message('cades.attributes-signed')))
      : checkWithoutAttributes(examined),
    coverage: [],
  };
}

function checkStructure({ info, contentType, encodings, certificate, unreadableEvidence }: Examined): Finding[] {
  const faults: Finding[] = [];
  if (contentType === CONTENT_TYPE.tstInfo) {
    faults.push(failed('FORMAT_FAILURE', message('cades.timestamp-as-signature')));
  } else if (contentType !== undefined && contentType !== CONTENT_TYPE.data) {
    faults.push(warning(message('cades.unusual-content-type', { type: contentType })));
  }
  if (certificate && !isIdentifiedBy(info, certificate)) {
    faults.push(indeterminate('NO_SIGNING_CERTIFICATE_FOUND', message('cades.other-identifier')));
  }
  if (encodings.length > 1) faults.push(warning(message('cades.attributes-not-der')));
  if (unreadableEvidence > 0) faults.push(warning(message('cades.unreadable-evidence', { count: unreadableEvidence })));
  return faults;
}

function checkAttributes(signed: readonly Attribute[], { info, contentType }: Examined): Finding[] {
  const faults: Finding[] = [];
  for (const name of SINGLE_VALUED) {
    const attributes = ofType(signed, ATTRIBUTE[name]);
    if (attributes.length > 1 || attributes.some(({ values }) => values.length !== 1)) {
      faults.push(failed('FORMAT_FAILURE', message('cades.attribute-not-single', { name })));
    }
  }
  if (!statedDigestOf(info)) faults.push(failed('FORMAT_FAILURE', message('cades.no-message-digest')));
  const [signedType] = valuesOf(signed, ATTRIBUTE.contentType);
  // A counter-signature should state no type, though many say "data". Any other was signed for another purpose.
  if (signedType && unlessMalformed(() => signedType.oid()) !== (contentType ?? CONTENT_TYPE.data)) {
    faults.push(failed('FORMAT_FAILURE', message('cades.other-content-type')));
  }
  // Without it, a counter-signature could be lifted out and shown as a signature of a file.
  if (!signedType && contentType !== undefined) {
    faults.push(indeterminate('SIG_CONSTRAINTS_FAILURE', message('cades.no-content-type')));
  }
  const protection = onlyValueOf(signed, ATTRIBUTE.algorithmProtection);
  if (protection && !unlessMalformed(() => protectsAlgorithmsOf(info, protection))) {
    faults.push(failed('SIG_CRYPTO_FAILURE', message('cades.other-algorithms')));
  }
  return faults;
}

export function statedDigestOf({ signed }: SignerInfo): Bytes | undefined {
  const value = onlyValueOf(signed, ATTRIBUTE.messageDigest);
  return value?.tag === TAG.octetString ? value.content : undefined;
}

/** RFC 6211. Only PSS has parameters that mean anything: the others' are NULL or absent, as each program likes. */
function protectsAlgorithmsOf({ digestAlgorithm, signatureAlgorithm }: SignerInfo, protection: Der): boolean {
  const isSame = (stated: Der | undefined, used: Der): boolean => {
    const oid = used.child(0).oid();
    if (stated?.child(0).oid() !== oid) return false;
    return oid !== KEY_OIDS.rsaPss || equalBytes(stated.child(1).raw, used.child(1).raw);
  };
  return isSame(protection.child(0), digestAlgorithm) && isSame(protection.tagged(1), signatureAlgorithm);
}

function checkWithoutAttributes({ contentType, encodings: [content] }: Examined): Finding[] {
  // RFC 5652, 5.3: nothing would protect the type.
  if (contentType !== undefined && contentType !== CONTENT_TYPE.data) {
    return [failed('FORMAT_FAILURE', message('cades.no-content-type'))];
  }
  // Anyone can take the attributes off a signature and offer them as its content: the value still fits.
  if (content && isSetOfSignedAttributes(content))
    return [failed('FORMAT_FAILURE', message('cades.attributes-as-content'))];
  return [warning(message('cades.no-attributes'))];
}

function isSetOfSignedAttributes(content: Bytes): boolean {
  const attributes = unlessMalformed(() => readAttributes(new Der(content).expect(TAG.set)));
  return ofType(attributes, ATTRIBUTE.messageDigest).length > 0;
}
