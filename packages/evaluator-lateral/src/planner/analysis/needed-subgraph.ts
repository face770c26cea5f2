import {
  allVariables, build, existsPatternsOf, injectableVariables, inputsOf, inScope, isAlwaysBound, matchesZeroLength, type Operation,
  type Path, type Pattern,
} from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import type { SubgraphQuery } from '../../sources/endpoint/subgraph';
import { allowsBindJoin } from './bind-join';
import { connectedOperands } from './connected-operands';
import { predicatesOf } from './operations';
import { requiredInputs } from './required-inputs';

/** How an endpoint takes part in a pattern: as its only source, as one of several, or not at all. */
export type Participation = 'only source' | 'one of several' | 'none';

interface PatternLocation {
  participation: Participation;
  /** Nothing where FROM has put other graphs in place of the default one. */
  graph: RDF.Term | undefined;
}

/**
 * Works out the quads of one endpoint on which a query gives what it gives on all of them. A leaf's matches are narrowed by
 * the patterns that each row that reaches it has matched. Hidden variables have names of their own, so those cannot clash.
 */
class SubgraphFinder {
  public readonly queries: SubgraphQuery[] = [];
  private readonly graphs = new Map<Operation, RDF.Term>();

  public constructor(private readonly participationAt: (target: RDF.Term) => Participation, private readonly fresh: (hint: string) => RDF.Variable) {}

  public walk(operation: Operation, matched: Operation[], location: PatternLocation): void {
    if (operation.type === 'bgp' || operation.type === 'path') {
      this.take(operation, matched, location);
      return;
    }
    const inner = this.inside(operation, location);
    if (operation.type === 'graph' && this.required(operation.input, inner).every(({ type }) => type !== 'pattern')) {
      // Any quad may be all that shows that a graph is there.
      this.add([this.open(undefined, inner)], [], inner);
    }
    let known = matched;
    for (const [position, input] of inputsOf(operation).entries()) {
      // Narrowing an operand by those before it is only right if it could as well be given their rows.
      const takesRows = position === 0 || operation.type === 'lateral' || (operation.type !== 'union' && allowsBindJoin(input, () => true));
      this.walk(input, takesRows ? known : matched, inner);
      known = position === 0 || operation.type === 'join' ? [...known, ...this.required(input, inner)] : known;
    }
    existsPatternsOf(operation).forEach(pattern => this.walk(pattern, known, inner));
  }

  private inside(operation: Operation, location: PatternLocation): PatternLocation {
    if (operation.type === 'service') {
      return { participation: this.participationAt(operation.name), graph: build.DF.defaultGraph() };
    }
    if (operation.type === 'graph' && !this.graphs.has(operation)) {
      this.graphs.set(operation, operation.name.termType === 'Variable' ? this.fresh('graph') : operation.name);
    }
    return operation.type === 'graph' ? { ...location, graph: this.graphs.get(operation) } : location;
  }

  /** The patterns and tables that each solution has matched, at this endpoint. */
  private required(operation: Operation, location: PatternLocation): Operation[] {
    switch (operation.type) {
      case 'bgp':
        return location.participation === 'only source' ? operation.patterns.map(pattern => this.located(pattern, location)) : [];
      case 'values':
        return operation.variables.every(({ value }) => isAlwaysBound(operation, value)) ? [operation] : [];
      default:
        // A sub-select in `SERVICE <loop:>` reads variables that it does not project, so its patterns say nothing outside it.
        return operation.type === 'project' && injectableVariables(operation).length > operation.variables.length ?
          [] :
          requiredInputs(operation).flatMap(input => this.required(input, this.inside(operation, location)));
    }
  }

  private take(leaf: Path | { type: 'bgp'; patterns: Pattern[] }, matched: Operation[], location: PatternLocation): void {
    if (leaf.type === 'bgp') {
      const patterns = leaf.patterns.map(pattern => this.located(pattern, location));
      (location.participation === 'only source' ? [patterns] : patterns.map(each => [each])).forEach(each => this.add(each, matched, location));
      return;
    }
    // At length zero, a variable ranges over all nodes. An end that a quad of the same graph has bound is known to be one.
    const isNode = (end: RDF.Term): boolean => end.termType !== 'Variable' || matched.some(each =>
      each.type === 'pattern' && each.graph.equals(location.graph) && (each.subject.equals(end) || each.object.equals(end)));
    const needsNodes = matchesZeroLength(leaf.predicate) && !isNode(leaf.subject) && !isNode(leaf.object);
    (needsNodes ? [undefined] : predicatesOf(leaf.predicate)).forEach(iri => this.add([this.open(iri, location)], [], location));
  }

  private open(predicate: RDF.Term | undefined, location: PatternLocation): Pattern {
    return this.located(build.pattern(this.fresh('s'), predicate ?? this.fresh('p'), this.fresh('o')), location);
  }

  private located(pattern: Pattern, { graph }: PatternLocation): Pattern {
    return pattern.graph.termType === 'DefaultGraph' ? { ...pattern, graph: graph ?? this.fresh('graph') } : pattern;
  }

  private add(patterns: Pattern[], matched: Operation[], { participation }: PatternLocation): void {
    if (participation !== 'none' && patterns.length > 0) {
      const leaf: Operation = { type: 'bgp', patterns };
      const variables = [...inScope(leaf)].map(name => build.DF.variable(name));
      const input = build.join(...connectedOperands([...matched, leaf])(leaf, new Set()));
      this.queries.push({ where: { type: 'distinct', input: { type: 'project', variables, input } }, patterns });
    }
  }
}

/** @param participationAt The endpoint's share in a SERVICE, or without a target in the query's own dataset. */
export function neededSubgraph(clause: Operation, participationAt: (target?: RDF.Term) => Participation): SubgraphQuery[] {
  const finder = new SubgraphFinder(participationAt, build.freshVariables(allVariables(clause)));
  const isPicked = clause.type === 'from';
  finder.walk(isPicked ? clause.input : clause, [], { participation: participationAt(), graph: isPicked ? undefined : build.DF.defaultGraph() });
  return finder.queries;
}
