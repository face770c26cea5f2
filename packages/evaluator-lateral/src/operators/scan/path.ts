// The operator for a property path.
import { matchesZeroLength, type PathSymbol } from '@comunica-lateral/algebra-lateral/internal';
import type { PlanOf } from '../../planner/plan/nodes';
import { taskOf } from '../../rows/consume';
import { type PausableIterable, Pause } from '../../rows/pausable';
import type { Operator } from '../../rows/pipeline';
import { addProvenance, type Row } from '../../rows/row';
import { matchesOfAbsentTerm, type PathMatch, PathWalker } from '../../sources/paths';
import { type BuildContext, windowOf } from '../context';
import { positionOf } from './pattern-position';

function hasSequence(path: PathSymbol): boolean {
  return path.type === 'seq' || ('input' in path ? path.input.some(hasSequence) : 'path' in path && hasSequence(path.path));
}

/** Walks a path from an end that is a constant or injected: forwards from the subject, or else backwards from the object. */
export function buildPath({ path, route, waits, wanted }: PlanOf<'path'>, { execution, catalog }: BuildContext): Operator {
  const dataset = catalog.dataset.only(route.sources);
  const [subject, object, graph] = [path.subject, path.object, path.graph].map(term => positionOf(term, execution.slots));
  // `:a :p* ?o` matches `:a` even if no triple has it. `?s :p* ?o` only matches nodes of the graph, also if `?s` is injected.
  const constants = [path.subject, path.object].filter(({ termType }) => termType !== 'Variable').length;
  const needsNode = matchesZeroLength(path.predicate) && (constants === 0 || hasSequence(path.predicate));
  const matchesIfAbsent = constants === 0 ? 0 : matchesOfAbsentTerm(path.predicate, constants === 2);
  // `*`, `+` and `?` reach each node once, so the walk can end at the one that is looked for.
  const hasNoRepeats = ['ZeroOrMorePath', 'OneOrMorePath', 'ZeroOrOnePath'].includes(path.predicate.type);
  const window = waits ? windowOf(execution, wanted) : undefined;
  let lastWalker: PathWalker | undefined;
  return function* (row: Row): PausableIterable<Row> {
    const inGraph = graph.lookupTerm(row)!;
    const walker = lastWalker = lastWalker?.graph === inGraph ? lastWalker : new PathWalker(dataset, inGraph, execution.timeSlice, window);
    const forwards = subject.lookupTerm(row) !== undefined || object.lookupTerm(row) === undefined;
    const [near, far] = forwards ? [subject, object] : [object, subject];
    const start = near.lookupTerm(row);
    const isLookingForOne = hasNoRepeats && far.lookupTerm(row) !== undefined;
    const links = start && needsNode && !(yield* taskOf(walker.isNode(start))) ?
      Array.from({ length: matchesIfAbsent }, (): PathMatch => [start, start]) :
      walker.matches(path.predicate, start, forwards);
    for (const link of links) {
      const result = row.slice();
      if (link instanceof Pause) {
        yield link;
      } else if ((start ?? near.unify(result, link[0])) && far.unify(result, link[1])) {
        addProvenance(result, link[2]);
        yield result;
        if (isLookingForOne) {
          return;
        }
      }
    }
  };
}
