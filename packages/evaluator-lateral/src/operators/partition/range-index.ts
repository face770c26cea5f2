// The range index of one partition: its solutions, hashed for the equalities of a FILTER and sorted for its inequalities.
import type { Comparison, PlanOf } from '../../planner/plan/nodes';
import type { Task } from '../../rows/pausable';
import { mergeRows, type Row } from '../../rows/row';
import type { RowTerm } from '../../rows/row-term';
import { binarySearch, sort } from '../../rows/sort';
import { type CompiledExpression, Failure } from '../../values/outcome';
import { compare } from '../../values/standard/compare';
import { comparisonClass, equalityKey } from '../../values/standard/index-keys';
import type { ValueOf } from '../../values/standard/parse';
import { Kind } from '../../values/standard/value';
import type { BuildContext } from '../context';
import { compileSync, isTrue } from '../expression/expression';

export interface IndexEntry {
  row: Row;
  /** The solution's position in the input. It breaks ties, so that they end as they do without an index. */
  inputPosition: number;
  /** The value that the inequalities test, such as that of `?since` in `?since <= ?t`. `undefined` if there are none. */
  rangeKey: RowTerm | undefined;
}

/**
 * The solutions that have the same `terms` for the equalities, and whose range keys are of one comparison class (all dates, say, or
 * all doubles). The entries are sorted by range key.
 */
export interface Bucket {
  terms: RowTerm[];
  entries: IndexEntry[];
}

/** The entries of a bucket from `start` up to, but not including, `end`. */
export interface IndexRange {
  bucket: Bucket;
  start: number;
  end: number;
}

/** The solutions of one partition, in buckets. */
export interface RangeIndex {
  buckets: Bucket[];
  /** Whether some bucket has an xsd:float among its terms. Other numbers are compared with a float at its precision. */
  hasFloat: boolean;
  /** The buckets hashed by the values of their terms: first exactly, then at float precision. Each is built on first use. */
  tables: (Map<string | number, Bucket[]> | undefined)[];
}

/** For each inequality, whether it holds for the result of a comparison. */
const INEQUALITIES: Record<string, (order: number) => boolean> = {
  '<': order => order < 0, '<=': order => order <= 0, '>': order => order > 0, '>=': order => order >= 0,
};

/** The values of some expressions for a row, without those that are errors. */
function valuesOf(compiled: CompiledExpression[], row: Row): RowTerm[] {
  return compiled.map(each => each(row)).filter((outcome): outcome is RowTerm => !(outcome instanceof Failure));
}

/** Builds and searches the range indexes of one plan node. A search gives exactly the solutions that meet the comparisons. */
export class RangeIndexer {
  private readonly parseValue: ValueOf;
  private readonly output: number[];
  private readonly hashKeys: CompiledExpression[];
  private readonly probes: CompiledExpression[][];
  private readonly equalities: CompiledExpression[];
  private readonly rangeKey: CompiledExpression | undefined;
  private readonly rangeConditions: { probe: CompiledExpression; operator: Comparison['operator'] }[];

  public constructor({ equalities, rangeConditions, output }: PlanOf<'partition-index'>, private readonly context: BuildContext) {
    this.parseValue = context.execution.semantics.standardValueOf!;
    this.output = context.execution.slots.ofAll(output);
    this.hashKeys = equalities.map(({ indexed }) => compileSync(indexed, context));
    this.probes = equalities.map(({ probes }) => probes.map(probe => compileSync(probe, context)));
    this.equalities = equalities.map(({ condition }) => compileSync(condition, context));
    this.rangeKey = rangeConditions[0] && compileSync(rangeConditions[0].indexed, context);
    this.rangeConditions = rangeConditions.map(({ operator, probes }) => ({ operator, probe: compileSync(probes[0], context) }));
  }

