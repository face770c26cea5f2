// Finds the parts of a query that may switch from their sources to a copy in memory.
import { childrenOf, expressionsOf, functionNameOf, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import { needsSourceTest, patternVariablesOf } from '../analysis/copyable';
import { correlatedVariables } from '../analysis/correlation';
import { anywhereIn } from '../analysis/operations';
import { dependsOnValueMatching } from '../analysis/value-matching';
import type { PlanningContext } from '../context';
import type { InjectedScope, PlanOf } from '../plan/nodes';
import { placementOf, withoutPlacements } from '../plan/placement';
import { normalize } from '../rewrite/normalize';

type CopyFinder = (operation: Operation, scope: InjectedScope) => Omit<PlanOf<'copy'>, 'input'> | undefined;

/** The aggregates whose result is the same term wherever they are computed. */
const EXACT_AGGREGATES = new Set(['count', 'min', 'max', 'sample']);

const computes = anywhereIn(operation => (operation.type === 'extend' && operation.expression.subType !== 'term') ||
  (operation.type === 'group' && operation.aggregates.some(({ aggregator }) => !EXACT_AGGREGATES.has(aggregator))));
const computesAtSource = anywhereIn(operation => placementOf(operation) !== undefined && computes(operation));
/** Each server gives a quotient as many digits as it likes, and a few sample rows may all have short ones. */
const divides = anywhereIn(operation => (operation.type === 'extend' || operation.type === 'group') &&
  expressionsOf(operation).some(part => part.subType === 'aggregate' ? part.aggregator === 'avg' : functionNameOf(part) === '/'));
const dividesAtSource = anywhereIn(operation => placementOf(operation) !== undefined && divides(operation));

/**
 * Makes a function that gives the `copy` node for a placed operation, if it can have one: the operation is evaluated for many rows, it
 * reads a source that is not in memory, and all such sources can be copied.
 *
 *     ?e :user ?k ; :at ?u FILTER(?u < ?t), at an endpoint, with ?k and ?t injected
 *
 *     →   copy(whole, or for each ?k)
 *           endpoint(filter of ?e :user ?k . ?e :at ?u; …, in batches by ?k ?t)
 */
export function copyFinder(context: PlanningContext): CopyFinder {
  const { catalog, copying = 'never', hasOuterLimit = false } = context;
  if (copying === 'never' || !catalog.copiers.some(Boolean)) {
    return () => undefined;
  }
  const needsSource = needsSourceTest(context);
  const known = new WeakMap<Operation, number[]>();

  /** The positions of the sources that an operation reads. A GRAPH clause asks all of them for their graphs. */
  function sourcesOf(operation: Operation): number[] {
    if (!known.has(operation)) {
      const placed = placementOf(operation)?.sources;
      const own = operation.type === 'graph' && !placed ? catalog.sourceIndexes : placed;
      known.set(operation, own ?? [...new Set(childrenOf(operation).flatMap(sourcesOf))].sort((a, b) => a - b));
    }
    return known.get(operation)!;
  }

  return (placed, scope) => {
    const sources = scope.repeated && !needsSource(placed) ? sourcesOf(placed) : [];
    const copied = sources.filter(position => !catalog.dataset.sources[position].reader);
    if (copied.length === 0 || !copied.every(position => catalog.copiers[position])) {
      return undefined;
    }
    const operation = normalize(withoutPlacements(placed));
    if (dependsOnValueMatching(operation) || (copying === 'auto' && dividesAtSource(placed))) {
      return undefined;
    }
    const correlated = correlatedVariables(operation, scope);
    const isJoinedAtSource = sources.length === 1 && catalog.copiers[sources[0]]!.canJoin;
    const inPatterns = patternVariablesOf(operation);
    const key = isJoinedAtSource ? correlated.filter(name => inPatterns.has(name)) : [];
    return {
      type: 'copy', operation, scope, sources, isJoinedAtSource, correlated, key, hasOuterLimit,
      computesAtSource: computesAtSource(placed),
    };
  };
}
