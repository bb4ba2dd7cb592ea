import { randomBytes } from 'node:crypto';
import type { Certificate } from '../../../pki/certificate.js';
import type { HashName, SigningAlgorithm } from '../../../webcrypto/schemes.js';
import type { Canonicalization } from '../../../xml/c14n.js';
import type { SignatureProperties } from '../../../signature/choices.js';

export interface TransformDraft {
  readonly algorithm: string;
  /** For XPath Filter 2. The prefix `ds` is in scope. */
  readonly filter?: { readonly operation: 'subtract' | 'intersect'; readonly xpath: string };
}

export interface ReferenceDraft {
  readonly id?: string;
  readonly uri: string;
  readonly type?: string;
  readonly transforms?: readonly TransformDraft[];
  /** Data has one; a counter-signed signature value does not (ETSI EN 319 132-1, 6.3). */
  readonly format?: { readonly mimeType: string; readonly description?: string };
}

/** An empty ds:Object, to be filled with the data of an enveloping signature. */
export interface ObjectDraft {
  readonly id: string;
  readonly mimeType: string;
  readonly encoding?: string;
}

/** What a signature signs. */
export interface SignedData {
  readonly references: readonly ReferenceDraft[];
  readonly objects?: readonly ObjectDraft[];
}

/** How a signature is written, whatever it signs. */
export interface SignatureStyle {
  readonly canonicalization: Canonicalization['kind'];
  readonly signsKeyInfo: boolean;
  readonly firstVersionProperties: boolean;
  readonly properties: SignatureProperties;
}

/** Everything in a signature but its digests and its value. */
export interface SignatureDraft extends SignedData, SignatureStyle {
  readonly id: string;
  readonly algorithm: SigningAlgorithm;
  readonly hash: HashName;
  readonly certificate: Certificate;
  readonly chain: readonly Certificate[];
  readonly time: Date;
}

/** Random, so that it cannot collide with an Id in the document, now or after it is merged with another. */
export const newId = (kind: string): string => `${kind}-${randomBytes(12).toString('hex')}`;

/** The Ids inside a signature are made from its own. */
export const partId = (signatureId: string, part: string): string => `${signatureId}-${part}`;

/** The hash for references: as strong as the one that the key signs with. */
export const referenceHash = (algorithm: SigningAlgorithm): HashName =>
  'hash' in algorithm ? algorithm.hash : 'SHA-512';
