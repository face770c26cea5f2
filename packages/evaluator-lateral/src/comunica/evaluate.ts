import { allVariables, inScope, isAlwaysBound, isAnonymous, type SealedClause } from '@comunica-lateral/algebra-lateral/internal';
import type { BindingsStream, IActionContext, MetadataBindings } from '@comunica/types';
import type * as RDF from '@rdfjs/types';
import { estimateCardinality } from '../planner/analysis/cardinality';
import { Cursor } from '../rows/cursor';
import { collect, type PausableIterable, wait } from '../rows/pausable';
import { provenanceOf, type Row, Slots } from '../rows/row';
import { PausableStream } from '../rows/streams';
import { TimeSlice } from '../rows/time-slice';
import type { Entries } from '../values/expression-host';
import { KEYS } from './context-keys';
import type { Engine } from './engine';
import { planAndRun } from './plan-and-run';

/** The result of an operation, without the validation state that only Comunica's own class can give its metadata. */
export interface Evaluation {
  bindingsStream: BindingsStream;
  metadata: () => Promise<Pick<MetadataBindings, 'cardinality' | 'variables'>>;
}

/** One reason for all, since the one that `abort` makes up costs a stack trace for each query. */
const STOPPED = new Error('The query was stopped.');

class Results extends Cursor<Row, RDF.Bindings> {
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

  const begin = (): ReturnType<typeof planAndRun> => planAndRun({ clause, engine, context, slots, columns, timeSlice, signal: stop.signal });
  // An update must see what the updates before it did, and none of what it does itself.
  function* settled(): PausableIterable<Row> {
    const [iterable] = yield* wait(begin());
    yield* yield* collect(iterable);
  }
  const [rows, sources] = clause.form === 'update' ? [settled()] : await begin().catch((error: unknown) => {
    stop.abort();
    throw error;
  });

  function toBindings(row: Row): RDF.Bindings {
    const entries: Entries = [];
    for (let position = 0; position < columns.length; position++) {
      const rowTerm = row[columns[position]];
      if (rowTerm) {
        entries.push([variables[position], rowTerm.term]);
      }
    }
    const bindings = engine.bindings(entries);
    return provenanceOf(row)?.carrier.merge(bindings) ?? bindings;
  }

  return {
    bindingsStream: new PausableStream(new Results(rows, timeSlice, toBindings), () => stop.abort(STOPPED)),
    metadata: async () => ({
      // Comunica takes a cardinality of zero as a promise.
      cardinality: { type: 'estimate', value: sources ? Math.max(1, await estimateCardinality(pattern, sources)) : Number.POSITIVE_INFINITY },
      variables: variables.map(variable => ({ variable, canBeUndef: !isAlwaysBound(pattern, variable.value) })),
    }),
  };
}
