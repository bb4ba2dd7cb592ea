/** The revisions that need no key: validation data and document timestamps (ETSI EN 319 142-1, 5.4). */
import { deflateSync } from 'node:zlib';
import type { PdfFile } from '../../../pdf/file.js';
import type { PdfView } from '../../../pdf/view.js';
import { dictionary, name, NewStream } from '../../../pdf/write-objects.js';
import { PdfUpdate } from '../../../pdf/write.js';
import type { PreparedTimestamp, ValidationValues } from '../../../signature/signing.js';
import { withoutKnown } from '../../../signature/validation-data.js';
import { SUB_FILTER } from '../dictionary.js';
import { readSecurityStore } from '../evidence.js';
import { findSignatures } from '../find-signatures.js';
import { addField, unusedFieldName } from './fields.js';
import { reserve } from './reservation.js';
import { FILTER } from './seed-values.js';
import type { WorkingCopy } from './working-copy.js';

/** Public authorities' tokens take 2 to 8 KB. PDF/A allows a string 32 KB. */
export const TOKEN_ROOM = 16 * 1024;

/** Adds a revision, unless the Document Security Store has gained all of it since the last signature. */
export async function addToSecurityStore(copy: WorkingCopy, all: readonly ValidationValues[]): Promise<void> {
  const pdf = await copy.pdf();
  const { evidence } = await readSecurityStore([pdf.latest], (revision) => revision);
  const merged = {
    certificates: all.flatMap((values) => values.certificates),
    crls: all.flatMap((values) => values.crls),
    ocspResponses: all.flatMap((values) => values.ocspResponses),
  };
  const { certificates, crls, ocspResponses } = withoutKnown(merged, [evidence]);
  const lists = { Certs: certificates.map(({ der }) => der), CRLs: crls, OCSPs: ocspResponses };
  const additions = Object.entries(lists).filter(([, items]) => items.length > 0);
  if (additions.length === 0) {
    const [repeated] = merged.certificates;
    if (!repeated || hasStoreGrownSinceSigning(pdf)) return;
    // EU DSS grants a signature level LT only if the store changed after it.
    additions.push(['Certs', [repeated.der]]);
  }
  const update = new PdfUpdate(pdf);
  const store = update.editInCatalog('DSS');
  for (const [key, items] of additions) update.append(store, key, items.map(deflated));
  await copy.write(pdf.size, update.write().bytes);
}

function hasStoreGrownSinceSigning(pdf: PdfFile): boolean {
  const sizeIn = (view: PdfView): number => {
    const store = view.dictionary(view.catalog.get('DSS'));
    return ['Certs', 'CRLs', 'OCSPs'].flatMap((key) => view.array(store?.get(key)) ?? []).length;
  };
  const newest = findSignatures(pdf).findLast(({ entries }) => !entries.isTimestamp);
  return !newest || sizeIn(pdf.latest) > sizeIn(newest.view);
}

const deflated = (data: Uint8Array): NewStream =>
  new NewStream(dictionary({ Filter: name('FlateDecode') }), deflateSync(data));

/** A token that does not fit gives way to another request, with more room. */
export async function prepareDocumentTimestamp(
  copy: WorkingCopy,
  onEmbedded?: () => void,
  room: number = TOKEN_ROOM,
): Promise<PreparedTimestamp> {
  const update = new PdfUpdate(await copy.pdf());
  const value = dictionary({ Type: name('DocTimeStamp'), Filter: name(FILTER), SubFilter: name(SUB_FILTER.timestamp) });
  addField(update, unusedFieldName(update.view, 'Timestamp'), update.add(value));
  const reservation = reserve(copy, update, value, room);
  const hash = 'SHA-256';
  return {
    hash,
    imprint: await reservation.digest(hash),
    whenTooLarge: ({ der }) =>
      der.length > room ? prepareDocumentTimestamp(copy, onEmbedded, der.length + TOKEN_ROOM) : undefined,
    async embed(token, authorityValues) {
      await reservation.fill(token.der);
      if (authorityValues) await addToSecurityStore(copy, [authorityValues]);
      onEmbedded?.();
    },
  };
}
