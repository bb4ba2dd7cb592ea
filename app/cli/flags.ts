/** The groups of flags that several commands share. */
import { InvalidArgumentError, Option, type Command } from 'commander';
import { CERTIFICATIONS, LEVELS, type Level, type SignatureBox } from '../signature/choices.js';

export interface TrustFlags {
  readonly trust?: string[];
  readonly trustedList?: string[];
  readonly evidence?: string[];
  readonly offline?: boolean;
  readonly at?: Date;
}

export interface CardFlags {
  readonly card?: boolean;
  readonly pkcs11?: string;
  readonly pkcs11Init?: string;
  readonly token?: string;
}

export interface KeyFlags extends CardFlags {
  readonly p12?: string;
  readonly key?: string;
  readonly cert?: string;
  readonly demo?: boolean;
  readonly keyName?: string;
  readonly secretFile?: string;
}

export interface WritingFlags extends TrustFlags {
  readonly level?: Level;
  readonly tsa?: string;
  readonly tsaUser?: string;
  readonly detached?: string[];
  readonly passwordFile?: string;
  readonly output?: string;
  readonly force?: boolean;
  readonly json?: boolean;
}

export interface SigningFlags extends KeyFlags, WritingFlags {
  readonly padding?: 'pkcs1' | 'pss';
  readonly hash?: 'SHA-256' | 'SHA-384' | 'SHA-512';
  readonly allowUnfit?: boolean;
  readonly commitment?: string;
  readonly role?: string[];
  readonly street?: string;
  readonly city?: string;
  readonly region?: string;
  readonly postalCode?: string;
  readonly country?: string;
  readonly policy?: string;
  readonly policyDigest?: string;
  readonly policyHash: string;
  readonly policyUrl?: string;
  readonly mimeType?: string;
  readonly description?: string;
}

export const repeatable = (value: string, earlier: string[] = []): string[] => [...earlier, value];

/** A flag whose value is one of `values`, however it is capitalised or hyphenated. */
export function choice(flags: string, description: string, values: readonly string[]): Option {
  const fold = (text: string): string => text.toLowerCase().replace('-', '');
  return new Option(flags, description).choices(values).argParser((text) => {
    const value = values.find((each) => fold(each) === fold(text));
    if (value === undefined) throw new InvalidArgumentError(`Choose from ${values.join(', ')}.`);
    return value;
  });
}

function parseTime(text: string): Date {
  const [, day = '', clock = '00:00', zone = 'Z'] =
    /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:?\d\d)?)?$/i.exec(text) ?? [];
  const time = new Date(`${day}T${clock}${zone.toUpperCase()}`);
  // Date would read 30 February as a day in March.
  if (Number.isNaN(time.getTime()) || !new Date(day).toISOString().startsWith(day)) {
    throw new InvalidArgumentError('Write it like 2026-01-05 or 2026-01-05T10:00:00Z.');
  }
  return time;
}

function parseBox(text: string): SignatureBox {
  const parts = text.split(',').map((part) => (/^\s*\d+(?:\.\d+)?\s*$/.test(part) ? Number(part) : NaN));
  const [page = NaN, x = NaN, y = NaN, width = NaN, height = NaN] = parts;
  if (parts.length !== 5 || parts.some(Number.isNaN) || !Number.isInteger(page)) {
    throw new InvalidArgumentError('Write PAGE,X,Y,WIDTH,HEIGHT in points from the top left, like 1,72,700,200,60.');
  }
  return { page, x, y, width, height };
}

export function withPasswordFlag(command: Command): Command {
  return command.option(
    '--password-file <file>',
    "read an encrypted PDF's password from a file, or - for standard input",
  );
}

export function withPdfFlags(command: Command): Command {
  return withPasswordFlag(command.optionsGroup('With --packaging pades:'))
    .option('--field <name>', 'sign in this empty signature field')
    .option(
      '--visible <page,x,y,width,height>',
      "show the signature there, in points from the page's top left",
      parseBox,
    )
    .option('--image <file>', 'a PNG or JPEG picture for a visible signature')
    .option('--reason <text>', 'why it is signed')
    .addOption(choice('--certify <permitted>', 'certify the PDF, and say what may change afterwards', CERTIFICATIONS));
}

export function withTrustFlags(command: Command): Command {
  return command
    .optionsGroup('Trust:')
    .option('--trust <cert>', 'trust this certificate too; repeatable', repeatable)
    .option('--trusted-list <file>', 'use this trusted list too; repeatable', repeatable)
    .option(
      '--evidence <path>',
      'untrusted certificates, CRLs or OCSP responses: a file or folder; repeatable',
      repeatable,
    )
    .option('--offline', 'contact no server')
    .option('--at <time>', 'the validation time, in ISO 8601; UTC unless it names a zone', parseTime);
}

export function withModuleFlags(command: Command): Command {
  return command
    .option('--card', 'the card that is inserted, through whichever module finds it')
    .option('--pkcs11 <module>', "a card's or HSM's PKCS#11 module")
    .option('--pkcs11-init <settings>', "what that module takes at its start, such as NSS's configdir")
    .option('--token <label>', 'which card, by label or serial');
}

export function withKeyFlags(command: Command): Command {
  command
    .optionsGroup('Key:')
    .option('--p12 <file>', 'a PKCS#12 file (.p12, .pfx)')
    .option('--key <file>', 'a private key in PEM or DER, with --cert')
    .option('--cert <file>', "that key's certificate and its issuers");
  return withModuleFlags(command)
    .option('--demo', 'the demo key, which has no legal value')
    .option('--key-name <name>', 'which key, when there are several')
    .option('--secret-file <file>', 'read the password or PIN from a file, or - for standard input');
}

export function withWritingFlags(command: Command, level: Option): Command {
  command
    .addOption(level)
    .option('--tsa <url>', 'the timestamp authority')
    .option('--tsa-user <name>', 'its user name; the password comes from SEALWRIGHT_TSA_PASSWORD or a prompt')
    .option('--detached <file>', 'data that an existing detached signature signs; repeatable', repeatable)
    .option('-o, --output <file>', 'where to write; beside the input by default')
    .option('--force', 'overwrite the output if it exists')
    .option('--json', 'print one line of JSON for each result');
  return withTrustFlags(command);
}

export function withSigningFlags(command: Command): Command {
  const level = choice('--level <level>', 'B by default, or LT with --tsa', LEVELS);
  return withKeyFlags(withWritingFlags(command, level))
    .addOption(choice('--padding <padding>', 'for an RSA key; pkcs1 by default', ['pkcs1', 'pss']))
    .addOption(choice('--hash <hash>', 'by default, to suit the key', ['SHA-256', 'SHA-384', 'SHA-512']))
    .option('--allow-unfit', 'sign with an expired, not yet valid or non-signing certificate')
    .optionsGroup('What the signature says:')
    .option('--commitment <type>', 'origin, receipt, delivery, sender, approval, creation or a URI')
    .option('--role <text>', "the signer's role; repeatable", repeatable)
    .option('--street <text>', 'the place of signing')
    .option('--city <text>')
    .option('--region <text>')
    .option('--postal-code <text>')
    .option('--country <text>')
    .option('--policy <id>', "a signature policy's URI or OID, with --policy-digest")
    .option('--policy-digest <base64>', "the policy document's digest")
    .option('--policy-hash <hash>', "that digest's algorithm", 'SHA-256')
    .option('--policy-url <url>', 'where the policy document is')
    .option('--mime-type <type>', "the signed data's media type")
    .option('--description <text>', 'what the signed data is');
}
