import {
  allVariables, build, type Clause, type Expression, flatten, functionNameOf, inScope, isAlwaysBound, isAnonymous,
} from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import type { AsyncIterator } from 'asynciterator';
import { build as buildStages } from '../operators/build';
import { buildStep, type Run } from '../operators/run';
import { Describer } from '../planner/describe';
import { estimate } from '../planner/estimate';
import { makePlan } from '../planner/planner';
import { type Facts, ROOT_SCOPE } from '../planner/planning';
import { Budget } from '../rows/budget';
import { Cursor } from '../rows/cursor';
import { Clock, collect, type Flow, wait } from '../rows/flow';
import { provenanceOf, type Row, Slots } from '../rows/row';
import { FlowIterator } from '../rows/streams';
import { Forecast } from '../sources/host/forecast';
import { canNameBlankNodes } from '../sources/memory/skolemizer';
import { readSettings } from '../sources/settings';
import type { Source } from '../sources/source';
import { aggregateName, type Calculator, type Entries, isUsers } from '../values/calculator';
import { isHostsTest, isImmediate } from '../values/compile';
import { hostSemantics } from '../values/host-semantics';
import { standardSemantics } from '../values/standard/semantics';
import { createCalculator } from './calculator';
import { type Context, type Engine, isAllowed, KEYS } from './engine';
import { rootLine } from './explain';
import { EngineHosting } from './hosting';
import { SourceOpener } from './sources';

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

function isLocalCall(call: Expression, { functions, users }: Calculator, context: Context): boolean {
  if (call.subType === 'aggregate') {
    return users.aggregates.has(aggregateName(call));
  }
  const name = functionNameOf(call) ?? '';
  return isUsers(functions.get(name)) || (['iri', 'uri'].includes(name) && Boolean(context.get(KEYS.baseIRI)));
}

type Shared = Pick<Run, 'slots' | 'clock' | 'signal'>;

async function start(clause: Clause, engine: Engine, context: Context, shared: Shared): Promise<[Flow<Row>, Source[]]> {
  const settings = readSettings(name => context.get({ name }) ?? engine.defaults[name]);
  const prepared = settings.lateralPath === 'prepared';
  const operations = flatten(clause.pattern);
  const from = clause.pattern.type === 'from' ? clause.pattern : undefined;
  const forecast = new Forecast();
  const budget = new Budget(settings.lateralMemory);
  const hosting = new EngineHosting(engine, context, { ...shared, settings, budget, forecast });
  const opener = new SourceOpener(engine, context, hosting, { ...shared, settings, budget, hasSkolemIris: canNameBlankNodes(operations) });
  const catalog = await opener.openAll(from);
  const calculator = await createCalculator(engine, context, operations);
  const isStandard = settings.lateralValues === 'standard' && !calculator.users.evaluator;
  const semantics = (isStandard ? standardSemantics : hostSemantics)(calculator, prepared);
  const facts: Omit<Facts, 'catalog'> = {
    prepared,
    isLocalCall: call => isLocalCall(call, calculator, context),
    hasUsersOrder: calculator.users.comparator,
    isHosts: expression => isHostsTest(expression, semantics),
    isImmediate: expression => isImmediate(expression, semantics),
    isOwnAggregate: aggregate => semantics.accumulatorOf(aggregate) !== undefined,
    comparesByValue: semantics.termsEqualTo !== undefined,
  };
  const run: Run = {
    ...shared, settings, semantics, budget, forecast,
    describer: new Describer(clause),
    now: build.DF.literal(context.get<Date>(KEYS.queryTimestamp)!.toISOString(), build.DF.namedNode(`${build.XSD}dateTime`)),
    allowVariableService: isAllowed(context, 'serviceAllowVariableTargets'),
    openService: target => opener.openService(target),
    plan: (operation, scope, within, extent) => makePlan(operation, scope, { ...facts, catalog: within }, extent),
    warn: engine.warn,
  };
  const wanted = clause.form === 'ask' ? 1 : undefined;
  const plan = await makePlan(from?.input ?? clause.pattern, ROOT_SCOPE, { ...facts, catalog, wanted }, 'whole');
  const step = buildStep(plan, { run, catalog, line: rootLine(context, engine.name), build: buildStages });
  return [step(shared.slots.emptyRow()), catalog.dataset.sources];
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

  const begin = (): ReturnType<typeof start> => start(clause, engine, context, { slots, clock, signal: stop.signal });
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
