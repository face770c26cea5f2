// The operator for OPTIONAL.
import type { PlanOf } from '../../planner/plan/nodes';
import { type PausableIterable, Pause } from '../../rows/pausable';
import type { Invocation, Stage } from '../../rows/pipeline';
import type { Row } from '../../rows/row';
import { type BuildContext, buildStage, toOperator } from '../context';

/** Gives the results, or the row itself if there are none. */
function* resultsOrRow(results: PausableIterable<Row>, row: Row): PausableIterable<Row> {
  let matched = false;
  for (const result of results) {
    matched ||= !(result instanceof Pause);
    yield result;
  }
  if (!matched) {
    yield row;
  }
}

/** A left outer join: gives each left row's matches that meet the condition, or the row as it is if there are none. */
export function buildOptional({ left, right, condition }: PlanOf<'optional'>, context: BuildContext): Stage[] {
  const stages = context.build(left, context);
  const matches = buildStage(right, context);
  const filter = condition && buildStage(condition, context);
  stages.push({
    waits: matches.waits ?? filter?.waits,
    run(row: Row, invocation: Invocation): PausableIterable<Row> {
      const results = filter ?
        toOperator([{ run: () => matches.run(row, invocation) }, filter], context)(row) :
        matches.run(row, invocation);
      return resultsOrRow(results, row);
    },
  });
  return stages;
}
