import {
  type Bgp, childrenOf, type Expression, type Filter, inScope, isUnknown, mapChildren, type Operation, type Path, type Pattern,
} from '@comunica-lateral/algebra-lateral/internal';
import { conjuncts, filtered } from './filters';
import { isLabelling } from './labels';
import { keepingOrder } from './ordered';
import type { Route, Scope } from './plan';
import type { Facts } from './planning';
import { Selection } from './selection';
import { hoistServedCalls } from './served';
import { hasExists, isPlain, readVariables } from './traits';

/** What is planned: a whole WHERE clause, a part of one, or the parts of what an endpoint could not be sent. */
export type Extent = 'whole' | 'part' | 'apart';

/** Who answers an operation: the host, one endpoint, or each source by lookups of single quads. */
export interface Placement extends Route {
  way: 'host' | 'endpoint' | 'lookups';
  isCall?: boolean;
  /** About how many matches its rarest pattern has, if the sources were asked. */
  size?: number;
}

type Placed = Operation & { placement?: Placement };

export function unplaced(operation: Operation): Operation {
  const bare: Placed = { ...operation };
  delete bare.placement;
  return bare;
}

export function placementOf(operation: Operation): Placement | undefined {
  return (operation as Placed).placement;
}

function at(operation: Operation, placement: Placement): Placed {
  return { ...operation, placement };
}

/** The operand from which an operation has the order of its rows. */
function orderedBy(operation: Operation): Operation | undefined {
  if (operation.type === 'lateral') {
    return isLabelling(operation.input[1]) ? operation.input[0] : undefined;
  }
  return ['project', 'distinct', 'reduced', 'slice'].includes(operation.type) ? childrenOf(operation)[0] : undefined;
}

interface Group extends Placement {
  patterns: Pattern[];
  names: Set<string>;
}

class Placer {
  private readonly selection: Selection;
  private readonly hasEndpoint: boolean;

  public constructor(private readonly facts: Facts) {
    this.selection = new Selection(facts);
    this.hasEndpoint = facts.catalog.dataset.sources.some(({ endpoint }) => endpoint);
  }

  public async place(operation: Operation, inGraph: boolean, extent: Extent = 'part'): Promise<Operation> {
    const endpoint = this.hasEndpoint && extent !== 'apart' ? await this.selection.endpointFor(operation, inGraph) : undefined;
    const send = (part: Operation): Operation => at(part, this.route('endpoint', [endpoint!]));
    const sent = endpoint === undefined ? undefined : extent === 'whole' ? keepingOrder(operation, send) : send(operation);
    if (sent) {
      return sent;
    }
    if (isUnknown(operation)) {
      return this.atHost(operation, 'its type is not one of SPARQL\'s');
    }
    switch (operation.type) {
      case 'bgp':
        return this.placePatterns(operation, [], inGraph, extent);
      case 'path':
        return this.placePath(operation, inGraph);
      case 'service':
        return extent !== 'apart' && await this.selection.isServed(operation) ? this.atServer(operation) : operation;
      default:
        return operation.type === 'filter' && operation.input.type === 'bgp' ?
          this.placeFilter(operation, operation.input, inGraph) :
          this.placeChildren(operation, inGraph || operation.type === 'graph', extent === 'whole' ? orderedBy(operation) : undefined);
    }
  }

  private async placeChildren(operation: Operation, inGraph: boolean, whole?: Operation, done?: Operation): Promise<Operation> {
    const children = childrenOf(operation);
    // Without a pause here, a long chain of operators would be one deep call.
    await undefined;
    const placed = await Promise.all(children.map(child =>
      child === done ? done : this.place(child, inGraph, child === whole ? 'whole' : 'part')));
    const byChild = new Map(children.map((child, position) => [child, placed[position]]));
    const node = mapChildren(operation, child => byChild.get(child)!);
    return this.facts.catalog.server === undefined ? node : hoistServedCalls(node, this.facts, call => this.atServer(call, true));
  }

  private atServer(operation: Operation, isCall = false): Operation {
    return at(operation, { ...this.route('endpoint', [this.facts.catalog.server!]), isCall });
  }

  private route(way: Placement['way'], sources: number[]): Placement {
    const reasons = new Set(sources.map(position => this.facts.catalog.dataset.sources[position].why));
    return { way, sources, isClaimed: sources.some(position => this.facts.catalog.dataset.sources[position].isClaimed), why: [...reasons].join(', ') || 'no source has it' };
  }

