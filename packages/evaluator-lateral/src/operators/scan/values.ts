// The operator for VALUES.
import { build } from '@comunica-lateral/algebra-lateral/internal';
import type { PlanOf } from '../../planner/plan/nodes';
import type { PausableIterable } from '../../rows/pausable';
import type { Operator } from '../../rows/pipeline';
import { bindSlot, type Row } from '../../rows/row';
import { RowTerm } from '../../rows/row-term';
import type { BuildContext } from '../context';
import { reportProgress } from './report-progress';

/** Joins the injected row with each row of an inline table. An UNDEF is compatible with any term. */
export function buildValues({ values: { variables, bindings }, isOuterScan }: PlanOf<'values'>, context: BuildContext): Operator {
  const { slots, timeSlice } = context.execution;
  const targets = slots.ofAll(variables.map(({ value }) => value));
  const table = bindings.map(entry => variables.map(variable => build.cell(entry, variable)).map(term => term && new RowTerm(term)));

  function* operator(row: Row): PausableIterable<Row> {
    for (const rowTerms of table) {
      const result = row.slice();
      if (rowTerms.every((rowTerm, position) => !rowTerm || bindSlot(result, targets[position], rowTerm))) {
        yield result;
      }
      if (timeSlice.isOver()) {
        yield timeSlice.pause();
      }
    }
  }
  return isOuterScan ? row => reportProgress(operator(row), async () => table.length, context) : operator;
}
