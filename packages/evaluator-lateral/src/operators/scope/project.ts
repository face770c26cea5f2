import type { PlanOf } from '../../planner/plan/nodes';
import { Cursor } from '../../rows/cursor';
import type { PausableIterable } from '../../rows/pausable';
import type { Operator } from '../../rows/pipeline';
import { ACTIVE_GRAPH, mergeRows, type Row } from '../../rows/row';
import type { TimeSlice } from '../../rows/time-slice';
import { type BuildContext, buildOperator } from '../context';

class Projected extends Cursor<Row, Row> {
  public constructor(results: PausableIterable<Row>, timeSlice: TimeSlice, private readonly row: Row, private readonly slots: number[]) {
    super(results, timeSlice);
  }

  protected map(result: Row): Row | undefined {
    return mergeRows(this.row, result, this.slots);
  }
}

/** A sub-select lets in only the variables that it projects (rule 2), and lets out only those. */
export function buildProject({ input, variables, admitted: names }: PlanOf<'project'>, context: BuildContext): Operator {
  const { slots, timeSlice } = context.execution;
  const operator = buildOperator(input, context);
  const projected = slots.ofAll(variables);
  const admitted = [ACTIVE_GRAPH, ...slots.ofAll(names)];
  return row => new Projected(operator(slots.only(row, admitted)), timeSlice, row, projected);
}
