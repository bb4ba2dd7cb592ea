import { openSource, type Input } from '../common/source.js';
import { describePlaces, type PdfDescription } from '../formats/pades/sign/describe.js';

export type { PdfDescription };

/**
 * Gives a PDF's pages and its empty signature fields, for choosing `visible` or `field`.
 *
 * @example
 * const { emptyFields } = await describePdf('form.pdf');
 */
export async function describePdf(input: Input, options: { readonly password?: string } = {}): Promise<PdfDescription> {
  return describePlaces(await openSource(input), options.password);
}
