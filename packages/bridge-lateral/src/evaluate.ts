// The function that the operation actor calls: a sealed clause goes in, and a bindings stream with its metadata comes out.
import {
  allVariables, type SealedQuery, SEALED_QUERY, inScope, isAlwaysBound, isAnonymous, type SealedClause,
} from '@comunica-lateral/algebra-lateral/internal';
import { estimateCardinality } from '@comunica-lateral/evaluator-lateral/lib/planner/analysis/cardinality';
import { Cursor } from '@comunica-lateral/evaluator-lateral/lib/rows/cursor';
import { collect, type PausableIterable, wait } from '@comunica-lateral/evaluator-lateral/lib/rows/pausable';
import { provenanceOf, type Row, Slots } from '@comunica-lateral/evaluator-lateral/lib/rows/row';
import { PausableStream } from '@comunica-lateral/evaluator-lateral/lib/rows/streams';
import { TimeSlice } from '@comunica-lateral/evaluator-lateral/lib/rows/time-slice';
import type { BindingsStream, IActionContext, MetadataBindings } from '@comunica/types';
import type * as RDF from '@rdfjs/types';
import { bindingsMaker } from './bindings';
import { contextKey, KEYS } from './context-keys';
import type { Engine } from './engine';
import { planAndRun, type StartedQuery } from './plan-and-run';

/** The result of an operation. Its metadata lacks the validation state, which the actor adds with Comunica's own class. */
export interface Evaluation {
  bindingsStream: BindingsStream;
  metadata: () => Promise<Pick<MetadataBindings, 'cardinality' | 'variables'>>;
}

/** The abort reason for all queries. Without a given reason, `abort()` creates an error, which costs a stack trace for each query. */
const STOPPED = new Error('The query was stopped.');

/** Converts the rows of a query to Comunica's bindings. */
class BindingsCursor extends Cursor<Row, RDF.Bindings> {
  public constructor(rows: PausableIterable<Row>, timeSlice: TimeSlice, private readonly convert: (row: Row) => RDF.Bindings) {
    super(rows, timeSlice);
  }

  protected map(row: Row): RDF.Bindings {
    return this.convert(row);
  }
}

/** Evaluates a sealed WHERE clause on an engine's sources, with its actors. */
export async function evaluate(clause: SealedClause, engine: Engine, context: IActionContext): Promise<Evaluation> {
  const { pattern } = clause;
  const timeSlice = new TimeSlice();
  const stop = new AbortController();
  const slots = new Slots([...allVariables(pattern)]);
  const dataFactory = context.getSafe(KEYS.dataFactory);
  const variables = [...inScope(pattern)].filter(name => !isAnonymous(name)).map(name => dataFactory.variable(name));
  const columns = slots.ofAll(variables.map(({ value }) => value));

  const warned = new Set<string>();
  function warnOfSurprise(message: string): void {
    if (warned.size < warned.add(message).size && context.getSafe(contextKey<SealedQuery<unknown>>(SEALED_QUERY)).showsWarnings) {
      engine.warn(message);
    }
  }

  const begin = (): Promise<StartedQuery> =>
    planAndRun({ clause, engine, context, slots, columns, timeSlice, signal: stop.signal, warnOfSurprise });
  // An update must see the changes of earlier updates, and none of its own. So it opens its sources only at the first read, and collects
  // all rows before it yields any.
  function* updateRows(): PausableIterable<Row> {
    const started = yield* wait(begin());
    yield* yield* collect(started.rows);
  }
  function stopAndThrow(error: unknown): never {
    stop.abort();
    throw error;
  }
  const { rows, sources } = clause.form === 'update' ? { rows: updateRows(), sources: undefined } : await begin().catch(stopAndThrow);

  const makeBindings = bindingsMaker(variables, engine.bindings);
  function toBindings(row: Row): RDF.Bindings {
    const terms = new Array<RDF.Term | undefined>(columns.length);
    for (let position = 0; position < columns.length; position++) {
      terms[position] = row[columns[position]]?.term;
    }
    const bindings = makeBindings(terms);
    return provenanceOf(row)?.carrier.merge(bindings) ?? bindings;
  }

  return {
    bindingsStream: new PausableStream(new BindingsCursor(rows, timeSlice, toBindings), () => stop.abort(STOPPED)),
    metadata: async () => ({
      // The estimate is at least 1, because Comunica takes a cardinality of zero as a guarantee that there are no rows.
      cardinality: {
        type: 'estimate',
        value: sources ? Math.max(1, await estimateCardinality(pattern, sources)) : Number.POSITIVE_INFINITY,
      },
      variables: variables.map(variable => ({ variable, canBeUndef: !isAlwaysBound(pattern, variable.value) })),
    }),
  };
}
