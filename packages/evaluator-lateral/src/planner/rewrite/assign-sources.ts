// Cuts the algebra into leaves, and decides for each who answers it: an endpoint, the host, or lookups of single quads.
import {
  type Bgp, childrenOf, type Expression, type Filter, inScope, isUnknown, mapChildren, type Operation, type Path, type Pattern,
} from '@comunica-lateral/algebra-lateral/internal';
import { conjuncts, hasExists, isPure, readVariables, withConditions } from '../analysis/expressions';
import { isLabelLookup } from '../analysis/label-lookup';
import { endsInOrder } from '../analysis/operations';
import { SourceSelection } from '../analysis/source-selection';
import type { PlanningContext } from '../context';
import type { InjectedScope } from '../plan/nodes';
import { type Placement, type PushdownMode, withPlacement } from '../plan/placement';
import { hoistServerCalls } from './hoist-server-calls';
import { sendInOrder } from './send-in-order';

/** The operand whose order an operation keeps, where the order of a whole query can come from that operand. */
function orderedInputOf(operation: Operation): Operation | undefined {
  if (operation.type === 'lateral') {
    return isLabelLookup(operation.input[1]) ? operation.input[0] : undefined;
  }
  return ['project', 'distinct', 'reduced', 'slice'].includes(operation.type) ? childrenOf(operation)[0] : undefined;
}

/** Connected triple patterns that become one leaf. */
interface PatternGroup extends Placement {
  patterns: Pattern[];
  /** The variables of the patterns. */
  names: Set<string>;
}

class SourceAssigner {
  private readonly selection: SourceSelection;
  private readonly hasEndpoint: boolean;

  public constructor(private readonly context: PlanningContext) {
    this.selection = new SourceSelection(context);
    this.hasEndpoint = context.catalog.dataset.sources.some(({ endpoint }) => endpoint);
  }

  /** Places an operation at an endpoint if one can evaluate all of it. Otherwise it places the operation's parts. */
  public async place(operation: Operation, inGraph: boolean, mode: PushdownMode = 'subtree'): Promise<Operation> {
    const isWhole = mode === 'query' || mode === 'sorted here';
    const maySend = this.hasEndpoint && mode !== 'patterns' && (isWhole || !endsInOrder(operation));
    const endpoint = maySend ? await this.selection.endpointFor(operation, inGraph) : undefined;
    if (endpoint !== undefined) {
      const send = (part: Operation, keepsOrder = false): Operation =>
        withPlacement(part, { ...this.route('endpoint', [endpoint]), keepsOrder });
      const sent = isWhole ? sendInOrder(operation, send, mode === 'query' && !inGraph) : send(operation);
      if (sent) {
        return sent;
      }
    }
    if (isUnknown(operation)) {
      return this.atHost(operation, 'its type is not one of SPARQL\'s');
    }
    switch (operation.type) {
      case 'bgp':
        return this.placePatterns(operation, [], inGraph, mode);
      case 'path':
        return this.placePath(operation, inGraph);
      case 'service':
        return mode !== 'patterns' && await this.selection.isSentToSoleEndpoint(operation) ? this.atSoleEndpoint(operation) : operation;
      default:
        return operation.type === 'filter' && operation.input.type === 'bgp' ?
          this.placeFilter(operation, operation.input, inGraph) :
          this.placeChildren(operation, inGraph || operation.type === 'graph', mode === 'query' ? orderedInputOf(operation) : undefined);
    }
  }

  /**
   * Places the children of an operation that runs here.
   * @param ordered The child whose order is the order of the whole query.
   * @param done A child that is placed already.
   */
  private async placeChildren(operation: Operation, inGraph: boolean, ordered?: Operation, done?: Operation): Promise<Operation> {
    const children = childrenOf(operation);
    // This unwinds the call stack, which deeply nested operations would otherwise overflow.
    await undefined;
    const placed = await Promise.all(children.map(child =>
      child === done ? done : this.place(child, inGraph, child === ordered ? 'query' : 'subtree')));
    const byChild = new Map(children.map((child, position) => [child, placed[position]]));
    const node = mapChildren(operation, child => byChild.get(child)!);
    const { context } = this;
    return context.catalog.soleEndpoint === undefined ? node : hoistServerCalls(node, context, call => this.atSoleEndpoint(call, true));
  }

  private atSoleEndpoint(operation: Operation, isFunctionCall = false): Operation {
    return withPlacement(operation, { ...this.route('endpoint', [this.context.catalog.soleEndpoint!]), isFunctionCall });
  }

  private route(access: Placement['access'], sources: number[]): Placement {
    const chosen = sources.map(position => this.context.catalog.dataset.sources[position]);
    const reason = [...new Set(chosen.map(source => source.reason))].join(', ') || 'no source has it';
    return { access, sources, hasCustomActor: chosen.some(source => source.hasCustomActor), reason };
  }

  private atHost(operation: Operation, reason: string): Operation {
    return withPlacement(operation, { access: 'host', sources: this.context.catalog.sourceIndexes, reason, hasCustomActor: true });
  }

  /** Comunica's own paths give wrong rows at length zero, so the host only gets a path that a custom actor would handle. */
  private async placePath(path: Path, inGraph: boolean): Promise<Operation> {
    const customActor = await this.selection.customActorOf(path);
    return customActor ?
      this.atHost(path, customActor) :
      withPlacement(path, this.route('lookups', await this.selection.sourcesOf(path, inGraph)));
  }

