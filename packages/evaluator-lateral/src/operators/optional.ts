import type { PlanOf } from '../planner/plan';
import type { Origin, Stage } from '../rows/chain';
import { type Flow, Pause } from '../rows/flow';
import type { Row } from '../rows/row';
import { buildStage, type Site, toStep } from './run';

function* orElse(results: Flow<Row>, row: Row): Flow<Row> {
  let matched = false;
  for (const result of results) {
    matched ||= !(result instanceof Pause);
    yield result;
  }
  if (!matched) {
    yield row;
  }
}

export function buildOptional({ left, right, condition }: PlanOf<'optional'>, site: Site): Stage[] {
  const stages = site.build(left, site);
  const matches = buildStage(right, site);
  const test = condition && buildStage(condition, site);
  stages.push({
    waits: matches.waits ?? test?.waits,
    run: (row: Row, origin: Origin) =>
      orElse(test ? toStep([{ run: () => matches.run(row, origin) }, test], site)(row) : matches.run(row, origin), row),
  });
  return stages;
}
