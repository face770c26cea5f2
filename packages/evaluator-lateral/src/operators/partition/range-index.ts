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
  /** Its place among the solutions, by which ties are settled as they are without an index. */
  inputPosition: number;
  /** What the bounds are tested on. */
  rangeKey: RowTerm | undefined;
}

/** The solutions that have the same terms for the equalities, and measures of one class, in the order of those. */
export interface Bucket {
  terms: RowTerm[];
  entries: IndexEntry[];
}

export interface IndexRange {
  bucket: Bucket;
  start: number;
  end: number;
}

/** The solutions of one partition. The shelves are hashed by their values: exactly, and as floats if that is needed. */
export interface RangeIndex {
  buckets: Bucket[];
  hasFloat: boolean;
  tables: (Map<string | number, Bucket[]> | undefined)[];
}

const HOLDS: Record<string, (order: number) => boolean> = {
  '<': order => order < 0, '<=': order => order <= 0, '>': order => order > 0, '>=': order => order >= 0,
};

function valuesOf(compiled: CompiledExpression[], row: Row): RowTerm[] {
  return compiled.map(each => each(row)).filter((outcome): outcome is RowTerm => !(outcome instanceof Failure));
}

/** Builds and searches the indexes of a partition. A search gives exactly the solutions that meet the comparisons. */
export class RangeIndexer {
  private readonly parse: ValueOf;
  private readonly output: number[];
  private readonly inners: CompiledExpression[];
  private readonly outers: CompiledExpression[][];
  private readonly equalities: CompiledExpression[];
  private readonly rangeKey: CompiledExpression | undefined;
  private readonly bounds: { outer: CompiledExpression; operator: Comparison['operator'] }[];

  public constructor({ equalities, bounds, output }: PlanOf<'partition-index'>, private readonly context: BuildContext) {
    this.parse = context.execution.semantics.standardValueOf!;
    this.output = context.execution.slots.ofAll(output);
    this.inners = equalities.map(({ inner }) => compileSync(inner, context));
    this.outers = equalities.map(({ outers }) => outers.map(outer => compileSync(outer, context)));
    this.equalities = equalities.map(({ condition }) => compileSync(condition, context));
    this.rangeKey = bounds[0] && compileSync(bounds[0].inner, context);
    this.bounds = bounds.map(({ operator, outers }) => ({ operator, outer: compileSync(outers[0], context) }));
  }

  public* index(rows: Row[]): Task<RangeIndex> {
    const { parse, context: { execution: { timeSlice } } } = this;
    const buckets = new Map<string | number, Bucket>();
    for (const [inputPosition, row] of rows.entries()) {
      const terms = valuesOf(this.inners, row);
      const rangeKey = this.rangeKey?.(row);
      const kind = rangeKey === undefined ? '' : rangeKey instanceof Failure ? undefined : comparisonClass(parse(rangeKey));
      if (kind !== undefined && terms.length === this.inners.length) {
        const name = terms.reduce((all: string | number, { key }) => `${all} ${key.length}:${key}`, kind);
        const { entries } = buckets.get(name) ?? buckets.set(name, { terms, entries: [] }).get(name)!;
        entries.push({ row, inputPosition, rangeKey: rangeKey as RowTerm | undefined });
      }
      if (timeSlice.isOver()) {
        yield timeSlice.pause();
      }
    }
    for (const bucket of this.rangeKey ? buckets.values() : []) {
      bucket.entries = yield* sort(bucket.entries, (a, b) => compare(a.rangeKey!, b.rangeKey!, parse)!, timeSlice);
    }
    const all = [...buckets.values()];
    return { buckets: all, hasFloat: all.some(({ terms }) => this.hasFloat(terms)), tables: [] };
  }

  public search(index: RangeIndex, row: Row): IndexRange[] {
    const limits = valuesOf(this.bounds.map(({ outer }) => outer), row);
    return limits.length < this.bounds.length ?
      [] :
      this.bucketsFor(index, row).map(bucket => this.within(bucket, limits)).filter(({ start, end }) => start < end);
  }

  /** The row with one of the solutions. */
  public extend(row: Row, entry: IndexEntry): Row {
    return mergeRows(row, entry.row, this.output)!;
  }

  private hasFloat(terms: RowTerm[]): boolean {
    return terms.some(rowTerm => this.parse(rowTerm).kind === Kind.Float);
  }

  private keyOf(terms: RowTerm[], isCoarse: boolean): string | number {
    const keys = terms.map(rowTerm => equalityKey(rowTerm, this.parse(rowTerm), isCoarse));
    return keys.length === 1 ? keys[0] : keys.join(' ');
  }

  private bucketsFor(index: RangeIndex, row: Row): Bucket[] {
    if (this.equalities.length === 0) {
      return index.buckets;
    }
    const choices = this.outers.map(outers => valuesOf(outers, row));
    const isCoarse = index.hasFloat || choices.some(terms => this.hasFloat(terms));
    const table = index.tables[Number(isCoarse)] ??= this.hash(index.buckets, isCoarse);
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

  private within(bucket: Bucket, limits: RowTerm[]): IndexRange {
    let [start, end] = [0, bucket.entries.length];
    for (const [position, { operator }] of this.bounds.entries()) {
      const holds = (at: number): boolean =>
        HOLDS[operator](compare(bucket.entries[at].rangeKey!, limits[position], this.parse) ?? Number.NaN);
      if (operator.startsWith('>')) {
        start = binarySearch(start, end, holds);
      } else {
        end = binarySearch(start, end, at => !holds(at));
      }
    }
    return { bucket, start, end };
  }
}
