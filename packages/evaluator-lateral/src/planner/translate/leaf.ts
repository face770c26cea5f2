import { build, flatten, type From, inDefaultGraph, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import { ACTIVE_GRAPH_NAME } from '../../rows/row';
import { correlatedVariables, correlationKeyOf } from '../analysis/correlation';
import { isLabelLookup } from '../analysis/label-lookup';
import { anywhereIn, isVolatile } from '../analysis/operations';
import type { PlanningContext } from '../context';
import type { InjectedScope, Plan } from '../plan/nodes';
import { type Placement, withoutPlacement } from '../plan/placement';

const hasChoice = anywhereIn(operation => ['slice', 'reduced', 'service'].includes(operation.type) ||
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
export function translateLeaf(placed: Operation, { access, isFunctionCall = false, ...route }: Placement, scope: InjectedScope, { catalog }: PlanningContext): Plan {
  const operation = withoutPlacement(placed);
  const { sources, from } = catalog.dataset;
  if (isLabelLookup(operation)) {
    return { type: 'label-service', labelLookup: operation, route };
  }
  if (access === 'endpoint') {
    const correlated = correlatedVariables(operation, scope);
    const key = isVolatile(operation) ? undefined : correlationKeyOf(operation, correlated);
    return { type: 'endpoint', operation, route, isFunctionCall, isDeterministic: key !== undefined && !hasChoice(operation), correlated, key, scope };
  }
  if (access === 'lookups' && (operation.type === 'pattern' || operation.type === 'path')) {
    const lookups = { route, access: [...new Set(route.sources.map(position => sources[position].access))].join(' and ') || 'memory' };
    return operation.type === 'pattern' ? { type: 'pattern', pattern: operation, ...lookups } : { type: 'path', path: operation, ...lookups };
  }
  const shared = !isVolatile(operation);
  return { type: 'host', operation: inItsGraphs(operation, scope.inGraph, from), route, repeated: scope.repeated, shared };
}
