// Equality and hash keys of terms and rows. All that can meet an endpoint's blank nodes are here: such a node has a new label in each
// response, so comparing nodes from two responses of one endpoint cannot be decided, and throws a BlankNodeError.
import { build, mapTerm } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { BlankNodeError, originOf, originsIn } from './blank-nodes';

/** A string that only equal terms share. */
export function termKey(term: RDF.Term): string {
  switch (term.termType) {
    case 'NamedNode':
      // Most IRIs are their own key, as JavaScript has already hashed that string. No other key starts with a lower-case letter.
      return term.value.charCodeAt(0) >= 0x61 ? term.value : `<${term.value}`;
    case 'Literal':
      return term.language ?
        `"${term.value.length}"${term.value}@${term.language}--${term.direction ?? ''}` :
        `"${term.value.length}"${term.value}^${term.datatype.value}`;
    case 'Quad': {
      const [subject, predicate] = [termKey(term.subject), termKey(term.predicate)];
      return `(${subject.length}:${subject}${predicate.length}:${predicate}${termKey(term.object)}`;
    }
    default:
      return `${term.termType === 'BlankNode' ? '_' : '='}${term.value}`;
  }
}

const ANY_BLANK = build.DF.blankNode('any');

/** Like {@link termKey}, but ignores the labels of blank nodes, which change from one response or evaluation to the next. */
export function shapeKey(term: RDF.Term): string {
  return termKey(mapTerm(term, leaf => leaf.termType === 'BlankNode' ? ANY_BLANK : leaf));
}

/**
 * Throws if two terms have, in the same position, blank nodes from different responses of one endpoint, which may or may not be one node.
 */
export function assertComparable(a: RDF.Term, b: RDF.Term): void {
  if (a.termType === 'Quad' && b.termType === 'Quad') {
    assertComparable(a.subject, b.subject);
    assertComparable(a.object, b.object);
  } else if (a.termType === 'BlankNode' && b.termType === 'BlankNode') {
    const [first, second] = [originOf(a), originOf(b)];
    if (first && first.endpoint === second?.endpoint && first.response !== second.response) {
      throw new BlankNodeError(first.endpoint);
    }
  }
}

/** SPARQL's `sameTerm`. Throws where {@link assertComparable} does. */
export function isSameTerm(a: RDF.Term, b: RDF.Term): boolean {
  if (a.equals(b)) {
    return true;
  }
  assertComparable(a, b);
  return false;
}

/** A term with its {@link termKey}, such as a `RowTerm`, or `undefined` for an unbound variable. */
type KeyedTerm = { term: RDF.Term; key: string; mayBeForeignBlank: boolean } | undefined;

function exactKey(keyed: KeyedTerm): string {
  return keyed === undefined ? '' : keyed.key;
}

function canHoldBlankNode(keyed: KeyedTerm): boolean {
  return keyed !== undefined && keyed.mayBeForeignBlank;
}

/** A hash key that is shared by all terms that might be the same: all blank nodes of one endpoint get one key. */
export function bucketKey(keyed: KeyedTerm): string {
  return !canHoldBlankNode(keyed) ? exactKey(keyed) : termKey(mapTerm(keyed!.term, (leaf) => {
    const origin = originOf(leaf);
    return origin ? build.DF.blankNode(`?${origin.endpoint}`) : leaf;
  }));
}

/**
 * A string that only rows with equal terms in these slots share. Rows with an endpoint's blank nodes may be the same in spite of different
 * keys: {@link BlankNodeGuard} checks for that.
 */
export function rowKey<T extends KeyedTerm>(row: readonly T[], slots: number[], keyOf: (term: T) => string = exactKey): string {
  if (slots.length === 1) {
    return keyOf(row[slots[0]]);
  }
  let key = '';
  for (const slot of slots) {
    const part = keyOf(row[slot]);
    key += `${part.length}:${part}`;
  }
  return key;
}

/**
 * Watches the rows of one collection that are hashed by some slots, as for GROUP BY. It throws a `BlankNodeError` if a row might be the
 * same as an earlier row with other keys. Only the first row with each key needs the check.
 */
export class BlankNodeGuard {
  /** The first row seen for each {@link bucketKey}. Only rows with an endpoint's blank nodes are kept. */
  private firstRows: Map<string, readonly KeyedTerm[]> | undefined = undefined;

  public constructor(private readonly slots: number[]) {}

  public check(row: readonly KeyedTerm[]): void {
    const { slots } = this;
    if (slots.some(slot => canHoldBlankNode(row[slot]) && originsIn(row[slot]!.term).length > 0)) {
      const bucket = rowKey(row, slots, bucketKey);
      const firstRows = this.firstRows ??= new Map<string, readonly KeyedTerm[]>();
      const first = firstRows.get(bucket) ?? firstRows.set(bucket, row).get(bucket)!;
      slots.forEach(slot => row[slot] && assertComparable(first[slot]!.term, row[slot].term));
    }
  }
}
