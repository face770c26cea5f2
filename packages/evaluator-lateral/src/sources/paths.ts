import { matchesZeroLength, type PathSymbol } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { DistinctSet } from '../rows/equality';
import { flatMap, type PausableIterable, Pause, type Task } from '../rows/pausable';
import { Provenance, RowTerm } from '../rows/row-term';
import type { TimeSlice } from '../rows/time-slice';
import type { Dataset } from './dataset';
import type { LookupTerm } from './quad-lookup';

/** Where a path starts and ends, and where the quads on one way between the two are from. */
export type PathMatch = [from: RowTerm, to: RowTerm, provenance?: Provenance];

function distinct(terms: PausableIterable<RowTerm>): PausableIterable<RowTerm> {
  const seen = new DistinctSet();
  return flatMap(terms, term => seen.addTerm(term) ? [term] : []);
}

/** Property paths (SPARQL 18.4) in one graph. */
export class PathWalker {
  private readonly predicates = new Map<RDF.Term, RowTerm>();

  public constructor(private readonly dataset: Dataset, private readonly graph: RowTerm, private readonly timeSlice: TimeSlice) {}

  /** The matches that start at `from`, or all. Walking backwards, a match starts at its object. */
  public matches(path: PathSymbol, from: LookupTerm, forwards: boolean): PausableIterable<PathMatch> {
    switch (path.type) {
      case 'link':
        return this.edges(from, this.rowTermOf(path.iri), forwards, []);
      case 'nps':
        return this.edges(from, undefined, forwards, path.iris);
      case 'inv':
        return this.matches(path.path, from, !forwards);
      case 'alt':
        return flatMap(path.input, option => this.matches(option, from, forwards));
      case 'seq': {
        const [first, ...rest] = forwards ? path.input : path.input.toReversed();
        return rest.reduce((links, next) => flatMap(links, ([start, middle, before]) =>
          flatMap(this.matches(next, middle, forwards), ([, end, after]): PathMatch[] => [[start, end, Provenance.join(before, after)]])),
        this.matches(first, from, forwards));
      }
      default: {
        const starts = from ? [from] : matchesZeroLength(path) ? this.nodes() :
          distinct(flatMap(this.matches(path.path, undefined, forwards), ([start]) => [start]));
        return flatMap(starts, start => this.closure(path, start, forwards));
      }
    }
  }

  public* isNode(term: RowTerm): Task<boolean> {
    return (yield* this.dataset.has(term, undefined, undefined, this.graph)) ||
      (yield* this.dataset.has(undefined, undefined, term, this.graph));
  }

  private rowTermOf(iri: RDF.Term): RowTerm {
    return this.predicates.get(iri) ?? this.predicates.set(iri, new RowTerm(iri)).get(iri)!;
  }

  private nodes(): PausableIterable<RowTerm> {
    return distinct(flatMap(this.edges(undefined, undefined, true, []), ([from, to]) => [from, to]));
  }

  private* edges(from: LookupTerm, predicate: LookupTerm, forwards: boolean, excluded: RDF.Term[]): PausableIterable<PathMatch> {
    for (const quad of this.dataset.match(forwards ? from : undefined, predicate, forwards ? undefined : from, this.graph)) {
      if (quad instanceof Pause) {
        yield quad;
      } else if (!excluded.some(iri => iri.equals(quad.predicate.term))) {
        yield forwards ? [quad.subject, quad.object, quad.provenance] : [quad.object, quad.subject, quad.provenance];
      }
      if (this.timeSlice.isOver()) {
        yield this.timeSlice.pause();
      }
    }
  }

  private* closure({ type, path }: Extract<PathSymbol, { path: unknown }>, start: RowTerm, forwards: boolean): PausableIterable<PathMatch> {
    const seen = new DistinctSet();
    if (type !== 'OneOrMorePath') {
      seen.addTerm(start);
      yield [start, start];
    }
    const frontier: PathMatch[] = [[start, start]];
    for (const [, node, before] of frontier) {
      for (const step of this.matches(path, node, forwards)) {
        if (step instanceof Pause) {
          yield step;
        } else if (seen.addTerm(step[1])) {
          const link: PathMatch = [start, step[1], Provenance.join(before, step[2])];
          if (type !== 'ZeroOrOnePath') {
            frontier.push(link);
          }
          yield link;
        }
      }
    }
  }
}
