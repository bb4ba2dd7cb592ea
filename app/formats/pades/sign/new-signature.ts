/** A new PAdES signature (ETSI EN 319 142-1), from the choices to its revision. */
import { readSignerInfo } from '../../../cms/signer-info.js';
import { parseSignedData } from '../../../cms/signed-data.js';
import { SealwrightError } from '../../../common/errors.js';
import type { Signer } from '../../../keys/signer.js';
import { message } from '../../../messages/message.js';
import type { PdfFile } from '../../../pdf/file.js';
import { dateString, dictionary, name, textString, type NewValue } from '../../../pdf/write-objects.js';
import { PdfUpdate, type Editable } from '../../../pdf/write.js';
import { nameOf, type Certificate } from '../../../pki/certificate.js';
import { CERTIFICATIONS, type Certification, type SignatureChoices } from '../../../signature/choices.js';
import type {
  DraftedSignature,
  PreparedSignature,
  PreparedTimestamp,
  Run,
  SignRequest,
} from '../../../signature/signing.js';
import { digest } from '../../../webcrypto/digest.js';
import { checkCadesProperties } from '../../cades/sign/attributes.js';
import { TIMESTAMP_OVERHEAD, withSignatureTimestamp } from '../../cades/sign/signature-timestamp.js';
import { contentHashFor, SignerDraft } from '../../cades/sign/signer-draft.js';
import { SUB_FILTER } from '../dictionary.js';
import { addField, fillField, findEmptyField, unusedFieldName, type EmptyField } from './fields.js';
import { prepareDocumentTimestamp, TOKEN_ROOM } from './long-term.js';
import {
  assertAcceptable,
  assertAppendable,
  assertFirstIfCertifying,
  assertPermitted,
  assertUnrestricted,
} from './refusals.js';
import { reserve, type Reservation } from './reservation.js';
import { assertSeedValuesMet, FILTER } from './seed-values.js';
import { faultOf, signaturesIn, type SignedPdf } from './signed-pdf.js';
import { showInBox, showInField } from './visible.js';
import type { WorkingCopy } from './working-copy.js';

/** Where the signature goes. */
interface Target {
  readonly file: SignedPdf;
  readonly choices: SignatureChoices;
  readonly fieldName: string;
  /** Undefined for a new one. */
  readonly field: EmptyField | undefined;
  readonly run: Run;
}

export function checkChoices(choices: SignatureChoices): void {
  const { certify, field, visible, reason, commitment, policy } = choices;
  if (certify !== undefined && !CERTIFICATIONS.includes(certify)) {
    const about = { value: String(certify), allowed: CERTIFICATIONS };
    throw new SealwrightError('ERR_USAGE', message('pades-sign.unknown-certification', about));
  }
  if (field !== undefined && visible) throw new SealwrightError('ERR_USAGE', message('pades-sign.field-and-box'));
  if (reason && (commitment || policy)) throw new SealwrightError('ERR_USAGE', message('pades-sign.reason-twice'));
  checkCadesProperties(choices);
}

export async function prepareSignature(file: SignedPdf, request: SignRequest, run: Run): Promise<PreparedSignature> {
  const { choices, certificate } = request;
  const pdf = await file.copy.pdf();
  assertAppendable(pdf);
  const field = choices.field === undefined ? undefined : findEmptyField(pdf.latest, choices.field);
  const fieldName = field?.name ?? unusedFieldName(pdf.latest, 'Signature');
  assertPermitted(pdf, field ? 'fill' : 'add-field');
  assertUnrestricted(pdf, fieldName, field);
  assertFirstIfCertifying(pdf, choices.certify);
  if (field) assertSeedValuesMet(pdf.latest, field, { choices, certificate });
  for (const earlier of signaturesIn(file.before)) {
    const reason = faultOf(earlier);
    if (reason) run.warn(message('pades-sign.earlier-broken', { field: earlier.id ?? '', reason }));
  }
  const target = { file, choices, fieldName, field, run };
  return {
    earlierSignatures: file.before?.signatures.length ?? 0,
    readInPieces: undefined,
    rehearse: async () => void (await addRevision(target, certificate, 1)),
    draft: (signer) => draftSignature(target, signer),
    save: file.save,
  };
}

async function draftSignature(target: Target, signer: Omit<Signer, 'sign'>): Promise<DraftedSignature> {
  const { file, choices, field, fieldName } = target;
  const { certificate, chain } = signer;
  const hash = contentHashFor(signer.algorithm);
  if (field) assertSeedValuesMet((await file.copy.pdf()).latest, field, { choices, certificate, chain, hash });
  const draftOver = (contentDigest: Uint8Array): SignerDraft =>
    new SignerDraft(signer, contentDigest, { variant: 'pades', properties: choices });
  const { maxSize } = draftOver(digest(hash, new Uint8Array()));
  const reservation = await addRevision(target, certificate, maxSize + (choices.level === 'B' ? 0 : TOKEN_ROOM));
  const draft = draftOver(await reservation.digest(hash));
  const index = signaturesIn(file.before).length;
  let cms: Uint8Array;
  return {
    id: fieldName,
    bytesToSign: draft.bytesToSign,
    async embed(value) {
      cms = draft.detached(value);
      await reservation.fill(cms);
      await file.check(index + 1);
    },
    selfCheck: () => file.check(index + 1),
    firstCertificate: () => certificate,
    async read() {
      const state = await file.stateOf(index);
      return {
        ...state,
        prepareTimestamp: async (type) =>
          type === 'signature' ? prepareSignatureTimestamp(file.copy, reservation, cms) : state.prepareTimestamp(type),
      };
    },
  };
}

