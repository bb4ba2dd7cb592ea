import { message, type Message } from '../../messages/message.js';
import { worded } from '../../messages/words.js';
import type { Level, Packaging, SignaturePolicy } from '../../signature/choices.js';

/** What a national system demands of a signature. */
export interface Profile {
  readonly title: string;
  /** `title` as an id with parameters. */
  readonly messages?: { readonly title: Message };
  /** ISO 3166. */
  readonly country: string;
  /** The first is the default. */
  readonly packagings: readonly Packaging[];
  /** The first is the default. Any level when absent. */
  readonly levels?: readonly Level[];
  /** For SignedInfo and the signed properties; exclusive when absent. */
  readonly canonicalization?: 'c14n-1.0' | 'c14n-1.1';
  /** The plain enveloped transform, and no XPath. */
  readonly soleSigner?: boolean;
  /** A reference covers KeyInfo. */
  readonly signsKeyInfo?: boolean;
  /** SigningCertificate, SignerRole and SignatureProductionPlace of XAdES 1.3.2, in place of their V2 forms. */
  readonly firstVersionProperties?: boolean;
  /** The claimed role, unless the signer names another. */
  readonly role?: string;
  readonly policy?: SignaturePolicy | 'none';
  /** Where the signature goes, and how to tell the user when the document has no such place. */
  readonly parent?: {
    readonly xpath: string;
    readonly description: string;
    readonly messages?: { readonly description: Message };
  };
  /** The key types allowed, each with its least size. */
  readonly minimumKeyBits?: Readonly<Record<string, number>>;
}

/** What the option `profile` takes. */
export type ProfileName = 'facturae' | 'fatturapa' | 'ksef' | 'bdoc' | 'dian';

/**
 * The national profiles that `sign` knows, by name.
 *
 * @example
 * for (const [name, { title }] of Object.entries(PROFILES)) console.log(name, title);
 */
export const PROFILES: Readonly<Record<ProfileName, Profile>> = {
  facturae: {
    ...worded({ title: message('signing.profile.title.facturae') }),
    country: 'ES',
    packagings: ['enveloped'],
    canonicalization: 'c14n-1.0',
    soleSigner: true,
    signsKeyInfo: true,
    firstVersionProperties: true,
    role: 'emisor',
    policy: {
      id: 'http://www.facturae.es/politica_de_firma_formato_facturae/politica_de_firma_formato_facturae_v3_1.pdf',
      hash: 'SHA-1',
      digest: 'Ohixl6upD6av8N7pEvDABhEL6hM=',
    },
  },
  fatturapa: {
    ...worded({ title: message('signing.profile.title.fatturapa') }),
    country: 'IT',
    packagings: ['enveloped'],
    soleSigner: true,
    firstVersionProperties: true,
    policy: 'none',
  },
  ksef: {
    ...worded({ title: message('signing.profile.title.ksef') }),
    country: 'PL',
    packagings: ['enveloped', 'enveloping'],
    soleSigner: true,
    policy: 'none',
    minimumKeyBits: { rsa: 2048, ec: 256 },
  },
  bdoc: {
    ...worded({ title: message('signing.profile.title.bdoc') }),
    country: 'EE',
    packagings: ['asice'],
    levels: ['LT', 'LTA'],
    canonicalization: 'c14n-1.1',
  },
  dian: {
    ...worded({ title: message('signing.profile.title.dian') }),
    country: 'CO',
    packagings: ['enveloped'],
    canonicalization: 'c14n-1.0',
    soleSigner: true,
    signsKeyInfo: true,
    firstVersionProperties: true,
    role: 'supplier',
    policy: {
      id: 'https://facturaelectronica.dian.gov.co/politicadefirma/v2/politicadefirmav2.pdf',
      hash: 'SHA-256',
      digest: 'dMoMvtcG5aIzgYo0tIsSQeVJBDnUnfSOfBpxXrmor0Y=',
    },
    parent: {
      xpath: "(//*[local-name()='ExtensionContent'][not(*)][not(normalize-space())])[last()]",
      ...worded({ description: message('signing.parent.empty-extension') }),
    },
  },
};
