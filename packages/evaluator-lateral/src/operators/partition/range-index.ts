// The range index of one partition: its solutions, in buckets for the equalities of a FILTER and sorted for its inequalities.
import type { PlanOf } from '../../planner/plan/nodes';
import type { Task } from '../../rows/pausable';
import type { Row } from '../../rows/row';
import { RowMap } from '../../rows/row-map';
import type { RowTerm } from '../../rows/row-term';
import { allPositions } from '../../rows/sort-positions';
import type { TermColumn } from '../../rows/term-column';
import type { BuildContext } from '../context';
import { type Bucket, BucketFinder, type Buckets } from './buckets';
import { type KeyValues, RangeKey, type Ranges, type SortedKey } from './range-key';
import { buildColumnEvaluator, type ColumnEvaluator, type SolutionTable } from './solution-table';

/** The solutions of one partition. Each bucket is a stretch of `solutions`, which is sorted by the first range key. */
export interface RangeIndex {
  solutions: SolutionTable;
  /** Each solution's position in the input. It breaks ties, so that they end as they do without an index. */
  inputPositions: number[];
  buckets: Buckets;
  /** The values of each range key. */
  keys: SortedKey[];
}

/** The solutions of a bucket, by their positions in the input. */
interface Members {
  terms: RowTerm[];
  positions: number[];
}

/** Builds and searches the range indexes of one plan node. A search gives exactly the solutions that meet the comparisons. */
export class RangeIndexer {
  private readonly hashKeys: ColumnEvaluator[];
  private readonly rangeKeys: RangeKey[];
  private readonly finder: BucketFinder;

  public constructor({ equalities, rangeKeys }: PlanOf<'range-join'>, private readonly context: BuildContext) {
    this.hashKeys = equalities.map(({ indexed }) => buildColumnEvaluator(indexed, context));
    this.rangeKeys = rangeKeys.map(conditions => new RangeKey(conditions, context));
    this.finder = new BucketFinder(equalities, context);
  }

  /** Indexes the solutions of a partition. It leaves out those that no comparison can hold for, such as one with an unbound key. */
  public* index(input: SolutionTable): Task<RangeIndex> {
    const hashColumns: TermColumn[] = [];
    for (const evaluate of this.hashKeys) {
      hashColumns.push(yield* evaluate(input));
    }
    const keyValues: KeyValues[] = [];
    for (const rangeKey of this.rangeKeys) {
      keyValues.push(yield* rangeKey.read(input));
    }
    const inputPositions: number[] = [];
    const buckets = (yield* this.group(input.length, hashColumns, keyValues)).map(({ terms, positions }): Bucket => {
      const start = inputPositions.length;
      positions.forEach(position => inputPositions.push(position));
      return { terms, start, end: inputPositions.length };
    });
    // The first key sorts the solutions themselves. Each other key sorts a copy of their positions.
    const keys: SortedKey[] = [];
    for (const [number, rangeKey] of this.rangeKeys.entries()) {
      keys.push(yield* rangeKey.sort(keyValues[number], inputPositions, buckets, number === 0));
    }
    const solutions = input.pick(inputPositions);
    return { solutions, inputPositions, buckets: this.finder.prepare(buckets, solutions), keys };
  }

  /** The positions of the solutions that meet the comparisons for a left row. */
  public search({ buckets, keys }: RangeIndex, row: Row): Ranges {
    const { rangeKeys } = this;
    const found = this.finder.find(buckets, row);
    let all: Ranges | undefined;
    for (let position = 0; position < found.length; position++) {
      const bucket = found[position];
      let ranges = [bucket.start, bucket.end];
      for (let number = 0; number < keys.length && ranges.length > 0; number++) {
        ranges = rangeKeys[number].narrow(ranges, keys[number], bucket, row);
      }
      all = all ? all.concat(ranges) : ranges;
    }
    return all ?? [];
  }

  /** Puts solutions in buckets, by their terms for the equalities and the classes of their range keys. */
  private* group(length: number, hashColumns: TermColumn[], keyValues: KeyValues[]): Task<Members[]> {
    if (hashColumns.length === 0 && keyValues.every(({ classes }) => !classes)) {
      return length > 0 ? [{ terms: [], positions: allPositions(length) }] : [];
    }
    const { timeSlice } = this.context.execution;
    const all: Members[] = [];
    const byClasses = new Map<string, RowMap<Members>>();
    const mixedKeys = keyValues.flatMap(({ classes }) => classes ? [classes] : []);
    for (let position = 0; position < length; position++) {
      const terms = hashColumns.map(column => column.at(position)!);
      if (terms.every(Boolean) && mixedKeys.every(each => each[position] !== undefined)) {
        const classes = mixedKeys.reduce((before, each) => `${before},${each[position]}`, '');
        const byTerms = byClasses.get(classes) ?? byClasses.set(classes, new RowMap(allPositions(terms.length))).get(classes)!;
        let members = byTerms.get(terms);
        if (!members) {
          byTerms.set(terms, members = { terms, positions: [] });
          all.push(members);
        }
        members.positions.push(position);
      }
      if (timeSlice.isOver()) {
        yield timeSlice.pause();
      }
    }
    return all;
  }
}
