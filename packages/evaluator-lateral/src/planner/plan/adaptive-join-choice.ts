// Works out, for a row that is partway through an adaptive join, which filters are due and which operands may come next.
import type { PlanOf } from './nodes';

/** The most operands whose matches are counted for one row. This keeps a huge join from taking quadratic time for each row. */
const MAX_CANDIDATES = 24;

/** What comes next for a row that has matched some operands of an adaptive join. The numbers are positions in the node's lists. */
export interface JoinChoice {
  /** The filters that the row must pass now. */
  filters: number[];
  /** The operands that the row may take next, the most promising first. If there are none, the row is a result. */
  candidates: number[];
  /** The candidates that would only multiply the row: they share no variable with it, nor with an operand that does. */
  crossProducts: number[];
}

/** @param done The positions of the operands that the row has matched, in that order. */
export function choiceAfter({ operands, filters, injected }: PlanOf<'adaptive-join'>, done: number[]): JoinChoice {
  const isDone = new Set(done);
  const remaining = [...operands.keys()].filter(position => !isDone.has(position));
  // An equality lookup may be skipped. All other operands must match.
  const required = remaining.filter(position => operands[position].plan.type !== 'equality-lookup');
  const bound = new Set(done.flatMap(position => operands[position].binds));
  const boundEarlier = new Set(done.slice(0, -1).flatMap(position => operands[position].binds));
  // A filter is due once: when its variables have just become bound, or else at the end.
  const isDue = (needs: string[]): boolean => (required.length === 0 || needs.every(name => bound.has(name))) &&
    (done.length === 0 || !needs.every(name => boundEarlier.has(name)));
  const due = [...filters.keys()].filter(position => isDue(filters[position].needs));

  // A pattern whose variables are all bound only tests the row, so it goes next without any counting.
  const fullyBound = required.find(position =>
    operands[position].plan.type === 'pattern' && operands[position].variables.every(name => bound.has(name)));
  if (required.length === 0 || fullyBound !== undefined) {
    return { filters: due, candidates: fullyBound === undefined ? [] : [fullyBound], crossProducts: [] };
  }

  // First come the operands that share a variable with the row, then those with fewer unknown variables, then those that a filter tests.
  const isKnown = (name: string): boolean => bound.has(name) || injected.includes(name);
  const unknownCount = (position: number): number => operands[position].variables.filter(name => !isKnown(name)).length;
  const connected = new Set(required.filter(position => operands[position].variables.some(isKnown)));
  const connectedVariables = new Set([...connected].flatMap(position => operands[position].variables));
  const isFiltered = (position: number): boolean =>
    filters.some(({ needs }) => needs.some(name => !isKnown(name) && operands[position].binds.includes(name)));
  // Lower is better: connected operands first, then those with fewer unknown variables, and among equals one that a filter narrows.
  const rank = (position: number): number =>
    (connected.has(position) ? 0 : 100) + 2 * unknownCount(position) - Number(isFiltered(position));
  const ranked = required.map(position => [rank(position), position]).sort(([a], [b]) => a - b)
    .slice(0, MAX_CANDIDATES).map(([, position]) => position);
  const lookups = remaining.filter(position =>
    operands[position].plan.type === 'equality-lookup' && !bound.has(operands[position].binds[0]));
  const isCrossProduct = (position: number): boolean => !operands[position].variables.some(name => connectedVariables.has(name));
  return { filters: due, candidates: [...lookups, ...ranked], crossProducts: connected.size === 0 ? [] : ranked.filter(isCrossProduct) };
}
