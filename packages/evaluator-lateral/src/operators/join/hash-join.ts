import type { PlanOf } from '../../planner/plan/nodes';
import { BoundedCache } from '../../rows/bounded-cache';
import { bucketKey, rowKey } from '../../rows/equality';
import { detach, EMPTY, type PausableIterable, Pause, type Task, wait } from '../../rows/pausable';
import type { Invocation, Stage } from '../../rows/pipeline';
import { mergeRows, type Row, withoutProvenance } from '../../rows/row';
import { type BuildContext, buildOperator } from '../context';
import { buildCorrelationKey, injectsAnything } from './correlation-key';

interface Table {
  buckets: Map<string, Row[]>;
  size: number;
}

type Tables = BoundedCache<Table | Promise<Table>>;

export function buildHashJoin(plan: PlanOf<'hash-join'>, context: BuildContext): Stage['run'] {
  const { slots, timeSlice, signal } = context.execution;
  const operator = buildOperator(plan.input, context);
  const [output, indexed, targets] = [plan.output, plan.hashVariables, plan.serviceTargets].map(names => slots.ofAll(names));
  const sharing = plan.sharedVariables && slots.ofAll(plan.sharedVariables);
  const isInjected = injectsAnything(slots);
  const keyOf = buildCorrelationKey(plan.key, slots);

  const newTables = (): Tables => new BoundedCache(table => table instanceof Promise ? 0 : table.size);
  const shared = plan.shared ? newTables() : undefined;
  const perInvocation = new WeakMap<Invocation, Tables>();

  function* fill(injected: Row, tables: Tables, key: string): Task<Table> {
    const table: Table = { buckets: new Map(), size: 0 };
    for (const solution of operator(withoutProvenance(injected))) {
      if (solution instanceof Pause) {
        yield solution;
      } else {
        // A join on an endpoint's blank nodes must meet the check that they can be compared.
        const bucket = rowKey(solution, indexed, bucketKey);
        (table.buckets.get(bucket) ?? table.buckets.set(bucket, []).get(bucket)!).push(solution);
        table.size++;
      }
    }
    tables.set(key, table);
    return table;
  }

  function tableFor(row: Row, invocation: Invocation): Table | Promise<Table> {
    const injected = targets.length > 0 ? mergeRows(invocation.row, row, targets)! : invocation.row;
    const tables = shared ?? perInvocation.get(invocation) ?? perInvocation.set(invocation, newTables()).get(invocation)!;
    const key = keyOf(injected);
    let table = tables.get(key);
    if (!table) {
      table = detach(fill(injected, tables, key), signal);
      if (table instanceof Promise) {
        tables.set(key, table);
      }
    }
    return table;
  }

  return function* (row: Row, invocation: Invocation): PausableIterable<Row> {
    const { buckets } = yield* wait(tableFor(row, invocation));
    for (const solution of buckets.get(rowKey(row, indexed, bucketKey)) ?? EMPTY) {
      const merged = mergeRows(row, solution, output);
      if (merged && (!sharing || sharing.some(slot => row[slot] && solution[slot]) || isInjected(invocation.row))) {
        yield merged;
      } else if (timeSlice.isOver()) {
        yield timeSlice.pause();
      }
    }
  };
}
