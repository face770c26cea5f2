// A compact quad store for documents, which are loaded once and then only read.
import { mapTerm } from '@comunica-lateral/algebra-lateral/internal';
import { termKey } from '@comunica-lateral/evaluator-lateral/lib/rows/equality';
import type * as RDF from '@rdfjs/types';
import type { EncodedQuads, EncodedStore, Id } from './encoded-store';
import { ObjectColumn } from './object-column';

const [S, P, O, G] = [0, 1, 2, 3];
/**
 * The sort orders of the indexes. Any set of given positions is a prefix of one of them. A predicate alone is read by subject, which is
 * about the order of the document, and so the order in which the terms and the subject's other properties lie in memory.
 */
const ORDERS = [
  [S, P, O, G], [P, S, O, G], [P, O, S, G], [O, S, P, G], [S, G, P, O], [P, G, S, O], [P, G, O, S], [O, G, S, P], [G, S, P, O],
];
/** The order to use for each set of given positions, which has a bit for each: 1 subject, 2 predicate, 4 object, 8 graph. */
const ORDER_FOR_GIVEN = Array.from({ length: 16 }, (_, given) => {
  const positions = [S, P, O, G].filter(position => given & 1 << position);
  return ORDERS.findIndex(order => positions.every(position => order.indexOf(position) < positions.length));
});

/** V8 copies a substring that is shorter than this. A longer one is a slice, which keeps the whole string in memory. */
const MIN_SLICE_LENGTH = 13;

/** About what a quad takes with its indexes, and what a term takes beside its text. */
const [QUAD_BYTES, TERM_BYTES] = [80, 120];

/** A column may take this many times the memory that it would if its subjects had consecutive IDs. */
const MAX_COLUMN_SPREAD = 32;

/** The quads in one order. A lookup reads a stretch of each column from start to end, which is the fastest way to read memory. */
interface Index {
  order: number[];
  /** The IDs in each position of a quad. There is no column for the order's first position, nor for the graph if there is only one. */
  columns: (Int32Array | undefined)[];
  /** For each term ID, the number of the first quad that has this term in the order's first position. */
  starts: Int32Array;
}

/** A cursor over a range of an index. A position that has no column keeps the ID that it starts with. */
class QuadRange implements EncodedQuads {
  /** Set for a scan of all quads, whose subjects are told by where each starts. */
  public subjectStarts: Int32Array | undefined = undefined;

  public constructor(
    private readonly columns: Index['columns'],
    public start: number,
    public end: number,
    public subject: number,
    public predicate: number,
    public object: number,
    public graph: number,
  ) {}

  public advance(): boolean {
    if (this.start === this.end) {
      return false;
    }
    const { columns, subjectStarts } = this;
    const at = this.start++;
    this.subject = columns[S]?.[at] ?? this.subject;
    this.predicate = columns[P]?.[at] ?? this.predicate;
    this.object = columns[O]?.[at] ?? this.object;
    this.graph = columns[G]?.[at] ?? this.graph;
    while (subjectStarts && subjectStarts[this.subject + 1] <= at) {
      this.subject++;
    }
    return true;
  }

  /** Keeps only the quads that have `id` in `position`. The range must be sorted by that position. */
  public narrow(position: number, id: number): void {
    const column = this.columns[position]!;
    this.start = lowerBound(column, this.start, this.end, id);
    this.end = lowerBound(column, this.start, this.end, id + 1);
  }
}

