import { build, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import type { PlanOf } from '../../planner/plan/nodes';
import { BlankNodeError } from '../../rows/blank-nodes';
import { BoundedCache } from '../../rows/bounded-cache';
import { collect, type PausableIterable, Pause, wait } from '../../rows/pausable';
import type { Operator } from '../../rows/pipeline';
import { ACTIVE_GRAPH, type Row } from '../../rows/row';
import { type BuildContext, buildOperator } from '../context';
import { positionOf } from '../scan/pattern-position';

export function buildService({ name, operation, silent, scope }: PlanOf<'service'>, context: BuildContext): Operator {
  const { execution } = context;
  if (name.termType === 'Variable' && !execution.allowVariableService) {
    throw new Error(`SERVICE ?${name.value} lets the data decide what is requested. Set serviceAllowVariableTargets to allow it.`);
  }
  let { explainNode } = context;
  const target = positionOf(name, execution.slots);
  const plans = new BoundedCache<Promise<Operator>>(() => 100);

  async function planFor(url: string): Promise<Operator> {
    // The physical plan shows the first target alone, so that it does not grow with the data.
    const first = explainNode;
    explainNode = undefined;
    if (context.catalog.soleEndpoint !== undefined && (silent || name.termType === 'Variable')) {
      // In its plain form it may go to the server.
      const plain: Operation = { type: 'service', name: build.DF.namedNode(url), silent: false, input: operation };
      return buildOperator(await execution.plan(plain, scope, context.catalog, 'subtree'), { ...context, explainNode: first });
    }
    const catalog = await context.catalog.openService({ name: build.DF.namedNode(url), input: operation });
    return buildOperator(await execution.plan(operation, scope, catalog, 'subtree'), { ...context, catalog, explainNode: first });
  }

  function* call(row: Row): PausableIterable<Row> {
    const url = target.lookupTerm(row)?.term;
    if (!url) {
      throw new Error(`SERVICE ?${name.value} has no endpoint: the variable is not bound before it.`);
    }
    if (url.termType !== 'NamedNode') {
      return;
    }
    if (!plans.get(url.value)) {
      plans.set(url.value, planFor(url.value));
    }
    const operator = yield* wait(plans.get(url.value)!);
    const graph = row[ACTIVE_GRAPH];
    for (const result of operator(row.with(ACTIVE_GRAPH, undefined))) {
      yield result instanceof Pause || !graph ? result : result.with(ACTIVE_GRAPH, graph);
    }
  }

  let warned = false;
  return !silent ? call : function* (row: Row): PausableIterable<Row> {
    // A failure stands for one empty solution, so nothing may be passed on before the end.
    let results = [row];
    try {
      results = yield* collect(call(row));
    } catch (error: unknown) {
      if (error instanceof BlankNodeError || execution.signal.aborted) {
        throw error;
      }
      if (!warned) {
        execution.warn(`An error occurred in a SERVICE SILENT clause: ${(error as Error).message}`);
      }
      warned = true;
    }
    yield* results;
  };
}
