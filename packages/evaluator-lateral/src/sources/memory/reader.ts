import { type Atom, DEFAULT_GRAPH } from '../../rows/atom';
import type { Budget } from '../../rows/budget';
import { type Flow, NOTHING } from '../../rows/flow';
import type { Key, Match, Reader } from '../source';
import { ABSENT, Atoms } from './atoms';
import { Edges } from './edges';
import type { EncodedQuads, EncodedStore, Id } from './encoded';
import type { Skolemizer } from './skolemizer';

/** A count costs this part of a lookup. */
const COUNT_COST = 0.25;
/** What it takes to count the lookups of one predicate in one graph. */
const TRACKING_BYTES = 256;

/** The quads of one lookup. It is its own result and its own match, as this is the inner loop of every query. */
class Matches implements Match {
  public done = false;
  public readonly value = this;
  private readonly open: number;

  public constructor(
    private readonly quads: EncodedQuads,
    private readonly atoms: Atoms,
    public subject: Atom,
    public predicate: Atom,
    public object: Atom,
    public graph: Atom,
  ) {
    this.open = (subject ? 0 : 1) | (predicate ? 0 : 2) | (object ? 0 : 4) | (graph ? 0 : 8);
  }

  public [Symbol.iterator](): Iterator<Match> {
    return this as Iterator<Match>;
  }

  public next(): this {
    const { open, quads, atoms } = this;
    do {
      this.done = !quads.advance();
    } while (open & 8 && !this.done && quads.graph === atoms.defaultGraph);
    if (!this.done) {
      this.subject = open & 1 ? atoms.node(quads.subject) : this.subject;
      this.predicate = open & 2 ? atoms.node(quads.predicate) : this.predicate;
      this.object = open & 4 ? atoms.object(quads.object) : this.object;
      this.graph = open & 8 ? atoms.node(quads.graph) : this.graph;
    }
    return this;
  }
}

/** Reads a store by its numbers, for one query, and gives what the host would: skolemized, and with `unionDefaultGraph` applied. */
export class EncodedReader implements Reader {
  public readonly atoms: Atoms;
  /** By predicate and graph: the lookups by subject and those by object. */
  private readonly edges = new Map<number, Map<Id, Edges[]>>();

  public constructor(
    private readonly store: EncodedStore,
    skolemizer: Skolemizer,
    private readonly union: boolean,
    private readonly budget: Budget,
  ) {
    this.atoms = new Atoms(store, skolemizer, budget);
  }

  public match(subject: Key, predicate: Key, object: Key, graph: Key): Flow<Match> {
    const { atoms } = this;
    const s = subject && atoms.idOf(subject);
    const p = predicate && atoms.idOf(predicate);
    const o = object && atoms.idOf(object);
    const g = this.graphOf(graph);
    if (s === ABSENT || p === ABSENT || o === ABSENT || g === ABSENT) {
      return NOTHING;
    }
    return new Matches(this.find(s, p, o, g), atoms, subject!, predicate!, object!, graph!);
  }

  public find(s: Id, p: Id, o: Id, g: Id): EncodedQuads {
    return this.edgesFor(s, p, o, g)?.use(1)?.find(s ?? o!) ?? this.store.find(s, p, o, g);
  }

  public size(subject: Key, predicate: Key, object: Key, graph: Key, limit: number): number {
    const { atoms } = this;
    const s = subject && atoms.idOf(subject);
    const p = predicate && atoms.idOf(predicate);
    const o = object && atoms.idOf(object);
    const g = this.graphOf(graph);
    if (s === ABSENT || p === ABSENT || o === ABSENT || g === ABSENT) {
      return 0;
    }
    return this.edgesFor(s, p, o, g)?.use(COUNT_COST)?.size(s ?? o!) ?? this.store.size(s, p, o, g, limit);
  }

  public graphs(): Atom[] {
    return this.store.graphs().filter(id => id !== this.atoms.defaultGraph).map(id => this.atoms.node(id));
  }

  public hashed(predicate: Atom): number {
    return [...this.edges.get(this.atoms.idOf(predicate))?.values() ?? []].flat().reduce((sum, { table }) => sum + (table?.length ?? 0), 0);
  }

  public graphOf(graph: Key): Id {
    if (graph === DEFAULT_GRAPH || graph?.term.termType === 'DefaultGraph') {
      return this.union ? undefined : this.atoms.defaultGraph;
    }
    return graph && this.atoms.idOf(graph);
  }

  private edgesFor(s: Id, p: Id, o: Id, g: Id): Edges | undefined {
    if (p === undefined || (s === undefined) === (o === undefined) || this.store.lookupCost === 0) {
      return undefined;
    }
    const inGraphs = this.edges.get(p) ?? this.edges.set(p, new Map()).get(p)!;
    return (inGraphs.get(g) ?? this.track(inGraphs, p, g))?.[s === undefined ? 1 : 0];
  }

  private track(inGraphs: Map<Id, Edges[]>, predicate: number, graph: Id): Edges[] | undefined {
    return this.budget.take(TRACKING_BYTES, inGraphs.size * TRACKING_BYTES) ?
      inGraphs.set(graph, [0, 1].map(column => new Edges(this.store, this.budget, predicate, graph, column))).get(graph) :
      undefined;
  }
}