  private atHost(operation: Operation, why: string): Operation {
    return at(operation, { way: 'host', sources: this.facts.catalog.all, why, isClaimed: true });
  }

  /** The host's own paths are wrong at length zero, so it only gets one that an actor of the user's would handle. */
  private async placePath(path: Path, inGraph: boolean): Promise<Operation> {
    const claim = await this.selection.claimOn(path);
    return claim ? this.atHost(path, claim) : at(path, this.route('lookups', await this.selection.sourcesOf(path, inGraph)));
  }

  private async placeFilter(filter: Filter, bgp: Bgp, inGraph: boolean): Promise<Operation> {
    const names = inScope(bgp);
    const conditions = conjuncts(filter.expression);
    const own = conditions.filter(condition => !hasExists(condition) && readVariables(condition).every(name => names.has(name)));
    const leaf = filtered(bgp, own);
    const claim = !await this.selection.claimOn(bgp) && await this.selection.claimOn(leaf);
    const movable = claim ? [] : own.filter(condition => isPlain(condition) && this.facts.isHosts(condition));
    const offered = [...movable];
    const input = claim ? this.atHost(leaf, claim) : await this.placePatterns(bgp, movable, inGraph, 'part');
    const taken = claim ? own : offered.filter(condition => !movable.includes(condition));
    const rest = filtered(input, conditions.filter(condition => !taken.includes(condition)));
    return rest === input ? input : this.placeChildren(rest, inGraph, undefined, input);
  }

  /** Connected patterns that the same party answers stay together, so that it joins them. The host's take their `conditions` along. */
  private async placePatterns(bgp: Bgp, conditions: Expression[], inGraph: boolean, extent: Extent): Promise<Operation> {
    const claim = await this.selection.claimOn(bgp);
    if (claim) {
      return this.atHost(filtered(bgp, conditions.splice(0)), claim);
    }
    const { catalog } = this.facts;
    const surveys = await Promise.all(bgp.patterns.map(pattern => catalog.survey(pattern, inGraph || pattern.graph.termType !== 'DefaultGraph')));
    const found = surveys.map(({ sources }) => sources);
    const alone: Operation[] = [];
    let groups: Group[] = [];
    for (const [position, pattern] of bgp.patterns.entries()) {
      const way = extent === 'apart' ? 'lookups' : this.wayOf(pattern, found[position], inGraph);
      if (way === 'lookups') {
        alone.push(at(pattern, { ...this.route(way, found[position]), size: surveys[position].size }));
        continue;
      }
      const names = [...inScope(pattern)];
      const linked = groups.filter(group => group.way === way && (way === 'host' || group.sources[0] === found[position][0]) &&
        names.some(name => group.names.has(name)));
      groups = [...groups.filter(group => !linked.includes(group)), {
        ...this.route(way, [...new Set([...found[position], ...linked.flatMap(group => group.sources)])].sort((a, b) => a - b)),
        size: linked.reduce((least, { size }) => size === undefined ? least : Math.min(least ?? size, size), surveys[position].size),
        patterns: [...linked.flatMap(group => group.patterns), pattern],
        names: new Set([...names, ...linked.flatMap(group => [...group.names])]),
      }];
    }
    const input = [...alone, ...groups.map(({ patterns, names, ...placement }) => {
      const taken = conditions.filter(condition => placement.way === 'host' && readVariables(condition).every(name => names.has(name)));
      taken.forEach(condition => conditions.splice(conditions.indexOf(condition), 1));
      return at(filtered({ type: 'bgp', patterns }, taken), placement);
    })];
    return input.length === 1 ? input[0] : { type: 'join', input };
  }

  private wayOf({ graph }: Pattern, positions: number[], inGraph: boolean): Placement['way'] {
    const { sources, from } = this.facts.catalog.dataset;
    const ways = positions.map(position => sources[position].way);
    if (ways.includes('endpoint')) {
      return ways.length === 1 ? 'endpoint' : 'lookups';
    }
    // The host would not merge the graphs of FROM, and does not know which ones FROM NAMED leaves.
    const hasOneGraph = !from || (graph.termType === 'DefaultGraph' && (inGraph || from.default.length === 1));
    return ways.includes('host') && hasOneGraph ? 'host' : 'lookups';
  }
}

/** Notes on each leaf who answers it. The largest parts that one endpoint can evaluate go to it. */
export function place(operation: Operation, { inGraph }: Scope, facts: Facts, extent: Extent): Promise<Operation> {
  return new Placer(facts).place(operation, inGraph, extent);
}
