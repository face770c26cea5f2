// Takes a query from its sealed clause to its rows: opens the sources, chooses how values are computed, plans, and runs the plan.
import { build, flatten, isUnknown, type Operation, type SealedClause } from '@comunica-lateral/algebra-lateral/internal';
import type { IActionContext } from '@comunica/types';
import type * as RDF from '@rdfjs/types';
import { buildStages } from '../operators/build';
import { buildOperator, type ExecutionContext } from '../operators/context';
import { withStableBlankNodes } from '../operators/remote/stable-blank-nodes';
import { ROOT_SCOPE } from '../planner/analysis/correlation';
import { neededSubgraph, type Participation } from '../planner/analysis/needed-subgraph';
import type { PlanningContext } from '../planner/context';
import { PlanDescriber } from '../planner/plan/describe';
import type { Plan } from '../planner/plan/nodes';
import { makePlan } from '../planner/planner';
import { normalize } from '../planner/rewrite/normalize';
import { deferred } from '../rows/consume';
import { MemoryBudget } from '../rows/memory-budget';
import { collect, type PausableIterable, type Task, wait } from '../rows/pausable';
import type { Row } from '../rows/row';
import type { Catalog } from '../sources/catalog';
import type { Endpoint } from '../sources/endpoint/endpoint';
import { fetchSubgraph } from '../sources/endpoint/subgraph';
import { LookupForecast } from '../sources/host/lookup-forecast';
import { canNameBlankNodes } from '../sources/memory/skolemizer';
import { readSettings } from '../sources/settings';
import type { Source } from '../sources/source';
import { isCustom } from '../values/expression-host';
import { hostSemantics } from '../values/host-semantics';
import type { Semantics } from '../values/semantics';
import { standardSemantics } from '../values/standard/semantics';
import { contextKey, isAllowed, KEYS } from './context-keys';
import type { Engine } from './engine';
import { rootExplainNode } from './explain';
import { createExpressionHost } from './expression-host';
import { EngineHostProvider } from './host-provider';
import { planningContextOf } from './planning-context';
import { SourceOpener, type SourceOptions, type Subgraphs } from './source-opener';

/** This many results with an endpoint's blank nodes may be held back, however low `lateralMemory` is. */
const MIN_HELD_ROWS = 10_000;

/** What all attempts at one query share. */
export interface QueryState extends Pick<ExecutionContext, 'slots' | 'timeSlice' | 'signal' | 'warnOfSurprise'> {
  clause: SealedClause;
  engine: Engine;
  context: IActionContext;
  /** The slots of the variables in the results. */
  columns: number[];
}

/** One evaluation of a query. There is another only if an endpoint's blank nodes call for it: see {@link retryOnSubgraph}. */
interface Attempt extends QueryState, SourceOptions {
  /** All operations in the clause, at any depth. */
  operations: Operation[];
  forecast: LookupForecast;
}

/** A query that has been planned. Reading `rows` executes the plan. */
export interface StartedQuery {
  rows: PausableIterable<Row>;
  sources: Source[];
}

/** Plans a sealed clause and starts it. An endpoint that has an entry in `subgraphs` is read from that copy. */
export async function planAndRun(query: QueryState, subgraphs: Subgraphs = new Map()): Promise<StartedQuery> {
  const attempt = createAttempt(query, subgraphs);
  const catalog = await openSources(attempt);
  const semantics = await chooseSemantics(attempt);
  const planning = planningContextOf(semantics, attempt.settings, query.clause, query.context);
  const execution = executionContextOf(attempt, semantics, planning);
  const plan = await planOrReuse(attempt, semantics, { ...planning, catalog });
  const rows = runPlan(plan, attempt, execution, catalog);
  return { rows: retryForBlankNodes(rows, attempt, catalog), sources: catalog.dataset.sources };
}

/** Reads the settings, from the query's context or else the actor's config, and sets up the state of one evaluation. */
function createAttempt(query: QueryState, subgraphs: Subgraphs): Attempt {
  const { clause, engine, context } = query;
  const settings = readSettings(name => context.get(contextKey(name)) ?? engine.defaults[name]);
  const operations = flatten(clause.pattern);
  return {
    ...query,
    settings,
    operations,
    subgraphs,
    forecast: new LookupForecast(),
    budget: new MemoryBudget(settings.lateralMemory),
    hasSkolemIris: canNameBlankNodes(operations),
    endpoints: [],
  };
}

/** Decides how each source is read: directly from memory, as an endpoint, or through Comunica. */
function openSources(attempt: Attempt): Promise<Catalog> {
  const { clause: { pattern }, engine, context } = attempt;
  const hosts = new EngineHostProvider(engine, context, attempt);
  return new SourceOpener(engine, hosts, attempt).openAll(pattern.type === 'from' ? pattern : undefined);
}

/** Values follow the SPARQL specification, unless `lateralValues` asks for Comunica's or a custom actor evaluates expressions. */
async function chooseSemantics(attempt: Attempt): Promise<Semantics> {
  const { engine, context, operations, settings } = attempt;
  const host = await createExpressionHost(engine, context, operations);
  const isStandard = settings.lateralValues === 'standard' && !host.custom.evaluator;
  return (isStandard ? standardSemantics : hostSemantics)(host, settings.lateralPath === 'prepared', attempt.warnOfSurprise);
}

