import { nextNumber } from '../../rows/blank-nodes';
import type { MemoryBudget } from '../../rows/memory-budget';
import { DEFAULT_GRAPH, RowTerm } from '../../rows/row-term';
import type { EncodedStore } from './encoded-store';
import { FOREIGN, type Skolemizer } from './skolemizer';

/** In place of the number of a term that the store does not have. */
export const ABSENT = -1;

const PAGE_BITS = 7;
const PAGE_SIZE = 2 ** PAGE_BITS;
/** A page, with an atom and a parsed value in half of its places. */
const PAGE_BYTES = 96 * PAGE_SIZE;

/** Between the atoms of one query and the numbers of one store. An atom remembers its number, and a literal has one atom. */
export class TermDictionary {
  public readonly defaultGraph: number;
  private readonly serial = nextNumber();
  private readonly pages = new Map<number, (RowTerm | undefined)[]>();

  public constructor(private readonly store: EncodedStore, private readonly skolemizer: Skolemizer, private readonly budget: MemoryBudget) {
    this.defaultGraph = store.encode(DEFAULT_GRAPH.term) ?? ABSENT;
  }

  public idOf(rowTerm: RowTerm): number {
    if (rowTerm.store !== this.serial) {
      const term = this.skolemizer.inward(rowTerm.term)!;
      rowTerm.id = term === FOREIGN ? ABSENT : this.store.encode(term) ?? ABSENT;
      rowTerm.store = this.serial;
    }
    return rowTerm.id;
  }

  /** For a position in which no literal is expected. */
  public node(id: number): RowTerm {
    const rowTerm = new RowTerm(this.skolemizer.outward(this.store.decode(id)));
    rowTerm.store = this.serial;
    rowTerm.id = id;
    return rowTerm;
  }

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
