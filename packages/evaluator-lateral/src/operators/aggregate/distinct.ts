// The operator for SELECT DISTINCT.
import type { PlanOf } from '../../planner/plan/nodes';
import { DistinctSet } from '../../rows/equality';
import { type PausableIterable, Pause } from '../../rows/pausable';
import type { Operator } from '../../rows/pipeline';
import type { Row } from '../../rows/row';
import { type BuildContext, buildOperator } from '../context';

/** Drops each row that has the same terms for `variables` as an earlier one. It starts afresh for each injected row. */
export function buildDistinct({ input, variables }: PlanOf<'distinct'>, context: BuildContext): Operator {
  const operator = buildOperator(input, context);
  const slots = context.execution.slots.ofAll(variables);
  return function* (row: Row): PausableIterable<Row> {
    const seen = new DistinctSet(slots);
    for (const result of operator(row)) {
      if (result instanceof Pause || seen.addRow(result)) {
        yield result;
      }
    }
  };
}
