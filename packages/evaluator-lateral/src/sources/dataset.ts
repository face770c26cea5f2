// The RDF dataset of a query: the quads of all its sources, with FROM and FROM NAMED applied.
import { build, type From } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { type Eventually, hasAny, Pending } from '../rows/consume';
import { DistinctRows, DistinctTerms } from '../rows/row-map';
import { detach, EMPTY, flatMap, type PausableIterable, Pause, type Task, wait } from '../rows/pausable';
import { RowTerm } from '../rows/row-term';
import type { LookupTerm, QuadMatch } from './quad-lookup';
import type { Source } from './source';

function uniqueByKey(terms: RDF.Term[]): Map<string, RowTerm> {
  return new Map(terms.map(term => new RowTerm(term)).map(rowTerm => [rowTerm.key, rowTerm]));
}

/** FROM merges its graphs, so a triple that is in two of them counts once. */
function distinctTriples(quads: PausableIterable<QuadMatch>): PausableIterable<QuadMatch> {
  const seen = new DistinctRows([0, 1, 2]);
  return flatMap(quads, quad => seen.add([quad.subject, quad.predicate, quad.object]) ? [quad] : EMPTY);
}

const MERGED_GRAPH = build.DF.namedNode('urn:comunica-lateral:merged-graph');

/** The graph in which a copy keeps the default graph that a server has made of some FROM clauses. A server may merge in its own way. */
export function copiedDefaultGraph(from: From): RDF.NamedNode {
  return from.default.length === 1 ? from.default[0] : MERGED_GRAPH;
}

/** The FROM clauses for a dataset in which some sources are copies. */
export function fromForCopies(from: From | undefined): From | undefined {
  return from && from.default.length !== 1 ? { ...from, default: [...from.default, MERGED_GRAPH] } : from;
}

/** The default graph and the named graphs that patterns match: those of all sources, or those that FROM and FROM NAMED select. */
export class Dataset {
  private readonly fromGraphs?: { default: RowTerm[]; named: Map<string, RowTerm> };
  private names?: RowTerm[] | Promise<RowTerm[]>;

  public constructor(public readonly sources: Source[], private readonly signal: AbortSignal, public readonly from?: From | undefined) {
    this.fromGraphs = from && { default: [...uniqueByKey(from.default).values()], named: uniqueByKey(from.named) };
  }

  /** The dataset with the same FROM clauses and only the sources at these positions. */
  public only(positions: number[]): Dataset {
    return positions.length === this.sources.length ? this : new Dataset(positions.map(at => this.sources[at]), this.signal, this.from);
  }

  /** The quads that match. An `undefined` graph means any named graph. With `limit`, the caller reads no more quads than that. */
  public match(
    subject: LookupTerm, predicate: LookupTerm, object: LookupTerm, graph: LookupTerm, limit?: number,
  ): PausableIterable<QuadMatch> {
    const { fromGraphs } = this;
    if (!fromGraphs) {
      return this.matchSources(subject, predicate, object, graph, limit);
    }
    const inGraphs = (names: Iterable<RowTerm>): PausableIterable<QuadMatch> =>
      flatMap(names, name => this.matchSources(subject, predicate, object, name, limit));
    if (!graph) {
      return inGraphs(fromGraphs.named.values());
    }
    if (graph.term.termType !== 'DefaultGraph') {
      return fromGraphs.named.has(graph.key) ? inGraphs([graph]) : EMPTY;
    }
    const quads = inGraphs(fromGraphs.default);
    return fromGraphs.default.length > 1 ? distinctTriples(quads) : quads;
  }

  /** About how many quads match in the sources that are in memory, as `MemoryReader.size` counts them. */
  public size(subject: LookupTerm, predicate: LookupTerm, object: LookupTerm, graph: LookupTerm, limit: number): number {
    let size = 0;
    for (const { reader } of this.sources) {
      if (this.fromGraphs && graph?.term.termType === 'DefaultGraph') {
        size = this.fromGraphs.default.reduce((sum, name) => sum + (reader?.size(subject, predicate, object, name, limit) ?? 0), size);
      } else {
        size += reader?.size(subject, predicate, object, graph, limit) ?? 0;
      }
    }
    return size;
  }

  public graphNames(): Eventually<RowTerm[]> {
    this.names ??= this.fromGraphs ? [...this.fromGraphs.named.values()] : detach(this.findGraphNames(), this.signal);
    return this.names instanceof Promise ? new Pending(wait(this.names)) : this.names;
  }

  /** Whether a named graph exists. One that FROM NAMED lists exists even if it is empty. */
  public hasGraph(name: RowTerm): Eventually<boolean> {
    return this.fromGraphs ? this.fromGraphs.named.has(name.key) : this.has(undefined, undefined, undefined, name);
  }

  public has(subject: LookupTerm, predicate: LookupTerm, object: LookupTerm, graph: LookupTerm): Eventually<boolean> {
    return hasAny(this.match(subject, predicate, object, graph, 1));
  }

  private matchSources(
    subject: LookupTerm, predicate: LookupTerm, object: LookupTerm, graph: LookupTerm, limit: number | undefined,
  ): PausableIterable<QuadMatch> {
    const { sources } = this;
    return sources.length === 1 ?
      sources[0].match(subject, predicate, object, graph, limit) :
      flatMap(sources, source => source.match(subject, predicate, object, graph, limit));
  }

  private* findGraphNames(): Task<RowTerm[]> {
    const [seen, names] = [new DistinctTerms(), [] as RowTerm[]];
    const graphs = flatMap(this.sources, source =>
      source.graphs?.() ?? flatMap(source.match(undefined, undefined, undefined, undefined), ({ graph }) => [graph]));
    for (const graph of graphs) {
      if (graph instanceof Pause) {
        yield graph;
      } else if (seen.add(graph)) {
        names.push(graph);
      }
    }
    return names;
  }
}
