// Finds out in which sources an operation can match.
import {
  build, childrenOf, matchesZeroLength, type Operation, type Pattern, predicatesOf,
} from '@comunica-lateral/algebra-lateral/internal';
import type { PlanningContext } from '../context';

/** Gives the positions of the sources in which any pattern of an operation can match. */
export type SourcesFinder = (operation: Operation, inGraph: boolean) => Promise<number[]>;

/** The patterns whose matches tell in which sources an operation can match, its children aside. */
function probesOf(operation: Operation): Pattern[] {
  const any = build.DF.variable('any');
  switch (operation.type) {
    case 'bgp':
      return operation.patterns;
    case 'path':
      return (matchesZeroLength(operation.predicate) ? [undefined] : predicatesOf(operation.predicate))
        .map(iri => build.pattern(any, iri ?? any, any, operation.graph));
    default:
      return operation.type === 'graph' ? [build.pattern(any, any, any, any)] : [];
  }
}

/** Makes a {@link SourcesFinder} that remembers its answers. */
export function sourcesFinder({ catalog }: PlanningContext): SourcesFinder {
  // One map for operations outside a GRAPH clause, and one for those inside.
  const caches = [false, true].map(() => new WeakMap<Operation, Promise<number[]>>());

  async function find(operation: Operation, inGraph: boolean): Promise<number[]> {
    const found = await Promise.all([
      ...childrenOf(operation).map(child => sourcesOf(child, inGraph || operation.type === 'graph')),
      ...probesOf(operation).map(async pattern =>
        (await catalog.findSources(pattern, inGraph || pattern.graph.termType !== 'DefaultGraph')).sources),
    ]);
    return catalog.sourceIndexes.filter(position => found.some(each => each.includes(position)));
  }

  function sourcesOf(operation: Operation, inGraph: boolean): Promise<number[]> {
    const cache = caches[Number(inGraph)];
    return cache.get(operation) ?? cache.set(operation, find(operation, inGraph)).get(operation)!;
  }

  return sourcesOf;
}
