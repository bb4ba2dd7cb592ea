import { SealwrightError } from '../common/errors.js';
import type { Input } from '../common/source.js';
import { message } from '../messages/message.js';

/** The baseline levels of ETSI EN 319 132-1, lowest first. */
export const LEVELS = ['B', 'T', 'LT', 'LTA'] as const;
/** B is the bare signature. T adds a timestamp, LT the evidence to verify it offline, LTA an archive timestamp. */
export type Level = (typeof LEVELS)[number];

export const PACKAGINGS = [
  'enveloped',
  'enveloping',
  'detached',
  'asice',
  'pades',
  'cades',
  'cades-detached',
  'asice-cades',
] as const;
/**
 * XAdES inside the document, around the data, in a file of its own or in an ASiC-E container; PAdES inside a PDF;
 * CAdES around the data (.p7m), in a file of its own (.p7s) or in an ASiC-E container.
 */
export type Packaging = (typeof PACKAGINGS)[number];

export const reaches = (level: Level, wanted: Level): boolean => LEVELS.indexOf(level) >= LEVELS.indexOf(wanted);

/** The policy that a signature says it was made under. */
export interface SignaturePolicy {
  /** A URI, or an OID in dotted form. */
  readonly id: string;
  /** Such as `SHA-256`. */
  readonly hash: string;
  /** Of the policy document, in base64. */
  readonly digest: string;
  readonly url?: string;
}

/** What a signature says about itself. */
export interface SignatureProperties {
  /** A name of ETSI TS 119 172-1 (`origin`, `receipt`, `delivery`, `sender`, `approval`, `creation`) or a URI. */
  readonly commitment?: string;
  readonly roles?: readonly string[];
  readonly place?: {
    readonly street?: string;
    readonly city?: string;
    readonly region?: string;
    readonly postalCode?: string;
    readonly country?: string;
  };
  readonly policy?: SignaturePolicy;
  /** The signed data's media type, when its name and content do not tell. */
  readonly mimeType?: string;
  readonly description?: string;
}

/** A place on a page, in points from the top left of the page as it is shown. Pages count from 1. */
export interface SignatureBox {
  readonly page: number;
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export const CERTIFICATIONS = ['no-changes', 'forms', 'annotations'] as const;
/** What a certified PDF permits afterwards: nothing, filling forms and signing, or those and annotations too. */
export type Certification = (typeof CERTIFICATIONS)[number];

/** For the packaging `pades` alone. Without `field` or `visible`, the signature is invisible. */
export interface PdfChoices {
  /** The name of an empty signature field to sign in. */
  readonly field?: string;
  readonly visible?: SignatureBox;
  /** A PNG or JPEG picture for a visible signature. */
  readonly image?: Input;
  readonly reason?: string;
  readonly certify?: Certification;
}

/** How a new signature is to be made. Each format reads the choices that concern it. */
export interface SignatureChoices extends SignatureProperties, PdfChoices {
  /** Enveloped for one XML document and ASiC-E for the rest, by default. */
  readonly packaging?: Packaging;
  /** B by default, or LT when `tsa` is set. */
  readonly level?: Level;
  /** A national profile's name. */
  readonly profile?: string;
  /** XPath of the element that receives an enveloped signature as its last child; the root by default. */
  readonly parent?: string;
  /**
   * Use the plain enveloped transform, for receivers without XPath Filter 2. No second signature can be added to
   * the document afterwards, only a counter-signature.
   */
  readonly soleSigner?: boolean;
}

/** ETSI TS 119 172-1, annex B. */
export const COMMITMENTS: ReadonlyMap<string, string> = new Map(
  ['Origin', 'Receipt', 'Delivery', 'Sender', 'Approval', 'Creation'].map((name) => [
    name.toLowerCase(),
    `http://uri.etsi.org/01903/v1.2.2#ProofOf${name}`,
  ]),
);

export const isOid = (text: string): boolean => /^[0-2](\.\d+)+$/.test(text);
export const isUri = (text: string): boolean => /^[a-z][a-z0-9+.-]*:\S+$/i.test(text);

export function assertOneOf(
  option: 'packaging' | 'level' | 'profile',
  value: string | undefined,
  allowed: readonly string[],
): void {
  if (value === undefined || allowed.includes(value)) return;
  throw new SealwrightError('ERR_USAGE', message(`signing.unknown-${option}`, { value: String(value), allowed }));
}
