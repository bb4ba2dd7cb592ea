/** From the user's choices and a profile's demands to how a XAdES signature is written. */
import { SealwrightError } from '../../common/errors.js';
import { message, type Message, type MessageParameter } from '../../messages/message.js';
import { describeKey, type KeyInfo } from '../../pki/x509/public-key.js';
import {
  assertOneOf,
  COMMITMENTS,
  isUri,
  type SignatureChoices,
  type SignatureProperties,
} from '../../signature/choices.js';
import type { SignatureStyle } from './build/draft.js';
import { PROFILES, type Profile, type ProfileName } from './profiles.js';

// The complement of Char in XML 1.0, 2.2.
const NOT_XML = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

export const fitsInXml = (text: string): boolean => !NOT_XML.test(text);

export function profileOf({ profile }: SignatureChoices): Profile | undefined {
  assertOneOf('profile', profile, Object.keys(PROFILES));
  return profile === undefined ? undefined : PROFILES[profile as ProfileName];
}

/** The choices with their profile's defaults. Throws ERR_PROFILE where they, or the key, go against it. */
export function applyProfile(choices: SignatureChoices, key: KeyInfo | undefined): SignatureChoices {
  const profile = profileOf(choices);
  if (!profile) return choices;
  const unmet = unmetDemand(profile, choices) ?? (key && unmetKeyDemand(profile, key));
  if (unmet) throw new SealwrightError('ERR_PROFILE', unmet);
  const defaultRoles = profile.role ? [profile.role] : [];
  return {
    ...choices,
    packaging: choices.packaging ?? profile.packagings[0],
    level: choices.level ?? profile.levels?.[0],
    soleSigner: choices.soleSigner || profile.soleSigner,
    roles: choices.roles?.length ? choices.roles : defaultRoles,
    policy: typeof profile.policy === 'object' ? profile.policy : choices.policy,
  };
}

function unmetDemand(profile: Profile, { packaging, level, policy, place }: SignatureChoices): Message | undefined {
  const { packagings, levels } = profile;
  const title = titleOf(profile);
  if (packaging && !packagings.includes(packaging)) {
    return message('signing.profile.packaging', { title, allowed: anyOf(packagings) });
  }
  if (level && levels && !levels.includes(level))
    return message('signing.profile.level', { title, allowed: anyOf(levels) });
  if (policy && profile.policy === 'none') return message('signing.profile.no-policy', { title });
  if (policy && profile.policy) return message('signing.profile.own-policy', { title });
  if (place?.street && profile.firstVersionProperties) return message('signing.profile.no-street', { title });
  return undefined;
}

function unmetKeyDemand(profile: Profile, key: KeyInfo): Message | undefined {
  const { minimumKeyBits } = profile;
  if (!minimumKeyBits || key.bits >= (minimumKeyBits[key.type] ?? Infinity)) return undefined;
  const allowed = Object.entries(minimumKeyBits).map(([type, bits]) =>
    message('signing.profile.key-size', { type: type.toUpperCase(), bits }),
  );
  return message('signing.profile.key', { title: titleOf(profile), allowed: anyOf(allowed), key: describeKey(key) });
}

const titleOf = ({ title, messages }: Profile): MessageParameter => messages?.title ?? title;

function anyOf(alternatives: readonly (string | Message)[]): MessageParameter {
  return alternatives.reduce((first, second) => message('signing.profile.either', { first, second }));
}

/** Throws ERR_USAGE for properties that could not be written, or would be refused by a schema. */
export function styleOf(given: SignatureProperties, profile?: Profile): SignatureStyle {
  const { commitment, place, mimeType, description, roles = [], policy } = given;
  const properties = { commitment, place, mimeType, description, roles, policy };
  assertWritable(properties);
  return {
    canonicalization: profile?.canonicalization ?? 'exclusive',
    signsKeyInfo: profile?.signsKeyInfo ?? false,
    firstVersionProperties: profile?.firstVersionProperties ?? false,
    properties,
  };
}

function assertWritable({ commitment, roles = [], place = {}, policy, description }: SignatureProperties): void {
  const texts = [commitment, ...roles, ...Object.values(place), description, policy?.id, policy?.url];
  const unfit = texts.find((text) => text !== undefined && !fitsInXml(text));
  if (unfit) {
    throw new SealwrightError(
      'ERR_USAGE',
      message('signing.property.control-character', { text: JSON.stringify(unfit) }),
    );
  }
  if (!commitment || COMMITMENTS.has(commitment)) return;
  // ETSI EN 319 132-1, 5.2.3, forbids an OID here, even as a URN.
  if (isUri(commitment) && !/^urn:oid:/i.test(commitment)) return;
  const allowed = [...COMMITMENTS.keys()];
  throw new SealwrightError('ERR_USAGE', message('signing.property.not-commitment', { commitment, allowed }));
}
