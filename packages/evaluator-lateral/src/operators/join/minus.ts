import type { PlanOf } from '../../planner/plan/nodes';
import { hasAny, type PausableIterable } from '../../rows/pausable';
import type { Invocation, Stage } from '../../rows/pipeline';
import type { Row } from '../../rows/row';
import { type BuildContext, buildStage } from '../context';

export function buildMinus({ left, right }: PlanOf<'minus'>, context: BuildContext): Stage[] {
  const stages = context.build(left, context);
  const matches = buildStage(right, context);
  stages.push({
    waits: matches.waits,
    * run(row: Row, invocation: Invocation): PausableIterable<Row> {
      if (!(yield* hasAny(matches.run(row, invocation)))) {
        yield row;
      }
    },
  });
  return stages;
}
