import type { From } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { DistinctSet } from '../rows/equality';
import { detach, EMPTY, flatMap, hasAny, type PausableIterable, Pause, type Task, wait } from '../rows/pausable';
import { RowTerm } from '../rows/row-term';
import type { LookupTerm, QuadMatch } from './quad-lookup';
import type { Source } from './source';

function unique(terms: RDF.Term[]): Map<string, RowTerm> {
  return new Map(terms.map(term => new RowTerm(term)).map(rowTerm => [rowTerm.key, rowTerm]));
}

/** FROM merges its graphs, so a triple that is in two of them counts once. */
function distinctTriples(quads: PausableIterable<QuadMatch>): PausableIterable<QuadMatch> {
  const seen = new DistinctSet([0, 1, 2]);
  return flatMap(quads, quad => seen.addRow([quad.subject, quad.predicate, quad.object]) ? [quad] : EMPTY);
}

/** The default graph and named graphs that patterns match: those of all sources, or those that FROM picks. */
export class Dataset {
  private readonly picked?: { default: RowTerm[]; named: Map<string, RowTerm> };
  private names?: RowTerm[] | Promise<RowTerm[]>;

  public constructor(public readonly sources: Source[], private readonly signal: AbortSignal, public readonly from?: From | undefined) {
    this.picked = from && { default: [...unique(from.default).values()], named: unique(from.named) };
  }

  /** The same graphs, in the sources at these positions. */
  public only(positions: number[]): Dataset {
    return positions.length === this.sources.length ? this : new Dataset(positions.map(at => this.sources[at]), this.signal, this.from);
  }

  /** Any graph means any named graph. */
  public match(subject: LookupTerm, predicate: LookupTerm, object: LookupTerm, graph: LookupTerm, limit?: number): PausableIterable<QuadMatch> {
    const { picked } = this;
    if (!picked) {
      return this.matchSources(subject, predicate, object, graph, limit);
    }
    const inGraphs = (names: Iterable<RowTerm>): PausableIterable<QuadMatch> =>
      flatMap(names, name => this.matchSources(subject, predicate, object, name, limit));
    if (!graph) {
      return inGraphs(picked.named.values());
    }
    if (graph.term.termType !== 'DefaultGraph') {
      return picked.named.has(graph.key) ? inGraphs([graph]) : EMPTY;
    }
    const quads = inGraphs(picked.default);
    return picked.default.length > 1 ? distinctTriples(quads) : quads;
  }

  /** About how many quads match in the sources that are in memory, as {@link Reader} counts them. */
  public size(subject: LookupTerm, predicate: LookupTerm, object: LookupTerm, graph: LookupTerm, limit: number): number {
    let size = 0;
    for (const { reader } of this.sources) {
      if (this.picked && graph?.term.termType === 'DefaultGraph') {
        size = this.picked.default.reduce((sum, name) => sum + (reader?.size(subject, predicate, object, name, limit) ?? 0), size);
      } else {
        size += reader?.size(subject, predicate, object, graph, limit) ?? 0;
      }
    }
    return size;
  }

  public* graphNames(): Task<RowTerm[]> {
    return yield* wait(this.names ??= this.picked ? [...this.picked.named.values()] : detach(this.findNames(), this.signal));
  }

  public* hasGraph(name: RowTerm): Task<boolean> {
    return this.picked ? this.picked.named.has(name.key) : yield* this.has(undefined, undefined, undefined, name);
  }

  public has(subject: LookupTerm, predicate: LookupTerm, object: LookupTerm, graph: LookupTerm): Task<boolean> {
    return hasAny(this.match(subject, predicate, object, graph, 1));
  }

  private matchSources(subject: LookupTerm, predicate: LookupTerm, object: LookupTerm, graph: LookupTerm, limit: number | undefined): PausableIterable<QuadMatch> {
    const { sources } = this;
    return sources.length === 1 ?
      sources[0].match(subject, predicate, object, graph, limit) :
      flatMap(sources, source => source.match(subject, predicate, object, graph, limit));
  }

  private* findNames(): Task<RowTerm[]> {
    const [seen, names] = [new DistinctSet(), [] as RowTerm[]];
    const quads = flatMap<Source, { graph: RowTerm }>(this.sources, source =>
      source.endpoint?.graphs() ?? source.reader?.graphs?.().map(graph => ({ graph })) ??
      source.match(undefined, undefined, undefined, undefined));
    for (const quad of quads) {
      if (quad instanceof Pause) {
        yield quad;
      } else if (seen.addTerm(quad.graph)) {
        names.push(quad.graph);
      }
    }
    return names;
  }
}
