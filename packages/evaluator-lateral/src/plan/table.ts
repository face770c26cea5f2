import {
  flatten, inScope, isAlwaysBound, type Operation, visibleVariables,
} from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { endpointOf } from '../data/blank-nodes';
import { BoundedCache } from '../rows/cache';
import type { Origin, Stage } from '../rows/chain';
import { detach, type Flow, NOTHING, Pause, type Task, wait } from '../rows/flow';
import { merge, type Row, rowKey, termKey } from '../rows/row';
import { correlatedVariables, keyFor } from './reuse';
import { below, planStep, type Scope } from './scope';
import { hasService, isVolatile } from './traits';

interface Table {
  buckets: Map<string, Row[]>;
  size: number;
}

type Tables = BoundedCache<Table | Promise<Table>>;

/** An endpoint's blank nodes share a bucket, so that a join on them meets the check that they can be compared. */
function bucketKey(term: RDF.Term | undefined): string {
  return endpointOf(term) === undefined ? termKey(term) : '?';
}

/** The variables that name a SERVICE's endpoint. They come from what stands before it, as SPARQL suggests. */
export function serviceVariables(operation: Operation): string[] {
  const names = hasService(operation) ?
    flatten(operation).flatMap(each => each.type === 'service' && each.name.termType === 'Variable' ? [each.name.value] : []) :
    [];
  return names.filter(name => visibleVariables(operation).has(name));
}

/** Tells whether a solution of the table counts as a match for a compatible row. */
export type Accept = (row: Row, solution: Row, origin: Origin) => boolean;

/**
 * A hash join, for an operand that must not see the rows it is joined with. It is evaluated with only the row that
 * was injected into the whole chain. `isCertain` tells which variables all the rows to be joined bind.
 */
export async function planTable(
  operation: Operation,
  outer: Scope,
  isCertain: (name: string) => boolean,
  accept?: Accept,
): Promise<Stage['run']> {
  const { slots, clock, signal } = outer.run;
  const targets = serviceVariables(operation);
  const scope = below({
    ...outer,
    possible: new Set([...outer.possible, ...targets]),
    repeated: outer.repeated || targets.length > 0,
  }, 'table', 'evaluated apart, then joined by hash');
  const step = await planStep(operation, scope);
  const names = [...inScope(operation)];
  const output = slots.ofAll(names);
  const indexed = slots.ofAll(names.filter(name => isCertain(name) && isAlwaysBound(operation, name)));
  const targetSlots = slots.ofAll(targets);
  const keyOf = keyFor(operation, correlatedVariables(operation, scope), scope);

  const newTables = (): Tables => new BoundedCache(table => table instanceof Promise ? 0 : table.size);
  const shared = scope.run.prepared && !isVolatile(operation) ? newTables() : undefined;
  const perOrigin = new WeakMap<Origin, Tables>();

  function* fill(injected: Row, tables: Tables, key: string): Task<Table> {
    const table: Table = { buckets: new Map(), size: 0 };
    for (const solution of step(injected)) {
      if (solution instanceof Pause) {
        yield solution;
      } else {
        const bucket = rowKey(solution, indexed, bucketKey);
        (table.buckets.get(bucket) ?? table.buckets.set(bucket, []).get(bucket)!).push(solution);
        table.size++;
      }
    }
    tables.set(key, table);
    return table;
  }

  function tableFor(row: Row, origin: Origin): Table | Promise<Table> {
    const injected = targetSlots.length > 0 ? merge(origin.row, row, targetSlots)! : origin.row;
    const tables = shared ?? perOrigin.get(origin) ?? perOrigin.set(origin, newTables()).get(origin)!;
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

  return function* (row: Row, origin: Origin): Flow<Row> {
    const { buckets } = yield* wait(tableFor(row, origin));
    for (const solution of buckets.get(rowKey(row, indexed, bucketKey)) ?? NOTHING) {
      const merged = merge(row, solution, output);
      if (merged && (!accept || accept(row, solution, origin))) {
        yield merged;
      } else if (clock.isDue()) {
        yield clock.pause();
      }
    }
  };
}
