import type { PlanOf } from './nodes';

/** How many parts are counted for one row, at most. This keeps a huge join from taking quadratic time for each row. */
const MOST_OPTIONS = 24;

/** What is open to a row that has been through some parts of a join. */
export interface JoinChoice {
  /** The positions of the tests that it must now pass, and of the parts that it may take next, the likeliest first. */
  filters: number[];
  candidates: number[];
  /** The options that would only multiply the row, as they share no variable with it or with its neighbours. */
  crossProducts: number[];
}

/** @param done The positions of the parts that the row has been through, in order. */
export function choiceAfter({ operands, filters, injected }: PlanOf<'adaptive-join'>, done: number[]): JoinChoice {
  const isDone = new Set(done);
  const open = [...operands.keys()].filter(position => !isDone.has(position));
  const required = open.filter(position => operands[position].plan.type !== 'equality-lookup');
  const bound = new Set(done.flatMap(position => operands[position].binds));
  const before = new Set(done.slice(0, -1).flatMap(position => operands[position].binds));
  const isDue = (needs: string[]): boolean =>
    (required.length === 0 || needs.every(name => bound.has(name))) && (done.length === 0 ? true : !needs.every(name => before.has(name)));
  const due = [...filters.keys()].filter(position => isDue(filters[position].needs));

  const isKnown = (name: string): boolean => bound.has(name) || injected.includes(name);
  const unknown = (position: number): number => operands[position].variables.filter(name => !isKnown(name)).length;
  const check = required.find(position => operands[position].plan.type === 'pattern' && operands[position].variables.every(name => bound.has(name)));
  if (required.length === 0 || check !== undefined) {
    return { filters: due, candidates: check === undefined ? [] : [check], crossProducts: [] };
  }
  const near = new Set(required.filter(position => operands[position].variables.some(isKnown)));
  const neighbours = new Set([...near].flatMap(position => operands[position].variables));
  const isTested = (position: number): boolean =>
    filters.some(({ needs }) => needs.some(name => !isKnown(name) && operands[position].binds.includes(name)));
  const rank = (position: number): number => (near.has(position) ? 0 : 100) + 2 * unknown(position) - Number(isTested(position));
  const ranked = required.map(position => [rank(position), position]).sort(([a], [b]) => a - b)
    .slice(0, MOST_OPTIONS).map(([, position]) => position);
  const hints = open.filter(position => operands[position].plan.type === 'equality-lookup' && !bound.has(operands[position].binds[0]));
  const nextOperands = [...hints, ...ranked];
  return {
    filters: due,
    candidates: nextOperands,
    crossProducts: near.size === 0 ? [] : ranked.filter(position => !operands[position].variables.some(name => neighbours.has(name))),
  };
}
