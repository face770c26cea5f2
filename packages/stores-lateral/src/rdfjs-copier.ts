// Counts and copies the quads that a right side needs from RDF/JS sources, such as quadstore. It calls `match` as Comunica would.
import type { Pattern } from '@comunica-lateral/algebra-lateral/internal';
import { termKey } from '@comunica-lateral/evaluator-lateral/lib/rows/equality';
import type { MemoryBudget } from '@comunica-lateral/evaluator-lateral/lib/rows/memory-budget';
import { collectUpTo, detach, type PausableIterable, Pause, type Task, wait } from '@comunica-lateral/evaluator-lateral/lib/rows/pausable';
import { readStream } from '@comunica-lateral/evaluator-lateral/lib/rows/streams';
import type { TimeSlice } from '@comunica-lateral/evaluator-lateral/lib/rows/time-slice';
import { assertFits, capacityOf, type Copier, type Copy, type Costs, type SubgraphQuery } from '@comunica-lateral/evaluator-lateral/lib/sources/copier';
import { constantIn } from '@comunica-lateral/evaluator-lateral/lib/sources/quad-lookup';
import type { Source } from '@comunica-lateral/evaluator-lateral/lib/sources/source';
import type * as RDF from '@rdfjs/types';
import { wrap } from 'asynciterator';
import { CompactStore } from './compact-store';

/** A source that cannot count is read this far, which tells a rare pattern from a common one. */
const MAX_COUNTED_BY_READING = 256;

/** The arguments of `match`. */
type Lookup = (RDF.Term | undefined)[];

/** One of Comunica's sources, which answers a pattern by `match` alone. */
export interface RdfJsMember {
  source: RDF.Source & { countQuads?: (...terms: Lookup) => number | Promise<number> };
  unionDefaultGraph: boolean;
  /** Gives the source that reads a copy. */
  open: (store: CompactStore) => Source;
}

export interface RdfJsCopierOptions {
  budget: MemoryBudget;
  timeSlice: TimeSlice;
  signal: AbortSignal;
  factory: RDF.DataFactory;
}

/** What was read from one member. Its quads are those that were added after the part before, and up to `end`. */
interface Part {
  member: RdfJsMember;
  end: number;
  mayHaveBlankNodes: boolean;
}

function matches(lookup: Lookup, terms: Lookup): boolean {
  return lookup.every((term, position) => !term || term.equals(terms[position]));
}

function nameOf(lookup: Lookup): string {
  return JSON.stringify(lookup.map(term => term && termKey(term)));
}

/** The lookups that find all matches of some patterns, without any that another one includes. */
function lookupsFor(patterns: Pattern[], { unionDefaultGraph }: RdfJsMember): Lookup[] {
  const all = patterns.map(({ subject, predicate, object, graph }) =>
    [...[subject, predicate, object].map(constantIn), unionDefaultGraph && graph.termType === 'DefaultGraph' ? undefined : constantIn(graph)]);
  const distinct = [...new Map(all.map(lookup => [nameOf(lookup), lookup])).values()];
  return distinct.filter(lookup => !distinct.some(other => other !== lookup && matches(other, lookup)));
}

function match({ source }: RdfJsMember, lookup: Lookup): PausableIterable<RDF.Quad> {
  return readStream(wrap<RDF.Quad>(source.match(...lookup), { autoStart: false }));
}

function patternsOf(queries: SubgraphQuery[]): Pattern[] {
  return queries.flatMap(({ patterns, from }) => patterns.flatMap(pattern =>
    from && pattern.graph.termType === 'DefaultGraph' ? from.default.map(graph => ({ ...pattern, graph })) : pattern));
}

/** Whether two lookups can match the same quad. */
function overlap(lookup: Lookup, other: Lookup): boolean {
  return lookup.every((term, position) => !term || !other[position] || term.equals(other[position]));
}

function hasDuplicates(store: CompactStore): boolean {
  return store.size(undefined, undefined, undefined, undefined) < store.addedCount;
}

/** Copies from all the sources that Comunica reads for a query. */
export class RdfJsCopier implements Copier {
  public readonly canJoin = false;
  /** The copies so far, each with the lookups that it has for each member. */
  private readonly copies: { copy: Copy; lookups: Lookup[][] }[] = [];
  private readonly expected: (() => SubgraphQuery[])[] = [];

  public constructor(private readonly members: RdfJsMember[], private readonly options: RdfJsCopierOptions) {}

  public expectCopy(queries: () => SubgraphQuery[]): void {
    this.expected.push(queries);
  }

  /** Measured for a source in memory. Comunica's work for a lookup and for each of its bindings is most of that. */
  public costs(patterns: number): Costs {
    return { copiedRow: 3, lookup: 150 * patterns, scannedRow: 30, leftRow: 36 };
  }

  public capacity(): number {
    return capacityOf(this.options.budget, 1);
  }

