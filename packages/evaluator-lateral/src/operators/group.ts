import { build } from '@comunica-lateral/algebra-lateral/internal';
import type { Grouping, PlanOf } from '../planner/plan';
import type { Atom } from '../rows/atom';
import type { Step } from '../rows/chain';
import { type Clock, type Flow, Pause, wait } from '../rows/flow';
import { guardedKeyer, type Keyer, type Row, rowKey } from '../rows/row';
import { type Accumulator, hostAccumulator } from '../values/aggregates';
import type { Entries } from '../values/calculator';
import type { Evaluator } from '../values/compile';
import { Failure, TRUE, UNBOUND } from '../values/outcome';
import { buildFormula } from './formula';
import { buildStep, type Site } from './run';

interface Column {
  slot: number;
  create: () => Accumulator;
  isSpoiltBy: (failure: Failure) => boolean;
  /** Nothing for `*`. */
  argument?: Evaluator;
  /** What DISTINCT compares, if the aggregate has it. */
  identify?: (keyOf: Keyer, row: Row, atom: Atom) => string;
  /** For the host's aggregator of `*`. */
  entriesOf?: (row: Row) => () => Entries;
}

interface Cell {
  accumulator: Accumulator;
  seen: Set<string> | undefined;
  keyOf: Keyer;
  failed: boolean;
}

function buildColumn({ aggregate, formula }: Grouping['columns'][number], all: string[], site: Site): Column {
  const { semantics, slots } = site.run;
  const own = semantics.accumulatorOf(aggregate);
  // Comunica's aggregators skip a row that lacks a variable. In SPARQL that is an error, which only COUNT and SAMPLE skip.
  const skipsErrors = aggregate.aggregator === 'count' || aggregate.aggregator === 'sample';
  const column = {
    slot: slots.of(aggregate.variable.value),
    create: own ?? ((): Accumulator => hostAccumulator(aggregate, semantics.calculator)),
    isSpoiltBy: (failure: Failure): boolean => own && semantics.standard ? !skipsErrors : failure !== UNBOUND,
  };
  if (formula) {
    return { ...column, argument: buildFormula(formula, site), identify: aggregate.distinct ? (keyOf, _row, atom): string =>
      keyOf === rowKey ? atom.key : keyOf([atom], [0]) : undefined };
  }
  const compared = slots.ofAll(all);
  const entriesOf = (row: Row) => (): Entries =>
    compared.flatMap((slot, position): Entries => row[slot] ? [[build.DF.variable(all[position]), row[slot].term]] : []);
  return { ...column, identify: aggregate.distinct ? (keyOf, row): string =>
    keyOf(row, compared) : undefined, entriesOf: own ? undefined : entriesOf };
}

export function buildGroup(plan: PlanOf<'group'>, site: Site): Step {
  const step = buildStep(plan.input, site);
  const group = buildGrouping(plan, site);
  return injected => group(injected, step(injected));
}

interface Group {
  result: Row;
  cells: Cell[];
}

function newGroup(injected: Row, first: Row, keys: number[], columns: Column[], keyer: () => Keyer): Group {
  const result = injected.slice();
  keys.forEach(slot => result[slot] = first[slot]);
  const cellOf = ({ create, identify }: Column): Cell =>
    ({ accumulator: create(), seen: identify && new Set(), keyOf: identify ? keyer() : rowKey, failed: false });
  return { result, cells: columns.map(cellOf) };
}

function* grouped(injected: Row, rows: Flow<Row>, keys: number[], columns: Column[], keyer: () => Keyer, clock: Clock): Flow<Row> {
  // Without keys there is one group even of no rows. An injected key is still a key (rule 3), and all rows have it.
  const groups = keys.length === 0 ? [newGroup(injected, injected, keys, columns, keyer)] : [];
  const byKey = keys.every(slot => injected[slot]) ? undefined : new Map<string, Group>();
  const keyOf = keyer();
  for (const row of rows) {
    if (row instanceof Pause) {
      yield row;
      continue;
    }
    const key = byKey ? keyOf(row, keys) : '';
    let group = byKey ? byKey.get(key) : groups[0];
    if (!group) {
      groups.push(group = newGroup(injected, row, keys, columns, keyer));
      byKey?.set(key, group);
    }
    for (let position = 0; position < columns.length; position++) {
      const { argument, identify, entriesOf, isSpoiltBy } = columns[position];
      const cell = group.cells[position];
      const outcome = !argument ? TRUE : argument.now ? argument.now(row) : yield* argument.later(row);
      if (outcome instanceof Failure) {
        cell.failed ||= isSpoiltBy(outcome);
      } else if (!cell.seen || cell.seen.size < cell.seen.add(identify!(cell.keyOf, row, outcome)).size) {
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
    if (clock.isDue()) {
      yield clock.pause();
    }
  }
}

/** Groups the rows that extend an injected one. */
export function buildGrouping(plan: Grouping, site: Site): (injected: Row, rows: Flow<Row>) => Flow<Row> {
  const keys = site.run.slots.ofAll(plan.keys);
  const columns = plan.columns.map(column => buildColumn(column, plan.all, site));
  const keyer = site.run.hasEndpoints ? guardedKeyer : (): Keyer => rowKey;
  return (injected, rows) => grouped(injected, rows, keys, columns, keyer, site.run.clock);
}
