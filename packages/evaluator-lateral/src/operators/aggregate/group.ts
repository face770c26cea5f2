// The operator for GROUP BY and aggregates.
import { build, isStandardAggregate } from '@comunica-lateral/algebra-lateral/internal';
import type { Grouping, PlanOf } from '../../planner/plan/nodes';
import { nextNumber } from '../../rows/blank-nodes';
import { consume, itemsOf, Pending, type Sink } from '../../rows/consume';
import { BlankNodeGuard } from '../../rows/equality';
import { EMPTY, type PausableIterable, type Task, wait } from '../../rows/pausable';
import type { Operator } from '../../rows/pipeline';
import type { Row } from '../../rows/row';
import { DistinctRows, DistinctTerms, RowMap } from '../../rows/row-map';
import { allPositions } from '../../rows/sort-positions';
import type { TimeSlice } from '../../rows/time-slice';
import { type Accumulator, type AggregateResult, hostAccumulator } from '../../values/accumulator';
import type { ExpressionEvaluator } from '../../values/expression-evaluator';
import type { Entries } from '../../values/expression-host';
import { Failure, type Outcome, TRUE, UNBOUND } from '../../values/outcome';
import { userAccumulatorOf } from '../../values/user-aggregate';
import { type BuildContext, buildOperator } from '../context';
import { scopeToSolution } from '../expression/bind';
import { buildExpression } from '../expression/expression';
import { buildUnboundWarning } from './unbound-warning';

/** The results of more groups than this are computed as they are read, so that the event loop gets its turns. */
const MAX_GROUPS_AT_ONCE = 1_024;

/** One aggregate, such as `(SUM(?n) AS ?total)`, compiled. */
interface Column {
  slot: number;
  create: () => Accumulator;
  /** The accumulator never gives a promise. */
  isSync: boolean;
  /** Whether this error in the argument makes the aggregate of the whole group an error. If not, the row is skipped. */
  failsOn: (failure: Failure) => boolean;
  /** Is called if that error is an unbound variable. */
  warnOfUnbound: () => void;
  /** `undefined` for `COUNT(*)`. */
  argument?: ExpressionEvaluator;
  /** The slots of any arguments after the first. */
  others?: number[];
  /** Only with DISTINCT: makes the set of the arguments (for `*`, the rows) that a group has seen. */
  newSeen?: () => DistinctTerms | DistinctRows;
  /** Only where Comunica computes `COUNT(*)`: gives the row's bindings, which its aggregator takes in place of an argument. */
  entriesOf?: (row: Row) => () => Entries;
}

/** The state of one aggregate in one group. */
interface AggregateState {
  accumulator: Accumulator;
  seen: DistinctTerms | DistinctRows | undefined;
  failed: boolean;
}

