import type { PlanOf } from '../../planner/plan/nodes';
import { type PausableIterable, Pause } from '../../rows/pausable';
import type { Invocation, Stage } from '../../rows/pipeline';
import type { Row } from '../../rows/row';
import { type BuildContext, buildStage, toOperator } from '../context';

function* orElse(results: PausableIterable<Row>, row: Row): PausableIterable<Row> {
  let matched = false;
  for (const result of results) {
    matched ||= !(result instanceof Pause);
    yield result;
  }
  if (!matched) {
    yield row;
  }
}

export function buildOptional({ left, right, condition }: PlanOf<'optional'>, context: BuildContext): Stage[] {
  const stages = context.build(left, context);
  const matches = buildStage(right, context);
  const test = condition && buildStage(condition, context);
  stages.push({
    waits: matches.waits ?? test?.waits,
    run: (row: Row, invocation: Invocation) =>
      orElse(test ? toOperator([{ run: () => matches.run(row, invocation) }, test], context)(row) : matches.run(row, invocation), row),
  });
  return stages;
}
