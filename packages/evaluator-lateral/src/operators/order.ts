import type { PlanOf, SortKey } from '../planner/plan';
import type { Atom } from '../rows/atom';
import type { Step } from '../rows/chain';
import { type Flow, Pause } from '../rows/flow';
import type { Row } from '../rows/row';
import { insertBounded, sort } from '../rows/sort';
import { atomOf } from '../values/outcome';
import type { Order } from '../values/semantics';
import { buildFormula } from './formula';
import { buildStep, type Site } from './run';

/** Up to this many rows are kept in order as they come. For more, sorting now and then is cheaper. */
const SHORT_LIST = 256;

interface Sortable {
  row: Row;
  keys: (Atom | undefined)[];
}

/** Compares two rows by the values that they have for the keys of an ORDER BY. */
export function compareByKeys(keys: SortKey[], order: Order): (a: (Atom | undefined)[], b: (Atom | undefined)[]) => number {
  const signs = keys.map(({ descending }) => descending ? -1 : 1);
  return (a, b) => {
    let result = 0;
    for (let position = 0; result === 0 && position < signs.length; position++) {
      result = signs[position] * order(a[position], b[position]);
    }
    return result;
  };
}

export function buildOrder(plan: PlanOf<'order'>, site: Site): Step {
  const { semantics: { order }, clock } = site.run;
  const step = buildStep(plan.input, site);
  const evaluators = plan.keys.map(({ formula }) => buildFormula(formula, site));
  const byKeys = compareByKeys(plan.keys, order);
  const compare = (a: Sortable, b: Sortable): number => byKeys(a.keys, b.keys);
  const top = plan.top ?? Number.POSITIVE_INFINITY;

  return function* (injected: Row): Flow<Row> {
    let items: Sortable[] = [];
    for (const row of step(injected)) {
      if (row instanceof Pause) {
        yield row;
        continue;
      }
      const keys = new Array<Atom | undefined>(evaluators.length);
      for (let position = 0; position < keys.length; position++) {
        const evaluator = evaluators[position];
        keys[position] = atomOf(evaluator.now ? evaluator.now(row) : yield* evaluator.later(row));
      }
      if (top <= SHORT_LIST) {
        insertBounded(items, { row, keys }, top, compare);
      } else if (items.push({ row, keys }) >= 2 * top) {
        items = (yield* sort(items, compare, clock)).slice(0, top);
      }
    }
    for (const { row } of top <= SHORT_LIST ? items : yield* sort(items, compare, clock)) {
      yield row;
    }
  };
}
