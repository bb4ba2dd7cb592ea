import { SealwrightError } from '../../common/errors.js';
import { DEMO_TSA_URL } from '../../demo/addresses.js';
import type { Certificate } from '../../pki/certificate.js';
import { describeKey } from '../../pki/x509/public-key.js';
import { checkProperties } from '../../formats/xades/build/check-properties.js';
import { LEVELS, PACKAGINGS, type Level, type SignatureProperties } from '../../signature/choices.js';
import type { SignatureStyle } from '../../formats/xades/build/draft.js';
import { PROFILES, type Profile, type ProfileName } from '../../formats/xades/profiles.js';
import type { PlanOptions, TimestampAuthority, WritingOptions } from '../options.js';

/** The options with a profile's demands and the defaults applied. */
export interface Settings extends SignatureStyle {
  readonly profile: Profile | undefined;
  readonly level: Level;
  readonly soleSigner: boolean;
}

/** Throws for options that contradict each other, the profile or the certificate. */
export function settle(options: PlanOptions): Settings {
  const { certificate, packaging } = options;
  assertOneOf('packaging', packaging, PACKAGINGS);
  assertOneOf('level', options.level, LEVELS);
  assertOneOf('profile', options.profile, Object.keys(PROFILES));
  const profile = PROFILES[options.profile as ProfileName] as Profile | undefined;
  const level = options.level ?? profile?.levels?.[0] ?? (options.tsa ? 'LT' : 'B');
  checkProperties(options);
  if (profile) assertProfileAllows(profile, level, options);
  // Without the certificate there is no telling yet whether the demo's authority will serve.
  if (level !== 'B' && (certificate || options.tsa)) authorityFor(options, certificate);
  return {
    profile,
    level,
    soleSigner: options.soleSigner || !!profile?.soleSigner,
    canonicalization: profile?.canonicalization ?? 'exclusive',
    signsKeyInfo: !!profile?.signsKeyInfo,
    firstVersionProperties: !!profile?.firstVersionProperties,
    properties: propertiesOf(options, profile),
  };
}

/** The timestamp authority to ask: the one named, or for a demo certificate the demo's own. */
export function authorityFor({ tsa, offline }: WritingOptions, signer: Certificate | undefined): TimestampAuthority {
  if (!tsa && signer?.demo) return { url: DEMO_TSA_URL };
  if (!tsa) throw new SealwrightError('ERR_TSA_REQUIRED', 'This level needs a timestamp authority. Give its address.');
  const authority = typeof tsa === 'string' ? { url: tsa } : tsa;
  if (!/^https?:\/\//i.test(authority.url) || !URL.canParse(authority.url)) {
    throw new SealwrightError('ERR_USAGE', "The timestamp authority's address must be an http or https URL.");
  }
  if (offline && authority.url !== DEMO_TSA_URL) {
    throw new SealwrightError('ERR_OFFLINE', 'A timestamp cannot be had offline. Go online, or sign at level B.');
  }
  return authority;
}

export function assertOneOf(what: string, value: string | undefined, allowed: readonly string[]): void {
  if (value === undefined || allowed.includes(value)) return;
  throw new SealwrightError('ERR_USAGE', `"${value}" is not a ${what} to choose here. Use ${allowed.join(', ')}.`);
}

function propertiesOf(options: SignatureProperties, profile: Profile | undefined): SignatureProperties {
  const { commitment, place, mimeType, description } = options;
  const roles = options.roles?.length ? options.roles : profile?.role ? [profile.role] : [];
  const policy = typeof profile?.policy === 'object' ? profile.policy : options.policy;
  return { commitment, place, mimeType, description, roles, policy };
}

function assertProfileAllows(profile: Profile, level: Level, options: PlanOptions): void {
  const { packagings, levels, policy, minimumKeyBits } = profile;
  const demand = (met: boolean, what: string): void => {
    if (!met) throw new SealwrightError('ERR_PROFILE', `The profile ${profile.title} ${what}.`);
  };
  demand(packagings.includes(options.packaging ?? packagings[0]!), `allows only ${packagings.join(' or ')} packaging`);
  demand(!levels || levels.includes(level), `allows only level ${levels?.join(' or ')}`);
  demand(!options.policy || !policy, policy === 'none' ? 'allows no signature policy' : 'has its own signature policy');
  demand(!options.place?.street || !profile.firstVersionProperties, 'has no street in the place of signing');
  const key = options.certificate?.key;
  if (!key || !minimumKeyBits) return;
  const allowed = Object.entries(minimumKeyBits).map(([type, bits]) => `${type.toUpperCase()} from ${bits} bits`);
  const needs = `needs a key of ${allowed.join(' or ')}, and this one is ${describeKey(key)}`;
  demand(key.bits >= (minimumKeyBits[key.type] ?? Infinity), needs);
}
