import {
  build, flatten, type From, inDefaultGraph, type Operation,
} from '@comunica-lateral/algebra-lateral/internal';
import { ACTIVE_GRAPH_NAME } from '../rows/row';
import { isLabelling } from './labels';
import { type Placement, unplaced } from './placement';
import type { Plan, Scope } from './plan';
import { correlatedVariables, type Facts, keyOf } from './planning';
import { anywhere, isVolatile } from './traits';

const hasChoice = anywhere(operation => ['slice', 'reduced', 'service'].includes(operation.type) ||
  (operation.type === 'group' && operation.aggregates.some(({ aggregator }) => aggregator !== 'count')));

function namesGraph(operation: Operation): boolean {
  return operation.type === 'bgp' ? operation.patterns.some(namesGraph) : 'graph' in operation && operation.graph.termType !== 'DefaultGraph';
}

/** Writes into a leaf which graphs it matches. Only one that an actor of the user's handles can need the host's own FROM. */
function inItsGraphs(leaf: Operation, inGraph: boolean, from: From | undefined): Operation {
  if (from && (flatten(leaf).some(namesGraph) || (!inGraph && from.default.length !== 1))) {
    return { ...from, input: inItsGraphs(leaf, inGraph, undefined) };
  }
  const graph = inGraph ? build.DF.variable(ACTIVE_GRAPH_NAME) : from?.default[0];
  return graph ? inDefaultGraph(leaf, graph) : leaf;
}

/** The plan for an operation that has been placed. */
export function translateLeaf(placed: Operation, { way, isCall = false, ...route }: Placement, scope: Scope, { catalog }: Facts): Plan {
  const operation = unplaced(placed);
  const { sources, from } = catalog.dataset;
  if (isLabelling(operation)) {
    return { type: 'labels', labelling: operation, route };
  }
  if (way === 'endpoint') {
    const correlated = correlatedVariables(operation, scope);
    const key = isVolatile(operation) ? undefined : keyOf(operation, correlated);
    return { type: 'remote', operation, route, isCall, isSteady: key !== undefined && !hasChoice(operation), correlated, key, scope };
  }
  if (way === 'lookups' && (operation.type === 'pattern' || operation.type === 'path')) {
    const lookups = { route, way: [...new Set(route.sources.map(position => sources[position].way))].join(' and ') || 'memory' };
    return operation.type === 'pattern' ? { type: 'pattern', pattern: operation, ...lookups } : { type: 'path', path: operation, ...lookups };
  }
  const shared = !isVolatile(operation);
  return { type: 'host', operation: inItsGraphs(operation, scope.inGraph, from), route, repeated: scope.repeated, shared };
}
