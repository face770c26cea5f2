import { build } from '@comunica-lateral/algebra-lateral/internal';
import type { Grouping, PlanOf } from '../../planner/plan/nodes';
import { DistinctSet, RowKeys } from '../../rows/equality';
import { type PausableIterable, Pause, wait } from '../../rows/pausable';
import type { Operator } from '../../rows/pipeline';
import type { Row } from '../../rows/row';
import type { TimeSlice } from '../../rows/time-slice';
import { type Accumulator, hostAccumulator } from '../../values/accumulator';
import type { ExpressionEvaluator } from '../../values/expression-evaluator';
import type { Entries } from '../../values/expression-host';
import { Failure, TRUE, UNBOUND } from '../../values/outcome';
import { type BuildContext, buildOperator } from '../context';
import { buildExpression } from '../expression/expression';

interface Column {
  slot: number;
  create: () => Accumulator;
  isSpoiltBy: (failure: Failure) => boolean;
  /** Nothing for `*`. */
  argument?: ExpressionEvaluator;
  /** Makes the set of the arguments, or for `*` the rows, that a group has had, if the aggregate has DISTINCT. */
  newSeen?: () => DistinctSet;
  /** For the host's aggregator of `*`. */
  entriesOf?: (row: Row) => () => Entries;
}

interface Cell {
  accumulator: Accumulator;
  seen: DistinctSet | undefined;
  failed: boolean;
}

function buildColumn({ aggregate, expressionPlan }: Grouping['columns'][number], all: string[], context: BuildContext): Column {
  const { semantics, slots } = context.execution;
  const own = semantics.accumulatorOf(aggregate);
  // Comunica's aggregators skip a row that lacks a variable. In SPARQL that is an error, which only COUNT and SAMPLE skip.
  const skipsErrors = aggregate.aggregator === 'count' || aggregate.aggregator === 'sample';
  const column = {
    slot: slots.of(aggregate.variable.value),
    create: own ?? ((): Accumulator => hostAccumulator(aggregate, semantics.host)),
    isSpoiltBy: (failure: Failure): boolean => own && semantics.standardValueOf ? !skipsErrors : failure !== UNBOUND,
  };
  if (expressionPlan) {
    const newSeen = aggregate.distinct ? (): DistinctSet => new DistinctSet() : undefined;
    return { ...column, argument: buildExpression(expressionPlan, context), newSeen };
  }
  const compared = slots.ofAll(all);
  const entriesOf = (row: Row) => (): Entries =>
    compared.flatMap((slot, position): Entries => row[slot] ? [[build.DF.variable(all[position]), row[slot].term]] : []);
  const newSeen = aggregate.distinct ? (): DistinctSet => new DistinctSet(compared) : undefined;
  return { ...column, newSeen, entriesOf: own ? undefined : entriesOf };
}

export function buildGroup(plan: PlanOf<'group'>, context: BuildContext): Operator {
  const operator = buildOperator(plan.input, context);
  const group = buildGrouping(plan, context);
  return injected => group(injected, operator(injected));
}

interface Group {
  result: Row;
  cells: Cell[];
}

function newGroup(injected: Row, first: Row, keys: number[], columns: Column[]): Group {
  const result = injected.slice();
  keys.forEach(slot => result[slot] = first[slot]);
  return { result, cells: columns.map(({ create, newSeen }) => ({ accumulator: create(), seen: newSeen?.(), failed: false })) };
}

function* grouped(injected: Row, rows: PausableIterable<Row>, keys: number[], columns: Column[], timeSlice: TimeSlice): PausableIterable<Row> {
  // Without keys there is one group even of no rows. An injected key is still a key (rule 3), and all rows have it.
  const groups = keys.length === 0 ? [newGroup(injected, injected, keys, columns)] : [];
  const byKey = keys.every(slot => injected[slot]) ? undefined : new Map<string, Group>();
  const groupKeys = new RowKeys(keys);
  for (const row of rows) {
    if (row instanceof Pause) {
      yield row;
      continue;
    }
    const key = byKey ? groupKeys.keyOf(row) : '';
    let group = byKey ? byKey.get(key) : groups[0];
    if (!group) {
      groups.push(group = newGroup(injected, row, keys, columns));
      byKey?.set(key, group);
    }
    for (let position = 0; position < columns.length; position++) {
      const { argument, entriesOf, isSpoiltBy } = columns[position];
      const cell = group.cells[position];
      const outcome = !argument ? TRUE : argument.evaluateSync ? argument.evaluateSync(row) : yield* argument.evaluate(row);
      if (outcome instanceof Failure) {
        cell.failed ||= isSpoiltBy(outcome);
      } else if (!cell.seen || (argument ? cell.seen.addTerm(outcome) : cell.seen.addRow(row))) {
        const adding = cell.accumulator.add(outcome, entriesOf?.(row));
        if (adding) {
          yield* wait(adding);
        }
      }
    }
  }
  for (const { result, cells } of groups) {
    for (let position = 0; position < cells.length; position++) {
      const value = cells[position].failed ? undefined : cells[position].accumulator.result();
      result[columns[position].slot] = value instanceof Promise ? yield* wait(value) : value;
    }
    yield result;
    if (timeSlice.isOver()) {
      yield timeSlice.pause();
    }
  }
}

/** Groups the rows that extend an injected one. */
export function buildGrouping(plan: Grouping, context: BuildContext): (injected: Row, rows: PausableIterable<Row>) => PausableIterable<Row> {
  const keys = context.execution.slots.ofAll(plan.keys);
  const columns = plan.columns.map(column => buildColumn(column, plan.wildcardVariables, context));
  return (injected, rows) => grouped(injected, rows, keys, columns, context.execution.timeSlice);
}
