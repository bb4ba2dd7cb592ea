/** Who refers to whom, so that a revision costs what it changes and not what the document holds. */
import { isArray, isDictionary, PdfReference, PdfStream, type PdfValue } from '../../../pdf/objects.js';
import type { PdfView } from '../../../pdf/view.js';
import { isPart, type Layout } from './layout.js';

/**
 * Under these keys, and in arrays, a reference to a page, field or annotation only says which one is meant. That one
 * is judged by its own rules. Anywhere else it could serve as a table of resources, so it counts as the holder's content.
 */
export const LINK_KEYS: ReadonlySet<string> = new Set('P Parent Pg Obj Data IRT Popup Pages T AN TA Page'.split(' '));

export class ReferenceIndex {
  // By the number that is referred to, whether or not such an object exists. A stale entry only costs a comparison.
  readonly #users = new Map<number, Set<number>>();
  readonly #linkers = new Map<number, Set<number>>();

  add(view: PdfView, numbers: Iterable<number>): void {
    for (const number of numbers) this.#scan(number, view.object(number), false);
  }

  /** The changed objects, and all whose content includes one of them. */
  affectedBy(changed: readonly number[], layout: Layout, view: PdfView): Set<number> {
    const affected = new Set(changed);
    for (const number of affected) {
      const holders = [...(this.#users.get(number) ?? [])];
      const linkers = isPart(layout, number) ? [] : [...(this.#linkers.get(number) ?? [])];
      view.charge(1 + holders.length + linkers.length);
      for (const holder of holders.concat(linkers)) affected.add(holder);
    }
    return affected;
  }

  #scan(holder: number, value: PdfValue, isLink: boolean): void {
    if (value instanceof PdfReference) {
      const index = isLink ? this.#linkers : this.#users;
      const holders = index.get(value.number);
      if (holders) holders.add(holder);
      else index.set(value.number, new Set([holder]));
    } else if (value instanceof PdfStream) {
      this.#scan(holder, value.dictionary, false);
    } else if (isArray(value)) {
      for (const item of value) this.#scan(holder, item, true);
    } else if (isDictionary(value)) {
      for (const [key, item] of value) this.#scan(holder, item, LINK_KEYS.has(key));
    }
  }
}
