import type * as RDF from '@rdfjs/types';
import { termKey } from '../../rows/equality';
import type { EncodedQuads, EncodedStore, Id } from './encoded-store';

const [S, P, O, G] = [0, 1, 2, 3];
/** Whichever positions of a quad are given, they are the first of one of these orders. */
const ORDERS = [[S, P, O, G], [P, O, S, G], [O, S, P, G], [S, G, P, O], [P, G, O, S], [O, G, S, P], [G, S, P, O]];
const ORDER_FOR = Array.from({ length: 16 }, (_, given) => {
  const positions = [S, P, O, G].filter(position => given & 1 << position);
  return ORDERS.findIndex(order => positions.every(position => order.indexOf(position) < positions.length));
});

/** V8 copies the substrings that are shorter than this. */
const SHORTEST_SLICE = 13;

/** The quads in one order. */
interface Index {
  order: number[];
  /** Where each quad is. */
  places: Int32Array;
  /** For each term, the first of the places that have it in the leading position. */
  starts: Int32Array;
}

class QuadRange implements EncodedQuads {
  public subject = 0;
  public predicate = 0;
  public object = 0;
  public graph = 0;

  public constructor(private readonly quads: Int32Array, private readonly places: Int32Array, public start: number, public end: number) {}

  public advance(): boolean {
    if (this.start === this.end) {
      return false;
    }
    const { quads } = this;
    const place = this.places[this.start++];
    this.subject = quads[place];
    this.predicate = quads[place + 1];
    this.object = quads[place + 2];
    this.graph = quads[place + 3];
    return true;
  }

  /** Keeps the quads with a term in the position by which they are sorted. */
  public narrow(position: number, id: number): void {
    this.start = this.firstFrom(position, id);
    this.end = this.firstFrom(position, id + 1);
  }

  private firstFrom(position: number, id: number): number {
    let { start, end } = this;
    while (start < end) {
      const middle = (start + end) >>> 1;
      if (this.quads[this.places[middle] + position] < id) {
        start = middle + 1;
      } else {
        end = middle;
      }
    }
    return start;
  }
}

/**
 * The quads of a document, as numbers in one array. All are added before any is read. Each order of them is sorted when
 * a lookup first needs it.
 */
export class CompactStore implements EncodedStore {
  public readonly lookupCost = 0;
  private readonly terms: RDF.Term[] = [];
  private readonly nodes = new Map<string, number>();
  /** By datatype or language, and then by text, which saves making a key for each. */
  private readonly literals = new Map<string, Map<string, number>>();
  private readonly graphIds = new Set<number>();
  private readonly indexes: (Index | undefined)[] = [];
  private quads = new Int32Array(1_024);
  private length = 0;
  private distinct: Int32Array | undefined;

  public constructor(private readonly factory: RDF.DataFactory) {}

  public add({ subject, predicate, object, graph }: RDF.BaseQuad): void {
    if (this.length === this.quads.length) {
      const grown = new Int32Array(2 * this.length);
      grown.set(this.quads);
      this.quads = grown;
    }
    const place = this.length;
    this.length += 4;
    this.put(place + S, subject);
    this.put(place + P, predicate);
    this.put(place + O, object);
    this.graphIds.add(this.put(place + G, graph));
  }

  /** The quads in the order in which they were added, repeats too. */
  public* added(): Iterable<RDF.Quad> {
    for (let place = 0; place < this.length; place += 4) {
      const terms = [S, P, O, G].map(position => this.terms[this.quads[place + position]]);
      yield this.factory.quad(...terms as Parameters<RDF.DataFactory['quad']>);
    }
  }

  public encode(term: RDF.Term): Id {
    return term.termType === 'Literal' ? this.literals.get(kindOf(term))?.get(term.value) : this.nodes.get(termKey(term));
  }

  public decode(id: number): RDF.Term {
    return this.terms[id];
  }

