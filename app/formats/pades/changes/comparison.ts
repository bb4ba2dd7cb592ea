/** Compares values of one revision with those of the next, by what they hold and not by where it is stored. */
import {
  isArray,
  isDictionary,
  PdfName,
  PdfReference,
  PdfStream,
  PdfString,
  type PdfArray,
  type PdfDictionary,
  type PdfValue,
} from '../../../pdf/objects.js';
import type { PdfView } from '../../../pdf/view.js';
import { isPart, type Layout } from './layout.js';
import { LINK_KEYS } from './references.js';

type Value = PdfValue | undefined;
type Pair = readonly [old: Value, current: Value, isLink: boolean];

/** Lets a rule take what it explains out of a dictionary, before that is compared. */
export type Reduction = (view: PdfView, dictionary: PdfDictionary) => PdfDictionary;

export interface ListChanges {
  readonly added: readonly PdfValue[];
  readonly removed: readonly PdfValue[];
  readonly isReordered: boolean;
  /** An entry that is no page, field or annotation has changed: it led nowhere before. */
  readonly fillsGap: boolean;
}

export class Comparison {
  readonly before: PdfView;
  readonly after: PdfView;
  /** Of `before`. */
  readonly layout: Layout;
  /** Any other object is known to hold the same in both. */
  readonly affected: ReadonlySet<number>;

  constructor(before: PdfView, after: PdfView, layout: Layout, affected: ReadonlySet<number>) {
    this.before = before;
    this.after = after;
    this.layout = layout;
    this.affected = affected;
  }

  same(old: Value, current: Value, reduce?: Reduction): boolean {
    return this.#holds([old, current, false], reduce);
  }

  changedKeys(old: PdfDictionary, current: PdfDictionary): string[] {
    const keys = new Set([...old.keys(), ...current.keys()]);
    return [...keys].filter((key) => !this.#holds([old.get(key), current.get(key), LINK_KEYS.has(key)]));
  }

  /** For lists of fields or annotations. */
  listChanges(oldList: Value, currentList: Value): ListChanges {
    const old = this.before.array(oldList) ?? [];
    const current = this.after.array(currentList) ?? [];
    const kept = this.#commonStart(old, current);
    const unmatched = old.slice(kept);
    const added: PdfValue[] = [];
    let [isReordered, fillsGap, lastPlace] = [false, false, 0];
    for (const entry of current.slice(kept)) {
      const place = unmatched.findIndex((each) => this.#isSameEntry(each, entry) || isSameReference(each, entry));
      if (place < 0) {
        if (this.after.resolve(entry) !== null) added.push(entry);
        continue;
      }
      fillsGap ||= !this.#isSameEntry(unmatched[place], entry);
      isReordered ||= place < lastPlace;
      lastPlace = place;
      unmatched.splice(place, 1);
    }
    return { added, removed: unmatched.filter((each) => this.before.resolve(each) !== null), isReordered, fillsGap };
  }

  #commonStart(old: PdfArray, current: PdfArray): number {
    const firstDifference = old.findIndex((entry, index) => !this.#isSameEntry(entry, current[index]));
    return firstDifference < 0 ? old.length : firstDifference;
  }

  #isSameEntry(old: Value, current: Value): boolean {
    return this.#isUnaffected(old, current) || this.#holds([old, current, true]);
  }

  #isUnaffected(old: Value, current: Value): boolean {
    return old instanceof PdfReference && isSameReference(old, current) && !this.affected.has(old.number);
  }

  /** A list of pairs in place of recursion: objects can chain to any depth, and loop. */
  #holds(first: Pair, reduce?: Reduction): boolean {
    const pending = [first];
    const seen = new Set<string>();
    for (let pair = pending.pop(); pair; pair = pending.pop()) {
      const [old = null, current = null, isLink] = pair;
      if (this.#isUnaffected(old, current)) continue;
      this.after.charge(1);
      if (isLink && old instanceof PdfReference && isPart(this.layout, old.number)) {
        if (!isSameReference(old, current)) return false;
      } else if (old instanceof PdfReference || current instanceof PdfReference) {
        if (old instanceof PdfReference && current instanceof PdfReference) {
          const key = [old.number, old.generation, current.number, current.generation].join();
          if (seen.has(key)) continue;
          seen.add(key);
        }
        // Some readers ignore a wrong generation and others find nothing: both must see no change.
        if ((this.before.resolve(old) === null) !== (this.after.resolve(current) === null)) return false;
        pending.push([target(this.before, old), target(this.after, current), false]);
      } else if (!this.#sameOutside(old, current, pending, reduce)) {
        return false;
      }
    }
    return true;
  }

  /** Compares two direct values as far as their members, which it leaves in `pending`. */
  #sameOutside(old: PdfValue, current: PdfValue, pending: Pair[], reduce?: Reduction): boolean {
    if (old instanceof PdfName) return current instanceof PdfName && old.name === current.name;
    if (old instanceof PdfString) return current instanceof PdfString && Buffer.compare(old.bytes, current.bytes) === 0;
    if (old instanceof PdfStream) {
      if (!(current instanceof PdfStream)) return false;
      pending.push([without(old.dictionary, 'Length'), without(current.dictionary, 'Length'), false]);
      const isSameData = old.span.start === current.span.start && old.span.end === current.span.end;
      return isSameData || this.before.storedDigest(old) === this.after.storedDigest(current);
    }
    if (isArray(old)) {
      if (!isArray(current) || old.length !== current.length) return false;
      old.forEach((item, index) => pending.push([item, current[index], true]));
      return true;
    }
    if (isDictionary(old)) {
      if (!isDictionary(current)) return false;
      const [left, right] = reduce ? [reduce(this.before, old), reduce(this.after, current)] : [old, current];
      for (const key of new Set([...left.keys(), ...right.keys()])) {
        pending.push([left.get(key), right.get(key), LINK_KEYS.has(key)]);
      }
      return true;
    }
    return old === current;
  }
}

function isSameReference(old: Value, current: Value): boolean {
  if (!(old instanceof PdfReference && current instanceof PdfReference)) return false;
  return old.number === current.number && old.generation === current.generation;
}

const target = (view: PdfView, value: PdfValue): PdfValue =>
  value instanceof PdfReference ? view.object(value.number) : value;

export const without = (dictionary: PdfDictionary, ...keys: string[]): Map<string, PdfValue> =>
  new Map([...dictionary].filter(([key]) => !keys.includes(key)));
