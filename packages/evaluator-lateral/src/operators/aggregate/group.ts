// The operator for GROUP BY and aggregates.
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

/** One aggregate, such as `(SUM(?n) AS ?total)`, compiled. */
interface Column {
  slot: number;
  create: () => Accumulator;
  /** Whether this error in the argument makes the aggregate of the whole group an error. If not, the row is skipped. */
  failsOn: (failure: Failure) => boolean;
  /** `undefined` for `COUNT(*)`. */
  argument?: ExpressionEvaluator;
  /** Only with DISTINCT: makes the set of the arguments (for `*`, the rows) that a group has seen. */
  newSeen?: () => DistinctSet;
  /** Only where Comunica computes `COUNT(*)`: gives the row's bindings, which its aggregator takes in place of an argument. */
  entriesOf?: (row: Row) => () => Entries;
}

/** The state of one aggregate in one group. */
interface AggregateState {
  accumulator: Accumulator;
  seen: DistinctSet | undefined;
  failed: boolean;
}

function buildColumn(
  { aggregate, expressionPlan }: Grouping['columns'][number],
  wildcardVariables: string[],
  context: BuildContext,
): Column {
  const { semantics, slots } = context.execution;
  const ownAccumulator = semantics.accumulatorOf(aggregate);
  // Comunica's aggregators skip a row that lacks a variable. In SPARQL that is an error, which only COUNT and SAMPLE skip.
  const skipsErrors = aggregate.aggregator === 'count' || aggregate.aggregator === 'sample';
  const column = {
    slot: slots.of(aggregate.variable.value),
    create: ownAccumulator ?? ((): Accumulator => hostAccumulator(aggregate, semantics.host)),
    failsOn: (failure: Failure): boolean => ownAccumulator && semantics.standardValueOf ? !skipsErrors : failure !== UNBOUND,
  };
  if (expressionPlan) {
    const newSeen = aggregate.distinct ? (): DistinctSet => new DistinctSet() : undefined;
    return { ...column, argument: buildExpression(expressionPlan, context), newSeen };
  }
  const compared = slots.ofAll(wildcardVariables);
  const entriesOf = (row: Row) => (): Entries =>
    compared.flatMap((slot, position): Entries => row[slot] ? [[build.DF.variable(wildcardVariables[position]), row[slot].term]] : []);
  const newSeen = aggregate.distinct ? (): DistinctSet => new DistinctSet(compared) : undefined;
  return { ...column, newSeen, entriesOf: ownAccumulator ? undefined : entriesOf };
}

/**
 * Hash aggregation: groups the input's rows by the keys, and gives a row for each group with its keys and aggregates. Each injected
 * row gets groups of its own, so `LATERAL { SELECT ?s (COUNT(*) AS ?n) { ?s :p ?o } GROUP BY ?s }` counts for one `?s` at a time.
 */
export function buildGroup(plan: PlanOf<'group'>, context: BuildContext): Operator {
  const operator = buildOperator(plan.input, context);
  const group = buildGrouping(plan, context);
  return injected => group(injected, operator(injected));
}

interface Group {
  result: Row;
  states: AggregateState[];
}

function newGroup(injected: Row, first: Row, keys: number[], columns: Column[]): Group {
  const result = injected.slice();
  keys.forEach(slot => result[slot] = first[slot]);
  return { result, states: columns.map(({ create, newSeen }) => ({ accumulator: create(), seen: newSeen?.(), failed: false })) };
}

function* groupRows(
  injected: Row,
  rows: PausableIterable<Row>,
  keys: number[],
  columns: Column[],
  timeSlice: TimeSlice,
): PausableIterable<Row> {
  // Without GROUP BY there is one group, even of no rows. With GROUP BY, no rows give no group, also if the key is injected (rule 3 in
  // docs/semantics.md).
  const groups = keys.length === 0 ? [newGroup(injected, injected, keys, columns)] : [];
  // If all keys are injected, all rows have the same terms for them, and no hash table is needed.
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
      const { argument, entriesOf, failsOn } = columns[position];
      const state = group.states[position];
      const outcome = !argument ? TRUE : argument.evaluateSync ? argument.evaluateSync(row) : yield* argument.evaluate(row);
      if (outcome instanceof Failure) {
        state.failed ||= failsOn(outcome);
      } else if (!state.seen || (argument ? state.seen.addTerm(outcome) : state.seen.addRow(row))) {
        const adding = state.accumulator.add(outcome, entriesOf?.(row));
        if (adding) {
          yield* wait(adding);
        }
      }
    }
  }
  for (const { result, states } of groups) {
    for (let position = 0; position < states.length; position++) {
      const value = states[position].failed ? undefined : states[position].accumulator.result();
      result[columns[position].slot] = value instanceof Promise ? yield* wait(value) : value;
    }
    yield result;
    if (timeSlice.isOver()) {
      yield timeSlice.pause();
    }
  }
}

/** Like {@link buildGroup}, for a caller that supplies the rows itself. They must all extend `injected`. */
export function buildGrouping(
  plan: Grouping,
  context: BuildContext,
): (injected: Row, rows: PausableIterable<Row>) => PausableIterable<Row> {
  const keys = context.execution.slots.ofAll(plan.keys);
  const columns = plan.columns.map(column => buildColumn(column, plan.wildcardVariables, context));
  return (injected, rows) => groupRows(injected, rows, keys, columns, context.execution.timeSlice);
}
