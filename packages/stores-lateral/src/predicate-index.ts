// Replaces many lookups of one predicate in a store, such as `?s :p ?o` for each left row's `?s`, by a hash table of its quads.
import type { MemoryBudget } from '@comunica-lateral/evaluator-lateral/lib/rows/memory-budget';
import { type EncodedQuads, type EncodedStore, type Id, NO_MATCH, UNDECIDED } from './encoded-store';

/** Fewer lookups than this are not worth even counting the predicate's quads. */
const MIN_LOOKUPS = 12;
/** The same for lookups in all graphs, each of which goes through the graphs one by one. */
const MIN_LOOKUPS_IN_ALL_GRAPHS = 3;
/**
 * The table is filled in steps, one for each lookup, so that no row waits for the whole scan. A step reads at least this many quads, and
 * costs at least as much as this many lookups.
 */
const [QUADS_PER_STEP, LOOKUPS_PER_STEP] = [512, 4];
const QUAD_BYTES = 48;

/** A cursor over the quads of one key, which form a linked list in the table's entries. */
class BucketCursor implements EncodedQuads {
  public subject = 0;
  public object = 0;
  public graph = 0;

  /** @param onlyGraph If given, the quads of other graphs are skipped. */
  public constructor(
    private readonly entries: Int32Array,
    private next: number,
    public readonly predicate: number,
    private readonly onlyGraph: Id,
  ) {}

  public advance(): boolean {
    const { entries, onlyGraph } = this;
    let { next } = this;
    while (onlyGraph !== undefined && next >= 0 && entries[next + 2] !== onlyGraph) {
      next = entries[next + 3];
    }
    if (next < 0) {
      return false;
    }
    this.subject = entries[next];
    this.object = entries[next + 1];
    this.graph = entries[next + 2];
    this.next = entries[next + 3];
    return true;
  }
}

/** A hash table of one predicate's quads, by subject or by object. */
export class PredicateHashTable {
  /** Three numbers for each bucket: its key, its number of entries, and the offset of its first entry. */
  private readonly buckets: Int32Array;
  private readonly mask: number;

  /**
   * @param entries Four numbers for each quad: its subject, object and graph, and room for the offset of the next entry with its key.
   * @param column 0 to hash by subject, 1 to hash by object.
   */
  public constructor(private readonly entries: Int32Array, private readonly predicate: number, column: number) {
    this.mask = 2 ** Math.ceil(Math.log2(entries.length / 3 + 2)) - 1;
    const buckets = this.buckets = new Int32Array(3 * (this.mask + 1));
    for (let entry = entries.length - 4; entry >= 0; entry -= 4) {
      const bucket = this.bucketOf(entries[entry + column]);
      entries[entry + 3] = buckets[bucket + 1]++ === 0 ? -1 : buckets[bucket + 2];
      buckets[bucket] = entries[entry + column];
      buckets[bucket + 2] = entry;
    }
  }

  public get length(): number {
    return this.entries.length / 4;
  }

  public size(key: number): number {
    return this.buckets[this.bucketOf(key) + 1];
  }

  /** In a table by subject: the subject's only object, `NO_MATCH` if it has none, or `UNDECIDED` if it has several. */
  public onlyObject(subject: number): number {
    const bucket = this.bucketOf(subject);
    const size = this.buckets[bucket + 1];
    return size === 1 ? this.entries[this.buckets[bucket + 2] + 1] : size === 0 ? NO_MATCH : UNDECIDED;
  }

  public find(key: number, graph?: number): EncodedQuads {
    const bucket = this.bucketOf(key);
    return new BucketCursor(this.entries, this.buckets[bucket + 1] === 0 ? -1 : this.buckets[bucket + 2], this.predicate, graph);
  }

  private bucketOf(key: number): number {
    const { buckets, mask } = this;
    // Consecutive IDs are often looked up together, so each group of eight goes to neighbouring buckets.
    let bucket = (Math.imul(key >> 3, 0x9E_37_79_B1) >>> 5) + (key & 7) & mask;
    while (buckets[3 * bucket + 1] !== 0 && buckets[3 * bucket] !== key) {
      bucket = bucket + 1 & mask;
    }
    return 3 * bucket;
  }
}

/** Counts the lookups of one predicate by subject or by object, and builds a hash table once they have cost as much as a scan. */
export class PredicateIndex {
  public table: PredicateHashTable | undefined = undefined;
  private lookups = 0;
  /** The number of lookups at which building the table is next considered or continued. Infinite once it has been given up. */
  private nextCheckAt: number;
  /** The cost of one lookup, in quads read. It is 0 until the first check. */
  private lookupCost = 0;
  private scan: EncodedQuads | undefined = undefined;
  private entries: Int32Array | undefined = undefined;
  private filled = 0;

  /** @param column 0 for lookups by subject, 1 for those by object. */
  public constructor(
    private readonly store: EncodedStore,
    private readonly budget: MemoryBudget,
    private readonly predicate: number,
    private readonly graph: Id,
    private readonly column: number,
  ) {
    this.nextCheckAt = graph === undefined ? MIN_LOOKUPS_IN_ALL_GRAPHS : MIN_LOOKUPS;
  }

  /** Counts a lookup, or with a `weight` below 1 a cheaper operation. Gives the hash table if it is ready. */
  public recordLookup(weight: number): PredicateHashTable | undefined {
    if (this.table === undefined && (this.lookups += weight) >= this.nextCheckAt) {
      if (this.scan) {
        this.continueScan(this.scan, this.entries!);
      } else {
        this.startScanIfCheaper();
      }
    }
    return this.table;
  }

  private startScanIfCheaper(): void {
    const { store, predicate, graph } = this;
    this.lookupCost ||= store.lookupCost * (graph === undefined ? store.graphs().length : 1);
    const spent = this.lookups * this.lookupCost;
    const size = store.size(undefined, predicate, undefined, graph, spent);
    if (size > spent) {
      this.nextCheckAt = this.lookups * Math.max(1.25, size / spent);
    } else if (this.budget.reserve(size * QUAD_BYTES)) {
      this.entries = new Int32Array(4 * size);
      this.scan = store.find(undefined, predicate, undefined, graph);
    } else {
      this.nextCheckAt = Number.POSITIVE_INFINITY;
    }
  }

  private continueScan(scan: EncodedQuads, entries: Int32Array): void {
    for (let left = Math.max(QUADS_PER_STEP, LOOKUPS_PER_STEP * this.lookupCost); left > 0; left--) {
      if (!scan.advance()) {
        this.table = new PredicateHashTable(entries.subarray(0, this.filled), this.predicate, this.column);
        return;
      }
      const { subject, object, graph } = scan;
      entries[this.filled] = subject;
      entries[this.filled + 1] = object;
      entries[this.filled + 2] = graph;
      // Gives up if a write did not hold: the store has grown since it was counted, or an ID does not fit in 32 bits.
      if (entries[this.filled] !== subject || entries[this.filled + 1] !== object || entries[this.filled + 2] !== graph) {
        this.nextCheckAt = Number.POSITIVE_INFINITY;
        return;
      }
      this.filled += 4;
    }
  }
}
