/** What a field's author requires of its signature (ISO 32000-2, tables 237 and 238). Mere suggestions are ignored. */
import { equalBytes, toLatin1 } from '../../../common/bytes.js';
import { message, type Message } from '../../../messages/message.js';
import type { PdfDictionary } from '../../../pdf/objects.js';
import type { PdfView } from '../../../pdf/view.js';
import { Certificate } from '../../../pki/certificate.js';
import { KEY_USAGES } from '../../../pki/x509/certificate-extensions.js';
import { CERTIFICATIONS, type SignatureChoices } from '../../../signature/choices.js';
import type { ContentHash } from '../../../webcrypto/schemes.js';
import { SUB_FILTER } from '../dictionary.js';
import type { EmptyField } from './fields.js';
import { forbidden } from './refusals.js';

export const FILTER = 'Adobe.PPKLite';

/** What is known of the signature. A plan may lack the last three. */
export interface Intent {
  readonly choices: SignatureChoices;
  readonly certificate: Certificate | undefined;
  readonly chain?: readonly Certificate[];
  readonly hash?: ContentHash;
}

/** In the order of their bits in /Ff. */
const SEED_FLAGS = 'Filter SubFilter V Reasons LegalAttestation AddRevInfo DigestMethod LockDocument AppearanceFilter';
const CERTIFICATE_FLAGS = 'Subject Issuer OID SubjectDN Reserved KeyUsage URL';
const HIGHEST_VERSION = 3;

export function assertSeedValuesMet(view: PdfView, field: EmptyField, intent: Intent): void {
  const seed = view.dictionary(field.dictionary.get('SV'));
  if (!seed) return;
  const ofCertificate = view.dictionary(seed.get('Cert')) ?? new Map();
  const [requirement] = [
    ...requiredKeys(view, seed, SEED_FLAGS).map((key) => unmetEntry(view, seed, key, intent)),
    unmetCertification(view, seed, intent.choices),
    unmetTimestamp(view, seed, intent.choices),
    ...requiredKeys(view, ofCertificate, CERTIFICATE_FLAGS).map((key) =>
      unmetByHolder(view, ofCertificate, key, intent),
    ),
  ].filter((each) => each !== undefined);
  if (requirement) throw forbidden(message('pades-sign.seed.unmet', { field: field.name, requirement }));
}

function requiredKeys(view: PdfView, seed: PdfDictionary, keys: string): string[] {
  const flags = view.number(seed.get('Ff')) ?? 0;
  return keys.split(' ').filter((key, bit) => flags & (1 << bit) && seed.has(key));
}

function unmetEntry(view: PdfView, seed: PdfDictionary, key: string, { choices, hash }: Intent): Message | undefined {
  const value = view.resolve(seed.get(key));
  const allowed = (view.array(value) ?? [value]).flatMap((each) => view.name(each) ?? view.text(each) ?? []);
  const unsupported = message('pades-sign.seed.unsupported', { key });
  switch (key) {
    case 'Filter':
    case 'SubFilter': {
      const isMet = allowed.includes(key === 'Filter' ? FILTER : SUB_FILTER.cades);
      return isMet ? undefined : message('pades-sign.seed.kind', { allowed });
    }
    case 'V':
      return (view.number(value) ?? 0) <= HIGHEST_VERSION ? undefined : unsupported;
    case 'Reasons':
      // A lone full stop stands for no reason.
      if (allowed.every((reason) => reason === '.')) {
        return choices.reason ? message('pades-sign.seed.no-reason') : undefined;
      }
      return allowed.includes(choices.reason ?? '') ? undefined : message('pades-sign.seed.reason', { allowed });
    case 'DigestMethod':
      return !hash || allowed.includes(hash.replace('-', ''))
        ? undefined
        : message('pades-sign.seed.hash', { allowed });
    case 'AddRevInfo':
      return value === true ? unsupported : undefined;
    case 'LockDocument':
      return allowed[0] === 'true' && choices.certify !== 'no-changes' ? certifyAs('no-changes') : undefined;
    case 'LegalAttestation':
      return choices.certify ? unsupported : undefined;
    default:
      return unsupported;
  }
}

const certifyAs = (permission: string): Message => message('pades-sign.seed.certify', { permission });

/** This one has no flag: it always binds. */
function unmetCertification(view: PdfView, seed: PdfDictionary, { certify }: SignatureChoices): Message | undefined {
  const stated = view.number(view.dictionary(seed.get('MDP'))?.get('P'));
  if (stated === undefined) return undefined;
  const required = CERTIFICATIONS[stated - 1];
  if (required === certify) return undefined;
  return required ? certifyAs(required) : message('pades-sign.seed.not-certify');
}

/** The authority that the file names is never contacted for that: the signer chooses one. */
function unmetTimestamp(view: PdfView, seed: PdfDictionary, { level = 'B' }: SignatureChoices): Message | undefined {
  const isRequired = view.number(view.dictionary(seed.get('TimeStamp'))?.get('Ff')) === 1;
  return isRequired && level === 'B' ? message('pades-sign.seed.timestamp') : undefined;
}

function unmetByHolder(view: PdfView, seed: PdfDictionary, key: string, intent: Intent): Message | undefined {
  const { certificate, chain } = intent;
  if (key === 'SubjectDN' || key === 'URL') return message('pades-sign.seed.unsupported', { key });
  const listed = (view.array(seed.get(key)) ?? []).flatMap((each) => view.string(each)?.bytes ?? []);
  if (!certificate || listed.length === 0) return undefined;
  const matches = (bytes: Uint8Array): boolean => {
    if (key === 'Subject') return equalBytes(bytes, certificate.der);
    if (key === 'OID') return certificate.policies.includes(toLatin1(bytes));
    if (key === 'KeyUsage') return hasKeyUsage(certificate, toLatin1(bytes));
    // Without the chain there is no telling yet who is above the issuer.
    if (!chain) return true;
    const { subject } = Certificate.fromDer(bytes);
    return [certificate, ...chain].some(({ issuer }) => issuer.equals(subject));
  };
  return listed.some(matches) ? undefined : message('pades-sign.seed.certificate', { key });
}

/** One character for each usage: 1 requires it, 0 forbids it, X leaves it open. */
function hasKeyUsage({ keyUsage = [] }: Certificate, pattern: string): boolean {
  return KEY_USAGES.every((usage, index) => pattern[index] !== (keyUsage.includes(usage) ? '0' : '1'));
}
