// Caches the results of a right side, so that left rows which agree on the correlated variables share one evaluation.
import type { PlanOf } from '../../planner/plan/nodes';
import { BoundedCache, CACHE_CAPACITY } from '../../rows/bounded-cache';
import { type PausableIterable, Pause } from '../../rows/pausable';
import type { Operator } from '../../rows/pipeline';
import { mergeRows, type Row, withoutProvenance } from '../../rows/row';
import { type BuildContext, buildOperator } from '../context';
import { buildCorrelationKey } from './correlation-key';

/** After this many misses in succession, only one row in `SAMPLING_INTERVAL` uses the cache, until the next hit. */
const MAX_MISSES = 500;
const SAMPLING_INTERVAL = 7;

interface CacheState {
  operator: Operator;
  cache: BoundedCache<Row[]>;
  slots: number[];
}

/** Evaluates the input and passes its rows on. They are cached if they are read to the end and number at most `limit`. */
function* record(row: Row, cacheKey: string, limit: number, { operator, cache, slots }: CacheState): PausableIterable<Row> {
  const injected = withoutProvenance(row);
  let results: Row[] | undefined = [];
  for (const result of operator(injected)) {
    if (results && !(result instanceof Pause) && results.push(result) > limit) {
      results = undefined;
    }
    yield injected === row || result instanceof Pause ? result : mergeRows(row, result, slots)!;
  }
  if (results) {
    cache.set(cacheKey, results);
  }
}

/** Merges cached results with another left row. */
function* replay(row: Row, results: Row[], slots: number[]): PausableIterable<Row> {
  for (const result of results) {
    yield mergeRows(row, result, slots)!;
  }
}

/**
 * Memoizes the input by its correlation key. In `?book :author ?a LATERAL { ?a :name ?n }`, the right side is evaluated once for
 * each author, and not once for each book.
 */
export function buildCache({ input, key, output }: PlanOf<'cache'>, context: BuildContext): Operator {
  const { budget, slots } = context.execution;
  const keyOf = buildCorrelationKey(key, slots);
  const state: CacheState = {
    operator: buildOperator(input, context),
    cache: new BoundedCache(rows => rows.length, budget),
    slots: slots.ofAll(output),
  };
  let misses = 0;
  return (row) => {
    // Keys have long stopped repeating, so most rows bypass the cache. A sample is enough to notice if they repeat again.
    if (misses > MAX_MISSES && !input.waits && misses++ % SAMPLING_INTERVAL > 0) {
      return state.operator(row);
    }
    const cacheKey = keyOf(row);
    const results = state.cache.get(cacheKey);
    // Beyond MAX_MISSES, the sampling above has counted this row already.
    misses = results ? 0 : misses + Number(misses <= MAX_MISSES);
    // One key may fill half of the cache. An uncorrelated input has no other keys to leave room for, so only the budget limits it.
    const limit = key.variables.length > 0 ? Math.min(CACHE_CAPACITY / 2, budget.availableRows) : budget.availableRows;
    return results ? replay(row, results, state.slots) : record(row, cacheKey, limit, state);
  };
}
