// The operator that pushes a whole part of the query down to a SPARQL endpoint.
import {
  allVariables, build, flatten, inject, inScope, isWritable, type Operation, type RenamedOperation,
} from '@comunica-lateral/algebra-lateral/internal';
import { type BuildContext, buildOperator } from '@comunica-lateral/evaluator-lateral/lib/operators/context';
import { buildCorrelationKey, injectsAnything } from '@comunica-lateral/evaluator-lateral/lib/operators/join/correlation-key';
import { reportProgress } from '@comunica-lateral/evaluator-lateral/lib/operators/scan/report-progress';
import { anywhereIn } from '@comunica-lateral/evaluator-lateral/lib/planner/analysis/operations';
import type { PlanOf } from '@comunica-lateral/evaluator-lateral/lib/planner/plan/nodes';
import type { PushdownMode } from '@comunica-lateral/evaluator-lateral/lib/planner/plan/placement';
import { type PausableIterable, Pause, wait } from '@comunica-lateral/evaluator-lateral/lib/rows/pausable';
import type { Operator } from '@comunica-lateral/evaluator-lateral/lib/rows/pipeline';
import { ACTIVE_GRAPH, bindSlot, type Row, type Slots } from '@comunica-lateral/evaluator-lateral/lib/rows/row';
import { RowTerm } from '@comunica-lateral/evaluator-lateral/lib/rows/row-term';
import type { EndpointFlags } from '../planner/send-subtrees';
import { EndpointError, isServerBug } from '../protocol/errors';
import type { ResultRow } from '../protocol/results';
import { looksBuiltIn } from '../source/built-in-services';
import { ESTIMATE } from '../source/endpoint';
import { endpointOf } from '../source/endpoint-source';
import { hasUnboundInputs, toPortable } from '../source/portable';
import type { RequestTemplate } from '../source/requests';

/** The left rows are not counted beyond this number, which would pay for any copy that fits in the default memory budget. */
const MAX_COUNTED_ROWS = 50_000;

/** Whether a server may give other rows when it is asked again, as it may for a LIMIT or a SAMPLE. */
const leavesServerAChoice = anywhereIn(operation => ['slice', 'reduced', 'service'].includes(operation.type) ||
  (operation.type === 'group' && operation.aggregates.some(({ aggregator }) => aggregator !== 'count')));

/** Gives a function that merges an endpoint's results into the injected row, and drops those that are not compatible with it. */
function buildResultMerger(
  operation: Operation,
  { nameOf }: RenamedOperation,
  slots: Slots,
): (row: Row, results: PausableIterable<ResultRow>) => PausableIterable<Row> {
  const columns = [...inScope(operation)].map(name => [`?${nameOf(name)}`, slots.of(name)] as const);
  return function* (row: Row, results: PausableIterable<ResultRow>): PausableIterable<Row> {
    for (const result of results) {
      const merged = row.slice();
      if (result instanceof Pause) {
        yield result;
      } else if (columns.every(([column, slot]) => !result[column] || bindSlot(merged, slot, new RowTerm(result[column])))) {
        yield merged;
      }
    }
  };
}

/**
 * Writes each injected row into the operation, and sends that to the endpoint: in a batch with other rows if the operator is
 * evaluated repeatedly. In four cases the operation is planned again, and evaluated in smaller parts:
 * - the row cannot be written in SPARQL, as with a blank node;
 * - the endpoint cuts short rows that had to come in its order;
 * - the endpoint refuses to call a SERVICE in the operation;
 * - the endpoint fails on the operation by a fault of its own, before it has given a result.
 */
