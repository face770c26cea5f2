// Has the host answer a leaf for many left rows, and chooses between lookups, batches and one scan into a hash table.
import {
  type Bgp, flatten, hasLegalPositions, inScope, type Operation, type Solution, substitute, withLegalNames,
} from '@comunica-lateral/algebra-lateral/internal';
import { rowKey } from '@comunica-lateral/evaluator-lateral/lib/rows/equality';
import { ROW_BYTES } from '@comunica-lateral/evaluator-lateral/lib/rows/memory-budget';
import { collect, collectUpTo, detach, EMPTY, nextTurn, type PausableIterable, wait } from '@comunica-lateral/evaluator-lateral/lib/rows/pausable';
import type { LookupTerm } from '@comunica-lateral/evaluator-lateral/lib/sources/quad-lookup';
import type * as RDF from '@rdfjs/types';
import { ConcurrencyLimiter } from './concurrency-limiter';
import type { Host, HostResult, OptimizedLeaf } from './host';
import { discard, type LeafSolution, readHostResult, sizeOf, SolutionIndex } from './solutions';

/** Up to this many lookups cost less than asking for the leaf's size. */
const MAX_LOOKUPS_UNMEASURED = 2;
/** How many rows can be scanned in the time of one lookup of one pattern. For a paged source, the page size is used instead. */
const ROWS_PER_LOOKUP = 50;

export interface LeafOptions {
  /** Whether one evaluation may serve many rows. */
  shared: boolean;
  /** The leaf is no pattern of the query, but a lookup such as a step of a path. */
  isInternalLookup?: boolean;
  /** A custom actor handles the leaf, and may give its patterns any meaning. */
  hasCustomActor?: boolean;
}

/** The cost of scanning the whole leaf and that of one lookup, both in rows read. */
interface Cost {
  scan: number;
  lookup: number;
  /** The scan may cost much more, since its rows were only counted as far as that mattered. */
  isLowerBound: boolean;
}

interface Batch {
  rows: Map<string, Solution>;
  answer: Promise<SolutionIndex>;
}

/** A leaf that the host answers: by a lookup for each row, in batches, or from one scan of the whole leaf once that is cheaper. */
export class HostLeaf {
  public readonly variables: string[];
  /** For `--explain`. `hashed` is the number of rows in the table, if the leaf was scanned. */
  public readonly counts = { lookups: 0, batches: 0, hashed: undefined as number | undefined };
  /** The `variables` under the names that the host knows them by. */
  private readonly names: string[];
  private readonly operation: Operation;
  private readonly patterns: Bgp;
  private readonly limiter: ConcurrencyLimiter;
  private readonly batches = new Map<string, Batch>();
  private readonly indexes = new Map<string, SolutionIndex>();
  private optimizing?: Promise<OptimizedLeaf>;
  private rowsAsked = 0;
  private deciding?: Promise<void>;
  private cost?: Cost;
  /** The result that was opened to estimate the cost. A scan reads it, which saves opening another. */
  private openScan?: HostResult;
  /** All solutions of the leaf, once it has been scanned. */
  private table?: LeafSolution[];
  private mayScan: boolean;

  public constructor(private readonly host: Host, leaf: Operation, private readonly options: LeafOptions) {
    const { operation, nameOf } = withLegalNames(leaf);
    this.operation = operation;
    this.patterns = { type: 'bgp', patterns: flatten(operation).flatMap(each => each.type === 'bgp' ? each.patterns : []) };
    this.variables = [...inScope(leaf)];
    this.names = this.variables.map(nameOf);
    this.limiter = new ConcurrencyLimiter(host.concurrency);
    this.mayScan = options.shared;
  }

  /** The solutions of a leaf that is evaluated only once. `keys` has the row's term, or `undefined`, for each of the `variables`. */
  public stream(keys: LookupTerm[], onOpen?: (result: HostResult) => void): PausableIterable<LeafSolution> {
    const row = this.solutionOf(keys);
    return readHostResult(async () => {
      const optimized = await this.optimized();
      return row.size > 0 && optimized.prefersBatches ? optimized.openBatch([row]) : optimized.open(row);
    }, this.names, onOpen);
  }

  /** The solutions for one of many rows. The caller must drop those that are not compatible with the row. */
  public lookup(keys: LookupTerm[]): PausableIterable<LeafSolution> {
    keys.forEach(key => key && this.host.checkLookupTerm(key.term));
    if (this.table) {
      return this.fromTable(keys);
    }
    // A source may refuse a term in a position where RDF does not allow it.
    const isLegal = this.options.hasCustomActor || hasLegalPositions(substitute(this.patterns, this.solutionOf(keys)));
    return isLegal ? this.fetchFor(keys) : EMPTY;
  }

