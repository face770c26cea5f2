// Translates between the row terms of one query and the term IDs of one store.
import { nextNumber } from '../../rows/blank-nodes';
import type { MemoryBudget } from '../../rows/memory-budget';
import { DEFAULT_GRAPH, RowTerm } from '../../rows/row-term';
import type { EncodedStore } from './encoded-store';
import { FOREIGN, type Skolemizer } from './skolemizer';

/** The ID of a term that is not in the store. */
export const ABSENT = -1;

const PAGE_BITS = 7;
const PAGE_SIZE = 2 ** PAGE_BITS;
/** The size of a page that is half full, with a row term and a parsed value in each entry. */
const PAGE_BYTES = 96 * PAGE_SIZE;

/** A row term remembers its ID, so it is encoded once. A literal's row term is cached, so its value is parsed once. */
export class TermDictionary {
  public readonly defaultGraph: number;
  /** Marks the row terms whose `id` belongs to this dictionary. */
  private readonly serial = nextNumber();
  /** The row terms of literals, in pages of consecutive IDs. */
  private readonly pages = new Map<number, (RowTerm | undefined)[]>();

  public constructor(private readonly store: EncodedStore, private readonly skolemizer: Skolemizer, private readonly budget: MemoryBudget) {
    this.defaultGraph = store.encode(DEFAULT_GRAPH.term) ?? ABSENT;
  }

  public idOf(rowTerm: RowTerm): number {
    if (rowTerm.store !== this.serial) {
      const term = this.skolemizer.toStoreTerm(rowTerm.term)!;
      rowTerm.id = term === FOREIGN ? ABSENT : this.store.encode(term) ?? ABSENT;
      rowTerm.store = this.serial;
    }
    return rowTerm.id;
  }

  /** Decodes a subject, predicate or graph. No literal is expected there, so nothing is cached. */
  public node(id: number): RowTerm {
    const rowTerm = new RowTerm(this.skolemizer.toQueryTerm(this.store.decode(id)));
    rowTerm.store = this.serial;
    rowTerm.id = id;
    return rowTerm;
  }

  /** Decodes an object. A literal is cached, as far as the memory budget allows. */
  public object(id: number): RowTerm {
    let page = this.pages.get(id >> PAGE_BITS);
    const known = page?.[id & PAGE_SIZE - 1];
    if (known?.id === id && known.store === this.serial) {
      return known;
    }
    const rowTerm = this.node(id);
    if (rowTerm.term.termType === 'Literal') {
      if (!page && this.budget.reserve(PAGE_BYTES, this.pages.size * PAGE_BYTES)) {
        this.pages.set(id >> PAGE_BITS, page = new Array<RowTerm | undefined>(PAGE_SIZE));
      }
      if (page) {
        page[id & PAGE_SIZE - 1] = rowTerm;
      }
    }
    return rowTerm;
  }
}
