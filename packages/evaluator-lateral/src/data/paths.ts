import { matchesZeroLength, type PathSymbol } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { type Flow, Pause, type Task } from '../rows/flow';
import { termKey } from '../rows/row';
import type { Dataset } from './dataset';
import type { Key } from './source';

/** Where a path starts and ends. */
export type Link = [from: RDF.Term, to: RDF.Term];

function* each<T, U>(flow: Flow<T>, expand: (item: T) => Flow<U>): Flow<U> {
  for (const item of flow) {
    if (item instanceof Pause) {
      yield item;
    } else {
      yield* expand(item);
    }
  }
}

function distinct(terms: Flow<RDF.Term>, seen = new Set<string>()): Flow<RDF.Term> {
  return each(terms, term => seen.size < seen.add(termKey(term)).size ? [term] : []);
}

/** Property paths (SPARQL 18.4) in one graph. */
export class PathWalker {
  public constructor(private readonly dataset: Dataset, private readonly graph: RDF.Term) {}

  /** The matches that start at `from`, or all. Walking backwards, a match starts at its object. */
  public links(path: PathSymbol, from: Key, forwards: boolean): Flow<Link> {
    switch (path.type) {
      case 'link':
        return this.edges(from, path.iri, forwards, []);
      case 'nps':
        return this.edges(from, undefined, forwards, path.iris);
      case 'inv':
        return this.links(path.path, from, !forwards);
      case 'alt':
        return each(path.input, option => this.links(option, from, forwards));
      case 'seq': {
        const [first, ...rest] = forwards ? path.input : path.input.toReversed();
        return rest.reduce((links, next) => each(links, ([start, middle]) =>
          each(this.links(next, middle, forwards), ([, end]): Link[] => [[start, end]])), this.links(first, from, forwards));
      }
      default: {
        const starts = from ? [from] : matchesZeroLength(path) ? this.nodes() :
          distinct(each(this.links(path.path, undefined, forwards), ([start]) => [start]));
        return each(starts, start => this.closure(path, start, forwards));
      }
    }
  }

  public* isNode(term: RDF.Term): Task<boolean> {
    return (yield* this.dataset.has(term, undefined, undefined, this.graph)) ||
      (yield* this.dataset.has(undefined, undefined, term, this.graph));
  }

  private nodes(): Flow<RDF.Term> {
    return distinct(each(this.edges(undefined, undefined, true, []), link => link));
  }

  private edges(from: Key, predicate: Key, forwards: boolean, excluded: RDF.Term[]): Flow<Link> {
    const quads = this.dataset.match(forwards ? from : undefined, predicate, forwards ? undefined : from, this.graph);
    return each(quads, (quad): Link[] => excluded.some(iri => iri.equals(quad.predicate)) ?
      [] :
      [forwards ? [quad.subject, quad.object] : [quad.object, quad.subject]]);
  }

  private* closure({ type, path }: Extract<PathSymbol, { path: unknown }>, start: RDF.Term, forwards: boolean): Flow<Link> {
    const seen = new Set<string>();
    if (type !== 'OneOrMorePath') {
      seen.add(termKey(start));
      yield [start, start];
    }
    const frontier = [start];
    for (const node of frontier) {
      for (const end of distinct(each(this.links(path, node, forwards), ([, to]) => [to]), seen)) {
        if (!(end instanceof Pause) && type !== 'ZeroOrOnePath') {
          frontier.push(end);
        }
        yield end instanceof Pause ? end : [start, end];
      }
    }
  }
}
