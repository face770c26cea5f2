// Translates a placed operation to the node that reads it from its sources.
import { build, flatten, type From, type Operation, withDefaultGraph } from '@comunica-lateral/algebra-lateral/internal';
import { ACTIVE_GRAPH_NAME } from '../../rows/row';
import { correlatedVariables, correlationKeyOf } from '../analysis/correlation';
import { isLabelLookup } from '../analysis/label-lookup';
import { anywhereIn, isVolatile } from '../analysis/operations';
import { isSentAsWritten } from '../analysis/portability';
import type { PlanningContext } from '../context';
import type { InjectedScope, Plan } from '../plan/nodes';
import { type Placement, withoutPlacement } from '../plan/placement';

/** Whether a server may give other rows when it is asked again, as it may for a LIMIT or a SAMPLE. */
const leavesServerAChoice = anywhereIn(operation => ['slice', 'reduced', 'service'].includes(operation.type) ||
  (operation.type === 'group' && operation.aggregates.some(({ aggregator }) => aggregator !== 'count')));

function namesGraph(operation: Operation): boolean {
  return operation.type === 'bgp' ?
    operation.patterns.some(namesGraph) :
    'graph' in operation && operation.graph.termType !== 'DefaultGraph';
}

/**
 * Writes into a host leaf which graph it matches: the active graph, or the one graph of FROM. If a single graph will not do,
 * the leaf is wrapped in the FROM clause. That only happens to a leaf that a custom actor handles.
 */
function withGraphs(leaf: Operation, inGraph: boolean, from: From | undefined): Operation {
  if (from && (flatten(leaf).some(namesGraph) || (!inGraph && from.default.length !== 1))) {
    return { ...from, input: withGraphs(leaf, inGraph, undefined) };
  }
  const graph = inGraph ? build.DF.variable(ACTIVE_GRAPH_NAME) : from?.default[0];
  return graph ? withDefaultGraph(leaf, graph) : leaf;
}

/**
 * Translates a leaf, as its placement says.
 *
 *     lookups[0] (bgp (triple ?s :p ?o))     →    pattern(?s :p ?o)
 *     host[0] (bgp (triple ?s :p ?o))        →    host(?s :p ?o; host: …)
 *     endpoint[0] (bgp (triple ?s :p ?o))    →    endpoint(?s :p ?o; endpoint: …, streamed)
 */
export function translateLeaf(placed: Operation, placement: Placement, scope: InjectedScope, context: PlanningContext): Plan {
  const { access, isFunctionCall = false, keepsOrder = false, ...route } = placement;
  const operation = withoutPlacement(placed);
  const { sources, from } = context.catalog.dataset;
  if (isLabelLookup(operation)) {
    return { type: 'label-service', labelLookup: operation, route };
  }
  if (access === 'endpoint') {
    const correlated = correlatedVariables(operation, scope);
    const key = isVolatile(operation) ? undefined : correlationKeyOf(operation, correlated);
    const isDeterministic = key !== undefined && !leavesServerAChoice(operation);
    const isAsWritten = isSentAsWritten(context) && correlated.length === 0;
    return { type: 'endpoint', operation, route, isFunctionCall, keepsOrder, isAsWritten, isDeterministic, correlated, key, scope };
  }
  if (access === 'lookups' && (operation.type === 'pattern' || operation.type === 'path')) {
    const lookups = { route, access: [...new Set(route.sources.map(position => sources[position].access))].join(' and ') || 'memory' };
    return operation.type === 'pattern' ?
      { type: 'pattern', pattern: operation, ...lookups } :
      { type: 'path', path: operation, ...lookups };
  }
  const shared = !isVolatile(operation);
  return { type: 'host', operation: withGraphs(operation, scope.inGraph, from), route, repeated: scope.repeated, shared };
}
