import type { PlanOf } from '../planner/plan';
import { BoundedCache, CACHE_CAPACITY } from '../rows/cache';
import type { Step } from '../rows/chain';
import { type Flow, Pause } from '../rows/flow';
import { merge, type Row, withoutProvenance } from '../rows/row';
import { buildKey } from './keys';
import { buildStep, type Site } from './run';

export function buildCache({ input, key, output }: PlanOf<'cache'>, site: Site): Step {
  const step = buildStep(input, site);
  const keyOf = buildKey(key, site.run.slots);
  const slots = site.run.slots.ofAll(output);
  const { budget } = site.run;
  const cache = new BoundedCache<Row[]>(rows => rows.length, budget);

  function* replay(row: Row, results: Row[]): Flow<Row> {
    for (const result of results) {
      yield merge(row, result, slots)!;
    }
  }

  function* record(row: Row, name: string): Flow<Row> {
    const injected = withoutProvenance(row);
    // The rows of an uncorrelated pattern are all that its cache holds.
    const limit = key.variables.length > 0 ? Math.min(CACHE_CAPACITY / 2, budget.rows) : budget.rows;
    let results: Row[] | undefined = [];
    for (const result of step(injected)) {
      if (results && !(result instanceof Pause) && results.push(result) > limit) {
        results = undefined;
      }
      yield injected === row || result instanceof Pause ? result : merge(row, result, slots)!;
    }
    if (results) {
      cache.set(name, results);
    }
  }

  return (row) => {
    const name = keyOf(row);
    const results = cache.get(name);
    return results ? replay(row, results) : record(row, name);
  };
}
