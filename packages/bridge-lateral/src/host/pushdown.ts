// What the host adds to the evaluator: it takes the leaves of custom actors, and the patterns of the sources that only Comunica can read.
import { type Expression, type Filter, flatten, inScope, isUnknown, mapChildrenAsync, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import type { Pushdown } from '@comunica-lateral/evaluator-lateral/lib/operators/context';
import { conjuncts, hasExists, isPure, readVariables, withConditions } from '@comunica-lateral/evaluator-lateral/lib/planner/analysis/expressions';
import { withPlacement } from '@comunica-lateral/evaluator-lateral/lib/planner/plan/placement';
import type { Catalog } from '@comunica-lateral/evaluator-lateral/lib/sources/catalog';
import type { Source } from '@comunica-lateral/evaluator-lateral/lib/sources/source';
import type { Host } from './host';
import { buildHostLeaf } from './operator';

/** The hosts of one query. */
export interface Hosts {
  /** The host that reads these sources. */
  hostFor: (sources: Source[]) => Host;
  /** Describes the custom actor that would handle a leaf on these sources, if one would. Absent if the engine has no such actors. */
  findCustomActor?: (leaf: Operation, sources: Source[]) => Promise<string | undefined>;
  /** A custom actor may answer any pattern, and give it any meaning. */
  hasCustomPatternActor?: boolean;
  /** Whether Comunica's FILTER passes the same rows for a condition as ours. */
  isFilteredAlike: (condition: Expression) => boolean;
}

/**
 * Places each leaf that a custom actor would handle, and each operation of an unknown type, at the host. Comunica's own paths give wrong
 * rows at length zero, so this is the only way in which the host gets a path.
 */
function placeCustomLeaves(root: Operation, { dataset, sourceIndexes }: Catalog, hosts: Hosts): Promise<Operation> {
  const atHost = (leaf: Operation, reason: string): Operation =>
    withPlacement(leaf, { access: 'host', sources: sourceIndexes, reason, flags: { hasCustomActor: true } });
  const actorFor = (leaf: Operation): Promise<string | undefined> | undefined =>
    leaf.type === 'bgp' && leaf.patterns.length === 0 ? undefined : hosts.findCustomActor?.(leaf, dataset.sources);

  /** An actor may handle the patterns, or only the patterns together with the conditions that read nothing else. */
  async function placeFiltered({ input, expression }: Filter): Promise<Operation | undefined> {
    const [names, conditions] = [inScope(input), conjuncts(expression)];
    const own = conditions.filter(condition => !hasExists(condition) && readVariables(condition).every(name => names.has(name)));
    const patternActor = await actorFor(input);
    const actor = patternActor ?? (own.length > 0 ? await actorFor(withConditions(input, own)) : undefined);
    if (!actor) {
      return undefined;
    }
    const taken = patternActor ? own.filter(condition => isPure(condition) && hosts.isFilteredAlike(condition)) : own;
    const leaf = atHost(withConditions(input, taken), actor);
    const rest = withConditions(leaf, conditions.filter(condition => !taken.includes(condition)));
    return rest === leaf ? leaf : mapChildrenAsync(rest, async child => child === leaf ? leaf : place(child));
  }

  async function place(operation: Operation): Promise<Operation> {
    if (isUnknown(operation)) {
      return atHost(operation, 'its type is not one of SPARQL\'s');
    }
    if (operation.type === 'bgp' || operation.type === 'path') {
      const actor = await actorFor(operation);
      return actor ? atHost(operation, actor) : operation;
    }
    const filtered = operation.type === 'filter' && operation.input.type === 'bgp' ? await placeFiltered(operation) : undefined;
    return filtered ?? mapChildrenAsync(operation, place);
  }

  return place(root);
}

export function hostPushdown(hosts: Hosts): Pushdown {
  return {
    name: 'host',
    place: async (operation, _scope, { catalog }) =>
      hosts.findCustomActor || flatten(operation).some(isUnknown) ? placeCustomLeaves(operation, catalog, hosts) : operation,
    joinerOf({ graph }, sources, inGraph, { catalog: { dataset: { from } } }) {
      // The host would not merge the graphs of FROM, and does not know which graphs FROM NAMED allows.
      const hasOneGraph = !from || (graph.termType === 'DefaultGraph' && (inGraph || from.default.length === 1));
      const others = sources.filter(({ access }) => access !== 'host');
      return hasOneGraph && others.length < sources.length && others.every(({ reader }) => reader) ? hosts : undefined;
    },
    takesCondition: hosts.isFilteredAlike,
    build(plan, context) {
      const host = hosts.hostFor(plan.route.sources.map(position => context.catalog.dataset.sources[position]));
      return buildHostLeaf(hosts.hasCustomPatternActor ? { ...plan, flags: { hasCustomActor: true } } : plan, context, host);
    },
  };
}
