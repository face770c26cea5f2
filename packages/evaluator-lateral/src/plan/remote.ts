import {
  allVariables, build, inject, inScope, isAnonymous, isWritable, mapChildren, mapExpressions, type Operation,
  renameVariables,
} from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import type { Kind } from '../remote/batcher';
import type { Endpoint } from '../remote/endpoint';
import { withDataset } from '../remote/requests';
import type { ResultRow } from '../remote/results';
import type { Step } from '../rows/chain';
import { type Flow, Pause, wait } from '../rows/flow';
import { ACTIVE_GRAPH, assign, type Row } from '../rows/row';
import { correlatedVariables, injectsAnything, keyFor } from './reuse';
import { listVariables, type Scope } from './scope';
import { isVolatile } from './traits';

/** An operation as it is sent, with the names that its variables have there. */
interface Outgoing {
  operation: Operation;
  nameOf: (name: string) => string;
}

/** Blank node labels may not repeat across a request's branches, and NOW is one instant across all requests. */
function outgoing(root: Operation, now: RDF.Literal): Outgoing {
  const fresh = build.freshVariables(allVariables(root));
  const renamed = new Map([...allVariables(root)].filter(isAnonymous).map(name => [name, fresh('blank')]));
  const walk = (operation: Operation): Operation => mapExpressions(
    renameVariables(mapChildren(operation, walk), variable => renamed.get(variable.value) ?? variable),
    part => part.subType === 'operator' && part.operator.toLowerCase() === 'now' ? build.term(now) : undefined,
  );
  return { operation: walk(root), nameOf: name => renamed.get(name)?.value ?? name };
}

function reader(operation: Operation, { nameOf }: Outgoing, scope: Scope): (row: Row, results: Flow<ResultRow>) => Flow<Row> {
  const columns = [...inScope(operation)].map(name => [`?${nameOf(name)}`, scope.run.slots.of(name)] as const);
  return function* (row: Row, results: Flow<ResultRow>): Flow<Row> {
    for (const result of results) {
      const merged = row.slice();
      if (result instanceof Pause) {
        yield result;
      } else if (columns.every(([column, slot]) => !result[column] || assign(merged, slot, result[column]))) {
        yield merged;
      }
    }
  };
}

/** Gives a whole WHERE clause to an endpoint that has LATERAL. */
export function planWholeRemote(operation: Operation, endpoint: Endpoint, scope: Scope): Step {
  scope.explain('remote', `the whole query goes to ${endpoint.url}, which has LATERAL`);
  const sent = outgoing(operation, scope.run.now);
  const read = reader(operation, sent, scope);
  return row => read(row, endpoint.select(withDataset(sent.operation, scope.dataset.from)));
}

/**
 * Gives an operation to an endpoint, with each row written into it. For a row that cannot be written,
 * the step from `planHere` evaluates the operation's parts instead.
 */
export function planRemote(operation: Operation, endpoint: Endpoint, scope: Scope, planHere: () => Promise<Step>): Step {
  const { run: { slots, settings, now }, dataset: { from }, repeated } = scope;
  const correlated = correlatedVariables(operation, scope);
  const by = correlated.length > 0 ? ` by ${listVariables(correlated)}` : '';
  scope.explain('remote', `${operation.type} at ${endpoint.url}, ${repeated ? `in batches of up to ${settings.lateralBatchSize}${by}` : 'streamed'}`);
  const sent = outgoing(operation, now);
  const read = reader(operation, sent, scope);
  const taken = [...allVariables(sent.operation)];
  const keyOf = isVolatile(operation) ? undefined : keyFor(operation, correlated, scope);
  const isInjected = injectsAnything(scope);
  const bystander = build.freshVariables(new Set(taken))('injected').value;
  const kind: Kind = { from };
  let here: Promise<Step> | undefined;

  function write(row: Row): Operation | undefined {
    const solution = new Map(correlated.flatMap((name) => {
      const term = row[slots.of(name)];
      return term ? [[sent.nameOf(name), term] as const] : [];
    }));
    if (solution.size === 0 && isInjected(row)) {
      // MINUS can tell that something was injected, even a variable that it does not use.
      solution.set(bystander, now);
    }
    const pattern = inject(sent.operation, solution, build.freshVariables(new Set(taken)));
    const name = row[ACTIVE_GRAPH];
    if (!pattern || !name) {
      return pattern;
    }
    return isWritable(name) ? { type: 'graph', name, input: pattern } : undefined;
  }

  return function* (row: Row): Flow<Row> {
    const pattern = write(row);
    if (!pattern) {
      yield* (yield* wait(here ??= planHere()))(row);
    } else {
      yield* read(row, repeated ? endpoint.ask(kind, keyOf?.(row), pattern) : endpoint.stream(pattern, from));
    }
  };
}