function lowerBound(column: Int32Array, start: number, end: number, id: number): number {
  let low = start;
  let high = end;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (column[middle] < id) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

/**
 * Keeps quads as term IDs in one array. All quads must be added before the first lookup. Each index is sorted when a lookup first needs it.
 */
export class CompactStore implements EncodedStore {
  public readonly lookupCost = 0;
  public readonly numbering: object = this;
  /** About how much memory the store takes. */
  public bytes = 0;
  private readonly terms: RDF.Term[] = [];
  private readonly nodes = new Map<string, number>();
  /** The IDs of literals by datatype or language, and then by lexical form, which saves building a key for each literal. */
  private readonly literals = new Map<string, Map<string, number>>();
  private readonly graphIds = new Set<number>();
  private readonly indexes: (Index | undefined)[] = [];
  private readonly columns = new Map<string, ObjectColumn | undefined>();
  private quads = new Int32Array(1_024);
  private length = 0;
  /** From the first lookup on: the offsets of the quads in the first order and without duplicates, and the graph if there is only one. */
  private sealed: { offsets: Int32Array; onlyGraph: Id } | undefined;

  /** @param keepsTerms The terms that are added are not a parser's, so copying them would save no memory. */
  public constructor(private readonly factory: RDF.DataFactory, private readonly keepsTerms = false) {}

  /** A store with the quads of several others, whose terms it shares. A blank node whose label an earlier store has gets a new one. */
  public static merge(stores: CompactStore[], factory: RDF.DataFactory): CompactStore {
    const merged = new CompactStore(factory, true);
    const owners = new Map<string, CompactStore>();
    for (const [number, store] of stores.entries()) {
      const keepApart = (term: RDF.Term): RDF.Term => {
        const isOwn = term.termType !== 'BlankNode' || (owners.get(term.value) ?? owners.set(term.value, store).get(term.value)) === store;
        return isOwn ? term : keepApart(factory.blankNode(`${term.value}_in_document_${number}`));
      };
      const ids = store.terms.map(term => merged.intern(mapTerm(term, keepApart)));
      store.graphIds.forEach(id => merged.graphIds.add(ids[id]));
      const start = merged.extend(store.length);
      for (let offset = 0; offset < store.length; offset++) {
        merged.quads[start + offset] = ids[store.quads[offset]];
      }
    }
    return merged;
  }

  /** How many quads have been added, duplicates included. */
  public get addedCount(): number {
    return this.length / 4;
  }

  public add({ subject, predicate, object, graph }: RDF.BaseQuad): void {
    const offset = this.extend(4);
    this.put(offset + S, subject);
    this.put(offset + P, predicate);
    this.put(offset + O, object);
    this.graphIds.add(this.put(offset + G, graph));
  }

  /** The quads in the order in which they were added, duplicates included. */
  public* added(): Iterable<RDF.Quad> {
    for (let offset = 0; offset < this.length; offset += 4) {
      const terms = [S, P, O, G].map(position => this.terms[this.quads[offset + position]]);
      yield this.factory.quad(...terms as Parameters<RDF.DataFactory['quad']>);
    }
  }

  /** Whether two runs of `length` added quads are equal. `starts` has the position of each run among the added quads. */
  public hasEqualRuns(starts: number[], length: number): boolean {
    const { quads } = this;
    // A hash table with open addressing. An entry is the offset of a run, plus one.
    const table = new Int32Array(2 ** Math.ceil(Math.log2(2 * starts.length + 1)));
    return starts.some((start) => {
      const offset = 4 * start;
      let hash = 0;
      for (let at = 0; at < 4 * length; at++) {
        hash = Math.imul(hash ^ hash >>> 15 ^ quads[offset + at], 0x9E3779B1);
      }
      let slot = (hash ^ hash >>> 15) & table.length - 1;
      for (; table[slot] !== 0; slot = slot + 1 & table.length - 1) {
        let at = 0;
        while (at < 4 * length && quads[table[slot] - 1 + at] === quads[offset + at]) {
          at++;
        }
        if (at === 4 * length) {
          return true;
        }
      }
      table[slot] = offset + 1;
      return false;
    });
  }

  public encode(term: RDF.Term): Id {
    return term.termType === 'Literal' ? this.literals.get(literalKindOf(term))?.get(term.value) : this.nodes.get(termKey(term));
  }

  public decode(id: number): RDF.Term {
    return this.terms[id];
  }

  public find(subject: Id, predicate: Id, object: Id, graph: Id): QuadRange {
    const { onlyGraph } = this.sealed ??= this.seal();
    // If the document has only this graph, the graph is left open, so that lookups with and without it share an index.
    const ids = [subject, predicate, object, graph === onlyGraph ? undefined : graph];
    const given = (subject === undefined ? 0 : 1) | (predicate === undefined ? 0 : 2) | (object === undefined ? 0 : 4);
    if (onlyGraph !== undefined && ids[G] !== undefined) {
      return new QuadRange([], 0, 0, 0, 0, 0, 0);
    }
    const { order, columns, starts } = this.index(ORDER_FOR_GIVEN[ids[G] === undefined ? given : given | 8]);
    const first = ids[order[0]];
    const [start, end] = [starts[first ?? 0], starts[first === undefined ? starts.length - 1 : first + 1]];
    const range = new QuadRange(columns, start, end, subject ?? 0, predicate ?? 0, object ?? 0, graph ?? onlyGraph ?? 0);
    range.subjectStarts = first === undefined ? starts : undefined;
    for (let level = 1; level < 4 && ids[order[level]] !== undefined; level++) {
      range.narrow(order[level], ids[order[level]]!);
    }
    return range;
  }

  public size(subject: Id, predicate: Id, object: Id, graph: Id): number {
    const { start, end } = this.find(subject, predicate, object, graph);
    return end - start;
  }

  public objectColumnOf(predicate: number, graph: Id): ObjectColumn | undefined {
    const key = `${predicate} ${graph}`;
    if (!this.columns.has(key)) {
      this.columns.set(key, ObjectColumn.of(() => this.find(undefined, predicate, undefined, graph), MAX_COLUMN_SPREAD));
    }
    return this.columns.get(key);
  }

  public graphs(): number[] {
    return [...this.graphIds];
  }

  /** Makes room for more IDs, and returns the offset of the first. */
  private extend(count: number): number {
    if (this.length + count > this.quads.length) {
      const grown = new Int32Array(Math.max(this.length + count, 2 * this.length));
      grown.set(this.quads);
      this.quads = grown;
    }
    this.bytes += QUAD_BYTES * count / 4;
    return (this.length += count) - count;
  }

  private put(offset: number, term: RDF.Term): number {
    // Files repeat a subject or a graph from one quad to the next.
    const before = offset < 4 || offset % 4 === O ? undefined : this.quads[offset - 4];
    return this.quads[offset] = before !== undefined && this.terms[before].equals(term) ? before : this.intern(term);
  }

  private intern(term: RDF.Term): number {
    const kind = term.termType === 'Literal' ? literalKindOf(term) : undefined;
    const ids = kind === undefined ? this.nodes : this.literals.get(kind) ?? this.literals.set(kind, new Map()).get(kind)!;
    const key = kind === undefined ? termKey(term) : term.value;
    let id = ids.get(key);
    if (id === undefined) {
      const own = this.keepsTerms ? term : this.compactCopy(term);
      this.bytes += TERM_BYTES + own.value.length;
      ids.set(own === term ? key : kind === undefined ? termKey(own) : own.value, id = this.terms.push(own) - 1);
    }
    return id;
  }

  /**
   * Copies a parser's term to save memory. The parser's strings are slices that keep the document's whole text alive, and it creates a
   * datatype object for each literal.
   */
  private compactCopy(term: RDF.Term): RDF.Term {
    if (term.termType === 'NamedNode') {
      return this.factory.namedNode(copyString(term.value));
    }
    return term.termType === 'Literal' && !term.language ?
      this.factory.literal(copyString(term.value), this.terms[this.intern(term.datatype)] as RDF.NamedNode) :
      term;
  }

  private index(number: number): Index {
    return this.indexes[number] ??= this.toIndex(ORDERS[number], this.sort(ORDERS[number], this.sealed!.offsets));
  }

  private seal(): NonNullable<CompactStore['sealed']> {
    const { quads } = this;
    const all = this.sort(ORDERS[0], new Int32Array(this.length / 4).map((_, position) => 4 * position));
    const isDuplicate = (offset: number, before: number): boolean => quads[offset + O] === quads[before + O] &&
      quads[offset + P] === quads[before + P] && quads[offset + S] === quads[before + S] && quads[offset + G] === quads[before + G];
    let length = 0;
    for (let position = 0; position < all.length; position++) {
      if (length === 0 || !isDuplicate(all[position], all[length - 1])) {
        all[length++] = all[position];
      }
    }
    return { offsets: all.subarray(0, length), onlyGraph: this.graphIds.size === 1 ? [...this.graphIds][0] : undefined };
  }

  /** For each term ID, how many of some quads have a lower ID in a position. */
  private startsOf(offsets: Int32Array, position: number): Int32Array {
    const { quads } = this;
    const starts = new Int32Array(this.terms.length + 1);
    for (let at = 0; at < offsets.length; at++) {
      starts[quads[offsets[at] + position] + 1]++;
    }
    for (let id = 1; id < starts.length; id++) {
      starts[id] += starts[id - 1];
    }
    return starts;
  }

  /**
   * Sorts quads by a radix sort: a counting sort by each position, from the last to the first. Once the store is sealed, its offsets are
   * in the first order already, so the last positions need no pass if they are in that order too.
   */
  private sort(order: number[], unsorted: Int32Array): Int32Array {
    const { quads } = this;
    const positions = order.filter(position => position !== G || this.graphIds.size > 1);
    const isSortedFrom = (level: number): boolean => this.sealed !== undefined &&
      positions.slice(level).every((each, at, rest) => at === 0 || rest[at - 1] < each);
    let offsets = unsorted;
    for (const position of positions.filter((_, level) => !isSortedFrom(level)).reverse()) {
      const starts = this.startsOf(offsets, position);
      const next = new Int32Array(offsets.length);
      for (let at = 0; at < offsets.length; at++) {
        next[starts[quads[offsets[at] + position]]++] = offsets[at];
      }
      offsets = next;
    }
    return offsets;
  }

  private toIndex(order: number[], offsets: Int32Array): Index {
    const { quads } = this;
    const columns = [S, P, O, G].map((position) => {
      if (position === order[0] || (position === G && this.graphIds.size === 1)) {
        return undefined;
      }
      const column = new Int32Array(offsets.length);
      for (let at = 0; at < offsets.length; at++) {
        column[at] = quads[offsets[at] + position];
      }
      return column;
    });
    return { order, columns, starts: this.startsOf(this.sealed!.offsets, order[0]) };
  }
}

function copyString(text: string): string {
  return text.length < MIN_SLICE_LENGTH ? text : JSON.parse(JSON.stringify(text)) as string;
}

function literalKindOf({ language, direction, datatype }: RDF.Literal): string {
  return language ? `@${language}--${direction ?? ''}` : datatype.value;
}
