import {
  allVariables, build, expressionsOf, flatten, inScope, isAlwaysBound, isAnonymous, type Operation, type Sealed,
} from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import type { AsyncIterator } from 'asynciterator';
import { Dataset } from '../data/dataset';
import { canNameBlankNodes } from '../data/skolemizer';
import type { Source } from '../data/source';
import { estimate } from '../plan/estimate';
import { plan, planRoot } from '../plan/plan';
import { type Explain, type Run, SILENCE } from '../plan/scope';
import { Cursor } from '../rows/cursor';
import { Clock, collect, type Flow, wait } from '../rows/flow';
import { type Row, Slots } from '../rows/row';
import { FlowIterator } from '../rows/streams';
import { readSettings } from '../settings';
import { createCalculator } from './calculator';
import { type Context, type Engine, isAllowed, KEYS } from './engine';
import { SourceOpener } from './sources';

export interface Evaluation {
  bindingsStream: AsyncIterator<RDF.Bindings>;
  metadata: () => Promise<{
    cardinality: { type: 'estimate'; value: number };
    variables: { variable: RDF.Variable; canBeUndef: boolean }[];
  }>;
}

interface PlanLogger {
  logOperation: (logical: string, physical: string | undefined, node: object, parent: unknown, actor: string, metadata: object) => void;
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

function explainer(context: Context, actor: string): Explain {
  const logger = context.get<PlanLogger>(KEYS.physicalQueryPlanLogger);
  const under = (parent: unknown): Explain => (operator, how) => {
    const node = {};
    logger!.logOperation(operator, how, node, parent, actor, {});
    return under(node);
  };
  return logger ? under(context.get(KEYS.physicalQueryPlanNode)) : SILENCE;
}

async function start(
  root: Operation,
  slots: Slots,
  engine: Engine,
  context: Context,
  clock: Clock,
  signal: AbortSignal,
): Promise<[Flow<Row>, Source[]]> {
  const settings = readSettings(name => context.get({ name }) ?? engine.defaults[name]);
  const prepared = settings.lateralPath === 'prepared';
  const operations = flatten(root);
  const opener = new SourceOpener(engine, context, { settings, clock, signal, hasSkolemIris: canNameBlankNodes(operations) });
  const sources = await opener.openAll();
  const calculator = await createCalculator(engine, context, prepared);
  const extensions = new Set<string>();
  for (const part of operations.flatMap(expressionsOf)) {
    if (part.subType === 'named' && await calculator.isExtension(part.name)) {
      extensions.add(part.name.value);
    }
  }
  const run: Run = {
    settings, prepared, slots, clock, signal, calculator, extensions, plan,
    now: build.DF.literal(context.get<Date>(KEYS.queryTimestamp)!.toISOString(), build.DF.namedNode(`${build.XSD}dateTime`)),
    hasBase: Boolean(context.get(KEYS.baseIRI)),
    allowVariableService: isAllowed(context, 'serviceAllowVariableTargets'),
    openService: target => opener.openService(target),
    warn: engine.warn,
  };
  const from = root.type === 'from' ? root : undefined;
  const step = await planRoot(from?.input ?? root, {
    run,
    dataset: new Dataset(sources, signal, from),
    explain: explainer(context, engine.name),
    possible: new Set(),
    certain: new Set(),
    repeated: false,
  });
  return [step(slots.emptyRow()), sources];
}

/** Evaluates a sealed WHERE clause on an engine's sources, with its functions. */
export async function evaluate({ pattern, update }: Sealed['metadata'], engine: Engine, context: Context): Promise<Evaluation> {
  const clock = new Clock();
  const stop = new AbortController();
  const slots = new Slots([...allVariables(pattern)]);
  const dataFactory = context.get<Required<RDF.DataFactory>>(KEYS.dataFactory)!;
  const variables = [...inScope(pattern)].filter(name => !isAnonymous(name)).map(name => dataFactory.variable(name));
  const columns = slots.ofAll(variables.map(({ value }) => value));

  const begin = (): ReturnType<typeof start> => start(pattern, slots, engine, context, clock, stop.signal);
  // An update must see what the updates before it did, and none of what it does itself.
  function* settled(): Flow<Row> {
    const [flow] = yield* wait(begin());
    yield* yield* collect(flow);
  }
  const [rows, sources] = update ? [settled()] : await begin().catch((error: unknown) => {
    stop.abort();
    throw error;
  });

  function toBindings(row: Row): RDF.Bindings {
    const entries: [RDF.Variable, RDF.Term][] = [];
    for (let position = 0; position < columns.length; position++) {
      const term = row[columns[position]];
      if (term) {
        entries.push([variables[position], term]);
      }
    }
    return engine.bindings(entries);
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
