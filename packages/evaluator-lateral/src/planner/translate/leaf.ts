// Translates a placed operation to the node that reads it from its sources.
import type { Operation, TableCall } from '@comunica-lateral/algebra-lateral/internal';
import { correlatedVariables, correlationKeyOf } from '../analysis/correlation';
import { isVolatile, readsList } from '../analysis/operations';
import type { PlanningContext } from '../context';
import type { InjectedScope, Plan } from '../plan/nodes';
import { type Placement, withoutPlacement } from '../plan/placement';

/**
 * Translates a leaf, as its placement says.
 *
 *     lookups[0] (bgp (triple ?s :p ?o))     →    pattern(?s :p ?o)
 *     endpoint[0] (bgp (triple ?s :p ?o))    →    endpoint(?s :p ?o; endpoint: …, streamed)
 */
export function translateLeaf(placed: Operation, placement: Placement, scope: InjectedScope, { catalog }: PlanningContext): Plan {
  const { access, flags = {}, ...route } = placement;
  const operation = withoutPlacement(placed);
  if (access === 'lookups' && (operation.type === 'pattern' || operation.type === 'path')) {
    const { sources } = catalog.dataset;
    const lookups = { route, access: [...new Set(route.sources.map(position => sources[position].access))].join(' and ') || 'memory' };
    return operation.type === 'pattern' ?
      { type: 'pattern', pattern: operation, ...lookups } :
      { type: 'path', path: operation, ...lookups };
  }
  const correlated = correlatedVariables(operation, scope);
  const key = isVolatile(operation) ? undefined : correlationKeyOf(operation, correlated);
  return { type: 'pushdown', name: access, operation, route, flags, correlated, key, scope };
}

export function translateTableCall(call: TableCall, scope: InjectedScope, { catalog, nameOf }: PlanningContext): Plan {
  const sources = readsList(call) ? catalog.dataset.sources : [];
  const access = [...new Set(sources.map(source => source.access))].join(' and ') || 'memory';
  const open = readsList(call) ? undefined : call.object.find(({ termType, value }) => termType === 'Variable' && !scope.maybeBound.has(value));
  return { type: 'table-function', call, access, neverBound: open && nameOf(open.value) };
}