  private* fetchFor(keys: LookupTerm[]): PausableIterable<LeafSolution> {
    this.rowsAsked++;
    if (this.mayScan) {
      yield* wait(this.deciding ??= this.scanIfCheaper().finally(() => this.deciding = undefined));
    }
    if (this.table) {
      yield* this.fromTable(keys);
    } else if (this.options.shared && keys.some(Boolean) && (yield* wait(this.optimized())).prefersBatches) {
      yield* (yield* wait(this.addToBatch(keys))).find(keys);
    } else {
      this.counts.lookups++;
      yield* this.limiter.throttle(this.stream(keys));
    }
  }

  private optimized(): Promise<OptimizedLeaf> {
    return this.optimizing ??= this.host.optimize(this.operation, Boolean(this.options.isInternalLookup));
  }

  private solutionOf(keys: LookupTerm[]): Solution {
    return new Map(keys.flatMap((key, position): [string, RDF.Term][] => key ? [[this.names[position], key.term]] : []));
  }

  private fromTable(keys: LookupTerm[]): readonly LeafSolution[] {
    const positions = boundPositions(keys);
    const name = positions.join();
    return (this.indexes.get(name) ?? this.indexes.set(name, new SolutionIndex(this.table!, positions)).get(name)!).find(keys);
  }

  /** The number of lookups expected for the whole query. Rows that arrive while the forecast is awaited are counted too. */
  private async expectedLookups(): Promise<number> {
    return await this.host.forecast.growth() * this.rowsAsked;
  }

  /** Scans the leaf into `table`, if that costs less than the expected lookups and fits the memory budget. */
  private async scanIfCheaper(): Promise<void> {
    // Lets the other left rows that are ready arrive, so that they count.
    if (!this.cost) {
      await nextTurn();
    }
    if (await this.expectedLookups() <= MAX_LOOKUPS_UNMEASURED) {
      return;
    }
    const affordable = await this.expectedLookups() * ROWS_PER_LOOKUP;
    if (!this.cost || (this.cost.isLowerBound && this.cost.scan <= affordable)) {
      this.cost = await this.estimateCost(2 * affordable);
    }
    const { scan, lookup, isLowerBound } = this.cost;
    const expected = await this.expectedLookups();
    const { openScan } = this;
    this.openScan = undefined;
    const { budget } = this.host;
    const isScanCheaper = !isLowerBound && scan <= Math.min(expected * lookup, budget.availableRows);
    if (isScanCheaper) {
      // The size is only an estimate, so the scan is abandoned if it costs far more than the lookups would.
      const limit = Math.min(4 * expected * lookup, budget.availableRows);
      const solutions = readHostResult(async () => openScan ?? (await this.optimized()).open(new Map()), this.names);
      const table = await detach(collectUpTo(solutions, limit), this.host.signal);
      this.table = table && budget.reserve(table.length * ROW_BYTES) ? table : undefined;
      this.counts.hashed = this.table?.length;
    } else if (openScan) {
      discard(openScan);
    }
    this.mayScan = !isScanCheaper && scan <= budget.availableRows;
  }

  /** The host's estimate for a join can be far off, so the cost is computed from the sizes of the join's operands. */
  private async estimateCost(limit: number): Promise<Cost> {
    const optimized = await this.optimized();
    const operands = optimized.openOperands();
    const opening = operands.length > 0 ? operands : [optimized.open(new Map())];
    try {
      const sizes = await Promise.all(opening.map(async result => sizeOf(await result, limit)));
      this.host.signal.throwIfAborted();
      this.openScan = operands.length > 0 ? undefined : await opening.pop();
      const lookup = sizes.reduce((sum, { pageSize }) => sum + (pageSize ?? ROWS_PER_LOOKUP), 0);
      const rows = sizes.map(size => size.rows);
      // The host can read all operands, or look the others up for each row of the smallest.
      const scan = Math.min(rows.reduce((sum, each) => sum + each), Math.min(...rows) * lookup);
      return { lookup, scan, isLowerBound: sizes.some(size => size.isLowerBound) };
    } finally {
      opening.forEach(result => result.then(discard, () => undefined));
    }
  }

  /** Adds a row to the batch of rows that bind the same variables. The batch is sent at the next turn of the event loop. */
  private addToBatch(keys: LookupTerm[]): Promise<SolutionIndex> {
    const positions = boundPositions(keys);
    const name = positions.join();
    let batch = this.batches.get(name);
    if (!batch || batch.rows.size === this.host.batchSize) {
      const rows = new Map<string, Solution>();
      const answer = nextTurn().then(async () => {
        if (this.batches.get(name)?.rows === rows) {
          this.batches.delete(name);
        }
        this.counts.batches++;
        const solutions = readHostResult(async () => (await this.optimized()).openBatch([...rows.values()]), this.names);
        return new SolutionIndex(await detach(collect(this.limiter.throttle(solutions)), this.host.signal), positions);
      });
      batch = this.batches.set(name, { rows, answer }).get(name)!;
    }
    batch.rows.set(rowKey(keys, positions), this.solutionOf(keys));
    return batch.answer;
  }
}

function boundPositions(keys: LookupTerm[]): number[] {
  const positions: number[] = [];
  keys.forEach((key, position) => key && positions.push(position));
  return positions;
}