export function buildEndpoint(plan: PlanOf<'pushdown'>, context: BuildContext): Operator {
  const { operation, route, correlated, key, scope, wanted, isOuterScan } = plan;
  const { isFunctionCall, keepsOrder, isAsWritten }: EndpointFlags = plan.flags;
  const isDeterministic = key !== undefined && !leavesServerAChoice(operation);
  const { execution: { slots, queryTime }, catalog } = context;
  const { from, sources } = catalog.dataset;
  const endpoint = endpointOf(sources[route.sources[0]])!;
  const portable = toPortable(operation, queryTime);
  const mergeResults = buildResultMerger(operation, portable, slots);
  const usedNames = [...allVariables(portable.operation)];
  const keyOf = key && buildCorrelationKey(key, slots);
  const isInjected = injectsAnything(slots);
  const dummyVariable = build.freshVariables(new Set(usedNames))('injected').value;
  const template: RequestTemplate = { from };
  const serviceTargets = flatten(operation, ({ type }) => type !== 'service')
    .flatMap(each => each.type === 'service' && !looksBuiltIn(each) ? [each.name.value] : []);
  /** Caches `hasUnboundInputs` by the names of the variables that a row binds, since their values do not matter to it. */
  const unboundInputs = new Map<string, boolean>();
  const replanned: Partial<Record<PushdownMode, Promise<Operator>>> = {};

  /** The operation with a row injected, or `undefined` if that cannot be sent. */
  function injectRow(row: Row): Operation | undefined {
    const solution = new Map(correlated.flatMap((name) => {
      const term = row[slots.of(name)]?.term;
      return term ? [[portable.nameOf(name), term] as const] : [];
    }));
    if (solution.size === 0 && isInjected(row)) {
      // The sides of a MINUS share any injected variable, even one that they do not use. A dummy variable stands in for those.
      solution.set(dummyVariable, queryTime);
    }
    const pattern = inject(portable.operation, solution, build.freshVariables(new Set(usedNames)));
    const graph = row[ACTIVE_GRAPH]?.term;
    const boundNames = [...solution.keys()].join(' ');
    if (pattern && !(isAsWritten && correlated.length === 0) &&
      (unboundInputs.get(boundNames) ?? unboundInputs.set(boundNames, hasUnboundInputs(pattern)).get(boundNames))) {
      return undefined;
    }
    if (!pattern || !graph) {
      return pattern;
    }
    return isWritable(graph) ? { type: 'graph', name: graph, input: pattern } : undefined;
  }

  /** Evaluates the row with another plan for the operation, which is made on first use. */
  function* evaluateReplanned(row: Row, mode: PushdownMode): PausableIterable<Row> {
    replanned[mode] ??= context.execution.plan(operation, scope, catalog, mode).then(fallback => buildOperator(fallback, context));
    const operator = yield* wait(replanned[mode]);
    yield* operator(row);
  }

  function* sendKeepingOrder(row: Row, pattern: Operation): PausableIterable<Row> {
    const results = yield* endpoint.selectInOrder(pattern, template);
    yield* results ? mergeResults(row, results) : evaluateReplanned(row, 'sorted here');
  }

  function send(row: Row): PausableIterable<Row> {
    const pattern = injectRow(row);
    if (!pattern) {
      // Only the server has the function. If its argument cannot be sent, the call is an error and binds nothing.
      return isFunctionCall ? [row] : evaluateReplanned(row, 'patterns');
    }
    if (keepsOrder) {
      return sendKeepingOrder(row, pattern);
    }
    const rows = mergeResults(row, scope.repeated ?
      endpoint.selectInBatch(template, keyOf?.(row).toString(), pattern) :
      endpoint.stream(pattern, template, isDeterministic ? wanted : undefined));
    return isOuterScan ? reportProgress(rows, () => endpoint.countSolutions(pattern, template, MAX_COUNTED_ROWS, ESTIMATE), context) : rows;
  }

  let hasServerFault = false;
  const isRefused = (): boolean => serviceTargets.some(target => endpoint.serviceRefusals.refused.has(target));
  return function* (row: Row): PausableIterable<Row> {
    let hasGivenRows = false;
    try {
      if (!hasServerFault && !isRefused()) {
        for (const result of send(row)) {
          hasGivenRows ||= !(result instanceof Pause);
          yield result;
        }
        return;
      }
    } catch (error: unknown) {
      const { cause } = error as Error;
      if (hasGivenRows || context.execution.signal.aborted || !(error instanceof EndpointError)) {
        throw error;
      }
      yield* wait(Promise.all(serviceTargets.map(target => endpoint.serviceRefusals.testForRefusal(target, cause as Error))));
      hasServerFault ||= !isRefused() && !isFunctionCall && operation.type !== 'service' && isServerBug(cause);
      if (!isRefused() && !hasServerFault) {
        throw error;
      }
    }
    yield* evaluateReplanned(row, hasServerFault ? 'patterns' : 'subtree');
  };
}
