import { matchesZeroLength, type Path } from '@comunica-lateral/algebra-lateral/internal';
import { DEFAULT_GRAPH } from '../data/dataset';
import { PathWalker } from '../data/paths';
import type { Step } from '../rows/chain';
import { type Flow, Pause } from '../rows/flow';
import { ACTIVE_GRAPH, type Row } from '../rows/row';
import { positionOf } from './patterns';
import type { Scope } from './scope';

export function planPath(path: Path, { run, dataset, explain }: Scope): Step {
  explain('path');
  const [subject, object] = [path.subject, path.object].map(term => positionOf(term, run.slots));
  // A constant is at length zero from itself in any graph, but a variable only ranges over the graph's nodes.
  const needsNode = path.subject.termType === 'Variable' && path.object.termType === 'Variable' && matchesZeroLength(path.predicate);
  return function* (row: Row): Flow<Row> {
    const walker = new PathWalker(dataset, path.graph.termType === 'DefaultGraph' ? row[ACTIVE_GRAPH] ?? DEFAULT_GRAPH : path.graph);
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
        yield result;
      }
    }
  };
}
