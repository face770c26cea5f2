// The operator for SERVICE.
import { build, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import type { PlanOf } from '../../planner/plan/nodes';
import { BlankNodeError } from '../../rows/blank-nodes';
import { BoundedCache } from '../../rows/bounded-cache';
import { collect, type PausableIterable, Pause, wait } from '../../rows/pausable';
import type { Operator } from '../../rows/pipeline';
import { ACTIVE_GRAPH, type Row } from '../../rows/row';
import { type BuildContext, buildOperator } from '../context';
import { positionOf } from '../scan/pattern-position';

/**
 * Evaluates a pattern on the source that an IRI or a variable names, with the row injected. The pattern is planned once for each
 * target, when a row first needs it, since the plan depends on what kind of source the target is.
 */
export function buildService({ name, operation, silent, scope }: PlanOf<'service'>, context: BuildContext): Operator {
  const { execution } = context;
  if (name.termType === 'Variable' && !execution.allowVariableService) {
    throw new Error(`SERVICE ?${name.value} lets the data decide what is requested. Set serviceAllowVariableTargets to allow it.`);
  }
  let { explainNode } = context;
  const target = positionOf(name, execution.slots);
  const operators = new BoundedCache<Promise<Operator>>(() => 100);

  async function buildForTarget(url: string): Promise<Operator> {
    // The physical plan shows the first target alone, so that it does not grow with the data.
    const nodeIfFirst = explainNode;
    explainNode = undefined;
    if ((silent || name.termType === 'Variable') && context.catalog.dataset.sources.some(({ callsServices }) => callsServices)) {
      // With a constant target and without SILENT, the planner may push the whole SERVICE down to that source.
      const plain: Operation = { type: 'service', name: build.DF.namedNode(url), silent: false, input: operation };
      return buildOperator(await execution.plan(plain, scope, context.catalog, 'subtree'), { ...context, explainNode: nodeIfFirst });
    }
    const catalog = await context.catalog.openService({ name: build.DF.namedNode(url), input: operation });
    return buildOperator(await execution.plan(operation, scope, catalog, 'subtree'), { ...context, catalog, explainNode: nodeIfFirst });
  }

  function* call(row: Row): PausableIterable<Row> {
    const url = target.lookupTerm(row)?.term;
    if (!url) {
      throw new Error(`SERVICE ?${name.value} has no endpoint: the variable is not bound before it.`);
    }
    if (url.termType !== 'NamedNode') {
      return;
    }
    if (!operators.get(url.value)) {
      operators.set(url.value, buildForTarget(url.value));
    }
    const operator = yield* wait(operators.get(url.value)!);
    // An enclosing GRAPH clause does not apply inside the SERVICE.
    const graph = row[ACTIVE_GRAPH];
    for (const result of operator(row.with(ACTIVE_GRAPH, undefined))) {
      yield result instanceof Pause || !graph ? result : result.with(ACTIVE_GRAPH, graph);
    }
  }

  let warned = false;
  function* callSilently(row: Row): PausableIterable<Row> {
    // With SILENT, a failure gives the row unchanged and no other results, so none may be passed on before the last has come.
    let results = [row];
    try {
      results = yield* collect(call(row));
    } catch (error: unknown) {
      if (error instanceof BlankNodeError || execution.signal.aborted) {
        throw error;
      }
      if (!warned) {
        execution.warn(`An error occurred in a SERVICE SILENT clause: ${(error as Error).message}`, { isSilenced: true });
      }
      warned = true;
    }
    yield* results;
  }

  return silent ? callSilently : call;
}
