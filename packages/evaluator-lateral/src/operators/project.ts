import type { PlanOf } from '../planner/plan';
import type { Step } from '../rows/chain';
import { Cursor } from '../rows/cursor';
import type { Clock, Flow } from '../rows/flow';
import { ACTIVE_GRAPH, merge, type Row } from '../rows/row';
import { buildStep, type Site } from './run';

class Projected extends Cursor<Row, Row> {
  public constructor(results: Flow<Row>, clock: Clock, private readonly row: Row, private readonly slots: number[]) {
    super(results, clock);
  }

  protected map(result: Row): Row | undefined {
    return merge(this.row, result, this.slots);
  }
}

/** A sub-select lets in only the variables that it projects (rule 2), and lets out only those. */
export function buildProject({ input, variables, admitted: names }: PlanOf<'project'>, site: Site): Step {
  const { slots, clock } = site.run;
  const step = buildStep(input, site);
  const projected = slots.ofAll(variables);
  const admitted = [ACTIVE_GRAPH, ...slots.ofAll(names)];
  return row => new Projected(step(slots.only(row, admitted)), clock, row, projected);
}