function prepareSignatureTimestamp(copy: WorkingCopy, reservation: Reservation, cms: Uint8Array): PreparedTimestamp {
  const hash = 'SHA-256';
  const { value } = readSignerInfo(parseSignedData(cms).signerInfos[0]!);
  const spare = reservation.room - cms.length - TIMESTAMP_OVERHEAD;
  return {
    hash,
    imprint: digest(hash, value),
    whenTooLarge: ({ der }) =>
      der.length > spare ? prepareDocumentTimestamp(copy, undefined, der.length + TOKEN_ROOM) : undefined,
    embed: ({ der }) => reservation.fill(withSignatureTimestamp(cms, der)),
  };
}

/** Appends all but the signature's value, and judges the result. */
async function addRevision(target: Target, certificate: Certificate | undefined, room: number): Promise<Reservation> {
  const { file, choices, field, fieldName, run } = target;
  const pdf = await file.copy.pdf();
  const update = new PdfUpdate(pdf);
  const statement = { signer: certificate && signerName(certificate), time: new Date(), choices, run };
  const signature = signatureDictionary(pdf, target, statement.signer, statement.time);
  const value = update.add(signature);
  if (field) {
    fillField(update, field, value);
    await showInField(update, field, statement);
  } else {
    addField(update, fieldName, value, await showInBox(update, statement));
  }
  if (choices.certify) update.editInCatalog('Perms').set('DocMDP', value);
  if (!file.before) declareExtension(update);
  const reservation = reserve(file.copy, update, signature, room);
  await reservation.fill(new Uint8Array());
  assertAcceptable(await file.copy.pdf());
  return reservation;
}

function signatureDictionary(
  pdf: PdfFile,
  { choices, field }: Target,
  signer: string | undefined,
  time: Date,
): Editable {
  const { street, postalCode, city, region, country } = choices.place ?? {};
  const location = [street, postalCode, city, region, country].filter(Boolean).join(', ');
  const text = (given: string | undefined): NewValue | undefined => (given ? textString(given) : undefined);
  const references = transformsOf(pdf, choices.certify, field);
  return dictionary({
    Type: name('Sig'),
    Filter: name(FILTER),
    SubFilter: name(SUB_FILTER.cades),
    M: dateString(time),
    Name: text(signer),
    Reason: text(choices.reason),
    Location: text(location),
    Reference: references.length > 0 ? references : undefined,
  });
}

/** DocMDP for a certification, and FieldMDP for the field's lock (ISO 32000-2, 12.8.2). */
function transformsOf({ latest: view }: PdfFile, certify: Certification | undefined, field?: EmptyField): NewValue[] {
  const transform = (method: string, parameters: Record<string, NewValue | undefined>, data?: NewValue): NewValue =>
    dictionary({
      Type: name('SigRef'),
      TransformMethod: name(method),
      TransformParams: dictionary({ Type: name('TransformParams'), V: name('1.2'), ...parameters }),
      Data: data,
    });
  const transforms = certify ? [transform('DocMDP', { P: CERTIFICATIONS.indexOf(certify) + 1 })] : [];
  const lock = view.dictionary(field?.dictionary.get('Lock'));
  if (!lock) return transforms;
  const parameters = { Action: lock.get('Action'), Fields: view.array(lock.get('Fields')), P: lock.get('P') };
  return [...transforms, transform('FieldMDP', parameters, view.trailer.get('Root'))];
}

/** Before PDF 2.0, PAdES is an extension that the catalog should name (ETSI EN 319 142-1, 5.6). */
function declareExtension(update: PdfUpdate): void {
  const { pdf, view } = update;
  if (pdf.version >= '2.0' || view.dictionary(view.catalog.get('Extensions'))?.has('ESIC')) return;
  const extensions: Editable = new Map(view.dictionary(view.catalog.get('Extensions')));
  extensions.set('ESIC', dictionary({ BaseVersion: name('1.7'), ExtensionLevel: 2 }));
  update.editCatalog().set('Extensions', extensions);
}

/** Cards' common names are often for machines, as `SURNAME,GIVEN,38001085718` is. */
function signerName(certificate: Certificate): string {
  const [given, surname] = [certificate.subject.get('givenName'), certificate.subject.get('SN')];
  return given && surname ? `${given} ${surname}` : nameOf(certificate);
}
