// Evaluates property paths by looking up one quad pattern after another.
import { matchesZeroLength, type PathSymbol } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { andThen, type Eventually } from '../rows/consume';
import { Cursor } from '../rows/cursor';
import { flatMapConcurrently, type PrefetchWindow } from '../rows/flat-map-concurrently';
import { DistinctTerms } from '../rows/row-map';
import { flatMap, type PausableIterable, Pause } from '../rows/pausable';
import { Provenance, RowTerm } from '../rows/row-term';
import type { TimeSlice } from '../rows/time-slice';
import type { Dataset } from './dataset';
import type { LookupTerm, QuadMatch } from './quad-lookup';

/** The two ends of a path's match, and the provenance of the quads on one route between them. */
export type PathMatch = [from: RowTerm, to: RowTerm, provenance?: Provenance];

/** A path around one other path, such as `:p*`. */
type NestedPath = Extract<PathSymbol, { path: unknown }>;

/** Turns quads into the matches of one step, without those whose predicate is excluded. */
class EdgeIterator extends Cursor<QuadMatch, PathMatch> {
  public constructor(
    quads: PausableIterable<QuadMatch>,
    timeSlice: TimeSlice,
    private readonly forwards: boolean,
    private readonly excluded: RDF.Term[],
  ) {
    super(quads, timeSlice);
  }

  protected map({ subject, predicate, object, provenance }: QuadMatch): PathMatch | undefined {
    if (this.excluded.length > 0 && this.excluded.some(iri => iri.equals(predicate.term))) {
      return undefined;
    }
    return this.forwards ? [subject, object, provenance] : [object, subject, provenance];
  }
}

function distinct(terms: PausableIterable<RowTerm>): PausableIterable<RowTerm> {
  const seen = new DistinctTerms();
  return flatMap(terms, term => seen.add(term) ? [term] : []);
}

/**
 * How often a path matches a term with itself if the graph lacks that term. The steps of a sequence are joined by variables, and a step
 * with a variable at both ends only matches nodes of the graph. So `:x :p* / :q* ?o` has no match, and `:x :p* / :q* :x` has one.
 * @param hasTwoConstants Whether the term is written at both ends of the path, and not only at one.
 */
export function matchesOfAbsentTerm(path: PathSymbol, hasTwoConstants: boolean): number {
  switch (path.type) {
    case 'link': case 'nps':
      return 0;
    case 'inv':
      return matchesOfAbsentTerm(path.path, hasTwoConstants);
    case 'alt':
      return path.input.reduce((sum, option) => sum + matchesOfAbsentTerm(option, hasTwoConstants), 0);
    case 'seq':
      return hasTwoConstants && path.input.length === 2 ? path.input.reduce((all, step) => all * matchesOfAbsentTerm(step, false), 1) : 0;
    case 'OneOrMorePath':
      return Math.min(1, matchesOfAbsentTerm(path.path, false));
    default:
      return 1;
  }
}

/** What it takes to go on from one node of a closure, in the units of `TimeSlice.work`. */
const STEP_WORK = 6;

/** Evaluates property paths in one graph, as section 18.4 of SPARQL 1.1 defines them. */
export class PathWalker {
  private readonly predicates = new Map<RDF.Term, RowTerm>();

  /** @param window Given if lookups wait for a source. Those of several nodes are then made at once, so that they share a batch. */
  public constructor(
    private readonly dataset: Dataset,
    public readonly graph: RowTerm,
    private readonly timeSlice: TimeSlice,
    private readonly window?: PrefetchWindow | undefined,
  ) {}

  /** The matches that start at `from`, or all matches if it is `undefined`. Unless `forwards`, a match starts at the path's object. */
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
        return rest.reduce((links, next) => this.expand(links, ([start, middle, before]) =>
          flatMap(this.matches(next, middle, forwards), ([, end, after]): PathMatch[] => [[start, end, Provenance.join(before, after)]])),
        this.matches(first, from, forwards));
      }
      default:
        return from ?
          this.closure(path, from, forwards) :
          flatMap(this.startsOf(path, forwards), start => this.closure(path, start, forwards));
    }
  }

  /** Whether a term is the subject or the object of a triple in the graph. */
  public isNode(term: RowTerm): Eventually<boolean> {
    const { dataset, graph } = this;
    return andThen(dataset.has(term, undefined, undefined, graph), isSubject =>
      isSubject || dataset.has(undefined, undefined, term, graph));
  }

  private expand(links: PausableIterable<PathMatch>, next: (link: PathMatch) => PausableIterable<PathMatch>): PausableIterable<PathMatch> {
    return this.window ? flatMapConcurrently(links, next, this.window) : flatMap(links, next);
  }

  private rowTermOf(iri: RDF.Term): RowTerm {
    return this.predicates.get(iri) ?? this.predicates.set(iri, new RowTerm(iri)).get(iri)!;
  }

  /** The nodes at which a match can start. For a path that matches with zero steps, those are all nodes of the graph. */
  private startsOf(path: NestedPath, forwards: boolean): PausableIterable<RowTerm> {
    return distinct(matchesZeroLength(path) ?
      flatMap(this.edges(undefined, undefined, true, []), ([from, to]) => [from, to]) :
      flatMap(this.matches(path.path, undefined, forwards), ([start]) => [start]));
  }

  private edges(from: LookupTerm, predicate: LookupTerm, forwards: boolean, excluded: RDF.Term[]): PausableIterable<PathMatch> {
    const quads = this.dataset.match(forwards ? from : undefined, predicate, forwards ? undefined : from, this.graph);
    return new EdgeIterator(quads, this.timeSlice, forwards, excluded);
  }

  /** Matches `p*`, `p+` or `p?` from one node, by breadth-first search. Each node that is reached is given once. */
  private* closure({ type, path }: NestedPath, start: RowTerm, forwards: boolean): PausableIterable<PathMatch> {
    const seen = new DistinctTerms();
    if (type !== 'OneOrMorePath') {
      seen.add(start);
      yield [start, start];
    }
    const stepsFrom = ([, node, before]: PathMatch): PausableIterable<PathMatch> => {
      this.timeSlice.work += STEP_WORK;
      const steps = this.matches(path, node, forwards);
      return before ? flatMap(steps, ([from, to, after]): PathMatch[] => [[from, to, Provenance.join(before, after)]]) : steps;
    };
    for (let frontier: PathMatch[] = [[start, start]]; frontier.length > 0;) {
      const reached: PathMatch[] = [];
      for (const step of frontier.length === 1 ? stepsFrom(frontier[0]) : this.expand(frontier, stepsFrom)) {
        if (step instanceof Pause) {
          yield step;
        } else if (seen.add(step[1])) {
          yield reached[reached.push([start, step[1], step[2]]) - 1];
        }
      }
      frontier = type === 'ZeroOrOnePath' ? [] : reached;
    }
  }
}