  /** What has been copied already counts as one row. */
  public async count(queries: SubgraphQuery[]): Promise<number | undefined> {
    const patterns = patternsOf(queries);
    if (this.findCopy(patterns)) {
      return 1;
    }
    const counts = await Promise.all(this.members.flatMap(member => lookupsFor(patterns, member).map(async (lookup) => {
      const count = await member.source.countQuads?.(...lookup);
      return Number.isFinite(count) ?
        count :
        (await detach(collectUpTo(match(member, lookup), MAX_COUNTED_BY_READING), this.options.signal))?.length;
    })));
    return counts.reduce((sum, count) => sum === undefined || count === undefined ? undefined : sum + count, 0);
  }

  /** The two sides of a LATERAL often read the same predicate. So a copy also takes in the operations that overlap it, if it can. */
  public* copy(queries: SubgraphQuery[], limit: number): Task<Copy | undefined> {
    const own = patternsOf(queries);
    const known = this.findCopy(own);
    if (known) {
      return known;
    }
    const ownLookups = lookupsFor(own, this.members[0]);
    const overlapsOwn = (others: SubgraphQuery[]): boolean =>
      lookupsFor(patternsOf(others), this.members[0]).some(lookup => ownLookups.some(other => overlap(lookup, other)));
    const wider = [...queries, ...this.expected.splice(0).map(each => each()).filter(overlapsOwn).flat()];
    const isWider = lookupsFor(patternsOf(wider), this.members[0]).map(nameOf).join() !== ownLookups.map(nameOf).join() &&
      ((yield* wait(this.count(wider))) ?? 0) <= limit;
    return (isWider ? yield* this.read(patternsOf(wider), limit) : undefined) ?? (yield* this.read(own, limit));
  }

  private findCopy(patterns: Pattern[]): Copy | undefined {
    return this.copies.find(({ lookups }) => this.members.every((member, position) =>
      lookupsFor(patterns, member).every(wanted => lookups[position].some(lookup => matches(lookup, wanted)))))?.copy;
  }

  private* read(patterns: Pattern[], limit: number): Task<Copy | undefined> {
    const { members, options: { budget, factory } } = this;
    const lookups = members.map(member => lookupsFor(patterns, member));
    const store = new CompactStore(factory, true);
    const parts: Part[] = [];
    for (const [position, member] of members.entries()) {
      const part = yield* this.fill(store, member, lookups[position], limit);
      if (!part) {
        return undefined;
      }
      parts.push(part);
    }
    const copy = { sources: this.open(store, parts), quads: store.addedCount, hasForeignBlankNodes: false };
    budget.take(store.bytes);
    this.copies.push({ copy, lookups });
    return copy;
  }

  /** Adds one member's quads to a store. Gives `undefined` as soon as the store has more than `limit`. */
  private* fill(store: CompactStore, member: RdfJsMember, lookups: Lookup[], limit: number): Task<Part | undefined> {
    const { budget, timeSlice } = this.options;
    let mayHaveBlankNodes = false;
    for (const [at, lookup] of lookups.entries()) {
      const overlapping = lookups.slice(0, at).filter(other => overlap(lookup, other));
      for (const quad of match(member, lookup)) {
        if (quad instanceof Pause) {
          yield quad;
          continue;
        }
        const terms = [quad.subject, quad.predicate, quad.object, quad.graph];
        if (!matches(lookup, terms)) {
          throw new Error('the source matches terms in a way of its own');
        }
        if (!overlapping.some(other => matches(other, terms))) {
          store.add(quad);
          mayHaveBlankNodes ||= terms.some(({ termType }) => termType === 'BlankNode' || termType === 'Quad');
        }
        if (store.addedCount > limit) {
          return undefined;
        }
        assertFits(store, budget);
        if (timeSlice.isOver()) {
          yield timeSlice.pause();
        }
      }
    }
    return { member, end: store.addedCount, mayHaveBlankNodes };
  }

  /**
   * Comunica keeps the blank nodes of its sources apart, and counts a triple twice that two of them have. Where that matters, each member
   * gets a store of its own. Otherwise they share one, which is faster to query.
   */
  private open(all: CompactStore, parts: Part[]): Source[] {
    const withBlankNodes = parts.filter(part => part.mayHaveBlankNodes);
    const { member } = withBlankNodes[0] ?? parts[0];
    const haveSameDefaultGraph = parts.every(part => part.member.unionDefaultGraph === member.unionDefaultGraph);
    if (withBlankNodes.length < 2 && haveSameDefaultGraph && !hasDuplicates(all)) {
      return [member.open(all)];
    }
    const stores = parts.map(() => new CompactStore(this.options.factory, true));
    let number = 0;
    for (const quad of all.added()) {
      stores[parts.findIndex(({ end }) => number < end)].add(quad);
      number++;
    }
    if (stores.some(hasDuplicates)) {
      throw new Error('the source has a quad twice, and a copy would have it once');
    }
    return stores.map((store, position) => parts[position].member.open(store));
  }
}
