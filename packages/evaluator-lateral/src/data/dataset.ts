import { build, type From } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { detach, type Flow, hasAny, NOTHING, Pause, type Task, wait } from '../rows/flow';
import { rowKey, termKey } from '../rows/row';
import type { Key, Quad, Source } from './source';

export const DEFAULT_GRAPH = build.DF.defaultGraph();

function unique(terms: RDF.Term[]): Map<string, RDF.Term> {
  return new Map(terms.map(term => [termKey(term), term]));
}

function* concat<T, U>(items: Iterable<T>, expand: (item: T) => Flow<U>): Flow<U> {
  for (const item of items) {
    yield* expand(item);
  }
}

/** The matches of a source, of which only the first will be read. */
export function firstMatch(source: Source, ...keys: Parameters<Source['match']>): Flow<Quad> {
  return source.endpoint?.match(...keys, 1) ?? source.match(...keys);
}

/** FROM merges its graphs, so a triple that is in two of them counts once. */
function* distinctTriples(quads: Flow<Quad>): Flow<Quad> {
  const seen = new Set<string>();
  for (const quad of quads) {
    if (quad instanceof Pause || seen.size < seen.add(rowKey([quad.subject, quad.predicate, quad.object], [0, 1, 2])).size) {
      yield quad;
    }
  }
}

/** The default graph and named graphs that patterns match: those of all sources, or those that FROM picks. */
export class Dataset {
  public readonly remote: boolean;
  /** A triple may be found twice: in two sources, or in two graphs that stand in for the default graph. */
  public readonly mayRepeat: boolean;
  private readonly picked?: { default: RDF.Term[]; named: Map<string, RDF.Term> };
  private names?: RDF.Term[] | Promise<RDF.Term[]>;

  public constructor(public readonly sources: Source[], private readonly signal: AbortSignal, public readonly from?: From) {
    this.remote = sources.some(source => source.remote);
    this.mayRepeat = sources.length > 1 || sources.some(source => source.union);
    this.picked = from && { default: [...unique(from.default).values()], named: unique(from.named) };
  }

  /** Any graph means any named graph. */
  public match(subject: Key, predicate: Key, object: Key, graph: Key): Flow<Quad> {
    const { picked } = this;
    if (!picked) {
      return this.matchSources(subject, predicate, object, graph);
    }
    const inGraphs = (names: Iterable<RDF.Term>): Flow<Quad> =>
      concat(names, name => this.matchSources(subject, predicate, object, name));
    if (!graph) {
      return inGraphs(picked.named.values());
    }
    if (graph.termType !== 'DefaultGraph') {
      return picked.named.has(termKey(graph)) ? inGraphs([graph]) : NOTHING;
    }
    const quads = inGraphs(picked.default);
    return picked.default.length > 1 ? distinctTriples(quads) : quads;
  }

  public* graphNames(): Task<RDF.Term[]> {
    return yield* wait(this.names ??= this.picked ? [...this.picked.named.values()] : detach(this.findNames(), this.signal));
  }

  public* hasGraph(name: RDF.Term): Task<boolean> {
    return this.picked ? this.picked.named.has(termKey(name)) : yield* this.has(undefined, undefined, undefined, name);
  }

  public has(...keys: Parameters<Source['match']>): Task<boolean> {
    return hasAny(this.picked ? this.match(...keys) : concat(this.sources, source => firstMatch(source, ...keys)));
  }

  private matchSources(subject: Key, predicate: Key, object: Key, graph: Key): Flow<Quad> {
    const { sources } = this;
    return sources.length === 1 ?
      sources[0].match(subject, predicate, object, graph) :
      concat(sources, source => source.match(subject, predicate, object, graph));
  }

  private* findNames(): Task<RDF.Term[]> {
    const names = new Map<string, RDF.Term>();
    const quads = concat<Source, { graph: RDF.Term }>(this.sources, source =>
      source.endpoint?.graphs() ?? source.match(undefined, undefined, undefined, undefined));
    for (const quad of quads) {
      if (quad instanceof Pause) {
        yield quad;
      } else {
        names.set(termKey(quad.graph), quad.graph);
      }
    }
    return [...names.values()];
  }
}
