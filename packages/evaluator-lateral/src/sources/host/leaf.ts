import {
  type Bgp, flatten, hasLegalPositions, inScope, type Operation, type Solution, substitute, withLegalNames,
} from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { rowKey } from '../../rows/equality';
import { ROW_BYTES } from '../../rows/memory-budget';
import { collect, collectUpTo, detach, EMPTY, nextTurn, type PausableIterable, wait } from '../../rows/pausable';
import type { LookupTerm } from '../quad-lookup';
import { ConcurrencyLimiter } from './concurrency-limiter';
import type { Host, HostResult, OptimizedLeaf } from './host';
import { discard, type LeafSolution, readHostResult, sizeOf, SolutionIndex } from './solutions';

/** So few lookups cost less than learning a leaf's size. */
const FEW_LOOKUPS = 2;
/** The rows that can be read in the time of one lookup of one pattern, unless they come in pages. */
const ROWS_PER_LOOKUP = 50;

export interface LeafOptions {
  /** Whether one evaluation may serve many rows. */
  shared: boolean;
  /** It is no pattern of the query, but a lookup such as a step of a path. */
  isInternalLookup?: boolean;
  /** An actor of the user's handles it, who may give its patterns any meaning. */
  isRewritten?: boolean;
}

interface Cost {
  scan: number;
  lookup: number;
}

interface Batch {
  rows: Map<string, Solution>;
  answer: Promise<SolutionIndex>;
}

/** A leaf that the host answers: by a lookup for each row, in batches, or, once that costs less, from one read of all of it. */
export class HostLeaf {
  public readonly variables: string[];
  public readonly counts = { lookups: 0, batches: 0, hashed: undefined as number | undefined };
  private readonly names: string[];
  private readonly operation: Operation;
  private readonly patterns: Bgp;
  private readonly limiter: ConcurrencyLimiter;
  private readonly batches = new Map<string, Batch>();
  private readonly indexes = new Map<string, SolutionIndex>();
  private optimizing?: Promise<OptimizedLeaf>;
  private asked = 0;
  private deciding?: Promise<void>;
  private cost?: Cost;
  /** The read that told the cost, for the table to go on with. */
  private started?: HostResult;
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

  /** For a leaf that is evaluated once. `keys` has the term, if any, that the row gives each variable. */
  public stream(keys: LookupTerm[], onOpen?: (answer: HostResult) => void): PausableIterable<LeafSolution> {
    const row = this.solutionOf(keys);
    return readHostResult(async () => {
      const optimized = await this.optimized();
      return row.size > 0 && optimized.prefersBatches ? optimized.openBatch([row]) : optimized.open(row);
    }, this.names, onOpen);
  }

  /** The solutions for one of many rows. Some of them may not be compatible with it. */
  public lookup(keys: LookupTerm[]): PausableIterable<LeafSolution> {
    keys.forEach(key => key && this.host.checkKey(key.term));
    if (this.table) {
      return this.fromTable(keys);
    }
    // A source may refuse a term in a position where RDF does not allow it.
    const isLegal = this.options.isRewritten || hasLegalPositions(substitute(this.patterns, this.solutionOf(keys)));
    return isLegal ? this.ask(keys) : EMPTY;
  }

  private* ask(keys: LookupTerm[]): PausableIterable<LeafSolution> {
    this.asked++;
    if (this.mayScan) {
      yield* wait(this.deciding ??= this.decide().finally(() => this.deciding = undefined));
    }
    if (this.table) {
      yield* this.fromTable(keys);
    } else if (this.options.shared && keys.some(Boolean) && (yield* wait(this.optimized())).prefersBatches) {
      yield* (yield* wait(this.enlist(keys))).find(keys);
    } else {
      this.counts.lookups++;
      yield* this.limiter.pass(this.stream(keys));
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

  /** The lookups of the whole query. More rows come while this waits, and they count. */
  private async expected(): Promise<number> {
    return await this.host.forecast.growth() * this.asked;
  }

  private async decide(): Promise<void> {
    if (!this.cost) {
      await nextTurn();
    }
    if (await this.expected() <= FEW_LOOKUPS) {
      return;
    }
    const { scan, lookup } = this.cost ??= await this.measure();
    const expected = await this.expected();
    const { started } = this;
    this.started = undefined;
    const { budget } = this.host;
    const pays = scan <= Math.min(expected * lookup, budget.availableRows);
    if (pays) {
      // The size was an estimate. A read that goes far beyond what the lookups would cost is given up.
      const limit = Math.min(4 * expected * lookup, budget.availableRows);
      const solutions = readHostResult(async () => started ?? (await this.optimized()).open(new Map()), this.names);
      const table = await detach(collectUpTo(solutions, limit), this.host.signal);
      this.table = table && budget.reserve(table.length * ROW_BYTES) ? table : undefined;
      this.counts.hashed = this.table?.length;
    } else if (started) {
      discard(started);
    }
    this.mayScan = !pays && scan <= budget.availableRows;
  }

  /** The host's estimate for a join can be far off, so the cost comes from the sizes of its operands. */
  private async measure(): Promise<Cost> {
    const optimized = await this.optimized();
    const parts = optimized.openParts();
    const opening = parts.length > 0 ? parts : [optimized.open(new Map())];
    try {
      const sizes = await Promise.all(opening.map(async part => sizeOf(await part)));
      this.host.signal.throwIfAborted();
      this.started = parts.length > 0 ? undefined : await opening.pop();
      const lookup = sizes.reduce((sum, { pageSize }) => sum + (pageSize ?? ROWS_PER_LOOKUP), 0);
      const rows = sizes.map(size => size.rows);
      // The host can read all operands, or look the others up for each row of the smallest.
      return { lookup, scan: Math.min(rows.reduce((sum, each) => sum + each), Math.min(...rows) * lookup) };
    } finally {
      opening.forEach(part => part.then(discard, () => undefined));
    }
  }

  /** Adds a row to the batch of those that bind the same variables. It leaves at the next turn. */
  private enlist(keys: LookupTerm[]): Promise<SolutionIndex> {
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
        return new SolutionIndex(await detach(collect(this.limiter.pass(solutions)), this.host.signal), positions);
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
