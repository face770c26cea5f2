// A compact quad store for documents, which are loaded once and then only read.
import type * as RDF from '@rdfjs/types';
import { termKey } from '../../rows/equality';
import type { EncodedQuads, EncodedStore, Id } from './encoded-store';

const [S, P, O, G] = [0, 1, 2, 3];
/** The sort orders of the indexes. Any set of given positions is a prefix of one of them. */
const ORDERS = [[S, P, O, G], [P, O, S, G], [O, S, P, G], [S, G, P, O], [P, G, O, S], [O, G, S, P], [G, S, P, O]];
/** The order to use for each set of given positions, which has a bit for each: 1 subject, 2 predicate, 4 object, 8 graph. */
const ORDER_FOR_GIVEN = Array.from({ length: 16 }, (_, given) => {
  const positions = [S, P, O, G].filter(position => given & 1 << position);
  return ORDERS.findIndex(order => positions.every(position => order.indexOf(position) < positions.length));
});

/** V8 copies a substring that is shorter than this. A longer one is a slice, which keeps the whole string in memory. */
const MIN_SLICE_LENGTH = 13;

/** The quads in one order. */
interface Index {
  order: number[];
  /** The offset of each quad in the store's array, sorted. */
  offsets: Int32Array;
  /** For each term ID, the index in `offsets` of the first quad that has this term in the order's first position. */
  starts: Int32Array;
}

/** A cursor over a range of an index. */
class QuadRange implements EncodedQuads {
  public subject = 0;
  public predicate = 0;
  public object = 0;
  public graph = 0;

  public constructor(private readonly quads: Int32Array, private readonly offsets: Int32Array, public start: number, public end: number) {}

  public advance(): boolean {
    if (this.start === this.end) {
      return false;
    }
    const { quads } = this;
    const offset = this.offsets[this.start++];
    this.subject = quads[offset];
    this.predicate = quads[offset + 1];
    this.object = quads[offset + 2];
    this.graph = quads[offset + 3];
    return true;
  }

  /** Keeps only the quads that have `id` in `position`. The range must be sorted by that position. */
  public narrow(position: number, id: number): void {
    this.start = this.lowerBound(position, id);
    this.end = this.lowerBound(position, id + 1);
  }

  private lowerBound(position: number, id: number): number {
    let { start, end } = this;
    while (start < end) {
      const middle = (start + end) >>> 1;
      if (this.quads[this.offsets[middle] + position] < id) {
        start = middle + 1;
      } else {
        end = middle;
      }
    }
    return start;
  }
}

/**
 * Keeps quads as term IDs in one array. All quads must be added before the first lookup. Each index is sorted when a lookup first needs it.
 */
export class CompactStore implements EncodedStore {
  public readonly lookupCost = 0;
  private readonly terms: RDF.Term[] = [];
  private readonly nodes = new Map<string, number>();
  /** The IDs of literals by datatype or language, and then by lexical form, which saves building a key for each literal. */
  private readonly literals = new Map<string, Map<string, number>>();
  private readonly graphIds = new Set<number>();
  private readonly indexes: (Index | undefined)[] = [];
  private quads = new Int32Array(1_024);
  private length = 0;
  /** The offsets of the quads without duplicates, from the first lookup on. */
  private distinct: Int32Array | undefined;

  public constructor(private readonly factory: RDF.DataFactory) {}

