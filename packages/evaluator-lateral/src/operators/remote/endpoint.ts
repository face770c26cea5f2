import {
  allVariables, build, flatten, inject, inScope, isWritable, type Operation, type RenamedOperation,
} from '@comunica-lateral/algebra-lateral/internal';
import type { PlanOf } from '../../planner/plan/nodes';
import type { PushdownMode } from '../../planner/plan/placement';
import { type PausableIterable, Pause, wait } from '../../rows/pausable';
import type { Operator } from '../../rows/pipeline';
import { ACTIVE_GRAPH, bindSlot, type Row, type Slots } from '../../rows/row';
import { RowTerm } from '../../rows/row-term';
import { looksBuiltIn } from '../../sources/endpoint/built-in-services';
import { EndpointError, isServersFault } from '../../sources/endpoint/errors';
import { hasUnboundInputs, toPortable } from '../../sources/endpoint/portable';
import type { RequestTemplate } from '../../sources/endpoint/requests';
import type { ResultRow } from '../../sources/endpoint/results';
import { type BuildContext, buildOperator } from '../context';
import { buildCorrelationKey, injectsAnything } from '../join/correlation-key';

function reader(operation: Operation, { nameOf }: RenamedOperation, slots: Slots): (row: Row, results: PausableIterable<ResultRow>) => PausableIterable<Row> {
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
 * Gives an operation to an endpoint, with each row written into it. It is planned again for a row that cannot be written,
 * if the endpoint refuses to call a SERVICE in it, and if it cannot cope with the whole.
 */
export function buildEndpoint({ operation, route, isFunctionCall, isDeterministic, correlated, key, scope, wanted }: PlanOf<'endpoint'>, context: BuildContext): Operator {
  const { execution: { slots, queryTime }, catalog } = context;
  const { from, sources } = catalog.dataset;
  const endpoint = sources[route.sources[0]].owningEndpoint!;
  const sent = toPortable(operation, queryTime);
  const read = reader(operation, sent, slots);
  const taken = [...allVariables(sent.operation)];
  const keyOf = key && buildCorrelationKey(key, slots);
  const isInjected = injectsAnything(slots);
  const bystander = build.freshVariables(new Set(taken))('injected').value;
  const kind: RequestTemplate = { from };
  const targets = flatten(operation, ({ type }) => type !== 'service')
    .flatMap(each => each.type === 'service' && !looksBuiltIn(each) ? [each.name.value] : []);
  /** By the variables that a row binds, since their values do not matter to that. */
  const loose = new Map<string, boolean>();
  const replanned: Partial<Record<PushdownMode, Promise<Operator>>> = {};

  function write(row: Row): Operation | undefined {
    const solution = new Map(correlated.flatMap((name) => {
      const term = row[slots.of(name)]?.term;
      return term ? [[sent.nameOf(name), term] as const] : [];
    }));
    if (solution.size === 0 && isInjected(row)) {
      // MINUS can tell that something was injected, even a variable that it does not use.
      solution.set(bystander, queryTime);
    }
    const pattern = inject(sent.operation, solution, build.freshVariables(new Set(taken)));
    const name = row[ACTIVE_GRAPH]?.term;
    const bound = [...solution.keys()].join(' ');
    if (pattern && (loose.get(bound) ?? loose.set(bound, hasUnboundInputs(pattern)).get(bound))) {
      return undefined;
    }
    if (!pattern || !name) {
      return pattern;
    }
    return isWritable(name) ? { type: 'graph', name, input: pattern } : undefined;
  }

  function* otherwise(row: Row, mode: PushdownMode): PausableIterable<Row> {
    const operator = yield* wait(replanned[mode] ??= context.execution.plan(operation, scope, catalog, mode).then(plan => buildOperator(plan, context)));
    yield* operator(row);
  }

  function send(row: Row): PausableIterable<Row> {
    const pattern = write(row);
    if (!pattern) {
      // A function that cannot be told its argument has an error.
      return isFunctionCall ? [row] : otherwise(row, 'patterns');
    }
    return read(row, scope.repeated ?
      endpoint.selectInBatch(kind, keyOf?.(row), pattern) :
      endpoint.stream(pattern, kind, isDeterministic ? wanted : undefined));
  }

  let isTooMuch = false;
  const isRefused = (): boolean => targets.some(target => endpoint.serviceRefusals.refused.has(target));
  return function* (row: Row): PausableIterable<Row> {
    let hasBegun = false;
    try {
      if (!isTooMuch && !isRefused()) {
        for (const result of send(row)) {
          hasBegun ||= !(result instanceof Pause);
          yield result;
        }
        return;
      }
    } catch (error: unknown) {
      const { cause } = error as Error;
      if (hasBegun || context.execution.signal.aborted || !(error instanceof EndpointError)) {
        throw error;
      }
      yield* wait(Promise.all(targets.map(target => endpoint.serviceRefusals.testForRefusal(target, cause as Error))));
      isTooMuch ||= !isRefused() && !isFunctionCall && operation.type !== 'service' && isServersFault(cause);
      if (!isRefused() && !isTooMuch) {
        throw error;
      }
    }
    yield* otherwise(row, isTooMuch ? 'patterns' : 'subtree');
  };
}
