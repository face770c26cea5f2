// Copies the quads that a query needs from an endpoint into a store.
import { build, flattenTerm, mapTerm, type RenamedOperation } from '@comunica-lateral/algebra-lateral/internal';
import { Pause, type Task } from '@comunica-lateral/evaluator-lateral/lib/rows/pausable';
import type { SubgraphQuery } from '@comunica-lateral/evaluator-lateral/lib/sources/copier';
import { copiedDefaultGraph } from '@comunica-lateral/evaluator-lateral/lib/sources/dataset';
import { CompactStore } from '@comunica-lateral/stores-lateral/lib/compact-store';
import type * as RDF from '@rdfjs/types';
import { RowLimitError } from '../protocol/errors';
import type { ResultRow } from '../protocol/results';
import type { Endpoint } from './endpoint';
import { toPortable } from './portable';
import { withExactNumbers } from './term-fidelity';

const XSD_STRING = `${build.XSD}string`;

/** Limits on a download. */
export interface DownloadOptions {
  /** Called after each row. The download is given up if it throws. */
  check?: (subgraph: Subgraph) => void;
  /** Whether the rows may be fetched in pages of this size, if the server cuts them short. */
  allowsPages?: (rowLimit: number) => boolean;
  /** A triple that is in several graphs of FROM counts once, as SPARQL says, even if the server matches it in each. */
  mergesFromGraphs?: boolean;
}

/** The quads that have been fetched. */
export class Subgraph {
  public readonly store: CompactStore;
  public rows = 0;
  public hasBlankNodes = false;
  /** The variables that have a string as a value. */
  public readonly stringVariables: Set<string> = new Set();
  /** For each query, the position in the store of the first quad of each solution. */
  private readonly starts = new Map<SubgraphQuery, number[]>();

  public constructor(private readonly endpoint: Endpoint, private readonly factory: RDF.DataFactory) {
    this.store = new CompactStore(factory, true);
  }

  /**
   * Fills a solution into a query's patterns. `sent` tells under which names the endpoint knows their variables. Throws for a number whose
   * exact value is not known.
   */
  public add(query: SubgraphQuery, sent: RenamedOperation, row: ResultRow): void {
    const { patterns, from } = query;
    const valueOf = (leaf: RDF.Term): RDF.Term => {
      const value = leaf.termType === 'Variable' ? row[`?${sent.nameOf(leaf.value)}`] : leaf;
      if (!value) {
        throw new Error('a row of its results leaves a variable of a triple pattern unbound');
      }
      if (value.termType === 'Literal') {
        this.endpoint.fidelity.assertExact(value);
        if (leaf.termType === 'Variable' && (value.language || value.datatype.value === XSD_STRING)) {
          this.stringVariables.add(leaf.value);
        }
      }
      this.hasBlankNodes ||= value.termType === 'BlankNode' ||
        (value.termType === 'Quad' && flattenTerm(value).some(({ termType }) => termType === 'BlankNode'));
      return value;
    };
    this.rows++;
    (this.starts.get(query) ?? this.starts.set(query, []).get(query)!).push(this.store.addedCount);
    for (const { subject, predicate, object, graph } of patterns) {
      const name = from && graph.termType === 'DefaultGraph' ? copiedDefaultGraph(from) : mapTerm(graph, valueOf);
      const terms = [mapTerm(subject, valueOf), mapTerm(predicate, valueOf), mapTerm(object, valueOf), name];
      this.store.add(this.factory.quad(...terms as Parameters<RDF.DataFactory['quad']>));
    }
  }

  /** The queries for which the endpoint has given a solution twice. It then matches a triple more than once, which a store cannot. */
  public queriesWithRepeats(): SubgraphQuery[] {
    return [...this.starts].filter(([{ patterns }, starts]) => this.store.hasEqualRuns(starts, patterns.length)).map(([query]) => query);
  }
}

function* download(
  endpoint: Endpoint,
  queries: SubgraphQuery[],
  factory: RDF.DataFactory,
  { check, allowsPages }: DownloadOptions,
): Task<Subgraph> {
  const template = { from: queries.at(0)?.from };
  if (queries.some(({ from }) => from !== template.from)) {
    throw new Error('one request cannot read both the graphs of FROM and those of a SERVICE for the same endpoint');
  }
  const sent = queries.map(({ where }) => toPortable(where));
  let subgraph = new Subgraph(endpoint, factory);
  let rowLimit: number;
  try {
    for (const result of endpoint.selectInOneResponse(sent.map(({ operation }) => operation), template)) {
      if (result instanceof Pause) {
        yield result;
      } else {
        subgraph.add(queries[result.position], sent[result.position], result.row);
        check?.(subgraph);
      }
    }
    return subgraph;
  } catch (error: unknown) {
    if (!(error instanceof RowLimitError) || subgraph.hasBlankNodes || !allowsPages?.(error.rows)) {
      throw error;
    }
    rowLimit = error.rows;
  }

  subgraph = new Subgraph(endpoint, factory);
  for (const [position, query] of queries.entries()) {
    for (const row of endpoint.selectInPages(sent[position].operation, template, rowLimit)) {
      if (row instanceof Pause) {
        yield row;
        continue;
      }
      subgraph.add(query, sent[position], row);
      check?.(subgraph);
      if (subgraph.hasBlankNodes) {
        throw new RowLimitError(rowLimit, 'Its blank nodes cannot be put together from pages');
      }
    }
  }
  return subgraph;
}

/**
 * Runs all queries in one request, so that each blank node has one label throughout. If the server cuts the response short, the
 * queries are fetched in pages where the options allow that and no blank node is met. Otherwise it throws, as it does if a store
 * could not answer as the endpoint does.
 */
export function* fetchSubgraph(
  endpoint: Endpoint,
  queries: SubgraphQuery[],
  factory: RDF.DataFactory,
  options: DownloadOptions = {},
): Task<Subgraph> {
  const subgraph = yield* withExactNumbers(() => download(endpoint, queries, factory, options));
  if (subgraph.queriesWithRepeats().some(({ from }) => !(options.mergesFromGraphs && from && from.default.length > 1))) {
    throw new Error('the endpoint matches a triple more than once, as some do if it is in several graphs, and a copy would match it once');
  }
  return subgraph;
}
