import type { Service } from '@comunica-lateral/algebra-lateral/internal';
import { BlankNodeError } from '../data/blank-nodes';
import { Dataset } from '../data/dataset';
import { BoundedCache } from '../rows/cache';
import type { Step } from '../rows/chain';
import { collect, type Flow, Pause, wait } from '../rows/flow';
import { ACTIVE_GRAPH, type Row } from '../rows/row';
import { positionOf } from './patterns';
import { below, planStep, type Scope, SILENCE } from './scope';

/** The pattern is planned for each target when a row first needs it, as only then do we learn what the target is. */
export function planService({ name, input, silent }: Service, outer: Scope): Step {
  const { run } = outer;
  if (name.termType === 'Variable' && !run.allowVariableService) {
    throw new Error(`SERVICE ?${name.value} lets the data decide what is requested. Set serviceAllowVariableTargets to allow it.`);
  }
  let { explain } = below(outer, 'service', name.termType === 'Variable' ? `?${name.value}` : name.value);
  const target = positionOf(name, run.slots);
  const plans = new BoundedCache<Promise<Step>>(() => 100);

  async function planFor(url: string): Promise<Step> {
    const scope = { ...outer, explain };
    explain = SILENCE;
    return planStep(input, { ...scope, dataset: new Dataset([await run.openService(url)], run.signal) });
  }

  function* call(row: Row): Flow<Row> {
    const url = target.key(row);
    if (!url) {
      throw new Error(`SERVICE ?${name.value} has no endpoint: the variable is not bound before it.`);
    }
    if (url.termType !== 'NamedNode') {
      return;
    }
    if (!plans.get(url.value)) {
      plans.set(url.value, planFor(url.value));
    }
    const step = yield* wait(plans.get(url.value)!);
    const graph = row[ACTIVE_GRAPH];
    for (const result of step(row.with(ACTIVE_GRAPH, undefined))) {
      yield result instanceof Pause || !graph ? result : result.with(ACTIVE_GRAPH, graph);
    }
  }

  let warned = false;
  return !silent ? call : function* (row: Row): Flow<Row> {
    // A failure stands for one empty solution, so nothing may be passed on before the end.
    let results = [row];
    try {
      results = yield* collect(call(row));
    } catch (error: unknown) {
      if (error instanceof BlankNodeError || run.signal.aborted) {
        throw error;
      }
      if (!warned) {
        run.warn(`An error occurred in a SERVICE SILENT clause: ${(error as Error).message}`);
      }
      warned = true;
    }
    yield* results;
  };
}
