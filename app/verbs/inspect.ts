import { natureOfContainer, natureOfDamagedZip } from '../formats/asic/inspect.js';
import { detectFormat, foreignSignatureIn, type ForeignSignature, readHead, type Format } from '../formats/detect.js';
import { natureOfXml } from '../formats/xades/inspect.js';
import { toHex } from '../common/bytes.js';
import { hasCode, SealwrightError } from '../common/errors.js';
import { LIMITS } from '../common/limits.js';
import { memorySource, openSource, type Input, type Source } from '../common/source.js';
import { DER_PRIVATE_KEY } from '../keys/der-key.js';
import { parseCertificates } from '../pki/certificate.js';
import type { Nature } from '../signature/reading.js';
import { digestSource } from '../webcrypto/source-digest.js';

/** What a file is, by its content. Nothing in it has been verified. */
export interface Inspection {
  /** `signed` is a file for `verify`, even when it is damaged. Malformed XML is `text`. */
  readonly kind: Nature['kind'];
  readonly mediaType: string;
  readonly size: number;
  /** In hex. */
  readonly sha256: string;
  /** How many signatures could be read; none in a file with timestamps only. */
  readonly signatures: number;
  /** The URIs of the separate files that those sign; the empty string for a reference that has none. */
  readonly externalData: readonly string[];
  /** The names of a container's data files. */
  readonly dataFiles: readonly string[];
  /** A signature in a format that `verify` does not support. */
  readonly foreignSignature: ForeignSignature | null;
}

const HEAD_BYTES = 64 * 1024;
const TEXT: Nature = { kind: 'text', mediaType: 'text/plain' };
const BINARY: Nature = { kind: 'other', mediaType: 'application/octet-stream' };

/** Matched against the first bytes, read as Latin-1. */
const MAGIC: readonly (readonly [RegExp, Nature['kind'], string])[] = [
  [/^\x89PNG\r\n\x1a\n/, 'image', 'image/png'],
  [/^\xff\xd8\xff/, 'image', 'image/jpeg'],
  [/^GIF8[79]a/, 'image', 'image/gif'],
  [/^RIFF.{4}WEBP/s, 'image', 'image/webp'],
  [/^BM.{4}\0{4}/s, 'image', 'image/bmp'],
  // RFC 7292, 4: version 3, then content of the type data.
  [/^0.{1,5}\x02\x01\x030.{1,5}\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x07\x01/s, 'keystore', 'application/pkcs12'],
  // The same in base64, as some CAs mail it.
  [/^(-----BEGIN [A-Z\d ]{1,20}-----\s{1,2})?MII..[AQgw]IBAz/, 'keystore', 'application/pkcs12'],
  [/^(\xef\xbb\xbf)?[ \t]{0,16}-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----/m, 'keystore', 'application/x-pem-file'],
  [DER_PRIVATE_KEY, 'keystore', 'application/pkcs8'],
];

/**
 * Tells what a file is, to decide whether to verify it or to sign it.
 *
 * @example
 * const { kind } = await inspect('contract.xml');
 * if (kind === 'signed') console.log(await verify('contract.xml'));
 */
export async function inspect(input: Input): Promise<Inspection> {
  let source = await openSource(input);
  const format = await detectFormat(source);
  const isParsed = format.kind === 'xml' && source.size <= LIMITS.xmlBytes.max;
  // Read once, so that the digest is of the very bytes that were parsed.
  if (isParsed) source = memorySource(source.name, await source.read('xmlBytes'));
  const nature = isParsed ? await natureOfXml(source) : await natureOf(source, format);
  return {
    signatures: 0,
    externalData: [],
    dataFiles: [],
    ...nature,
    size: source.size,
    sha256: toHex(await digestSource(source, 'SHA-256')),
    foreignSignature: foreignSignatureIn(format) ?? null,
  };
}

async function natureOf(source: Source, format: Format): Promise<Nature> {
  if (format.kind === 'container') return natureOfContainer(format.container);
  if (format.kind === 'pdf') return (await import('../formats/pades/inspect.js')).inspectPdf(source);
  if (format.kind === 'cms') return natureOfCms(source);
  if (format.kind === 'timestamp') return (await import('../formats/timestamp/read.js')).inspectTimestampFile(source);
  if (format.kind === 'zip') return { kind: 'other', mediaType: 'application/zip' };
  const head = await readHead(source, HEAD_BYTES);
  const start = head.toString('latin1');
  if (format.kind === 'unreadable-zip') return natureOfDamagedZip(start);
  const [, kind, mediaType] = MAGIC.find(([pattern]) => pattern.test(start)) ?? [];
  if (kind && mediaType) return { kind, mediaType };
  if (holdsCertificate(head)) return { kind: 'certificate', mediaType: 'application/pkix-cert' };
  return /[\0-\x08\x0e-\x1a\x1c-\x1f]/.test(start) ? BINARY : TEXT;
}

async function natureOfCms(source: Source): Promise<Nature> {
  const { inspectCmsFile } = await import('../formats/cades/read.js');
  return evenIfDamaged(inspectCmsFile(source), 'application/pkcs7-mime');
}

/** `verify` names the damage. */
async function evenIfDamaged(nature: Promise<Nature>, mediaType: string): Promise<Nature> {
  try {
    return await nature;
  } catch (error) {
    if (!(error instanceof SealwrightError)) throw error;
    return { kind: 'signed', mediaType };
  }
}

function holdsCertificate(bytes: Uint8Array): boolean {
  try {
    return parseCertificates(bytes).length > 0;
  } catch (error) {
    if (hasCode(error, 'ERR_CERTIFICATE_MALFORMED')) return false;
    throw error;
  }
}
