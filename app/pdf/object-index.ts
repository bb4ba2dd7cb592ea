/** Where each object stands in every revision. It grows with the changes, not with revisions times objects. */
import { COST, type Budget } from './input.js';
import { isSameEntry, type Entries, type XrefEntry } from './xref.js';

export interface ObjectChange {
  readonly number: number;
  readonly kind: 'defined' | 'redefined' | 'freed';
}

export interface Definition {
  readonly revision: number;
  /** Undefined where the object is freed. */
  readonly entry: XrefEntry | undefined;
}

export class ObjectIndex {
  readonly #budget: Budget;
  /** Oldest first. */
  readonly #histories = new Map<number, Definition[]>();
  /** For each revision, the numbers that it changes. */
  readonly #changed: number[][] = [];
  /** For each object stream, the objects that are in it by the newest revision. */
  readonly #members = new Map<number, Set<number>>();

  constructor(budget: Budget) {
    this.#budget = budget;
  }

  definition(number: number, revision: number): Definition | undefined {
    const history = this.#histories.get(number);
    if (!history) return undefined;
    let [low, high] = [0, history.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (history[middle]!.revision <= revision) low = middle + 1;
      else high = middle;
    }
    return low === 0 ? undefined : history[low - 1];
  }

  entry(number: number, revision: number): XrefEntry | undefined {
    return this.definition(number, revision)?.entry;
  }

  numbers(revision: number): number[] {
    this.#budget.charge(this.#histories.size * COST.value);
    return [...this.#histories.keys()].filter((number) => this.entry(number, revision));
  }

  /** Whether the object is an object stream in any revision. */
  isContainer(number: number): boolean {
    return this.#members.has(number);
  }

  changes(revision: number): ObjectChange[] {
    return this.#changed[revision]!.map((number) => {
      if (!this.entry(number, revision)) return { number, kind: 'freed' };
      return { number, kind: this.entry(number, revision - 1) ? 'redefined' : 'defined' };
    });
  }

  /** Adds a revision that lays `entries` over the revision `base`, which is -1 for none. Gives the numbers changed. */
  append(entries: Entries, base: number): readonly number[] {
    const revision = this.#changed.length;
    const undone: Entries = new Map();
    for (const skipped of this.#changed.slice(base + 1)) {
      this.#budget.charge((skipped.length + 1) * COST.value * 8);
      for (const number of skipped) if (!entries.has(number)) undone.set(number, this.entry(number, base));
    }
    const changed: number[] = [];
    for (const source of [entries, undone]) {
      for (const [number, entry] of source) {
        if (isSameEntry(entry, this.entry(number, revision))) continue;
        this.#define(number, { revision, entry });
        changed.push(number);
      }
    }
    // A new object stream under an old number changes the objects in it, although their entries stay.
    for (const container of changed.filter((number) => this.#members.has(number))) {
      for (const number of this.#members.get(container)!) {
        const history = this.#histories.get(number)!;
        const last = history.at(-1)!;
        if (last.revision === revision) continue;
        this.#budget.charge(COST.value * 8);
        history.push({ revision, entry: last.entry });
        changed.push(number);
      }
    }
    this.#changed.push(changed);
    return changed;
  }

  #define(number: number, definition: Definition): void {
    const history = this.#histories.get(number);
    const before = history?.at(-1)?.entry;
    if (before?.kind === 'compressed') this.#members.get(before.container)!.delete(number);
    if (history) history.push(definition);
    else this.#histories.set(number, [definition]);
    if (definition.entry?.kind !== 'compressed') return;
    const { container } = definition.entry;
    const members = this.#members.get(container) ?? new Set();
    this.#members.set(container, members.add(number));
  }
}