  /** Indexes the solutions of a partition. It leaves out those that no comparison can hold for, such as one with an unbound key. */
  public* index(rows: Row[]): Task<RangeIndex> {
    const { parseValue, context: { execution: { timeSlice } } } = this;
    const buckets = new Map<string | number, Bucket>();
    for (const [inputPosition, row] of rows.entries()) {
      const terms = valuesOf(this.hashKeys, row);
      const rangeKey = this.rangeKey?.(row);
      const keyClass = rangeKey instanceof Failure ? undefined : rangeKey ? comparisonClass(parseValue(rangeKey)) : '';
      if (keyClass !== undefined && terms.length === this.hashKeys.length) {
        const bucketKey = terms.reduce((all: string | number, { key }) => `${all} ${key.length}:${key}`, keyClass);
        const { entries } = buckets.get(bucketKey) ?? buckets.set(bucketKey, { terms, entries: [] }).get(bucketKey)!;
        entries.push({ row, inputPosition, rangeKey: rangeKey as RowTerm | undefined });
      }
      if (timeSlice.isOver()) {
        yield timeSlice.pause();
      }
    }
    for (const bucket of this.rangeKey ? buckets.values() : []) {
      bucket.entries = yield* sort(bucket.entries, (a, b) => compare(a.rangeKey!, b.rangeKey!, parseValue)!, timeSlice);
    }
    const all = [...buckets.values()];
    return { buckets: all, hasFloat: all.some(({ terms }) => this.hasFloat(terms)), tables: [] };
  }

  /** The non-empty ranges of the solutions that meet the comparisons for a left row. */
  public search(index: RangeIndex, row: Row): IndexRange[] {
    const limits = valuesOf(this.rangeConditions.map(({ probe }) => probe), row);
    return limits.length < this.rangeConditions.length ?
      [] :
      this.bucketsFor(index, row).map(bucket => this.rangeWithin(bucket, limits)).filter(({ start, end }) => start < end);
  }

  /** Merges a left row with the solution of an entry. */
  public extend(row: Row, entry: IndexEntry): Row {
    return mergeRows(row, entry.row, this.output)!;
  }

  private hasFloat(terms: RowTerm[]): boolean {
    return terms.some(rowTerm => this.parseValue(rowTerm).kind === Kind.Float);
  }

  private keyOf(terms: RowTerm[], isCoarse: boolean): string | number {
    const keys = terms.map(rowTerm => equalityKey(rowTerm, this.parseValue(rowTerm), isCoarse));
    return keys.length === 1 ? keys[0] : keys.join(' ');
  }

  /** The buckets that meet the equalities. Unequal terms can share a hash key, so one entry of each bucket is tested. */
  private bucketsFor(index: RangeIndex, row: Row): Bucket[] {
    if (this.equalities.length === 0) {
      return index.buckets;
    }
    const choices = this.probes.map(probes => valuesOf(probes, row));
    const isCoarse = index.hasFloat || choices.some(terms => this.hasFloat(terms));
    const table = index.tables[Number(isCoarse)] ??= this.hash(index.buckets, isCoarse);
    // An equality such as `?k IN (?a, ?b)` has several terms to look up.
    const combinations = choices.reduce((all: RowTerm[][], terms) => all.flatMap(start => terms.map(rowTerm => [...start, rowTerm])), [[]]);
    const keys = new Set(combinations.map(terms => this.keyOf(terms, isCoarse)));
    return [...keys].flatMap(key => table.get(key) ?? []).filter(({ entries }) => {
      const sample = this.extend(row, entries[0]);
      return this.equalities.every(condition => isTrue(condition(sample), this.context.execution.semantics));
    });
  }

  private hash(buckets: Bucket[], isCoarse: boolean): Map<string | number, Bucket[]> {
    const table = new Map<string | number, Bucket[]>();
    for (const bucket of buckets) {
      const key = this.keyOf(bucket.terms, isCoarse);
      (table.get(key) ?? table.set(key, []).get(key)!).push(bucket);
    }
    return table;
  }

  /** Narrows a bucket by a binary search for each inequality. `limits` has the left row's value for each. */
  private rangeWithin(bucket: Bucket, limits: RowTerm[]): IndexRange {
    let [start, end] = [0, bucket.entries.length];
    for (const [position, { operator }] of this.rangeConditions.entries()) {
      const holds = (at: number): boolean =>
        INEQUALITIES[operator](compare(bucket.entries[at].rangeKey!, limits[position], this.parseValue) ?? Number.NaN);
      if (operator.startsWith('>')) {
        start = binarySearch(start, end, holds);
      } else {
        end = binarySearch(start, end, at => !holds(at));
      }
    }
    return { bucket, start, end };
  }
}
