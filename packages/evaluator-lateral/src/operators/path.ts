import { matchesZeroLength } from '@comunica-lateral/algebra-lateral/internal';
import type { PlanOf } from '../planner/plan';
import type { Step } from '../rows/chain';
import { type Flow, Pause } from '../rows/flow';
import { attribute, type Row } from '../rows/row';
import { PathWalker } from '../sources/paths';
import { positionOf } from './position';
import type { Site } from './run';

export function buildPath({ path, route }: PlanOf<'path'>, { run, catalog }: Site): Step {
  const dataset = catalog.dataset.only(route.sources);
  const [subject, object, graph] = [path.subject, path.object, path.graph].map(term => positionOf(term, run.slots));
  // A constant is at length zero from itself in any graph, but a variable only ranges over the graph's nodes.
  const needsNode = path.subject.termType === 'Variable' && path.object.termType === 'Variable' && matchesZeroLength(path.predicate);
  return function* (row: Row): Flow<Row> {
    const walker = new PathWalker(dataset, graph.key(row)!, run.clock);
    const forwards = subject.key(row) !== undefined || object.key(row) === undefined;
    const [near, far] = forwards ? [subject, object] : [object, subject];
    const start = near.key(row);
    if (start && needsNode && !(yield* walker.isNode(start))) {
      return;
    }
    for (const link of walker.links(path.predicate, start, forwards)) {
      const result = row.slice();
      if (link instanceof Pause) {
        yield link;
      } else if ((start ?? near.unify(result, link[0])) && far.unify(result, link[1])) {
        attribute(result, link[2]);
        yield result;
      }
    }
  };
}
