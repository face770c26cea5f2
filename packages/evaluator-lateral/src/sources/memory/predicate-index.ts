import type { MemoryBudget } from '../../rows/memory-budget';
import type { EncodedQuads, EncodedStore, Id } from './encoded-store';

/** So few lookups are never worth a count of the quads. */
const FEW_LOOKUPS = 12;
/** The quads that one lookup adds to a scan that is under way, so that no row waits for all of it. */
const STRIDE = 512;
const QUAD_BYTES = 48;

/** The quads of one key, which are a chain through the table's entries. */
class Chain implements EncodedQuads {
  public subject = 0;
  public object = 0;
  public graph = 0;

  public constructor(private readonly entries: Int32Array, private next: number, public readonly predicate: number) {}

  public advance(): boolean {
    const { entries, next } = this;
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
  /** Three numbers for each slot: its key, the number of its entries, and where the first is. */
  private readonly slots: Int32Array;
  private readonly mask: number;

  /** @param entries Four numbers for each quad: its subject, object and graph, and room for where the next of its key is. */
  public constructor(private readonly entries: Int32Array, private readonly predicate: number, column: number) {
    this.mask = 2 ** Math.ceil(Math.log2(entries.length / 3 + 2)) - 1;
    const slots = this.slots = new Int32Array(3 * (this.mask + 1));
    for (let entry = entries.length - 4; entry >= 0; entry -= 4) {
      const slot = this.slotOf(entries[entry + column]);
      entries[entry + 3] = slots[slot + 1]++ === 0 ? -1 : slots[slot + 2];
      slots[slot] = entries[entry + column];
      slots[slot + 2] = entry;
    }
  }

  public get length(): number {
    return this.entries.length / 4;
  }

  public size(key: number): number {
    return this.slots[this.slotOf(key) + 1];
  }

  public find(key: number): EncodedQuads {
    const slot = this.slotOf(key);
    return new Chain(this.entries, this.slots[slot + 1] === 0 ? -1 : this.slots[slot + 2], this.predicate);
  }

  private slotOf(key: number): number {
    const { slots, mask } = this;
    // Neighbouring terms are often looked up together, so each eight of them stay near each other.
    let slot = (Math.imul(key >> 3, 0x9E_37_79_B1) >>> 5) + (key & 7) & mask;
    while (slots[3 * slot + 1] !== 0 && slots[3 * slot] !== key) {
      slot = slot + 1 & mask;
    }
    return 3 * slot;
  }
}

/** Counts the lookups of one predicate from one end, and hashes its quads once those have cost as much as a scan. */
export class PredicateIndex {
  public table: PredicateHashTable | undefined = undefined;
  private lookups = 0;
  private nextLook = FEW_LOOKUPS;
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
  ) {}

  /** Counts some part of a lookup, and gives the table if it is ready. */
  public use(part: number): PredicateHashTable | undefined {
    if (this.table === undefined && (this.lookups += part) >= this.nextLook) {
      if (this.scan) {
        this.read(this.scan, this.entries!);
      } else {
        this.decide();
      }
    }
    return this.table;
  }

  private decide(): void {
    const { store, predicate, graph } = this;
    const spent = this.lookups * store.lookupCost * (graph === undefined ? Math.ceil(store.graphs().length / 4) : 1);
    const size = store.size(undefined, predicate, undefined, graph, spent);
    if (size > spent) {
      this.nextLook = this.lookups * Math.max(1.25, size / spent);
    } else if (this.budget.reserve(size * QUAD_BYTES)) {
      this.entries = new Int32Array(4 * size);
      this.scan = store.find(undefined, predicate, undefined, graph);
    } else {
      this.nextLook = Number.POSITIVE_INFINITY;
    }
  }

  private read(scan: EncodedQuads, entries: Int32Array): void {
    for (let step = 0; step < STRIDE; step++) {
      if (!scan.advance()) {
        this.table = new PredicateHashTable(entries.subarray(0, this.filled), this.predicate, this.column);
        return;
      }
      const { subject, object, graph } = scan;
      entries[this.filled] = subject;
      entries[this.filled + 1] = object;
      entries[this.filled + 2] = graph;
      // The store has grown since it was counted, or has numbers that do not fit.
      if (entries[this.filled] !== subject || entries[this.filled + 1] !== object || entries[this.filled + 2] !== graph) {
        this.nextLook = Number.POSITIVE_INFINITY;
        return;
      }
      this.filled += 4;
    }
  }
}
