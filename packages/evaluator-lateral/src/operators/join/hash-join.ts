// The hash join, for an operand into which the rows that it is joined with must not be injected.
import type { PlanOf } from '../../planner/plan/nodes';
import { BoundedCache, type CacheKey } from '../../rows/bounded-cache';
import { detach, type PausableIterable, Pause, type Task, wait } from '../../rows/pausable';
import type { Invocation, Stage } from '../../rows/pipeline';
import { mergeRows, type Row, withoutProvenance } from '../../rows/row';
import { type BuildContext, buildOperator } from '../context';
import { buildCorrelationKey, injectsAnything } from './correlation-key';
import { JoinTable } from './join-table';

/** Hash tables by correlation key. A promise stands for a table that is still being built. */
type HashTables = BoundedCache<JoinTable | Promise<JoinTable>>;

/**
 * Builds a hash table of the input's solutions, and probes it with each row of the stages before. The input does not see those rows,
 * except for the targets of its SERVICEs. It only sees the row that was injected into the whole pipeline, so there is a table for
 * each correlation key of that row. A `shared` table is kept for later invocations.
 *
 * As the right side of a MINUS, it may have `needsCommonVariable`. A solution then only matches a row if some variable is bound in
 * both, or if any variable was injected, which both sides then have in common (rule 3 in docs/semantics.md).
 */
export function buildHashJoin(plan: PlanOf<'hash-join'>, context: BuildContext): Stage['run'] {
  const { slots, timeSlice, signal } = context.execution;
  const operator = buildOperator(plan.input, context);
  const [output, hashSlots, targetSlots] = [plan.output, plan.hashVariables, plan.serviceTargets].map(names => slots.ofAll(names));
  const isInjected = injectsAnything(slots);
  const keyOf = buildCorrelationKey(plan.key, slots);

  const newTables = (): HashTables => new BoundedCache(table => table instanceof Promise ? 0 : table.size);
  const sharedTables = plan.shared ? newTables() : undefined;
  const perInvocation = new WeakMap<Invocation, HashTables>();

  function* buildTable(injected: Row, tables: HashTables, key: CacheKey): Task<JoinTable> {
    const table = new JoinTable(hashSlots, output, timeSlice);
    for (const solution of operator(withoutProvenance(injected))) {
      if (solution instanceof Pause) {
        yield solution;
      } else {
        table.add(solution);
      }
    }
    tables.set(key, table);
    return table;
  }

  function tableFor(row: Row, invocation: Invocation): JoinTable | Promise<JoinTable> {
    const injected = targetSlots.length > 0 ? mergeRows(invocation.row, row, targetSlots)! : invocation.row;
    const tables = sharedTables ?? perInvocation.get(invocation) ?? perInvocation.set(invocation, newTables()).get(invocation)!;
    const key = keyOf(injected);
    let table = tables.get(key);
    if (!table) {
      table = detach(buildTable(injected, tables, key), signal);
      if (table instanceof Promise) {
        tables.set(key, table);
        // A row that is not read to its end leaves the promise without anyone to take its error.
        table.catch(() => undefined);
      }
    }
    return table;
  }

  function* joinLater(table: Promise<JoinTable>, row: Row, needsCommonVariable: boolean): PausableIterable<Row> {
    yield* (yield* wait(table)).join(row, needsCommonVariable);
  }

  return (row: Row, invocation: Invocation): PausableIterable<Row> => {
    const table = tableFor(row, invocation);
    const needsCommonVariable = Boolean(plan.needsCommonVariable) && !isInjected(invocation.row);
    return table instanceof Promise ? joinLater(table, row, needsCommonVariable) : table.join(row, needsCommonVariable);
  };
}
