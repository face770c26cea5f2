// Counts and copies the quads that a right side needs from a SPARQL endpoint.
import { type Operation, ownPatternsOf, predicateIrisOf } from '@comunica-lateral/algebra-lateral/internal';
import type { MemoryBudget } from '@comunica-lateral/evaluator-lateral/lib/rows/memory-budget';
import type { Task } from '@comunica-lateral/evaluator-lateral/lib/rows/pausable';
import { assertFits, capacityOf, type Copier, type Copy, type Costs, type SubgraphQuery } from '@comunica-lateral/evaluator-lateral/lib/sources/copier';
import type { Source } from '@comunica-lateral/evaluator-lateral/lib/sources/source';
import type { CompactStore } from '@comunica-lateral/stores-lateral/lib/compact-store';
import type * as RDF from '@rdfjs/types';
import { isMagicPredicate } from './built-in-services';
import type { Endpoint } from './endpoint';
import { toPortable } from './portable';
import { fetchSubgraph } from './subgraph';

/** Measured at Fuseki and at Oxigraph's server, on loopback. Each few hundred left rows wait for a batch, if any has a new key. */
export const ENDPOINT_COSTS: Costs = { copiedRow: 30, lookup: 300, scannedRow: 6, leftRow: 40 };
/** Batches may be slow because the network is, which slows a copy too. So only this share of their time is held against them. */
const SHARE_OF_MEASURED_TIME = 1 / 3;
/** The server sorts all rows for each page, so a copy in more pages than this costs it too much. */
const MAX_PAGES = 50;

export class EndpointCopier implements Copier {
  public readonly canJoin = true;

  /** @param open Gives the source that reads a copy. */
  public constructor(
    private readonly endpoint: Endpoint,
    private readonly budget: MemoryBudget,
    private readonly factory: RDF.DataFactory,
    private readonly open: (store: CompactStore) => Source,
  ) {}

  public needsSource(operation: Operation): boolean {
    return (operation.type === 'path' && predicateIrisOf(operation).some(isMagicPredicate)) ||
      // Beside another pattern, Virtuoso forgets that the subject of `?s :p ?s` must be its object, and the copy would get false quads.
      ownPatternsOf(operation).some(({ subject, predicate, object }) =>
        isMagicPredicate(predicate.value) || (subject.termType === 'Variable' && subject.equals(object)));
  }

  public costs(): Costs {
    const measured = 1_000 * this.endpoint.millisecondsPerPattern * SHARE_OF_MEASURED_TIME;
    return { ...ENDPOINT_COSTS, lookup: Math.max(ENDPOINT_COSTS.lookup, measured) };
  }

  public capacity(queries: SubgraphQuery[]): number {
    return capacityOf(this.budget, queries.reduce((most, { patterns }) => Math.max(most, patterns.length), 0));
  }

  public async count(queries: SubgraphQuery[], limit: number): Promise<number> {
    const input = queries.map(({ where }) => toPortable(where).operation);
    return this.endpoint.countSolutions(input.length === 1 ? input[0] : { type: 'union', input }, { from: queries[0].from }, limit + 1);
  }

  public* copy(queries: SubgraphQuery[], _limit: number, counted = 0): Task<Copy> {
    const { budget } = this;
    const { store, rows, hasBlankNodes, stringVariables } = yield* fetchSubgraph(this.endpoint, queries, this.factory, {
      check: subgraph => assertFits(subgraph.store, budget),
      allowsPages: rowLimit => counted / rowLimit + queries.length <= MAX_PAGES,
    });
    if (rows < counted) {
      throw new Error(`the endpoint counted ${counted} rows, but sent ${rows}`);
    }
    budget.take(store.bytes);
    return {
      sources: [this.open(store)],
      quads: store.addedCount,
      hasForeignBlankNodes: hasBlankNodes,
      hasOwnOrderFor: async names => names.some(name => stringVariables.has(name)) && this.endpoint.probes.test('has its own order of strings'),
    };
  }
}
