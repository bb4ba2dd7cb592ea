import type { Source } from '../../../common/source.js';
import { signatureFieldsIn } from '../fields.js';
import { emptyFieldsIn, type Widget } from './fields.js';
import { openPdf } from '../../../pdf/file.js';
import { geometryOf, rectangleOf } from '../../../pdf/page-geometry.js';
import { pagesOf } from '../../../pdf/pages.js';
import type { SignatureBox } from '../../../signature/choices.js';

/** Where a signature can go in a PDF. */
export interface PdfDescription {
  /** As they are shown, in points. */
  readonly pages: readonly { readonly width: number; readonly height: number }[];
  /** One without a box is invisible. */
  readonly emptyFields: readonly { readonly name: string; readonly box: SignatureBox | undefined }[];
  /** Document timestamps count too. */
  readonly signatures: number;
}

export async function describePlaces(source: Source, password: string | undefined): Promise<PdfDescription> {
  const { latest: view } = await openPdf(source, { password });
  const pages = pagesOf(view).map(({ dictionary }) => geometryOf(view, dictionary));
  const boxesOf = ({ dictionary, page }: Widget): SignatureBox[] => {
    const rectangle = rectangleOf(view, dictionary.get('Rect'));
    return rectangle ? [{ page, ...pages[page - 1]!.toShown(rectangle) }] : [];
  };
  return {
    pages: pages.map(({ width, height }) => ({ width, height })),
    emptyFields: emptyFieldsIn(view).map(({ name, widgets }) => ({ name, box: widgets.flatMap(boxesOf)[0] })),
    signatures: signatureFieldsIn(view).filter(({ value }) => value).length,
  };
}