  public find(subject: Id, predicate: Id, object: Id, graph: Id): QuadRange {
    // In a document with one graph, one order serves whether or not that is given.
    const isOnly = this.graphIds.size === 1 && graph !== undefined && this.graphIds.has(graph);
    const ids = [subject, predicate, object, isOnly ? undefined : graph];
    const given = (subject === undefined ? 0 : 1) | (predicate === undefined ? 0 : 2) | (object === undefined ? 0 : 4);
    const { order, places, starts } = this.index(ORDER_FOR[ids[G] === undefined ? given : given | 8]);
    const first = ids[order[0]];
    if (first === undefined) {
      return new QuadRange(this.quads, places, 0, places.length);
    }
    const run = new QuadRange(this.quads, places, starts[first], starts[first + 1]);
    for (let level = 1; level < 4 && ids[order[level]] !== undefined; level++) {
      run.narrow(order[level], ids[order[level]]!);
    }
    return run;
  }

  public size(subject: Id, predicate: Id, object: Id, graph: Id): number {
    const { start, end } = this.find(subject, predicate, object, graph);
    return end - start;
  }

  public graphs(): number[] {
    return [...this.graphIds];
  }

  private put(place: number, term: RDF.Term): number {
    // Files repeat a subject or a graph from one quad to the next.
    const before = place < 4 || place % 4 === O ? undefined : this.quads[place - 4];
    return this.quads[place] = before !== undefined && this.terms[before].equals(term) ? before : this.intern(term);
  }

  private intern(term: RDF.Term): number {
    const kind = term.termType === 'Literal' ? kindOf(term) : undefined;
    const ids = kind === undefined ? this.nodes : this.literals.get(kind) ?? this.literals.set(kind, new Map()).get(kind)!;
    let id = ids.get(kind === undefined ? termKey(term) : term.value);
    if (id === undefined) {
      const own = this.detached(term);
      ids.set(kind === undefined ? termKey(own) : own.value, id = this.terms.push(own) - 1);
    }
    return id;
  }

  /** A parser's strings are slices that keep the document's whole text in memory, and it makes a datatype for each literal. */
  private detached(term: RDF.Term): RDF.Term {
    if (term.termType === 'NamedNode') {
      return this.factory.namedNode(copyOf(term.value));
    }
    return term.termType === 'Literal' && !term.language ?
      this.factory.literal(copyOf(term.value), this.terms[this.intern(term.datatype)] as RDF.NamedNode) :
      term;
  }

  private index(number: number): Index {
    this.distinct ??= this.withoutRepeats();
    return this.indexes[number] ??= this.sorted(ORDERS[number], this.distinct);
  }

  private withoutRepeats(): Int32Array {
    const { quads } = this;
    const all = this.sorted(ORDERS[0], new Int32Array(this.length / 4).map((_, position) => 4 * position));
    const repeats = (place: number, before: number): boolean => quads[place + O] === quads[before + O] &&
      quads[place + P] === quads[before + P] && quads[place + S] === quads[before + S] && quads[place + G] === quads[before + G];
    const places = all.places.filter((place, position) => position === 0 || !repeats(place, all.places[position - 1]));
    this.indexes[0] = places.length === all.places.length ? all : undefined;
    return places;
  }

  /** A counting sort by each position, from the last to the first. */
  private sorted(order: number[], unsorted: Int32Array): Index {
    const { quads } = this;
    const starts = new Int32Array(this.terms.length + 2);
    let places = unsorted;
    for (const position of order.toReversed().filter(each => each !== G || each === order[0] || this.graphIds.size > 1)) {
      const keys = places.map(place => quads[place + position]);
      const next = new Int32Array(places.length);
      starts.fill(0);
      for (let at = 0; at < keys.length; at++) {
        starts[keys[at] + 2]++;
      }
      for (let id = 2; id < starts.length; id++) {
        starts[id] += starts[id - 1];
      }
      for (let at = 0; at < keys.length; at++) {
        next[starts[keys[at] + 1]++] = places[at];
      }
      places = next;
    }
    return { order, places, starts };
  }
}

function copyOf(text: string): string {
  return text.length < SHORTEST_SLICE ? text : JSON.parse(JSON.stringify(text)) as string;
}

function kindOf({ language, direction, datatype }: RDF.Literal): string {
  return language ? `@${language}--${direction ?? ''}` : datatype.value;
}
