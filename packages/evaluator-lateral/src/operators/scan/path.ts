import { matchesZeroLength } from '@comunica-lateral/algebra-lateral/internal';
import type { PlanOf } from '../../planner/plan/nodes';
import { type PausableIterable, Pause } from '../../rows/pausable';
import type { Operator } from '../../rows/pipeline';
import { addProvenance, type Row } from '../../rows/row';
import { PathWalker } from '../../sources/paths';
import type { BuildContext } from '../context';
import { positionOf } from './pattern-position';

export function buildPath({ path, route }: PlanOf<'path'>, { execution, catalog }: BuildContext): Operator {
  const dataset = catalog.dataset.only(route.sources);
  const [subject, object, graph] = [path.subject, path.object, path.graph].map(term => positionOf(term, execution.slots));
  // A constant is at length zero from itself in any graph, but a variable only ranges over the graph's nodes.
  const needsNode = path.subject.termType === 'Variable' && path.object.termType === 'Variable' && matchesZeroLength(path.predicate);
  return function* (row: Row): PausableIterable<Row> {
    const walker = new PathWalker(dataset, graph.lookupTerm(row)!, execution.timeSlice);
    const forwards = subject.lookupTerm(row) !== undefined || object.lookupTerm(row) === undefined;
    const [near, far] = forwards ? [subject, object] : [object, subject];
    const start = near.lookupTerm(row);
    if (start && needsNode && !(yield* walker.isNode(start))) {
      return;
    }
    for (const link of walker.matches(path.predicate, start, forwards)) {
      const result = row.slice();
      if (link instanceof Pause) {
        yield link;
      } else if ((start ?? near.unify(result, link[0])) && far.unify(result, link[1])) {
        addProvenance(result, link[2]);
        yield result;
      }
    }
  };
}
