import {
  type Aggregate, build, type Group, inScope, isAnonymous, type Operation,
} from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { type Accumulator, generalAccumulator, prepareAccumulator } from '../expressions/aggregates';
import { Failure } from '../expressions/prepare';
import type { Step } from '../rows/chain';
import { type Flow, Pause, type Task, wait } from '../rows/flow';
import { merge, type Row, rowKey, termKey } from '../rows/row';
import { Formula, scopeOfExpression } from './expression';
import { below, listVariables, planStep, type Scope } from './scope';

/** What `COUNT(*)` counts. */
const A_ROW = build.boolean(true);

interface Column {
  slot: number;
  create: () => Accumulator;
  /** Nothing for `*`. */
  formula?: Formula;
  /** What DISTINCT compares, if the aggregate has it. */
  identify?: (row: Row, term: RDF.Term) => string;
}

interface Cell {
  accumulator: Accumulator;
  seen: Set<string> | undefined;
  failed: boolean;
}

async function planColumn(aggregate: Aggregate, input: Operation, scope: Scope): Promise<Column> {
  const { calculator, slots } = scope.run;
  const { expression, distinct } = aggregate;
  const prepared = scope.run.prepared ? await prepareAccumulator(aggregate, calculator) : undefined;
  const inner = below(scope, aggregate.aggregator, prepared ? 'prepared' : 'general');
  const create = prepared ?? ((): Accumulator => generalAccumulator(aggregate, calculator));
  const column = { slot: slots.of(aggregate.variable.value), create };
  if (expression.subType === 'wildcard') {
    const all = distinct && slots.ofAll([...inScope(input)].filter(name => !isAnonymous(name)));
    return { ...column, identify: all ? (row): string => rowKey(row, all) : undefined };
  }
  const formula = await Formula.plan(expression, scopeOfExpression(expression, input, inner), 'argument');
  return { ...column, formula, identify: distinct ? (_row, term): string => termKey(term) : undefined };
}

/** As in Comunica, an aggregate skips a row that lacks a variable, and is unbound after any other error. */
function* computeArgument(formula: Formula, row: Row, cell: Cell, { run: { calculator } }: Scope): Task<RDF.Term | undefined> {
  let outcome = formula.prepared?.(row);
  if (!outcome || outcome instanceof Failure) {
    outcome = yield* formula.general(row);
  }
  if (outcome instanceof Failure) {
    cell.failed ||= !calculator.isUnboundError(outcome.error);
    return undefined;
  }
  return calculator.toTerm(outcome);
}

export async function planGroup({ input, variables, aggregates }: Group, outer: Scope): Promise<Step> {
  const names = variables.map(({ value }) => value);
  const scope = below(outer, 'group', listVariables(names) || undefined);
  const { slots, clock } = scope.run;
  const step = await planStep(input, scope);
  const keys = slots.ofAll(names);
  const columns: Column[] = [];
  for (const aggregate of aggregates) {
    columns.push(await planColumn(aggregate, input, scope));
  }
  const newCells = (): Cell[] =>
    columns.map(column => ({ accumulator: column.create(), seen: column.identify && new Set(), failed: false }));

  return function* (injected: Row): Flow<Row> {
    const groups = new Map<string, { result: Row; cells: Cell[] }>();
    // Without keys there is one group even of no rows. An injected key is still a key (rule 3).
    if (keys.length === 0) {
      groups.set('', { result: injected.slice(), cells: newCells() });
    }
    for (const row of step(injected)) {
      if (row instanceof Pause) {
        yield row;
        continue;
      }
      const key = rowKey(row, keys);
      const { cells } = groups.get(key) ?? groups.set(key, { result: merge(injected, row, keys)!, cells: newCells() }).get(key)!;
      for (let position = 0; position < cells.length; position++) {
        const { formula, identify } = columns[position];
        const cell = cells[position];
        const term = !formula ? A_ROW : formula.slot === undefined ? yield* computeArgument(formula, row, cell, scope) : row[formula.slot];
        const adding = term && (!cell.seen || cell.seen.size < cell.seen.add(identify!(row, term)).size) && cell.accumulator.add(term);
        if (adding) {
          yield* wait(adding);
        }
      }
    }
    for (const { result, cells } of groups.values()) {
      for (let position = 0; position < cells.length; position++) {
        const value = cells[position].failed ? undefined : cells[position].accumulator.result();
        result[columns[position].slot] = value instanceof Promise ? yield* wait(value) : value;
      }
      yield result;
      if (clock.isDue()) {
        yield clock.pause();
      }
    }
  };
}
