import {
  type Bgp, childrenOf, type Expression, type Filter, inScope, isUnknown, mapChildren, type Operation, type Path, type Pattern,
} from '@comunica-lateral/algebra-lateral/internal';
import { conjuncts, hasExists, isPure, readVariables, withConditions } from '../analysis/expressions';
import { isLabelLookup } from '../analysis/label-lookup';
import { SourceSelection } from '../analysis/source-selection';
import type { PlanningContext } from '../context';
import type { InjectedScope } from '../plan/nodes';
import { type Placement, type PushdownMode, withPlacement } from '../plan/placement';
import { hoistServerCalls } from './hoist-server-calls';
import { sendInOrder } from './send-in-order';

/** The operand from which an operation has the order of its rows. */
function orderedBy(operation: Operation): Operation | undefined {
  if (operation.type === 'lateral') {
    return isLabelLookup(operation.input[1]) ? operation.input[0] : undefined;
  }
  return ['project', 'distinct', 'reduced', 'slice'].includes(operation.type) ? childrenOf(operation)[0] : undefined;
}

interface Group extends Placement {
  patterns: Pattern[];
  names: Set<string>;
}

class SourceAssigner {
  private readonly selection: SourceSelection;
  private readonly hasEndpoint: boolean;

  public constructor(private readonly context: PlanningContext) {
    this.selection = new SourceSelection(context);
    this.hasEndpoint = context.catalog.dataset.sources.some(({ endpoint }) => endpoint);
  }

  public async place(operation: Operation, inGraph: boolean, mode: PushdownMode = 'subtree'): Promise<Operation> {
    const endpoint = this.hasEndpoint && mode !== 'patterns' ? await this.selection.endpointFor(operation, inGraph) : undefined;
    const send = (part: Operation): Operation => withPlacement(part, this.route('endpoint', [endpoint!]));
    const sent = endpoint === undefined ? undefined : mode === 'query' ? sendInOrder(operation, send) : send(operation);
    if (sent) {
      return sent;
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
        return mode !== 'patterns' && await this.selection.isSentToSoleEndpoint(operation) ? this.atServer(operation) : operation;
      default:
        return operation.type === 'filter' && operation.input.type === 'bgp' ?
          this.placeFilter(operation, operation.input, inGraph) :
          this.placeChildren(operation, inGraph || operation.type === 'graph', mode === 'query' ? orderedBy(operation) : undefined);
    }
  }

  private async placeChildren(operation: Operation, inGraph: boolean, whole?: Operation, done?: Operation): Promise<Operation> {
    const children = childrenOf(operation);
    // Without a pause here, a long chain of operators would be one deep call.
    await undefined;
    const placed = await Promise.all(children.map(child =>
      child === done ? done : this.place(child, inGraph, child === whole ? 'query' : 'subtree')));
    const byChild = new Map(children.map((child, position) => [child, placed[position]]));
    const node = mapChildren(operation, child => byChild.get(child)!);
    return this.context.catalog.soleEndpoint === undefined ? node : hoistServerCalls(node, this.context, call => this.atServer(call, true));
  }

  private atServer(operation: Operation, isFunctionCall = false): Operation {
    return withPlacement(operation, { ...this.route('endpoint', [this.context.catalog.soleEndpoint!]), isFunctionCall });
  }

  private route(access: Placement['access'], sources: number[]): Placement {
    const reasons = new Set(sources.map(position => this.context.catalog.dataset.sources[position].reason));
    return { access, sources, hasCustomActor: sources.some(position => this.context.catalog.dataset.sources[position].hasCustomActor), reason: [...reasons].join(', ') || 'no source has it' };
  }

  private atHost(operation: Operation, reason: string): Operation {
    return withPlacement(operation, { access: 'host', sources: this.context.catalog.sourceIndexes, reason, hasCustomActor: true });
  }

  /** The host's own paths are wrong at length zero, so it only gets one that an actor of the user's would handle. */
  private async placePath(path: Path, inGraph: boolean): Promise<Operation> {
    const claim = await this.selection.customActorOf(path);
    return claim ? this.atHost(path, claim) : withPlacement(path, this.route('lookups', await this.selection.sourcesOf(path, inGraph)));
  }

