// Reads a store of the `rdf-stores` package by its term IDs, so that a lookup decodes only the terms that it needs.
import { build } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import type { EncodedQuads, EncodedStore, Id } from './encoded-store';
import { ABSENT } from './term-dictionary';

/** The public members of an `rdf-stores` index through which its term IDs are read. */
interface Index {
  findEncoded: (ids: Id[], terms: (RDF.Term | undefined)[]) => Iterator<number[]>;
  findTerms: (levels: boolean[]) => Iterable<number[]>;
  countTerms: (levels: boolean[], ids: Id[]) => number;
}

interface RdfStore {
  size: number;
  dictionary: { encodeOptional: (term: RDF.Term) => Id; decode: (id: number) => RDF.Term };
  indexesWrapped: { index: Index; componentOrder: string[] }[];
}

const POSITIONS = ['subject', 'predicate', 'object', 'graph'];
/** For each level of an index, the mask that makes `findTerms` and `countTerms` select that level. */
const LEVEL_MASKS = [0, 1, 2, 3].map(depth => Array.from({ length: depth + 1 }, (_, level) => level === depth));
/** Passed for each given position. An index only checks whether there is a term, and whether it is a triple term with variables. */
const PLACEHOLDER_TERM = build.DF.defaultGraph();

/** The index to use when certain positions of a quad are given. */
interface AccessPath {
  index: Index;
  /** The position of a quad at each level of the index, and the level of each position. */
  order: number[];
  levels: number[];
  terms: (RDF.Term | undefined)[];
  /** The first level below all given positions. */
  depth: number;
}

/** Picks the index that starts with the most given positions. `given` has a bit for each: 1 subject, 2 predicate, 4 object, 8 graph. */
function chooseAccessPath(given: number, { indexesWrapped }: RdfStore): AccessPath {
  const isGiven = (position: number): boolean => (given & 1 << position) !== 0;
  // Graphs are few, so an open graph level costs little and does not end the prefix.
  const prefixLength = (order: number[]): number =>
    [...order, 4].filter(position => position !== 3 || isGiven(3)).findIndex(each => !isGiven(each));
  const { index, order } = indexesWrapped
    .map(each => ({ index: each.index, order: each.componentOrder.map(name => POSITIONS.indexOf(name)) }))
    .reduce((best, each) => prefixLength(each.order) > prefixLength(best.order) ? each : best);
  return {
    index,
    order,
    levels: POSITIONS.map((_, position) => order.indexOf(position)),
    terms: order.map(position => isGiven(position) ? PLACEHOLDER_TERM : undefined),
    depth: order.findLastIndex(isGiven) + 1,
  };
}

class IndexCursor implements EncodedQuads {
  public subject = 0;
  public predicate = 0;
  public object = 0;
  public graph = 0;

  public constructor(private readonly keys: Iterator<number[]>, private readonly levels: number[]) {}

  public advance(): boolean {
    const next = this.keys.next();
    if (next.done) {
      return false;
    }
    const { levels } = this;
    this.subject = next.value[levels[0]];
    this.predicate = next.value[levels[1]];
    this.object = next.value[levels[2]];
    this.graph = next.value[levels[3]];
    return true;
  }
}

class EncodedRdfStore implements EncodedStore {
  public readonly lookupCost = 8;
  private readonly accessPaths = new Array<AccessPath | undefined>(16);

  public constructor(private readonly store: RdfStore) {}

  public get numbering(): object {
    return this.store.dictionary;
  }

  public encode(term: RDF.Term): Id {
    return this.store.dictionary.encodeOptional(term);
  }

  public decode(id: number): RDF.Term {
    return this.store.dictionary.decode(id);
  }

  public find(subject: Id, predicate: Id, object: Id, graph: Id): EncodedQuads {
    const ids = [subject, predicate, object, graph];
    const { index, order, levels, terms } = this.accessPathFor(ids);
    return new IndexCursor(index.findEncoded([ids[order[0]], ids[order[1]], ids[order[2]], ids[order[3]]], terms), levels);
  }

  public size(subject: Id, predicate: Id, object: Id, graph: Id, limit: number): number {
    const ids = [subject, predicate, object, graph];
    const { index, order, depth } = this.accessPathFor(ids);
    if (depth < 2) {
      return this.store.size;
    }
    const ordered = [ids[order[0]], ids[order[1]], ids[order[2]], ids[order[3]]];
    // The keys of one level are counted in constant time, but counting the quads below them takes a step for each key.
    const keys = index.countTerms(LEVEL_MASKS[Math.min(depth, 3)], ordered);
    return depth > 2 || keys > limit ? keys : index.countTerms(LEVEL_MASKS[3], ordered);
  }

  public graphs(): number[] {
    const { index, levels } = this.accessPathFor([undefined, undefined, undefined, 0]);
    return [...new Set(Array.from(index.findTerms(LEVEL_MASKS[levels[3]]), ([graph]) => graph))];
  }

  public isInScanOrder(subject: Id, predicate: Id, object: Id, graph: Id, scannedGraph: Id): boolean {
    const scan = this.accessPathFor([undefined, predicate, undefined, scannedGraph]);
    return this.accessPathFor([subject, predicate, object, graph]).index === scan.index;
  }

  public goesGraphByGraph(subject: Id, predicate: Id, object: Id): boolean {
    const lookup = this.accessPathFor([subject, predicate, object, undefined]);
    return lookup.order[0] === 3 && this.accessPathFor([undefined, predicate, undefined, undefined]).order[0] === 3 &&
      this.accessPathFor([subject, predicate, object, 0]).index === lookup.index;
  }

  private accessPathFor(ids: Id[]): AccessPath {
    const given = (ids[0] === undefined ? 0 : 1) | (ids[1] === undefined ? 0 : 2)
      | (ids[2] === undefined ? 0 : 4) | (ids[3] === undefined ? 0 : 8);
    return this.accessPaths[given] ??= chooseAccessPath(given, this.store);
  }
}

/**
 * An `rdf-stores` store as an {@link EncodedStore}. It is `undefined` for any other store, for an empty one, and if the store's version,
 * dictionary or indexes do not expose integer IDs.
 */
export function encodedRdfStore(candidate: object): EncodedStore | undefined {
  const { indexesWrapped } = candidate as Partial<RdfStore>;
  // An index that can count the matches of a pattern finds none for an ID that no term has. An older one counts all its terms.
  if (!indexesWrapped?.every(({ index }) => index.countTerms?.(LEVEL_MASKS[1], [ABSENT, undefined, undefined, undefined]) === 0)) {
    return undefined;
  }
  const encoded = new EncodedRdfStore(candidate as RdfStore);
  const first = encoded.find(undefined, undefined, undefined, undefined);
  return first.advance() && typeof first.subject === 'number' ? encoded : undefined;
}