function buildColumn(
  { aggregate, expressionPlan, otherArguments }: Grouping['columns'][number],
  wildcardVariables: string[],
  context: BuildContext,
): Column {
  const { semantics, slots } = context.execution;
  const userAccumulator = isStandardAggregate(aggregate) ? undefined : userAccumulatorOf(aggregate, semantics.host.user);
  const ownAccumulator = userAccumulator ?? semantics.accumulatorOf(aggregate);
  // Comunica's aggregators skip a row that lacks a variable. In SPARQL that is an error, which only COUNT and SAMPLE skip.
  const skipsErrors = aggregate.aggregator === 'count' || aggregate.aggregator === 'sample';
  const followsSparql = Boolean(ownAccumulator && semantics.standardValueOf);
  const column = {
    slot: slots.of(aggregate.variable.value),
    create: ownAccumulator ?? ((): Accumulator => hostAccumulator(aggregate, semantics.host)),
    isSync: followsSparql && !userAccumulator,
    failsOn: (failure: Failure): boolean => followsSparql ? !skipsErrors : failure !== UNBOUND,
    warnOfUnbound: buildUnboundWarning(aggregate, context.execution),
  };
  if (expressionPlan) {
    const others = otherArguments && slots.ofAll(otherArguments);
    const newSeen = (): DistinctTerms | DistinctRows => others ? new DistinctRows(allPositions(others.length + 1)) : new DistinctTerms();
    return { ...column, argument: buildExpression(expressionPlan, context), others, newSeen: aggregate.distinct ? newSeen : undefined };
  }
  const compared = slots.ofAll(wildcardVariables);
  const entriesOf = (row: Row) => (): Entries =>
    compared.flatMap((slot, position): Entries => row[slot] ? [[build.DF.variable(wildcardVariables[position]), row[slot].term]] : []);
  const newSeen = aggregate.distinct ? (): DistinctRows => new DistinctRows(compared) : undefined;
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

/** Collects the rows of one injected row in groups, and gives a row for each group. */
class Grouper implements Sink<Row, PausableIterable<Row>> {
  private readonly groups: Group[] = [];
  /** If all keys are injected, all rows have the same terms for them, and no hash table is needed. */
  private readonly byKey: RowMap<Group> | undefined = undefined;
  private readonly guard: BlankNodeGuard | undefined = undefined;

  public constructor(
    private readonly injected: Row,
    private readonly keys: number[],
    private readonly columns: Column[],
    private readonly timeSlice: TimeSlice,
  ) {
    // Without GROUP BY there is one group, even of no rows. With GROUP BY, no rows give no group, also if the key is injected (rule 3 in
    // docs/semantics.md).
    if (keys.length === 0) {
      this.newGroup(injected);
    }
    const freeKeys = keys.filter(slot => !injected[slot]);
    if (freeKeys.length > 0) {
      this.byKey = new RowMap(freeKeys);
      this.guard = new BlankNodeGuard(freeKeys);
    }
  }

  public add(row: Row): false | Task<void> {
    const { byKey, groups } = this;
    return this.addFrom(0, row, (byKey ? byKey.get(row) : groups.at(0)) ?? this.newGroup(row));
  }

  public finish(): PausableIterable<Row> {
    const { groups, columns } = this;
    if (groups.length > MAX_GROUPS_AT_ONCE || !columns.every(({ isSync }) => isSync)) {
      return this.resultsOneByOne();
    }
    return groups.map(({ result, states }) => {
      for (let position = 0; position < states.length; position++) {
        result[columns[position].slot] = states[position].failed ? undefined : states[position].accumulator.result() as AggregateResult;
      }
      return result;
    });
  }

  private newGroup(first: Row): Group {
    const result = this.injected.slice();
    this.keys.forEach(slot => result[slot] = first[slot]);
    const states = this.columns.map(({ create, newSeen }) => ({ accumulator: create(), seen: newSeen?.(), failed: false }));
    const group = { result, states };
    this.guard?.check(first);
    this.byKey?.set(first, group);
    this.groups.push(group);
    return group;
  }

  /** Adds a row to the aggregates from position `first` on. Gives a task if one of them has to wait. */
  private addFrom(first: number, row: Row, group: Group): false | Task<void> {
    const { columns } = this;
    for (let position = first; position < columns.length; position++) {
      const outcome = columns[position].argument?.evaluate(row) ?? TRUE;
      const awaited = outcome instanceof Pending ? outcome : accumulate(columns[position], group.states[position], outcome, row);
      if (awaited) {
        return this.addAfterWaiting(awaited, position, row, group);
      }
    }
    return false;
  }

  private* addAfterWaiting(awaited: Pending<Outcome> | Promise<void>, position: number, row: Row, group: Group): Task<void> {
    const [column, state] = [this.columns[position], group.states[position]];
    yield* wait(awaited instanceof Pending ? accumulate(column, state, yield* awaited.task, row) : awaited);
    yield* this.addFrom(position + 1, row, group) || EMPTY;
  }

  private* resultsOneByOne(): PausableIterable<Row> {
    for (const { result, states } of this.groups) {
      for (const [position, { failed, accumulator }] of states.entries()) {
        result[this.columns[position].slot] = failed ? undefined : yield* wait(accumulator.result());
      }
      yield result;
      if (this.timeSlice.isOver()) {
        yield this.timeSlice.pause();
      }
    }
  }
}

/** Adds the value of an aggregate's argument for a row. Gives a promise if Comunica's aggregator takes it. */
function accumulate(column: Column, state: AggregateState, first: Outcome, row: Row): void | Promise<void> {
  const { entriesOf, failsOn, warnOfUnbound } = column;
  const others = column.others?.map(slot => row[slot]!);
  const given = !others || others.every(Boolean) ? first : UNBOUND;
  if (given instanceof Failure) {
    state.failed ||= failsOn(given);
    return given === UNBOUND && failsOn(given) ? warnOfUnbound() : undefined;
  }
  const outcome = given.mayBeForeignBlank ? scopeToSolution(given, nextNumber()) : given;
  const { seen } = state;
  const isNew = !seen || (seen instanceof DistinctTerms ? seen.add(outcome) : seen.add(others ? [outcome, ...others] : row));
  return isNew ? state.accumulator.add(outcome, entriesOf?.(row), others) : undefined;
}

/** Like {@link buildGroup}, for a caller that supplies the rows itself. They must all extend `injected`. */
export function buildGrouping(
  plan: Grouping,
  context: BuildContext,
): (injected: Row, rows: PausableIterable<Row>) => PausableIterable<Row> {
  const keys = context.execution.slots.ofAll(plan.keys);
  const columns = plan.columns.map(column => buildColumn(column, plan.wildcardVariables, context));
  return (injected, rows) => itemsOf(consume(rows, new Grouper(injected, keys, columns, context.execution.timeSlice)));
}
