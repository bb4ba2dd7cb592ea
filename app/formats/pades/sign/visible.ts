/** Where a visible signature goes on its page. */
import { SealwrightError } from '../../../common/errors.js';
import { message } from '../../../messages/message.js';
import { geometryOf, rectangleOf, type PageGeometry, type ShownBox } from '../../../pdf/page-geometry.js';
import { pagesOf } from '../../../pdf/pages.js';
import type { PdfView } from '../../../pdf/view.js';
import { dictionary, type NewValue } from '../../../pdf/write-objects.js';
import type { PdfUpdate } from '../../../pdf/write.js';
import type { SignatureChoices } from '../../../signature/choices.js';
import type { Run } from '../../../signature/signing.js';
import type { EmptyField, Shown } from './fields.js';

/** What a visible signature shows. */
export interface Statement {
  /** Unknown to a plan without the certificate. */
  readonly signer: string | undefined;
  readonly time: Date;
  readonly choices: SignatureChoices;
  readonly run: Run;
}

/** In points: a box that was dragged to the edge may be rounded past it. */
const TOLERANCE = 0.5;

/** Undefined for an invisible signature. */
export async function showInBox(update: PdfUpdate, statement: Statement): Promise<Shown | undefined> {
  const box = statement.choices.visible;
  if (!box) return void refuseUnseenImage(statement);
  const geometry = pageGeometry(update.view, box.page);
  const { page, x, y, width, height } = box;
  const fitsAcross = x >= -TOLERANCE && width > 0 && x + width <= geometry.width + TOLERANCE;
  const fitsDown = y >= -TOLERANCE && height > 0 && y + height <= geometry.height + TOLERANCE;
  if (!fitsAcross || !fitsDown || ![x, y, width, height].every(Number.isFinite)) {
    const size = { page, width: Math.round(geometry.width), height: Math.round(geometry.height) };
    throw new SealwrightError('ERR_USAGE', message('pades-sign.box.off-page', size));
  }
  return {
    page,
    rectangle: geometry.fromShown(box).map((each) => Number(each.toFixed(3))),
    appearance: await draw(update, box, geometry, statement),
    description: statement.signer ?? '',
  };
}

/** A field without an area stays invisible. */
export async function showInField(update: PdfUpdate, field: EmptyField, statement: Statement): Promise<void> {
  let isSeen = false;
  for (const widget of field.widgets) {
    const rectangle = rectangleOf(update.view, widget.dictionary.get('Rect'));
    if (!rectangle) continue;
    const geometry = pageGeometry(update.view, widget.page);
    const appearance = await draw(update, geometry.toShown(rectangle), geometry, statement);
    update.edit(widget.reference).set('AP', dictionary({ N: appearance }));
    isSeen = true;
  }
  if (!isSeen) refuseUnseenImage(statement);
}

function pageGeometry(view: PdfView, number: number): PageGeometry {
  const pages = pagesOf(view);
  const page = pages[number - 1];
  if (page) return geometryOf(view, page.dictionary);
  const about = { page: String(number), count: pages.length };
  throw new SealwrightError('ERR_USAGE', message('pades-sign.box.no-page', about));
}

function refuseUnseenImage({ choices }: Statement): void {
  if (choices.image !== undefined) throw new SealwrightError('ERR_USAGE', message('pades-sign.image-unseen'));
}

async function draw(update: PdfUpdate, box: ShownBox, page: PageGeometry, statement: Statement): Promise<NewValue> {
  const { signer, time, choices, run } = statement;
  const { drawAppearance } = await import('../appearance/draw.js');
  const shown = { signer, time, reason: choices.reason, image: choices.image };
  const place = { width: box.width, height: box.height, rotation: page.rotation };
  return drawAppearance(update, { ...shown, ...place }, (warning) => run.warn(warning));
}