  /** Places a filtered BGP. Host leaves take along the conditions that read only their variables, and the others are tested here. */
  private async placeFilter(filter: Filter, bgp: Bgp, inGraph: boolean): Promise<Operation> {
    const names = inScope(bgp);
    const conditions = conjuncts(filter.expression);
    const own = conditions.filter(condition => !hasExists(condition) && readVariables(condition).every(name => names.has(name)));
    const leaf = withConditions(bgp, own);
    // Set if a custom actor would handle the patterns only together with their filter.
    const customActor = !await this.selection.customActorOf(bgp) && await this.selection.customActorOf(leaf);
    const offered = customActor ? [] : own.filter(condition => isPure(condition) && this.context.isFilteredAlikeByComunica(condition));
    const untaken = [...offered];
    const input = customActor ? this.atHost(leaf, customActor) : await this.placePatterns(bgp, untaken, inGraph, 'subtree');
    const taken = customActor ? own : offered.filter(condition => !untaken.includes(condition));
    const rest = withConditions(input, conditions.filter(condition => !taken.includes(condition)));
    return rest === input ? input : this.placeChildren(rest, inGraph, undefined, input);
  }

  /**
   * Splits a BGP into leaves. Connected patterns stay together if the host or one endpoint answers them all, so that it joins them.
   * @param conditions Those that a host leaf may take along. The ones that are taken are removed from this array.
   */
  private async placePatterns(bgp: Bgp, conditions: Expression[], inGraph: boolean, mode: PushdownMode): Promise<Operation> {
    const customActor = await this.selection.customActorOf(bgp);
    if (customActor) {
      return this.atHost(withConditions(bgp, conditions.splice(0)), customActor);
    }
    const { catalog } = this.context;
    const found = await Promise.all(bgp.patterns.map(pattern =>
      catalog.findSources(pattern, inGraph || pattern.graph.termType !== 'DefaultGraph')));
    const lookups: Operation[] = [];
    let groups: PatternGroup[] = [];
    for (const [position, pattern] of bgp.patterns.entries()) {
      const { sources, size } = found[position];
      const access = mode === 'patterns' ? 'lookups' : this.accessOf(pattern, sources, inGraph);
      if (access === 'lookups') {
        lookups.push(withPlacement(pattern, { ...this.route(access, sources), size }));
        continue;
      }
      // The pattern merges the groups that it is connected to into one.
      const names = [...inScope(pattern)];
      const connected = groups.filter(group => group.access === access && (access === 'host' || group.sources[0] === sources[0]) &&
        names.some(name => group.names.has(name)));
      groups = [...groups.filter(group => !connected.includes(group)), {
        ...this.route(access, [...new Set([...sources, ...connected.flatMap(group => group.sources)])].sort((a, b) => a - b)),
        size: connected.reduce((least, group) => group.size === undefined ? least : Math.min(least ?? group.size, group.size), size),
        patterns: [...connected.flatMap(group => group.patterns), pattern],
        names: new Set([...names, ...connected.flatMap(group => [...group.names])]),
      }];
    }
    const input = [...lookups, ...groups.map(({ patterns, names, ...placement }) => {
      const taken = conditions.filter(condition =>
        placement.access === 'host' && readVariables(condition).every(name => names.has(name)));
      taken.forEach(condition => conditions.splice(conditions.indexOf(condition), 1));
      return withPlacement(withConditions({ type: 'bgp', patterns }, taken), placement);
    })];
    return input.length === 1 ? input[0] : { type: 'join', input };
  }

  /** How to answer a pattern that can match in the sources at `positions`. */
  private accessOf({ graph }: Pattern, positions: number[], inGraph: boolean): Placement['access'] {
    const { sources, from } = this.context.catalog.dataset;
    const accesses = positions.map(position => sources[position].access);
    if (accesses.includes('endpoint')) {
      return accesses.length === 1 ? 'endpoint' : 'lookups';
    }
    // The host would not merge the graphs of FROM, and does not know which graphs FROM NAMED allows.
    const hasOneGraph = !from || (graph.termType === 'DefaultGraph' && (inGraph || from.default.length === 1));
    return accesses.includes('host') && hasOneGraph ? 'host' : 'lookups';
  }
}

/**
 * Gives each leaf a `Placement`, which says who answers it. The largest parts that one endpoint can evaluate go to that endpoint whole.
 *
 *     ?s :name ?n LATERAL { ?s :knows ?f . ?f :age ?a }, where source 0 is a store with :name and source 1 an endpoint with the rest
 *
 *     before: (lateral (bgp (triple ?s :name ?n)) (bgp (triple ?s :knows ?f) (triple ?f :age ?a)))
 *     after:  lateral
 *               lookups[0] (bgp (triple ?s :name ?n))
 *               endpoint[1] (bgp (triple ?s :knows ?f) (triple ?f :age ?a))
 */
export function assignSources(
  operation: Operation,
  { inGraph }: InjectedScope,
  context: PlanningContext,
  mode: PushdownMode,
): Promise<Operation> {
  return new SourceAssigner(context).place(operation, inGraph, mode);
}
