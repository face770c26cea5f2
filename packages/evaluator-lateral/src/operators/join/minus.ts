// The operator for MINUS.
import type { PlanOf } from '../../planner/plan/nodes';
import { andThen, hasAny, itemsOf } from '../../rows/consume';
import { EMPTY, type PausableIterable } from '../../rows/pausable';
import type { Invocation, Stage } from '../../rows/pipeline';
import type { Row } from '../../rows/row';
import { type BuildContext, buildStage } from '../context';

/**
 * An anti-join: keeps each left row for which the right side has no match. SPARQL also requires a match to have a variable in common
 * with the row. Where that is not certain, the planner makes `right` a hash join with `needsCommonVariable`.
 */
export function buildMinus({ left, right }: PlanOf<'minus'>, context: BuildContext): Stage[] {
  const stages = context.build(left, context);
  const matches = buildStage(right, context);
  stages.push({
    waits: matches.waits,
    run: (row: Row, invocation: Invocation): PausableIterable<Row> =>
      itemsOf(andThen(hasAny(matches.run(row, invocation)), hasMatch => hasMatch ? EMPTY : [row])),
  });
  return stages;
}
