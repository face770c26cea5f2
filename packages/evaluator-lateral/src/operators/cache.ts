import type { PlanOf } from '../planner/plan';
import { BoundedCache, CACHE_CAPACITY } from '../rows/cache';
import type { Step } from '../rows/chain';
import { type Flow, Pause } from '../rows/flow';
import { merge, type Row, withoutProvenance } from '../rows/row';
import { buildKey } from './keys';
import { buildStep, type Site } from './run';

/** After this many new keys in a row, one key in `SAMPLE` is looked at. */
const [PATIENCE, SAMPLE] = [500, 7];

interface Caching {
  step: Step;
  cache: BoundedCache<Row[]>;
  slots: number[];
}

function* record(row: Row, name: string, limit: number, { step, cache, slots }: Caching): Flow<Row> {
  const injected = withoutProvenance(row);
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

function* replay(row: Row, results: Row[], slots: number[]): Flow<Row> {
  for (const result of results) {
    yield merge(row, result, slots)!;
  }
}

export function buildCache({ input, key, output }: PlanOf<'cache'>, site: Site): Step {
  const { budget, slots } = site.run;
  const keyOf = buildKey(key, slots);
  const caching = { step: buildStep(input, site), cache: new BoundedCache<Row[]>(rows => rows.length, budget), slots: slots.ofAll(output) };
  let misses = 0;
  return (row) => {
    // Where keys have long stopped repeating, only a sample of them is kept, which is enough to notice if they start again.
    if (misses > PATIENCE && !input.waits && misses++ % SAMPLE > 0) {
      return caching.step(row);
    }
    const name = keyOf(row);
    const results = caching.cache.get(name);
    misses = results ? 0 : misses + Number(misses <= PATIENCE);
    // The rows of an uncorrelated pattern are all that its cache holds.
    const limit = key.variables.length > 0 ? Math.min(CACHE_CAPACITY / 2, budget.rows) : budget.rows;
    return results ? replay(row, results, caching.slots) : record(row, name, limit, caching);
  };
}
