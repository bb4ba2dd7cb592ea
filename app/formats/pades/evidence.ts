/** The validation data in a PDF: its Document Security Store (ETSI EN 319 142-1, 5.4.2). */
import { toHex, type Bytes } from '../../common/bytes.js';
import { hasCode, SealwrightError } from '../../common/errors.js';
import { enforceLimit } from '../../common/limits.js';
import type { PdfDictionary, PdfValue } from '../../pdf/objects.js';
import type { PdfView } from '../../pdf/view.js';
import { Certificate } from '../../pki/certificate.js';
import { Crl } from '../../pki/revocation/crl.js';
import { readOcspResponse, type OcspResponse } from '../../pki/revocation/ocsp-response.js';
import type { EmbeddedEvidence, Part } from '../../signature/model.js';
import { digest } from '../../webcrypto/digest.js';

type Kind = 'certificate' | 'crl' | 'ocsp';

/** Each list's key in the store, and in an entry of its /VRI. */
const LISTS: readonly (readonly [string, Kind])[] = [
  ['Certs', 'certificate'],
  ['Cert', 'certificate'],
  ['CRLs', 'crl'],
  ['CRL', 'crl'],
  ['OCSPs', 'ocsp'],
  ['OCSP', 'ocsp'],
];

/** Holds each item once, with the part in which it was first met. What cannot be read proves nothing, and is left out. */
class Collection implements EmbeddedEvidence {
  readonly certificates: Certificate[] = [];
  readonly crls: Crl[] = [];
  readonly ocspResponses: OcspResponse[] = [];
  readonly parts = new Map<Bytes, Part>();
  readonly references = undefined;
  readonly #known = new Set<string>();

  async add(kind: Kind, bytes: Uint8Array, part: Part): Promise<void> {
    const identity = kind + toHex(digest('SHA-256', bytes));
    if (this.#known.has(identity)) return;
    this.#known.add(identity);
    await ignoringDamage(async () => {
      if (kind === 'certificate') return void this.certificates.push(Certificate.fromDer(bytes));
      const item = kind === 'crl' ? Crl.fromDer(bytes) : await readOcspResponse(bytes);
      if (item instanceof Crl) this.crls.push(item);
      else this.ocspResponses.push(item);
      this.parts.set(item.der, part);
    });
  }
}

export interface SecurityStore {
  readonly evidence: EmbeddedEvidence;
  /** The first of the revisions read that has validation data. */
  readonly firstRevision: number | undefined;
  /** The /TS tokens of /VRI, by their entry's key in lower case: the SHA-1 of a signature's value. */
  readonly timestamps: ReadonlyMap<string, { readonly bytes: Uint8Array; readonly part: Part }>;
}

/** `views` are oldest first. Each item lies in the first of them that lists it. */
export async function readSecurityStore(
  views: readonly PdfView[],
  partOfRevision: (revision: number) => Part,
): Promise<SecurityStore> {
  const evidence = new Collection();
  const timestamps = new Map<string, { bytes: Uint8Array; part: Part }>();
  const readOnce = streamReader();
  let firstRevision: number | undefined;
  for (const view of views) {
    const store = view.dictionary(view.catalog.get('DSS'));
    if (!store) continue;
    const part = partOfRevision(view.revision);
    const related = relatedEntries(view, store);
    for (const holder of [store, ...related.values()]) {
      for (const [key, kind] of LISTS) {
        for (const item of view.array(holder.get(key)) ?? []) {
          firstRevision ??= view.revision;
          const bytes = await readOnce(view, item);
          if (bytes) await evidence.add(kind, bytes, part);
        }
      }
    }
    for (const [key, entry] of related) {
      const bytes = await readOnce(view, entry.get('TS'));
      if (bytes && !timestamps.has(key)) timestamps.set(key, { bytes, part });
      enforceLimit('timestamps', timestamps.size);
    }
  }
  return { evidence, firstRevision, timestamps };
}

function relatedEntries(view: PdfView, store: PdfDictionary): Map<string, PdfDictionary> {
  const entries = new Map<string, PdfDictionary>();
  for (const [key, value] of view.dictionary(store.get('VRI')) ?? []) {
    view.charge(1);
    const entry = view.dictionary(value);
    if (entry) entries.set(key.toLowerCase(), entry);
  }
  return entries;
}

/** Gives a stream's data the first time only: every revision lists the same streams again. */
function streamReader(): (view: PdfView, value: PdfValue | undefined) => Promise<Uint8Array | undefined> {
  const offsets = new Set<number>();
  let total = 0;
  return async (view, value) => {
    view.charge(1);
    const stream = view.stream(value);
    if (!stream || offsets.has(stream.span.start)) return undefined;
    offsets.add(stream.span.start);
    const bytes = await ignoringDamage(() => view.decoded(stream));
    total += bytes?.length ?? 0;
    enforceLimit('evidenceBytes', total);
    return bytes;
  };
}

async function ignoringDamage<T>(work: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof SealwrightError) || hasCode(error, 'ERR_LIMIT')) throw error;
    return undefined;
  }
}
