import type { PlanOf } from '../../planner/plan/nodes';
import { BoundedCache, CACHE_CAPACITY } from '../../rows/bounded-cache';
import { type PausableIterable, Pause } from '../../rows/pausable';
import type { Operator } from '../../rows/pipeline';
import { mergeRows, type Row, withoutProvenance } from '../../rows/row';
import { type BuildContext, buildOperator } from '../context';
import { buildCorrelationKey } from './correlation-key';

/** After this many new keys in a row, one key in `SAMPLE` is looked at. */
const [PATIENCE, SAMPLE] = [500, 7];

interface Caching {
  operator: Operator;
  cache: BoundedCache<Row[]>;
  slots: number[];
}

function* record(row: Row, name: string, limit: number, { operator, cache, slots }: Caching): PausableIterable<Row> {
  const injected = withoutProvenance(row);
  let results: Row[] | undefined = [];
  for (const result of operator(injected)) {
    if (results && !(result instanceof Pause) && results.push(result) > limit) {
      results = undefined;
    }
    yield injected === row || result instanceof Pause ? result : mergeRows(row, result, slots)!;
  }
  if (results) {
    cache.set(name, results);
  }
}

function* replay(row: Row, results: Row[], slots: number[]): PausableIterable<Row> {
  for (const result of results) {
    yield mergeRows(row, result, slots)!;
  }
}

export function buildCache({ input, key, output }: PlanOf<'cache'>, context: BuildContext): Operator {
  const { budget, slots } = context.execution;
  const keyOf = buildCorrelationKey(key, slots);
  const caching = { operator: buildOperator(input, context), cache: new BoundedCache<Row[]>(rows => rows.length, budget), slots: slots.ofAll(output) };
  let misses = 0;
  return (row) => {
    // Where keys have long stopped repeating, only a sample of them is kept, which is enough to notice if they start again.
    if (misses > PATIENCE && !input.waits && misses++ % SAMPLE > 0) {
      return caching.operator(row);
    }
    const name = keyOf(row);
    const results = caching.cache.get(name);
    misses = results ? 0 : misses + Number(misses <= PATIENCE);
    // The rows of an uncorrelated pattern are all that its cache holds.
    const limit = key.variables.length > 0 ? Math.min(CACHE_CAPACITY / 2, budget.availableRows) : budget.availableRows;
    return results ? replay(row, results, caching.slots) : record(row, name, limit, caching);
  };
}
