/** The checks and defaults of the options that mean the same in every format. */
import { fromBase64, toBase64 } from '../../common/bytes.js';
import { SealwrightError } from '../../common/errors.js';
import { DEMO_TSA_URL } from '../../demo/addresses.js';
import { applyProfile } from '../../formats/sign.js';
import { message, type Message } from '../../messages/message.js';
import type { Certificate } from '../../pki/certificate.js';
import {
  assertOneOf,
  isOid,
  isUri,
  LEVELS,
  PACKAGINGS,
  type Level,
  type SignatureChoices,
  type SignaturePolicy,
  type SignatureProperties,
} from '../../signature/choices.js';
import { DIGEST_LENGTHS } from '../../webcrypto/digest.js';
import type { HashName } from '../../webcrypto/schemes.js';
import type { PlanOptions, TimestampAuthority, WritingOptions } from '../options.js';

const MEDIA_TYPE = /^[\w!#$&^.+-]+\/[\w!#$&^.+-]+(?:\s*;[ -~]*)?$/;

/** Applies the defaults. Throws for options that contradict each other, the profile or the certificate. */
export function resolveChoices(options: PlanOptions): SignatureChoices & { readonly level: Level } {
  const { certificate, tsa } = options;
  assertOneOf('packaging', options.packaging, PACKAGINGS);
  assertOneOf('level', options.level, LEVELS);
  checkProperties(options);
  const choices = applyProfile(options, certificate?.key);
  const level = choices.level ?? (tsa ? 'LT' : 'B');
  // Without the certificate there is no telling yet whether the demo's authority will serve.
  if (level !== 'B' && (certificate || tsa)) authorityFor(options, certificate);
  return { ...choices, level };
}

/** The timestamp authority to ask: the one named, or for a demo certificate the demo's own. */
export function authorityFor({ tsa, offline }: WritingOptions, signer: Certificate | undefined): TimestampAuthority {
  if (!tsa && signer?.demo) return { url: DEMO_TSA_URL };
  if (!tsa) throw new SealwrightError('ERR_TSA_REQUIRED', message('signing.tsa.required'));
  const authority = typeof tsa === 'string' ? { url: tsa } : tsa;
  if (!/^https?:\/\//i.test(authority.url) || !URL.canParse(authority.url)) {
    throw new SealwrightError('ERR_USAGE', message('signing.tsa.not-http'));
  }
  if (offline && authority.url !== DEMO_TSA_URL) {
    throw new SealwrightError('ERR_OFFLINE', message('signing.tsa.offline'));
  }
  return authority;
}

function checkProperties({ roles = [], mimeType, policy }: SignatureProperties): void {
  if (roles.some((role) => role.trim() === '')) refuse(message('signing.property.empty-role'));
  if (mimeType && !MEDIA_TYPE.test(mimeType)) refuse(message('signing.property.not-media-type', { mimeType }));
  if (policy) checkPolicy(policy);
}

function checkPolicy({ id, hash, digest, url }: SignaturePolicy): void {
  if (!isUri(id) && !isOid(id)) refuse(message('signing.policy.bad-id', { id }));
  if (url && !isUri(url)) refuse(message('signing.policy.bad-url', { url }));
  if (!Object.hasOwn(DIGEST_LENGTHS, hash)) {
    refuse(message('signing.policy.bad-hash', { hash, allowed: Object.keys(DIGEST_LENGTHS) }));
  }
  const bytes = fromBase64(digest);
  if (bytes.length !== DIGEST_LENGTHS[hash as HashName] || toBase64(bytes) !== digest) {
    refuse(message('signing.policy.bad-digest', { hash }));
  }
}

function refuse(reason: Message): never {
  throw new SealwrightError('ERR_USAGE', reason);
}
