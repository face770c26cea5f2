// The operator for ORDER BY, which is a top-k if a LIMIT follows.
import type { PlanOf, SortKey } from '../../planner/plan/nodes';
import { assertComparable } from '../../rows/equality';
import { type PausableIterable, Pause } from '../../rows/pausable';
import type { Operator } from '../../rows/pipeline';
import type { Row } from '../../rows/row';
import type { RowTerm } from '../../rows/row-term';
import { insertBounded, sort } from '../../rows/sort';
import type { TimeSlice } from '../../rows/time-slice';
import type { ExpressionEvaluator } from '../../values/expression-evaluator';
import { rowTermOf, type TermComparator } from '../../values/outcome';
import { type BuildContext, buildOperator } from '../context';
import { buildExpression } from '../expression/expression';

/** Up to this k, a top-k inserts each row into a sorted list. For a larger k it is cheaper to sort whenever 2k rows have gathered. */
const MAX_INSERTION_SORT = 256;

/** A row's value for each key of an ORDER BY. It is `undefined` where the key is unbound or an error. */
export type SortValues = (RowTerm | undefined)[];

interface Sortable {
  row: Row;
  keys: SortValues;
}

/** Compares two rows by the values that they have for the keys of an ORDER BY. */
export function compareByKeys(keys: SortKey[], order: TermComparator): (a: SortValues, b: SortValues) => number {
  const signs = keys.map(({ descending }) => descending ? -1 : 1);
  return (a, b) => {
    let result = 0;
    for (let position = 0; result === 0 && position < signs.length; position++) {
      result = signs[position] * order(a[position], b[position]);
      // Blank nodes from two responses of an endpoint may be one node, and then the next key should have decided.
      if (result !== 0 && position < signs.length - 1 && a[position] && b[position]) {
        assertComparable(a[position]!.term, b[position]!.term);
      }
    }
    return result;
  };
}

interface Ordering {
  evaluators: ExpressionEvaluator[];
  compare: (a: Sortable, b: Sortable) => number;
  top: number;
  timeSlice: TimeSlice;
}

function* sortRows(rows: PausableIterable<Row>, { evaluators, compare, top, timeSlice }: Ordering): PausableIterable<Row> {
  let items: Sortable[] = [];
  let item: Sortable | undefined;
  for (const row of rows) {
    if (row instanceof Pause) {
      yield row;
      continue;
    }
    item ??= { row, keys: new Array<RowTerm | undefined>(evaluators.length) };
    item.row = row;
    for (let position = 0; position < evaluators.length; position++) {
      const evaluator = evaluators[position];
      item.keys[position] = rowTermOf(evaluator.evaluateSync ? evaluator.evaluateSync(row) : yield* evaluator.evaluate(row));
    }
    if (top <= MAX_INSERTION_SORT) {
      // The item that drops out is reused for the next row, which saves an allocation.
      item = insertBounded(items, item, top, compare);
    } else {
      items = items.push(item) < 2 * top ? items : (yield* sort(items, compare, timeSlice)).slice(0, top);
      item = undefined;
    }
  }
  items = top <= MAX_INSERTION_SORT ? items : yield* sort(items, compare, timeSlice);
  for (let position = 0; position < items.length; position++) {
    yield items[position].row;
  }
}

/**
 * A stable sort of the input's rows, for each injected row. With `top`, only that many first rows are sure to be given, and at most
 * twice as many are held in memory. The slice above cuts off any others.
 */
export function buildOrder(plan: PlanOf<'order'>, context: BuildContext): Operator {
  const { semantics: { order }, timeSlice } = context.execution;
  const operator = buildOperator(plan.input, context);
  const byKeys = compareByKeys(plan.keys, order);
  const ordering: Ordering = {
    evaluators: plan.keys.map(({ expressionPlan }) => buildExpression(expressionPlan, context)),
    compare: (a, b) => byKeys(a.keys, b.keys),
    top: plan.top ?? Number.POSITIVE_INFINITY,
    timeSlice,
  };
  return row => sortRows(operator(row), ordering);
}