function executionContextOf(attempt: Attempt, semantics: Semantics, planning: Omit<PlanningContext, 'catalog'>): ExecutionContext {
  const { clause, engine, context, slots, timeSlice, signal, settings, budget, forecast } = attempt;
  return {
    slots, timeSlice, signal, settings, semantics, budget, forecast,
    describer: new PlanDescriber(clause),
    queryTime: build.DF.literal(context.getSafe(KEYS.queryTimestamp).toISOString(), build.DF.namedNode(`${build.XSD}dateTime`)),
    allowVariableService: isAllowed(context, 'serviceAllowVariableTargets'),
    plan: (operation, scope, catalog, mode) => makePlan(operation, scope, { ...planning, catalog }, mode),
    warn: engine.warn,
    warnOfSurprise: attempt.warnOfSurprise,
  };
}

/** Plans the pattern below FROM, since the catalog's dataset already applies FROM. An ASK reads only one row. */
function planClause({ pattern, form }: SealedClause, planning: PlanningContext): Promise<Plan> {
  const wanted = form === 'ask' ? 1 : undefined;
  return makePlan(pattern.type === 'from' ? pattern.input : pattern, ROOT_SCOPE, { ...planning, wanted }, 'query');
}

/** Looks for the plan in the engine's cache, if all sources are in memory and no function or actor of the user's has a say in it. */
function planOrReuse({ clause, engine, settings, operations }: Attempt, { host }: Semantics, planning: PlanningContext): Promise<Plan> {
  const { dataset: { sources }, hosts } = planning.catalog;
  const isStock = !hosts.findCustomActor && host.notes.length === 0 && ![...host.functions.values()].some(isCustom) &&
    !operations.some(isUnknown);
  if (!isStock || sources.some(({ access, owningEndpoint }) => access !== 'memory' || owningEndpoint)) {
    return planClause(clause, planning);
  }
  const circumstances = [
    clause.form, clause.names, settings.lateralPath, settings.lateralValues, host.options.isLenient,
    sources.map(({ reason, mayRepeat }) => [reason, mayRepeat]),
  ];
  return engine.cache.plans.planOf(clause.pattern, circumstances, () => planClause(clause, planning));
}

/** Builds the plan's operators. The empty row is injected at the first read, since an operator starts to work when it is called. */
function runPlan(plan: Plan, { engine, context, slots }: Attempt, execution: ExecutionContext, catalog: Catalog): PausableIterable<Row> {
  const explainNode = rootExplainNode(context, engine.name, execution.semantics.host.notes);
  return deferred(buildOperator(plan, { execution, catalog, explainNode, build: buildStages }), slots.emptyRow());
}

/** If the query may read from an endpoint, switches to {@link retryOnSubgraph} once the identity of its blank nodes matters. */
function retryForBlankNodes(rows: PausableIterable<Row>, attempt: Attempt, catalog: Catalog): PausableIterable<Row> {
  const { columns, budget, operations } = attempt;
  const maxHeldRows = Math.max(MIN_HELD_ROWS, budget.availableRows);
  const hasEndpoints = catalog.dataset.sources.some(({ endpoint }) => endpoint) || operations.some(({ type }) => type === 'service');
  return hasEndpoints ?
    withStableBlankNodes(rows, { columns, evaluateOnSubgraph: id => retryOnSubgraph(id, attempt, catalog), maxHeldRows }) :
    rows;
}

/**
 * Evaluates the query again, on a copy of the quads that it needs from one endpoint. A blank node's label only holds within one
 * response, so the copy is fetched in a single request.
 */
function* retryOnSubgraph(endpointId: number, attempt: Attempt, { dataset, hosts }: Catalog): Task<Row[]> {
  const { clause, context, endpoints, subgraphs } = attempt;
  const endpoint = endpoints.find(({ id }) => id === endpointId);
  const hasCustomActors = hosts.findCustomActor !== undefined;
  if (!endpoint || subgraphs.has(endpoint.name) || hasCustomActors) {
    throw new Error('a copy of its triples cannot answer the query, which has a custom actor or calls a service or function of the server');
  }
  const queries = neededSubgraph(normalize(clause.pattern), target => participationOf(endpoint, dataset.sources, target));
  const { store } = yield* fetchSubgraph(endpoint, queries, context.getSafe(KEYS.dataFactory), { mergesFromGraphs: true });
  const { rows } = yield* wait(planAndRun(attempt, new Map([...subgraphs, [endpoint.name, store]])));
  return yield* collect(rows);
}

/** How an endpoint takes part in the patterns inside `SERVICE serviceTarget`, or without a target, in those outside any SERVICE. */
function participationOf(endpoint: Endpoint, sources: Source[], serviceTarget: RDF.Term | undefined): Participation {
  if (serviceTarget?.termType === 'Variable') {
    return 'one of several';
  }
  if (serviceTarget) {
    return serviceTarget.value === endpoint.name ? 'only source' : 'none';
  }
  if (!sources.some(source => source.endpoint === endpoint)) {
    return 'none';
  }
  return sources.length === 1 ? 'only source' : 'one of several';
}
