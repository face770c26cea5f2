// The operator for the call of a table function.
import { currentIri, displayName, NAMESPACES } from '@comunica-lateral/algebra-lateral/internal';
import type { PlanOf } from '../../planner/plan/nodes';
import { type PausableIterable, Pause } from '../../rows/pausable';
import type { Operator } from '../../rows/pipeline';
import { addProvenance, type Row } from '../../rows/row';
import type { BuildContext } from '../context';
import { positionOf } from '../scan/pattern-position';
import { listIndex, listLength, listMember } from './list-functions';
import { series } from './series';
import { strSplit } from './str-split';
import type { TableFunctionBuilder } from './table';
import { userTableFunction } from './user-table-function';

const { apf, lat, list } = NAMESPACES;

/** The code for each row of `TABLE_FUNCTIONS` in the algebra package. */
const BUILDERS: Record<string, TableFunctionBuilder> = {
  [`${list}member`]: listMember,
  [`${list}index`]: listIndex,
  [`${list}length`]: listLength,
  [`${apf}strSplit`]: strSplit,
  [`${lat}series`]: series,
};

/** Calls a table function with the terms that the injected row has for its arguments, and extends the row by each result. */
export function buildTableFunction({ call, neverBound }: PlanOf<'table-function'>, context: BuildContext): Operator {
  const { slots, timeSlice } = context.execution;
  const positions = [...call.subject, ...call.object].map(term => positionOf(term, slots));
  const graph = positionOf(call.graph, slots);
  const run = (call.signature ? BUILDERS[currentIri(call.name.value)] : userTableFunction)(call, context);
  if (neverBound) {
    context.execution.warnOfSurprise(`${displayName(call.name.value)} gives no rows, since no pattern that it can see binds its ` +
      `argument ?${neverBound}. Put the group of the call in a LATERAL, and project ?${neverBound} in any sub-select around the call.`);
  }
  return function* (row: Row): PausableIterable<Row> {
    const args = positions.map(position => position.lookupTerm(row));
    if (!call.signature?.readsList && args.includes(undefined, call.subject.length)) {
      return;
    }
    for (const found of run(args, graph.lookupTerm(row)!)) {
      if (found instanceof Pause) {
        yield found;
        continue;
      }
      const result = row.slice();
      if (found.terms.every((term, at) => !term || positions[at].unify(result, term))) {
        addProvenance(result, found.provenance);
        yield result;
      }
      if (timeSlice.isOver()) {
        yield timeSlice.pause();
      }
    }
  };
}
