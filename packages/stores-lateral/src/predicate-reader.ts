// Looks up the quads of one predicate in one graph, by the fastest means that the store has or that the query has built.
import type { MemoryBudget } from '@comunica-lateral/evaluator-lateral/lib/rows/memory-budget';
import { type EncodedQuads, type EncodedStore, type Id, UNDECIDED } from './encoded-store';
import { PredicateIndex } from './predicate-index';

/** The cost of a count, as a fraction of the cost of a lookup. */
const COUNT_COST = 0.25;
/** A lookup in one graph uses the hash table of all graphs if that has at most this many quads for its key. */
const MAX_SKIPPED_QUADS = 256;
/** A query with fewer lookups than this does not make the store build a column. */
const MIN_LOOKUPS_FOR_COLUMN = 64;

/** The store's own matches, in its own order, from only those graphs in which a hash table has a match. */
class GraphByGraph implements EncodedQuads {
  public subject = 0;
  public object = 0;
  public graph = -1;
  private quads: EncodedQuads | undefined = undefined;

  public constructor(
    private readonly hashed: EncodedQuads,
    private readonly findIn: (graph: number) => EncodedQuads,
    public readonly predicate: number,
  ) {}

  public advance(): boolean {
    while (!this.quads?.advance()) {
      do {
        if (!this.hashed.advance()) {
          return false;
        }
      } while (this.quads && this.hashed.graph === this.graph);
      this.graph = this.hashed.graph;
      this.quads = this.findIn(this.graph);
    }
    ({ subject: this.subject, object: this.object } = this.quads);
    return true;
  }
}

/** The quads of one predicate in one graph, or in all graphs, for one query. */
export class PredicateReader {
  private readonly bySubject: PredicateIndex | undefined = undefined;
  private readonly byObject: PredicateIndex | undefined = undefined;
  private column: ReturnType<NonNullable<EncodedStore['objectColumnOf']>> = undefined;
  private lookups = 0;

  /**
   * @param byGraph The query's readers of this predicate. A hash table of all graphs also serves the lookups in one.
   * @param budget The memory for hash tables. Without it, none are built.
   */
  public constructor(
    private readonly store: EncodedStore,
    private readonly predicate: number,
    private readonly graph: Id,
    private readonly byGraph: ReadonlyMap<Id, PredicateReader>,
    budget: MemoryBudget | undefined,
  ) {
    if (budget && store.lookupCost > 0) {
      [this.bySubject, this.byObject] = [0, 1].map(column => new PredicateIndex(store, budget, predicate, graph, column));
    }
  }

  /** How many quads are in hash tables. */
  public get hashed(): number {
    return (this.bySubject?.table?.length ?? 0) + (this.byObject?.table?.length ?? 0);
  }

  /** A shortcut for `find`: the ID of a subject's only object, or `NO_MATCH`. If it gives `UNDECIDED`, call `find`. */
  public onlyObject(subject: number): number {
    if (this.column) {
      return this.column.onlyObject(subject);
    }
    if (++this.lookups === MIN_LOOKUPS_FOR_COLUMN) {
      this.column = this.store.objectColumnOf?.(this.predicate, this.graph);
    }
    return this.bySubject?.table?.onlyObject(subject) ?? UNDECIDED;
  }

  /**
   * A lookup, from a hash table if one is ready and otherwise from the store. The table is not used if it could give the matches in
   * another order than the store does, because a LIMIT or a SAMPLE would then depend on how many left rows came before.
   */
  public find(s: Id, o: Id): EncodedQuads {
    const { store, predicate, graph } = this;
    const key = s ?? o!;
    const wider = graph === undefined ? undefined : this.byGraph.get(undefined)?.indexFor(s, o)?.table;
    if (wider && wider.size(key) <= MAX_SKIPPED_QUADS && store.isInScanOrder?.(s, predicate, o, graph, undefined)) {
      return wider.find(key, graph);
    }
    const table = this.indexFor(s, o)?.recordLookup(1);
    if (table && (table.size(key) < 2 || store.isInScanOrder?.(s, predicate, o, graph, graph))) {
      return table.find(key);
    }
    return table && graph === undefined && store.goesGraphByGraph?.(s, predicate, o) ?
      new GraphByGraph(table.find(key), each => store.find(s, predicate, o, each), predicate) :
      store.find(s, predicate, o, graph);
  }

  /** The number of matches, as `EncodedStore.size` counts them. */
  public size(s: Id, o: Id, limit: number): number {
    return this.indexFor(s, o)?.recordLookup(COUNT_COST)?.size(s ?? o!) ?? this.store.size(s, this.predicate, o, this.graph, limit);
  }

  /** Counts a lookup that gives both subject and object, which `onlyObject` will answer once the table by subject is ready. */
  public recordCheck(): void {
    this.bySubject?.recordLookup(1);
  }

  /** The index for a lookup that gives exactly one of subject and object. Other lookups have none. */
  private indexFor(s: Id, o: Id): PredicateIndex | undefined {
    if (s === undefined) {
      return o === undefined ? undefined : this.byObject;
    }
    return o === undefined ? this.bySubject : undefined;
  }
}
