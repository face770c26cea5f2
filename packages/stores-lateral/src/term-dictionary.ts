// Translates between the row terms of one query and the term IDs of one store.
import { nextNumber } from '@comunica-lateral/evaluator-lateral/lib/rows/blank-nodes';
import { DEFAULT_GRAPH, RowTerm, type TermSource } from '@comunica-lateral/evaluator-lateral/lib/rows/row-term';
import type { ValueCache } from '@comunica-lateral/evaluator-lateral/lib/values/standard/value-cache';
import type * as RDF from '@rdfjs/types';
import type { EncodedStore } from './encoded-store';
import { FOREIGN, type Labelling } from './skolemizer';

/** The ID of a term that is not in the store. */
export const ABSENT = -1;

/** The row terms that it makes are only IDs until their terms are read. Any other row term remembers its ID, so it is encoded once. */
export class TermDictionary implements TermSource {
  public readonly defaultGraph: number;
  /** Marks the row terms from elsewhere that have been looked up here. */
  private readonly serial = nextNumber();

  public constructor(private readonly store: EncodedStore, private readonly skolemizer: Labelling, public readonly values: ValueCache) {
    this.defaultGraph = store.encode(DEFAULT_GRAPH.term) ?? ABSENT;
  }

  /** The ID by which to look a term up in the store, or {@link ABSENT}. */
  public idOf(rowTerm: RowTerm): number {
    return rowTerm.source === this ? rowTerm.id : this.lookUp(rowTerm);
  }

  public rowTerm(id: number): RowTerm {
    return new RowTerm(undefined, undefined, this, id);
  }

  public decode(id: number): RDF.Term {
    return this.skolemizer.toQueryTerm(this.store.decode(id));
  }

  public identify(rowTerm: RowTerm): number | undefined {
    const id = this.idOf(rowTerm);
    // A blank node can also be looked up by its skolem IRI, which is another term.
    return id !== ABSENT && this.decode(id).equals(rowTerm.term) ? id : undefined;
  }

  private lookUp(rowTerm: RowTerm): number {
    const { notes } = rowTerm;
    if (notes.dictionary !== this.serial) {
      const term = this.skolemizer.toStoreTerm(rowTerm.term)!;
      notes.id = term === FOREIGN ? ABSENT : this.store.encode(term) ?? ABSENT;
      notes.dictionary = this.serial;
    }
    return notes.id;
  }
}
