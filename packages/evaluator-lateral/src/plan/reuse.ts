import { isAnonymous, type Operation, visibleVariables } from '@comunica-lateral/algebra-lateral/internal';
import { BoundedCache, CACHE_CAPACITY } from '../rows/cache';
import type { Step } from '../rows/chain';
import { type Flow, Pause } from '../rows/flow';
import { ACTIVE_GRAPH, merge, type Row, rowKey } from '../rows/row';
import type { Scope } from './scope';
import { hasMinus } from './traits';

/** The variables through which an injected row changes what a pattern gives. */
export function correlatedVariables(operation: Operation, scope: Scope): string[] {
  return scope.possible.size === 0 ? [] : [...visibleVariables(operation)].filter(name => scope.possible.has(name));
}

/** Whether a row has any variable, which the two sides of a MINUS then have in common (rule 3). */
export function injectsAnything({ run: { slots } }: Scope): (row: Row) => boolean {
  return row => row.some((term, slot) => term !== undefined && slot !== ACTIVE_GRAPH && !isAnonymous(slots.nameOf(slot)));
}

/** Gives equal keys for rows that a pattern cannot tell apart. */
export function keyFor(operation: Operation, correlated: string[], scope: Scope): (row: Row) => string {
  const slots = scope.run.slots.ofAll(correlated);
  const withGraph = [ACTIVE_GRAPH, ...slots];
  const values = (row: Row): string => row[ACTIVE_GRAPH] ? `#${rowKey(row, withGraph)}` : rowKey(row, slots);
  const isInjected = injectsAnything(scope);
  return hasMinus(operation) ? row => `${isInjected(row)} ${values(row)}` : values;
}

/** Evaluates once for rows with equal keys. `output` has the slots that the step binds. */
export function memoize(step: Step, keyOf: (row: Row) => string, output: number[], bounded: boolean): Step {
  const cache = new BoundedCache<Row[]>(rows => bounded ? rows.length : 0);
  const limit = bounded ? CACHE_CAPACITY / 2 : Number.POSITIVE_INFINITY;

  function* replay(row: Row, results: Row[]): Flow<Row> {
    for (const result of results) {
      yield merge(row, result, output)!;
    }
  }

  function* record(row: Row, key: string): Flow<Row> {
    let results: Row[] | undefined = [];
    for (const result of step(row)) {
      if (results && !(result instanceof Pause) && results.push(result) > limit) {
        results = undefined;
      }
      yield result;
    }
    if (results) {
      cache.set(key, results);
    }
  }

  return (row) => {
    const key = keyOf(row);
    const results = cache.get(key);
    return results ? replay(row, results) : record(row, key);
  };
}