  private async placeFilter(filter: Filter, bgp: Bgp, inGraph: boolean): Promise<Operation> {
    const names = inScope(bgp);
    const conditions = conjuncts(filter.expression);
    const own = conditions.filter(condition => !hasExists(condition) && readVariables(condition).every(name => names.has(name)));
    const leaf = withConditions(bgp, own);
    const claim = !await this.selection.customActorOf(bgp) && await this.selection.customActorOf(leaf);
    const movable = claim ? [] : own.filter(condition => isPure(condition) && this.context.isEvaluatedAlikeByComunica(condition));
    const offered = [...movable];
    const input = claim ? this.atHost(leaf, claim) : await this.placePatterns(bgp, movable, inGraph, 'subtree');
    const taken = claim ? own : offered.filter(condition => !movable.includes(condition));
    const rest = withConditions(input, conditions.filter(condition => !taken.includes(condition)));
    return rest === input ? input : this.placeChildren(rest, inGraph, undefined, input);
  }

  /** Connected patterns that the same party answers stay together, so that it joins them. The host's take their `conditions` along. */
  private async placePatterns(bgp: Bgp, conditions: Expression[], inGraph: boolean, mode: PushdownMode): Promise<Operation> {
    const claim = await this.selection.customActorOf(bgp);
    if (claim) {
      return this.atHost(withConditions(bgp, conditions.splice(0)), claim);
    }
    const { catalog } = this.context;
    const surveys = await Promise.all(bgp.patterns.map(pattern => catalog.findSources(pattern, inGraph || pattern.graph.termType !== 'DefaultGraph')));
    const found = surveys.map(({ sources }) => sources);
    const alone: Operation[] = [];
    let groups: Group[] = [];
    for (const [position, pattern] of bgp.patterns.entries()) {
      const access = mode === 'patterns' ? 'lookups' : this.accessOf(pattern, found[position], inGraph);
      if (access === 'lookups') {
        alone.push(withPlacement(pattern, { ...this.route(access, found[position]), size: surveys[position].size }));
        continue;
      }
      const names = [...inScope(pattern)];
      const linked = groups.filter(group => group.access === access && (access === 'host' || group.sources[0] === found[position][0]) &&
        names.some(name => group.names.has(name)));
      groups = [...groups.filter(group => !linked.includes(group)), {
        ...this.route(access, [...new Set([...found[position], ...linked.flatMap(group => group.sources)])].sort((a, b) => a - b)),
        size: linked.reduce((least, { size }) => size === undefined ? least : Math.min(least ?? size, size), surveys[position].size),
        patterns: [...linked.flatMap(group => group.patterns), pattern],
        names: new Set([...names, ...linked.flatMap(group => [...group.names])]),
      }];
    }
    const input = [...alone, ...groups.map(({ patterns, names, ...placement }) => {
      const taken = conditions.filter(condition => placement.access === 'host' && readVariables(condition).every(name => names.has(name)));
      taken.forEach(condition => conditions.splice(conditions.indexOf(condition), 1));
      return withPlacement(withConditions({ type: 'bgp', patterns }, taken), placement);
    })];
    return input.length === 1 ? input[0] : { type: 'join', input };
  }

  private accessOf({ graph }: Pattern, positions: number[], inGraph: boolean): Placement['access'] {
    const { sources, from } = this.context.catalog.dataset;
    const accesses = positions.map(position => sources[position].access);
    if (accesses.includes('endpoint')) {
      return accesses.length === 1 ? 'endpoint' : 'lookups';
    }
    // The host would not merge the graphs of FROM, and does not know which ones FROM NAMED leaves.
    const hasOneGraph = !from || (graph.termType === 'DefaultGraph' && (inGraph || from.default.length === 1));
    return accesses.includes('host') && hasOneGraph ? 'host' : 'lookups';
  }
}

/** Notes on each leaf who answers it. The largest parts that one endpoint can evaluate go to it. */
export function assignSources(operation: Operation, { inGraph }: InjectedScope, context: PlanningContext, mode: PushdownMode): Promise<Operation> {
  return new SourceAssigner(context).place(operation, inGraph, mode);
}
