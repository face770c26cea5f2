// The operator for FILTER.
import type { PlanOf } from '../../planner/plan/nodes';
import { andThen, itemsOf } from '../../rows/consume';
import { EMPTY, type PausableIterable } from '../../rows/pausable';
import { type Stage, stageOf } from '../../rows/pipeline';
import type { Row } from '../../rows/row';
import type { BuildContext } from '../context';
import { buildExpression, expressionWaits, isTrue } from './expression';

/**
 * Passes on the rows for which a condition is true; an error counts as false. It has no input plan: it is a stage that tests the
 * rows of the stages before it.
 */
export function buildFilter({ condition }: PlanOf<'filter'>, context: BuildContext): Stage[] {
  const evaluator = buildExpression(condition, context);
  const { evaluateSync } = evaluator;
  const { semantics } = context.execution;
  if (evaluateSync) {
    const predicate = (row: Row): boolean => isTrue(evaluateSync(row), semantics);
    return [{ predicate, ...stageOf(row => predicate(row) ? [row] : EMPTY) }];
  }
  return [{
    waits: expressionWaits(condition),
    run: (row): PausableIterable<Row> => itemsOf(andThen(evaluator.evaluate(row), outcome => isTrue(outcome, semantics) ? [row] : EMPTY)),
  }];
}
