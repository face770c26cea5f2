import {
  admittedBy, allVariables, build, existsPatternsOf, inputsOf, inScope, isAlwaysBound, matchesZeroLength, type Operation, type Path,
  type Pattern,
} from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import type { Extract } from '../sources/endpoint/copy';
import { linksAmong } from './join-order';
import { predicatesOf } from './selection';
import { canSeed } from './traits';

/** How an endpoint takes part in a pattern: as its only source, as one of several, or not at all. */
export type Share = 'all' | 'some' | 'none';

interface Place {
  share: Share;
  /** Nothing where FROM has put other graphs in place of the default one. */
  graph: RDF.Term | undefined;
}

/**
 * Works out the quads of one endpoint on which a query gives what it gives on all of them. A leaf's matches are narrowed by
 * the patterns that each row that reaches it has matched. Hidden variables have names of their own, so those cannot clash.
 */
class Excerpter {
  public readonly extracts: Extract[] = [];
  private readonly graphs = new Map<Operation, RDF.Term>();

  public constructor(private readonly shareAt: (target: RDF.Term) => Share, private readonly fresh: (hint: string) => RDF.Variable) {}

  public walk(operation: Operation, matched: Operation[], place: Place): void {
    if (operation.type === 'bgp' || operation.type === 'path') {
      this.take(operation, matched, place);
      return;
    }
    const inner = this.inside(operation, place);
    if (operation.type === 'graph' && this.required(operation.input, inner).every(({ type }) => type !== 'pattern')) {
      // Any quad may be all that shows that a graph is there.
      this.add([this.open(undefined, inner)], [], inner);
    }
    let known = matched;
    for (const [position, input] of inputsOf(operation).entries()) {
      // Narrowing an operand by those before it is only right if it could as well be given their rows.
      const takesRows = position === 0 || operation.type === 'lateral' || (operation.type !== 'union' && canSeed(input, () => true));
      this.walk(input, takesRows ? known : matched, inner);
      known = position === 0 || operation.type === 'join' ? [...known, ...this.required(input, inner)] : known;
    }
    existsPatternsOf(operation).forEach(pattern => this.walk(pattern, known, inner));
  }

  private inside(operation: Operation, place: Place): Place {
    if (operation.type === 'service') {
      return { share: this.shareAt(operation.name), graph: build.DF.defaultGraph() };
    }
    if (operation.type === 'graph' && !this.graphs.has(operation)) {
      this.graphs.set(operation, operation.name.termType === 'Variable' ? this.fresh('graph') : operation.name);
    }
    return operation.type === 'graph' ? { ...place, graph: this.graphs.get(operation) } : place;
  }

  /** The patterns and tables that each solution has matched, at this endpoint. */
  private required(operation: Operation, place: Place): Operation[] {
    switch (operation.type) {
      case 'bgp':
        return place.share === 'all' ? operation.patterns.map(pattern => this.located(pattern, place)) : [];
      case 'values':
        return operation.variables.every(({ value }) => isAlwaysBound(operation, value)) ? [operation] : [];
      case 'union':
        return [];
      case 'leftjoin': case 'minus':
        return this.required(operation.input[0], place);
      default:
        return (operation.type === 'group' && operation.variables.length === 0) || (operation.type === 'service' && operation.silent) ||
          (operation.type === 'project' && admittedBy(operation).length > operation.variables.length) ?
          [] :
          inputsOf(operation).flatMap(input => this.required(input, this.inside(operation, place)));
    }
  }

  private take(leaf: Path | { type: 'bgp'; patterns: Pattern[] }, matched: Operation[], place: Place): void {
    if (leaf.type === 'bgp') {
      const patterns = leaf.patterns.map(pattern => this.located(pattern, place));
      (place.share === 'all' ? [patterns] : patterns.map(each => [each])).forEach(each => this.add(each, matched, place));
      return;
    }
    // At length zero, a variable ranges over all nodes. An end that a quad of the same graph has bound is known to be one.
    const isNode = (end: RDF.Term): boolean => end.termType !== 'Variable' || matched.some(each =>
      each.type === 'pattern' && each.graph.equals(place.graph) && (each.subject.equals(end) || each.object.equals(end)));
    const needsNodes = matchesZeroLength(leaf.predicate) && !isNode(leaf.subject) && !isNode(leaf.object);
    (needsNodes ? [undefined] : predicatesOf(leaf.predicate)).forEach(iri => this.add([this.open(iri, place)], [], place));
  }

  private open(predicate: RDF.Term | undefined, place: Place): Pattern {
    return this.located(build.pattern(this.fresh('s'), predicate ?? this.fresh('p'), this.fresh('o')), place);
  }

  private located(pattern: Pattern, { graph }: Place): Pattern {
    return pattern.graph.termType === 'DefaultGraph' ? { ...pattern, graph: graph ?? this.fresh('graph') } : pattern;
  }

  private add(patterns: Pattern[], matched: Operation[], { share }: Place): void {
    if (share !== 'none' && patterns.length > 0) {
      const leaf: Operation = { type: 'bgp', patterns };
      const variables = [...inScope(leaf)].map(name => build.DF.variable(name));
      const input = build.join(...linksAmong([...matched, leaf])(leaf, new Set()));
      this.extracts.push({ where: { type: 'distinct', input: { type: 'project', variables, input } }, patterns });
    }
  }
}

/** @param shareAt The endpoint's share in a SERVICE, or without a target in the query's own dataset. */
export function excerptOf(clause: Operation, shareAt: (target?: RDF.Term) => Share): Extract[] {
  const excerpter = new Excerpter(shareAt, build.freshVariables(allVariables(clause)));
  const isPicked = clause.type === 'from';
  excerpter.walk(isPicked ? clause.input : clause, [], { share: shareAt(), graph: isPicked ? undefined : build.DF.defaultGraph() });
  return excerpter.extracts;
}
