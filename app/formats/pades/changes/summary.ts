/** Judges the later changes for one signature, and puts them into a few sentences. */
import { keyOf, listed, message, type Message } from '../../../messages/message.js';
import type { LaterChange } from '../../../signature/model.js';
import { natureOf, type Change } from './change.js';
import { isLocked, permits, type Restrictions } from './permissions.js';

export interface ChangesAfter {
  /** The gravest first. */
  readonly laterChanges: readonly LaterChange[];
  /** What a reader sees as content, and this signer did not sign. */
  readonly unsignedContent: readonly Message[];
}

type Violation = 'pages' | 'locked' | NonNullable<Restrictions['permission']>;

/** Changes of one kind that are told in one sentence. */
interface Group {
  readonly first: Change;
  readonly violation: Violation | undefined;
  readonly names: Set<string>;
  count: number;
}

const PLACES_SHOWN = 3;

export function summarise(changes: readonly Change[], restrictions: Restrictions): ChangesAfter {
  const laterChanges: LaterChange[] = [];
  const unsignedContent: Message[] = [];
  for (const groups of groupsByKind(changes, restrictions)) {
    groups.slice(0, PLACES_SHOWN).forEach((group, index) => {
      const { page, what } = group.first;
      const { kind, isContent } = natureOf(what);
      const count = index === PLACES_SHOWN - 1 && page !== undefined ? groups.length - PLACES_SHOWN : 0;
      const change = count > 0 ? message('revision.more-pages', { change: sentence(group), count }) : sentence(group);
      const violation = group.violation && message(`revision.violation.${group.violation}`);
      laterChanges.push({ kind, detail: change, page, violation });
      if (kind === 'allowed' && !isContent) return;
      const unsigned = page
        ? message('revision.unsigned-on-page', { page, change })
        : message('revision.unsigned', { change });
      unsignedContent.push(unsigned);
    });
  }
  return { laterChanges: laterChanges.sort((one, other) => gravity(other) - gravity(one)), unsignedContent };
}

const gravity = ({ kind, violation }: LaterChange): number => (violation ? 2 : 0) + (kind === 'other' ? 1 : 0);

/** For each kind of change and violation, a group for each place. */
function groupsByKind(changes: readonly Change[], restrictions: Restrictions): Group[][] {
  const kinds = new Map<string, Map<unknown, Group>>();
  for (const change of changes) {
    const violation = violationBy(change, restrictions);
    const kind = violation ? `${change.what} ${violation}` : change.what;
    const places = kinds.get(kind) ?? new Map<unknown, Group>();
    const place = change.reason ? keyOf(change.reason) : change.page;
    const group = places.get(place) ?? { first: change, violation, names: new Set(), count: 0 };
    kinds.set(kind, places.set(place, group));
    const name = change.field ?? change.subject;
    if (name !== undefined) group.names.add(name);
    group.count++;
  }
  return Array.from(kinds.values(), (places) => [...places.values()]);
}

function violationBy({ what, field }: Change, restrictions: Restrictions): Violation | undefined {
  const { needs, altersPages } = natureOf(what);
  const { permission } = restrictions;
  if (altersPages) return 'pages';
  if (permission && needs && (needs === 'more' || !permits(permission, needs))) return permission;
  return field !== undefined && isLocked(restrictions, field) ? 'locked' : undefined;
}

function sentence({ first, names, count }: Group): Message {
  const id = `revision.${first.what}` as const;
  if (first.reason) return { id, parameters: { reason: first.reason } };
  return { id, parameters: { names: listed([...names]), count: names.size || count } };
}