  public add({ subject, predicate, object, graph }: RDF.BaseQuad): void {
    if (this.length === this.quads.length) {
      const grown = new Int32Array(2 * this.length);
      grown.set(this.quads);
      this.quads = grown;
    }
    const offset = this.length;
    this.length += 4;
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

  public encode(term: RDF.Term): Id {
    return term.termType === 'Literal' ? this.literals.get(literalKindOf(term))?.get(term.value) : this.nodes.get(termKey(term));
  }

  public decode(id: number): RDF.Term {
    return this.terms[id];
  }

  public find(subject: Id, predicate: Id, object: Id, graph: Id): QuadRange {
    // If the document has only this graph, the graph is left open, so that lookups with and without it share an index.
    const isOnlyGraph = this.graphIds.size === 1 && graph !== undefined && this.graphIds.has(graph);
    const ids = [subject, predicate, object, isOnlyGraph ? undefined : graph];
    const given = (subject === undefined ? 0 : 1) | (predicate === undefined ? 0 : 2) | (object === undefined ? 0 : 4);
    const { order, offsets, starts } = this.index(ORDER_FOR_GIVEN[ids[G] === undefined ? given : given | 8]);
    const first = ids[order[0]];
    if (first === undefined) {
      return new QuadRange(this.quads, offsets, 0, offsets.length);
    }
    const range = new QuadRange(this.quads, offsets, starts[first], starts[first + 1]);
    for (let level = 1; level < 4 && ids[order[level]] !== undefined; level++) {
      range.narrow(order[level], ids[order[level]]!);
    }
    return range;
  }

  public size(subject: Id, predicate: Id, object: Id, graph: Id): number {
    const { start, end } = this.find(subject, predicate, object, graph);
    return end - start;
  }

  public graphs(): number[] {
    return [...this.graphIds];
  }

  private put(offset: number, term: RDF.Term): number {
    // Files repeat a subject or a graph from one quad to the next.
    const before = offset < 4 || offset % 4 === O ? undefined : this.quads[offset - 4];
    return this.quads[offset] = before !== undefined && this.terms[before].equals(term) ? before : this.intern(term);
  }

  private intern(term: RDF.Term): number {
    const kind = term.termType === 'Literal' ? literalKindOf(term) : undefined;
    const ids = kind === undefined ? this.nodes : this.literals.get(kind) ?? this.literals.set(kind, new Map()).get(kind)!;
    let id = ids.get(kind === undefined ? termKey(term) : term.value);
    if (id === undefined) {
      const own = this.compactCopy(term);
      ids.set(kind === undefined ? termKey(own) : own.value, id = this.terms.push(own) - 1);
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
    this.distinct ??= this.distinctOffsets();
    return this.indexes[number] ??= this.buildIndex(ORDERS[number], this.distinct);
  }

  private distinctOffsets(): Int32Array {
    const { quads } = this;
    const all = this.buildIndex(ORDERS[0], new Int32Array(this.length / 4).map((_, position) => 4 * position));
    const isDuplicate = (offset: number, before: number): boolean => quads[offset + O] === quads[before + O] &&
      quads[offset + P] === quads[before + P] && quads[offset + S] === quads[before + S] && quads[offset + G] === quads[before + G];
    const offsets = all.offsets.filter((offset, position) => position === 0 || !isDuplicate(offset, all.offsets[position - 1]));
    this.indexes[0] = offsets.length === all.offsets.length ? all : undefined;
    return offsets;
  }

  /** Sorts quads by a radix sort: a counting sort by each position, from the last to the first. */
  private buildIndex(order: number[], unsorted: Int32Array): Index {
    const { quads } = this;
    const starts = new Int32Array(this.terms.length + 2);
    let offsets = unsorted;
    for (const position of order.toReversed().filter(each => each !== G || each === order[0] || this.graphIds.size > 1)) {
      const keys = offsets.map(offset => quads[offset + position]);
      const next = new Int32Array(offsets.length);
      starts.fill(0);
      for (let at = 0; at < keys.length; at++) {
        starts[keys[at] + 2]++;
      }
      for (let id = 2; id < starts.length; id++) {
        starts[id] += starts[id - 1];
      }
      for (let at = 0; at < keys.length; at++) {
        next[starts[keys[at] + 1]++] = offsets[at];
      }
      offsets = next;
    }
    return { order, offsets, starts };
  }
}

function copyString(text: string): string {
  return text.length < MIN_SLICE_LENGTH ? text : JSON.parse(JSON.stringify(text)) as string;
}

function literalKindOf({ language, direction, datatype }: RDF.Literal): string {
  return language ? `@${language}--${direction ?? ''}` : datatype.value;
}
