// Works out which quads of a source a query or a right side needs, so that it can be answered from a copy of them.
// That is done for speed, and where a query depends on an endpoint's blank nodes, which SPARQL cannot refer to in a later request.
import {
  allVariables, type Bgp, build, currentIri, existsPatternsOf, type From, hasLegalPositions, injectableVariables, inputsOf, inScope,
  isAlwaysBound, matchesZeroLength, NAMESPACES, type Operation, type Path, type Pattern, predicatesOf, type Solution, substitute,
  type TableCall,
} from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import type { SubgraphQuery } from '../../sources/copier';
import { FIRST, NIL, REST } from '../../sources/lists';
import { allowsBindJoin } from './bind-join';
import { connectedOperands } from './connected-operands';
import { readsList } from './operations';
import { requiredInputs } from './required-inputs';

/** How an endpoint takes part in a pattern: as its only source, as one of several, or not at all. */
export type Participation = 'only source' | 'one of several' | 'none';

/** What differs for the copy of a right side. */
export interface SubgraphOptions {
  /** The operation stands in a GRAPH clause, so its patterns may be matched in any named graph. */
  inGraph?: boolean;
  /** Only the quads for these injected rows are needed. Each binds the same variables. */
  keys?: Solution[];
  /** Patterns are fetched apart if joining them could give far more rows than they have matches. */
  avoidsProducts?: boolean;
}

/** The variables that several patterns have as their object. With `?a :worksAt ?c . ?b :worksAt ?c`, each pair of colleagues is a row. */
function sharedObjectsOf(operands: Operation[]): Set<string> {
  const objects = operands.flatMap(each =>
    each.type === 'pattern' && each.subject.termType === 'Variable' && each.object.termType === 'Variable' ? each.object.value : []);
  return new Set(objects.filter((name, position) => objects.indexOf(name) < position));
}

/**
 * A leaf, with only the solutions that join with the largest connected part of some other operands. The join repeats no solution and drops
 * no repeat, so it still shows whether the source matches a triple twice.
 */
function narrowed(leaf: Bgp, others: Operation[]): Operation {
  const connectedTo = connectedOperands(others);
  const sharedWith = (part: Operation[]): string[] => [...inScope(build.join(...part))].filter(name => inScope(leaf).has(name));
  const part = others.map(start => connectedTo(start, new Set())).filter(each => sharedWith(each).length > 0)
    .reduce((largest, each) => each.length > largest.length ? each : largest, []);
  const variables = sharedWith(part).map(name => build.DF.variable(name));
  // Fuseki fails if a join hands it another term than an IRI as a predicate.
  const input = variables.filter(variable => leaf.patterns.some(({ predicate }) => predicate.equals(variable)))
    .reduce((rows, variable) => build.filter(rows, build.operator('isiri', build.term(variable))), build.join(...part));
  return part.length > 0 ? build.join({ type: 'distinct', input: { type: 'project', variables, input } }, leaf) : leaf;
}

/** Where the patterns in one part of the query are matched. */
interface PatternLocation {
  participation: Participation;
  /** The active graph. */
  graph: RDF.Term;
  /** The FROM clauses, which do not apply inside a SERVICE. */
  from?: From;
}

/**
 * Collects a query for each leaf. A leaf's matches are narrowed by the patterns that every row has `matched` before it reaches the leaf.
 * The variables that a sub-select hides have names of their own, so the variables of those patterns cannot clash.
 */
class SubgraphFinder {
  /** The queries by their text, so that none is sent twice. */
  public readonly queries = new Map<string, SubgraphQuery>();
  /** For each GRAPH clause, its IRI or a fresh variable. */
  private readonly graphs = new Map<Operation, RDF.Term>();

  public constructor(
    private readonly participationAt: (target: RDF.Term) => Participation,
    private readonly fresh: (hint: string) => RDF.Variable,
    private readonly options: SubgraphOptions,
  ) {}

  public walk(operation: Operation, matched: Operation[], location: PatternLocation): void {
    if (operation.type === 'bgp' || operation.type === 'path') {
      this.addLeaf(operation, matched, location);
      return;
    }
    if (operation.type === 'tablecall' && readsList(operation)) {
      this.addLists(operation, location);
    }
    const inner = this.locationInside(operation, location);
    if (operation.type === 'graph' && this.requiredPatterns(operation.input, inner).every(({ type }) => type !== 'pattern')) {
      // The clause may match a graph in which none of its patterns match, and any quad may be the only sign that such a graph exists.
      this.addQuery([this.allQuadsOf(undefined, inner)], [], inner);
    }
    let known = matched;
    for (const [position, input] of inputsOf(operation).entries()) {
      // An operand may only be narrowed by those before it if their rows could be injected into it.
      const takesRows = position === 0 || operation.type === 'lateral' ||
        (operation.type !== 'union' && allowsBindJoin(input, () => true));
      this.walk(input, takesRows ? known : matched, inner);
      known = position === 0 || operation.type === 'join' ? [...known, ...this.requiredPatterns(input, inner)] : known;
    }
    existsPatternsOf(operation).forEach(pattern => this.walk(pattern, known, inner));
  }

  /** The location of an operation's operands, which SERVICE and GRAPH change. */
  private locationInside(operation: Operation, location: PatternLocation): PatternLocation {
    if (operation.type === 'service') {
      return { participation: this.participationAt(operation.name), graph: build.DF.defaultGraph() };
    }
    if (operation.type === 'graph' && !this.graphs.has(operation)) {
      this.graphs.set(operation, operation.name.termType === 'Variable' ? this.fresh('graph') : operation.name);
    }
    return operation.type === 'graph' ? { ...location, graph: this.graphs.get(operation)! } : location;
  }

