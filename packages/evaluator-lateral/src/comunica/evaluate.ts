import { allVariables, type Clause, inScope, isAlwaysBound, isAnonymous } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import type { AsyncIterator } from 'asynciterator';
import { estimate } from '../planner/estimate';
import { Cursor } from '../rows/cursor';
import { Clock, collect, type Flow, wait } from '../rows/flow';
import { provenanceOf, type Row, Slots } from '../rows/row';
import { FlowIterator } from '../rows/streams';
import type { Entries } from '../values/calculator';
import { attempt } from './attempt';
import { type Context, type Engine, KEYS } from './engine';

export interface Evaluation {
  bindingsStream: AsyncIterator<RDF.Bindings>;
  metadata: () => Promise<{
    cardinality: { type: 'estimate'; value: number };
    variables: { variable: RDF.Variable; canBeUndef: boolean }[];
  }>;
}

/** One reason for all, since the one that `abort` makes up costs a stack trace for each query. */
const STOPPED = new Error('The query was stopped.');

class Results extends Cursor<Row, RDF.Bindings> {
  public constructor(rows: Flow<Row>, clock: Clock, private readonly convert: (row: Row) => RDF.Bindings) {
    super(rows, clock);
  }

  protected map(row: Row): RDF.Bindings {
    return this.convert(row);
  }
}

/** Evaluates a sealed WHERE clause on an engine's sources, with its actors. */
export async function evaluate(clause: Clause, engine: Engine, context: Context): Promise<Evaluation> {
  const { pattern } = clause;
  const clock = new Clock();
  const stop = new AbortController();
  const slots = new Slots([...allVariables(pattern)]);
  const dataFactory = context.get<Required<RDF.DataFactory>>(KEYS.dataFactory)!;
  const variables = [...inScope(pattern)].filter(name => !isAnonymous(name)).map(name => dataFactory.variable(name));
  const columns = slots.ofAll(variables.map(({ value }) => value));

  const begin = (): ReturnType<typeof attempt> => attempt({ clause, engine, context, slots, columns, clock, signal: stop.signal });
  // An update must see what the updates before it did, and none of what it does itself.
  function* settled(): Flow<Row> {
    const [flow] = yield* wait(begin());
    yield* yield* collect(flow);
  }
  const [rows, sources] = clause.form === 'update' ? [settled()] : await begin().catch((error: unknown) => {
    stop.abort();
    throw error;
  });

  function toBindings(row: Row): RDF.Bindings {
    const entries: Entries = [];
    for (let position = 0; position < columns.length; position++) {
      const atom = row[columns[position]];
      if (atom) {
        entries.push([variables[position], atom.term]);
      }
    }
    const bindings = engine.bindings(entries);
    return provenanceOf(row)?.carrier.merge(bindings) ?? bindings;
  }

  return {
    bindingsStream: new FlowIterator(new Results(rows, clock, toBindings), () => stop.abort(STOPPED)),
    metadata: async () => ({
      // Comunica takes a cardinality of zero as a promise.
      cardinality: { type: 'estimate', value: sources ? Math.max(1, await estimate(pattern, sources)) : Number.POSITIVE_INFINITY },
      variables: variables.map(variable => ({ variable, canBeUndef: !isAlwaysBound(pattern, variable.value) })),
    }),
  };
}
