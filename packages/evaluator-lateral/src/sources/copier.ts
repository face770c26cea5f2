// The interface by which the quads that a part of the query needs are copied from a source into memory.
import type { From, Operation, Pattern } from '@comunica-lateral/algebra-lateral/internal';
import type { MemoryBudget } from '../rows/memory-budget';
import type { Task } from '../rows/pausable';
import type { Source } from './source';

/** A typical size of a quad in a copy, with its share of the terms and indexes. */
const QUAD_BYTES = 200;
/** A `Map` holds no more terms than this many quads may have, whatever the budget. */
const MAX_QUADS = 8_000_000;

/** Like a CONSTRUCT query: each solution of `where` is filled into the `patterns`, which gives quads. */
export interface SubgraphQuery {
  where: Operation;
  patterns: Pattern[];
  /** The FROM clauses that both are under. Their default graph is then the one that these clauses make. */
  from?: From;
}

/** About how many microseconds each step takes, with a copy and without. Only their ratios matter. */
export interface Costs {
  /** Copying one solution of a query. */
  copiedRow: number;
  /** Asking the source for one left row that it has not been asked for yet. */
  lookup: number;
  /** Each solution that the source goes through in such a lookup. */
  scannedRow: number;
  /** Each left row, even if its answer is known. */
  leftRow: number;
}

/** A source's quads in memory. */
export interface Copy {
  /** What stands in for the source. */
  sources: Source[];
  quads: number;
  /** The copy has blank nodes whose labels hold within one response only. */
  hasForeignBlankNodes: boolean;
  /** Whether the source may order the values of one of these variables otherwise than we do. Absent if it orders nothing. */
  hasOwnOrderFor?: (variables: string[]) => Promise<boolean>;
}

/** Copies from one source. */
export interface Copier {
  /** Whether the source evaluates a query's `where`. If not, it is asked for each pattern alone. */
  canJoin: boolean;
  /** Whether an operation itself, without those below it, has a form that only the source can answer. */
  needsSource?: (operation: Operation) => boolean;
  /** The costs for an operation with this many triple patterns. They may change as the source is used. */
  costs: (patterns: number) => Costs;
  /** Tells the copier of an operation that may ask for a copy, so that one copy can serve several. */
  expectCopy?: (queries: () => SubgraphQuery[]) => void;
  /** The most solutions of these queries that fit in the memory budget. */
  capacity: (queries: SubgraphQuery[]) => number;
  /** About how many solutions the queries have, or `undefined` if only reading them can tell. Counting may stop above `limit`. */
  count: (queries: SubgraphQuery[], limit: number) => Promise<number | undefined>;
  /**
   * Copies the quads, and charges them to the memory budget. Gives `undefined` as soon as there are more than `limit` solutions.
   * Throws if a copy could lack quads, or answer differently from the source in another way.
   * @param counted What `count` gave.
   */
  copy: (queries: SubgraphQuery[], limit: number, counted: number | undefined) => Task<Copy | undefined>;
}

/** How many solutions a copy may have, if each gives some number of quads. */
export function capacityOf(budget: MemoryBudget, quadsPerSolution: number): number {
  return Math.floor(Math.min(budget.limitForCopy / QUAD_BYTES, MAX_QUADS) / Math.max(1, quadsPerSolution));
}

/** Throws if the store of a copy is larger than the budget allows. */
export function assertFits({ bytes }: { bytes: number }, budget: MemoryBudget): void {
  if (bytes > budget.limitForCopy) {
    throw new Error('it does not fit in lateralMemory');
  }
}
