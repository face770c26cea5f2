// The pass that places the largest parts of a query that one endpoint can evaluate at that endpoint.
import { childrenOf, mapChildrenAsync, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import { endsInOrder } from '@comunica-lateral/evaluator-lateral/lib/planner/analysis/operations';
import type { PlanningContext } from '@comunica-lateral/evaluator-lateral/lib/planner/context';
import type { Flags, InjectedScope } from '@comunica-lateral/evaluator-lateral/lib/planner/plan/nodes';
import { placementOf, type PushdownMode, routeTo, withoutPlacements, withPlacement } from '@comunica-lateral/evaluator-lateral/lib/planner/plan/placement';
import { EndpointSource, soleEndpointOf } from '../source/endpoint-source';
import { hoistServerCalls } from './hoist-server-calls';
import { isLabelLookup } from './label-lookup';
import { isSentAsWritten } from './portability';
import { sendInOrder } from './send-in-order';
import { Sendable } from './sendable';

/** What this pass notes on a leaf for the endpoint's operator. */
export interface EndpointFlags extends Flags {
  /** The operation is one call of a function that only the server has (see `hoistServerCalls`). */
  isFunctionCall?: boolean;
  /** The operation is a whole query whose rows must come in the server's order (see `sendInOrder`). */
  keepsOrder?: boolean;
  /** The query is standard SPARQL as the user wrote it, which the server gets even if it has a form on which servers disagree. */
  isAsWritten?: boolean;
}

/** The operand whose order an operation keeps, where the order of a whole query can come from that operand. */
function orderedInputOf(operation: Operation): Operation | undefined {
  if (operation.type === 'lateral') {
    return isLabelLookup(operation.input[1]) ? operation.input[0] : undefined;
  }
  return ['project', 'distinct', 'reduced', 'slice'].includes(operation.type) ? childrenOf(operation)[0] : undefined;
}

/**
 * Goes down from the root, and places each operation that one endpoint can be sent whole.
 *
 *     ?s :p ?o LATERAL { SELECT ?o ?x { ?o :q ?x } LIMIT 1 }, at an endpoint that lacks LATERAL
 *
 *     after:  lateral
 *               endpoint[0] (bgp (triple ?s :p ?o))
 *               endpoint[0] (slice _ 1 (project (?o ?x) (bgp (triple ?o :q ?x))))
 */
export async function sendSubtrees(
  root: Operation, scope: InjectedScope, context: PlanningContext, rootMode: PushdownMode,
): Promise<Operation> {
  const { sources } = context.catalog.dataset;
  const [sole, hasEndpoint] = [soleEndpointOf(context.catalog), sources.some(source => source instanceof EndpointSource)];
  const [sendable, isAsWritten] = [new Sendable(context), isSentAsWritten(context)];
  const send = (operation: Operation, position: number, flags?: EndpointFlags): Operation =>
    withPlacement(operation, { access: isLabelLookup(operation) ? 'label-service' : 'endpoint', ...routeTo([position], sources), flags });

  async function sendWhole(operation: Operation, inGraph: boolean, mode: PushdownMode): Promise<Operation | undefined> {
    const isQuery = mode === 'query' || mode === 'sorted here';
    const position = hasEndpoint && (isQuery || !endsInOrder(operation)) ? await sendable.endpointFor(operation, inGraph) : undefined;
    if (position === undefined) {
      const isSent = operation.type === 'service' && sole !== undefined && sendable.isSentToSoleEndpoint(operation);
      return isSent ? send(withoutPlacements(operation), sole, { isAsWritten }) : undefined;
    }
    return isQuery ?
      sendInOrder(operation, (part, keepsOrder) => send(part, position, { keepsOrder, isAsWritten }), mode === 'query' && !inGraph) :
      send(operation, position, { isAsWritten });
  }

  async function place(operation: Operation, inGraph: boolean, mode: PushdownMode): Promise<Operation> {
    const sent = placementOf(operation) ? operation : mode !== 'patterns' && await sendWhole(operation, inGraph, mode);
    if (sent || operation.type === 'service') {
      return sent || operation;
    }
    const ordered = mode === 'query' ? orderedInputOf(operation) : undefined;
    // Below a filter that runs here, a BGP is left to be split into its connected parts, which saves fetching their product.
    const node = await mapChildrenAsync(operation, async child => operation.type === 'filter' && child === operation.input && child.type === 'bgp' ?
      child :
      place(child, inGraph || operation.type === 'graph', child === ordered ? 'query' : 'subtree'));
    return sole === undefined ? node : hoistServerCalls(node, context, call => send(call, sole, { isFunctionCall: true }));
  }

  return hasEndpoint || sole !== undefined ? place(root, scope.inGraph, rootMode) : root;
}