  /** The patterns and VALUES tables that every solution of an operation has matched at this endpoint. */
  private requiredPatterns(operation: Operation, location: PatternLocation): Operation[] {
    switch (operation.type) {
      case 'bgp':
        return location.participation === 'only source' ? operation.patterns.map(pattern => this.inActiveGraph(pattern, location)) : [];
      case 'values':
        return operation.variables.every(({ value }) => isAlwaysBound(operation, value)) ? [operation] : [];
      default:
        // A sub-select in `SERVICE <loop:>` reads variables that it does not project, so its patterns say nothing outside it.
        return operation.type === 'project' && injectableVariables(operation).length > operation.variables.length ?
          [] :
          requiredInputs(operation).flatMap(input => this.requiredPatterns(input, this.locationInside(operation, location)));
    }
  }

  private addLeaf(leaf: Path | { type: 'bgp'; patterns: Pattern[] }, matched: Operation[], location: PatternLocation): void {
    if (leaf.type === 'bgp') {
      const patterns = leaf.patterns.map(pattern => this.inActiveGraph(pattern, location));
      // With other sources, a match may join with quads from those, so each pattern is fetched on its own.
      const groups = location.participation === 'only source' ? [patterns] : patterns.map(each => [each]);
      groups.forEach(group => this.addQuery(group, matched, location));
      return;
    }
    // A path needs all quads of its predicates. If it can have length zero, a variable end ranges over all nodes, which takes
    // all quads. That is not needed if either end is a constant, or is bound by a pattern in the same graph.
    const isNode = (end: RDF.Term): boolean => end.termType !== 'Variable' || matched.some(each =>
      each.type === 'pattern' && each.graph.equals(location.graph) && (each.subject.equals(end) || each.object.equals(end)));
    const needsNodes = matchesZeroLength(leaf.predicate) && !isNode(leaf.subject) && !isNode(leaf.object);
    (needsNodes ? [undefined] : predicatesOf(leaf.predicate)).forEach(iri => this.addQuery([this.allQuadsOf(iri, location)], [], location));
  }

  /** A call needs the cells of all lists. `list:length` may also look for the empty list, which is only known by its uses. */
  private addLists({ name, graph }: TableCall, outer: PatternLocation): void {
    const location = graph.termType === 'DefaultGraph' ? outer : { ...outer, graph };
    [FIRST, REST].forEach(iri => this.addQuery([this.allQuadsOf(iri, location)], [], location));
    if (currentIri(name.value) === `${NAMESPACES.list}length`) {
      this.addQuery([{ ...this.allQuadsOf(undefined, location), object: NIL }], [], location);
    }
  }

  /** A pattern for all quads of a predicate, or for all quads. */
  private allQuadsOf(predicate: RDF.Term | undefined, location: PatternLocation): Pattern {
    return this.inActiveGraph(build.pattern(this.fresh('s'), predicate ?? this.fresh('p'), this.fresh('o')), location);
  }

  private inActiveGraph(pattern: Pattern, { graph }: PatternLocation): Pattern {
    return pattern.graph.termType === 'DefaultGraph' ? { ...pattern, graph } : pattern;
  }

  /** Adds the queries for the matches of some patterns, joined with those of `matched` that are connected to them. */
  private addQuery(patterns: Pattern[], matched: Operation[], { participation, from }: PatternLocation): void {
    for (const key of participation === 'none' ? [] : this.options.keys ?? [undefined]) {
      const withKey = <T extends Operation>(operation: T): T => key && operation.type === 'pattern' ? substitute(operation, key) as T : operation;
      const [own, before] = [patterns.map(withKey), matched.map(withKey)];
      if (own.every(hasLegalPositions)) {
        this.addConnected(own, before.filter(hasLegalPositions), from);
      }
    }
  }

  /** Adds a query for each connected part of some patterns, since joining the parts would give their product. */
  private addConnected(patterns: Pattern[], matched: Operation[], from: From | undefined): void {
    const operands = [...matched, ...patterns];
    const connectedTo = connectedOperands(operands);
    const separators = this.options.avoidsProducts ? sharedObjectsOf(operands) : new Set<string>();
    const remaining = new Set(patterns);
    for (const start of remaining) {
      const connected = new Set(connectedTo(start, separators));
      const [own, before] = [patterns.filter(each => connected.has(each)), matched.filter(each => connected.has(each))];
      own.forEach(each => remaining.delete(each));
      const leaf: Bgp = { type: 'bgp', patterns: own };
      const where = narrowed(leaf, before);
      this.queries.set(JSON.stringify([where, !from]), { where, patterns: own, from });
    }
  }
}

/**
 * The queries that fetch enough of one source's quads for a normalized operation to give the same rows as on all of them.
 * For `?s :knows ?f LATERAL { ?f :name ?n }` they fetch all `:knows` triples, and the `:name` triples of those who are known.
 * @param participationAt How the endpoint takes part in a SERVICE with this target, or without a target in the query's own dataset.
 */
export function neededSubgraph(
  clause: Operation,
  participationAt: (target?: RDF.Term) => Participation,
  options: SubgraphOptions = {},
): SubgraphQuery[] {
  const fresh = build.freshVariables(allVariables(clause));
  const finder = new SubgraphFinder(participationAt, fresh, options);
  const from = clause.type === 'from' ? clause : undefined;
  const graph = options.inGraph ? fresh('graph') : build.DF.defaultGraph();
  finder.walk(from?.input ?? clause, [], { participation: participationAt(), graph, from });
  return [...finder.queries.values()];
}
