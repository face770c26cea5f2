// Cuts the algebra into leaves, and decides once for each who answers it: a pushdown, or lookups of single quads.
import { type Bgp, type Expression, inScope, mapChildrenAsync, type Operation, type Pattern } from '@comunica-lateral/algebra-lateral/internal';
import { conjuncts, isPure, readVariables, withConditions } from '../analysis/expressions';
import { sourcesFinder } from '../analysis/source-selection';
import type { PlanningContext, PushdownRules } from '../context';
import type { InjectedScope } from '../plan/nodes';
import { placementOf, type PushdownMode, routeTo, withPlacement } from '../plan/placement';

/** Connected triple patterns that become one leaf. */
interface PatternGroup {
  pushdown: PushdownRules;
  joiner: object;
  patterns: Pattern[];
  /** The variables of the patterns. */
  names: Set<string>;
  sources: number[];
  size: number | undefined;
}

/** The one group that some connected groups make. Its size is that of its rarest pattern. */
function merged(groups: PatternGroup[]): PatternGroup {
  const sizes = groups.flatMap(({ size }) => size ?? []);
  return {
    ...groups[0],
    patterns: groups.flatMap(({ patterns }) => patterns),
    names: new Set(groups.flatMap(({ names }) => [...names])),
    sources: [...new Set(groups.flatMap(({ sources }) => sources))].sort((a, b) => a - b),
    size: sizes.length > 0 ? Math.min(...sizes) : undefined,
  };
}

/**
 * Splits a BGP into leaves. Connected patterns stay together if one pushdown joins them all, and such a leaf may take along
 * the conditions that read only its variables. Gives the leaves and the other conditions.
 */
async function placePatterns(
  { patterns }: Bgp, conditions: Expression[], inGraph: boolean, context: PlanningContext,
): Promise<[Operation, Expression[]]> {
  const { catalog, catalog: { dataset: { sources: all } }, pushdowns } = context;
  const found = await Promise.all(patterns.map(pattern => catalog.findSources(pattern, inGraph || pattern.graph.termType !== 'DefaultGraph')));
  const leaves: Operation[] = [];
  let groups: PatternGroup[] = [];
  for (const [position, pattern] of patterns.entries()) {
    const { sources, size } = found[position];
    const [taker] = pushdowns.flatMap((pushdown) => {
      const joiner = pushdown.joinerOf?.(pattern, sources.map(at => all[at]), inGraph, context);
      return joiner ? { pushdown, joiner } : [];
    });
    if (taker) {
      const names = [...inScope(pattern)];
      const connected = groups.filter(group => group.joiner === taker.joiner && names.some(name => group.names.has(name)));
      const own = { ...taker, patterns: [pattern], names: new Set(names), sources, size };
      groups = [...groups.filter(group => !connected.includes(group)), merged([...connected, own])];
    } else {
      leaves.push(withPlacement(pattern, { access: 'lookups', ...routeTo(sources, all), size }));
    }
  }
  let rest = conditions;
  for (const { pushdown, patterns: joined, names, sources, size } of groups) {
    const taken = rest.filter(condition =>
      isPure(condition) && readVariables(condition).every(name => names.has(name)) && pushdown.takesCondition?.(condition));
    rest = rest.filter(condition => !taken.includes(condition));
    const leaf = withConditions({ type: 'bgp', patterns: joined }, taken);
    leaves.push(withPlacement(leaf, { access: pushdown.name, ...routeTo(sources, all), size }));
  }
  return [leaves.length === 1 ? leaves[0] : { type: 'join', input: leaves }, rest];
}

/** Places each triple pattern and path that no pushdown has taken as a part of something larger. */
async function placeRemaining(root: Operation, rootInGraph: boolean, context: PlanningContext): Promise<Operation> {
  const sourcesOf = sourcesFinder(context);

  async function place(operation: Operation, inGraph: boolean): Promise<Operation> {
    if (placementOf(operation) || operation.type === 'service') {
      return operation;
    }
    if (operation.type === 'path') {
      return withPlacement(operation, { access: 'lookups', ...routeTo(await sourcesOf(operation, inGraph), context.catalog.dataset.sources) });
    }
    const [input, conditions] = operation.type === 'filter' ? [operation.input, conjuncts(operation.expression)] : [operation, []];
    if (input.type !== 'bgp' || placementOf(input)) {
      return mapChildrenAsync(operation, child => place(child, inGraph || operation.type === 'graph'));
    }
    const [leaves, rest] = await placePatterns(input, conditions, inGraph, context);
    return rest.length > 0 ? mapChildrenAsync(withConditions(leaves, rest), child => place(child, inGraph)) : leaves;
  }

  return place(root, rootInGraph);
}

/**
 * Gives each leaf a `Placement`, which says who answers it. Each pushdown in turn takes the largest parts that it can, and then the
 * remaining patterns are placed.
 *
 *     ?s :name ?n LATERAL { ?s :knows ?f . ?f :age ?a }, where source 0 is a store with :name and source 1 an endpoint with the rest
 *
 *     before: (lateral (bgp (triple ?s :name ?n)) (bgp (triple ?s :knows ?f) (triple ?f :age ?a)))
 *     after:  lateral
 *               lookups[0] (bgp (triple ?s :name ?n))
 *               endpoint[1] (bgp (triple ?s :knows ?f) (triple ?f :age ?a))
 */
export async function assignSources(
  root: Operation, scope: InjectedScope, context: PlanningContext, mode: PushdownMode,
): Promise<Operation> {
  let operation = root;
  for (const { place } of context.pushdowns) {
    operation = await place?.(operation, scope, context, mode) ?? operation;
  }
  return placeRemaining(operation, scope.inGraph, mode === 'patterns' && root.type === 'bgp' ? { ...context, pushdowns: [] } : context);
}
