// Reads a store whose own term IDs are not accessible, such as an `N3.Store`, by giving its terms IDs as they are met.
import { BoundedCache } from '@comunica-lateral/evaluator-lateral/lib/rows/bounded-cache';
import { termKey } from '@comunica-lateral/evaluator-lateral/lib/rows/equality';
import type * as RDF from '@rdfjs/types';
import type { EncodedQuads, EncodedStore, Id } from './encoded-store';

const MAX_UNCACHED_COUNT = 200;
/** A large count serves later queries as an estimate for this many times as long as it took. */
const ESTIMATE_LIFETIME = 200;

type LookupMethod<T> = (...terms: (RDF.Term | undefined)[]) => T;

/** What `rdf-stores` and `N3.Store` have in common. */
export interface Store {
  readQuads: LookupMethod<Iterable<RDF.BaseQuad>>;
  countQuads: LookupMethod<number>;
  /** Only an `N3.Store` has this. */
  getGraphs?: LookupMethod<RDF.Term[]>;
}

/** The IDs of the terms of one store that queries have met so far. */
export class TermIds {
  public readonly terms: RDF.Term[] = [];
  public readonly ids: Map<string, number> = new Map();
  /** Recent counts of all quads of a predicate. The store may have changed since, so they only ever tell that a count is large. */
  public readonly estimates: BoundedCache<{ size: number; until: number }> = new BoundedCache(() => 0);
  /** The same IDs by N3's own key of a term, which is ready and hashed. Our key would have to be cut out of it. */
  private readonly byOwnKey = new Map<string, number>();

  /** The ID of a term that the store has given. */
  public internOwn(term: RDF.Term & { id?: unknown }): number {
    const { id: key } = term;
    if (typeof key !== 'string' || key === '') {
      return this.intern(term);
    }
    return this.byOwnKey.get(key) ?? this.byOwnKey.set(key, this.intern(term)).get(key)!;
  }

  public intern(term: RDF.Term): number {
    const key = termKey(term);
    let id = this.ids.get(key);
    if (id === undefined) {
      this.ids.set(key, id = this.terms.push(term) - 1);
    }
    return id;
  }
}

class QuadCursor implements EncodedQuads {
  public subject = 0;
  public predicate = 0;
  public object = 0;
  public graph = 0;
  private previous: RDF.BaseQuad | undefined = undefined;

  public constructor(private readonly quads: Iterator<RDF.BaseQuad>, private readonly termIds: TermIds, private readonly given: Id[]) {}

  public advance(): boolean {
    const { done, value: quad } = this.quads.next() as IteratorResult<RDF.BaseQuad, undefined>;
    if (!done) {
      // A store often gives the same object for a term that consecutive quads share.
      const { termIds, given, previous } = this;
      this.subject = given[0] ?? (quad.subject === previous?.subject ? this.subject : termIds.internOwn(quad.subject));
      this.predicate = given[1] ?? (quad.predicate === previous?.predicate ? this.predicate : termIds.internOwn(quad.predicate));
      this.object = given[2] ?? (quad.object === previous?.object ? this.object : termIds.internOwn(quad.object));
      this.graph = given[3] ?? (quad.graph === previous?.graph ? this.graph : termIds.internOwn(quad.graph));
      this.previous = quad;
    }
    return !done;
  }
}

/** A store as an {@link EncodedStore}, for one query. */
export class TermStore implements EncodedStore {
  public readonly lookupCost = 4;
  /** These stores count by walking their keys, so large counts are cached. */
  private readonly sizes = new BoundedCache<number>(() => 0);
  private hasCachedSizes = false;
  private graphIds: number[] | undefined;

  public constructor(private readonly store: Store, private readonly termIds: TermIds) {}

  public get numbering(): object {
    return this.termIds;
  }

  /** A term gets an ID only if the store has it, so that lookups of other terms take no memory. */
  public encode(term: RDF.Term): Id {
    const hasInPosition = (position: number): boolean =>
      !this.read(...[0, 1, 2, 3].map(each => each === position ? term : undefined)).next().done;
    const isKnown = term.termType === 'DefaultGraph' || this.termIds.ids.has(termKey(term)) || [0, 2, 1, 3].some(hasInPosition);
    return isKnown ? this.termIds.intern(term) : undefined;
  }

  public decode(id: number): RDF.Term {
    return this.termIds.terms[id];
  }

  public find(subject: Id, predicate: Id, object: Id, graph: Id): EncodedQuads {
    const given = [subject, predicate, object, graph];
    return new QuadCursor(this.read(...this.termsOf(given)), this.termIds, given);
  }

  public size(subject: Id, predicate: Id, object: Id, graph: Id, limit: number): number {
    const given = [subject, predicate, object, graph];
    let size = this.hasCachedSizes ? this.sizes.get(given.join()) : undefined;
    if (size === undefined) {
      const isScan = subject === undefined && object === undefined;
      const estimate = isScan ? this.termIds.estimates.get(given.join()) : undefined;
      if (estimate && estimate.size > limit && performance.now() < estimate.until) {
        return estimate.size;
      }
      size = isScan ? this.countScan(given) : this.store.countQuads(...this.termsOf(given));
      if (size > MAX_UNCACHED_COUNT) {
        this.sizes.set(given.join(), size);
        this.hasCachedSizes = true;
      }
    }
    return size;
  }

  public graphs(): number[] {
    this.graphIds ??= this.store.getGraphs?.(undefined, undefined, undefined).map(graph => this.termIds.intern(graph));
    if (!this.graphIds) {
      const found = new Set<number>();
      for (const { graph } of this.store.readQuads()) {
        found.add(this.termIds.intern(graph));
      }
      this.graphIds = [...found];
    }
    return this.graphIds;
  }

  /** In each of its indexes, an `N3.Store` goes through the graphs in one order, and through the terms of a level by their age. */
  public isInScanOrder(): boolean {
    return this.store.getGraphs !== undefined;
  }

  /** Counting all quads of a predicate may take longer than a small query does, so the count is remembered. */
  private countScan(given: Id[]): number {
    const start = performance.now();
    const size = this.store.countQuads(...this.termsOf(given));
    if (size > MAX_UNCACHED_COUNT) {
      this.termIds.estimates.set(given.join(), { size, until: start + ESTIMATE_LIFETIME * (performance.now() - start) });
    }
    return size;
  }

  private termsOf(ids: Id[]): (RDF.Term | undefined)[] {
    return ids.map(id => id === undefined ? undefined : this.termIds.terms[id]);
  }

  private read(...terms: (RDF.Term | undefined)[]): Iterator<RDF.BaseQuad> {
    return this.store.readQuads(...terms)[Symbol.iterator]();
  }
}

/**
 * Whether an object is an `rdf-stores` store or an `N3.Store`, with no read method overridden: an override could hide quads. Neither
 * library declares a type, and a user's store may come from any copy of them. So this asks for the interface that they share.
 */
export function isPlainStore(store: object): store is Store {
  let base: object | undefined;
  for (let prototype: object | null = store; prototype; prototype = Object.getPrototypeOf(prototype) as object | null) {
    base = Object.hasOwn(prototype, 'readQuads') ? prototype : base;
  }
  return base !== undefined && base !== store && ['addQuad', 'getQuads', 'countQuads'].every(name => name in store) &&
    ['readQuads', 'getQuads', 'match', 'matchBindings', 'readBindings'].every(name => Reflect.get(base, name) === Reflect.get(store, name));
}
