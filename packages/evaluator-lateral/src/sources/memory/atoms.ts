import { Atom, DEFAULT_GRAPH } from '../../rows/atom';
import { nextNumber } from '../../rows/blank-nodes';
import type { Budget } from '../../rows/budget';
import type { EncodedStore } from './encoded';
import { FOREIGN, type Skolemizer } from './skolemizer';

/** In place of the number of a term that the store does not have. */
export const ABSENT = -1;

const PAGE_BITS = 7;
const PAGE_SIZE = 2 ** PAGE_BITS;
/** A page, with an atom and a parsed value in half of its places. */
const PAGE_BYTES = 96 * PAGE_SIZE;

/** Between the atoms of one query and the numbers of one store. An atom remembers its number, and a literal has one atom. */
export class Atoms {
  public readonly defaultGraph: number;
  private readonly serial = nextNumber();
  private readonly pages = new Map<number, (Atom | undefined)[]>();

  public constructor(private readonly store: EncodedStore, private readonly skolemizer: Skolemizer, private readonly budget: Budget) {
    this.defaultGraph = store.encode(DEFAULT_GRAPH.term) ?? ABSENT;
  }

  public idOf(atom: Atom): number {
    if (atom.store !== this.serial) {
      const term = this.skolemizer.inward(atom.term)!;
      atom.id = term === FOREIGN ? ABSENT : this.store.encode(term) ?? ABSENT;
      atom.store = this.serial;
    }
    return atom.id;
  }

  /** For a position in which no literal is expected. */
  public node(id: number): Atom {
    const atom = new Atom(this.skolemizer.outward(this.store.decode(id)));
    atom.store = this.serial;
    atom.id = id;
    return atom;
  }

  public object(id: number): Atom {
    let page = this.pages.get(id >> PAGE_BITS);
    const known = page?.[id & PAGE_SIZE - 1];
    if (known?.id === id && known.store === this.serial) {
      return known;
    }
    const atom = this.node(id);
    if (atom.term.termType === 'Literal') {
      if (!page && this.budget.take(PAGE_BYTES, this.pages.size * PAGE_BYTES)) {
        this.pages.set(id >> PAGE_BITS, page = new Array<Atom | undefined>(PAGE_SIZE));
      }
      if (page) {
        page[id & PAGE_SIZE - 1] = atom;
      }
    }
    return atom;
  }
}
