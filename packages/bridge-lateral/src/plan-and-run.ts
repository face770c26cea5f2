// Takes a query from its sealed clause to its rows: opens the sources, chooses how values are computed, plans, and runs the plan.
import { build, flatten, isUnknown, type Operation, type SealedClause } from '@comunica-lateral/algebra-lateral/internal';
import { endpointOf } from '@comunica-lateral/endpoints-lateral/lib/source/endpoint-source';
import { buildStages } from '@comunica-lateral/evaluator-lateral/lib/operators/build';
import { buildOperator, type ExecutionContext, type Pushdown } from '@comunica-lateral/evaluator-lateral/lib/operators/context';
import { ROOT_SCOPE } from '@comunica-lateral/evaluator-lateral/lib/planner/analysis/correlation';
import type { PlanningContext } from '@comunica-lateral/evaluator-lateral/lib/planner/context';
import { PlanDescriber } from '@comunica-lateral/evaluator-lateral/lib/planner/plan/describe';
import type { Plan } from '@comunica-lateral/evaluator-lateral/lib/planner/plan/nodes';
import { makePlan } from '@comunica-lateral/evaluator-lateral/lib/planner/planner';
import { planningContextOf } from '@comunica-lateral/evaluator-lateral/lib/planner/planning-context';
import { deferred } from '@comunica-lateral/evaluator-lateral/lib/rows/consume';
import { MemoryBudget } from '@comunica-lateral/evaluator-lateral/lib/rows/memory-budget';
import type { PausableIterable } from '@comunica-lateral/evaluator-lateral/lib/rows/pausable';
import type { Row } from '@comunica-lateral/evaluator-lateral/lib/rows/row';
import type { Catalog } from '@comunica-lateral/evaluator-lateral/lib/sources/catalog';
import { LookupForecast } from '@comunica-lateral/evaluator-lateral/lib/sources/lookup-forecast';
import { readSettings } from '@comunica-lateral/evaluator-lateral/lib/sources/settings';
import type { Source } from '@comunica-lateral/evaluator-lateral/lib/sources/source';
import { isCustom } from '@comunica-lateral/evaluator-lateral/lib/values/expression-host';
import { hostSemantics } from '@comunica-lateral/evaluator-lateral/lib/values/host-semantics';
import type { Semantics } from '@comunica-lateral/evaluator-lateral/lib/values/semantics';
import { standardSemantics } from '@comunica-lateral/evaluator-lateral/lib/values/standard/semantics';
import { canNameBlankNodes } from '@comunica-lateral/stores-lateral/lib/skolemizer';
import type { IActionContext } from '@comunica/types';
import { contextKey, isAllowed, KEYS } from './context-keys';
import type { Engine } from './engine';
import { rootExplainNode } from './explain';
import { createExpressionHost } from './expression-host';
import { isFilteredAlikeByComunica } from './host/conditions';
import { HostProvider } from './host/host-provider';
import { hostPushdown } from './host/pushdown';
import { retryForBlankNodes } from './sources/endpoint/blank-node-retry';
import { SOURCE_KINDS } from './sources/kinds';
import type { SourceOptions } from './sources/source-kind';
import { SourceOpener } from './sources/source-opener';

/** What all attempts at one query share. */
export interface QueryState extends Pick<ExecutionContext, 'slots' | 'timeSlice' | 'signal' | 'warnOfSurprise'> {
  clause: SealedClause;
  engine: Engine;
  context: IActionContext;
  /** The slots of the variables in the results. */
  columns: number[];
}

/** One evaluation of a query. There is another only if an endpoint's blank nodes call for it: see {@link retryForBlankNodes}. */
interface Attempt extends QueryState, SourceOptions {
  /** All operations in the clause, at any depth. */
  operations: Operation[];
  forecast: LookupForecast;
  hosts: HostProvider;
}

/** What the planner is told, beside the catalog, which differs inside each SERVICE. */
type Planning = Omit<PlanningContext, 'catalog'> & Pick<ExecutionContext, 'pushdowns'>;

/** A query that has been planned. Reading `rows` executes the plan. */
export interface StartedQuery {
  rows: PausableIterable<Row>;
  sources: Source[];
}

/** Plans a sealed clause and starts it. An endpoint that has an entry in `subgraphs` is read from that copy. */
export async function planAndRun(query: QueryState, subgraphs: SourceOptions['subgraphs'] = new Map()): Promise<StartedQuery> {
  const attempt = createAttempt(query, subgraphs);
  const { clause, context, settings, hosts } = attempt;
  const opener = new SourceOpener(hosts, attempt);
  const catalog = await opener.openAll(clause.pattern.type === 'from' ? clause.pattern : undefined);
  const semantics = await chooseSemantics(attempt);
  // A copy would be read without the custom actors.
  const allowed = hosts.hasCustomActors ? { ...settings, lateralCopy: 'never' as const } : settings;
  const pushdowns = pushdownsOf(attempt, opener, semantics);
  const { hasCustomActors } = hosts;
  const planning = { ...planningContextOf(semantics, allowed, clause, Boolean(context.get(KEYS.baseIRI))), pushdowns, hasCustomActors };
  const execution = executionContextOf(attempt, semantics, planning);
  const plan = await planOrReuse(attempt, semantics, { ...planning, catalog });
  const rows = runPlan(plan, attempt, execution, catalog);
  const { sources } = catalog.dataset;
  return { rows: retryForBlankNodes(rows, attempt, sources, async copies => (await planAndRun(query, copies)).rows), sources };
}

/** Reads the settings, from the query's context or else the actor's config, and sets up the state of one evaluation. */
function createAttempt(query: QueryState, subgraphs: SourceOptions['subgraphs']): Attempt {
  const { clause, engine, context } = query;
  const settings = readSettings(name => context.get(contextKey(name)) ?? engine.defaults[name]);
  const operations = flatten(clause.pattern);
  const shared = { ...query, settings, forecast: new LookupForecast(), budget: new MemoryBudget(settings.lateralMemory) };
  const hosts = new HostProvider(engine, context, shared);
  return { ...shared, hosts, operations, subgraphs, hasSkolemIris: canNameBlankNodes(operations), endpoints: new Map() };
}

/** The host comes first, since a leaf that a custom actor handles must go to no other. */
function pushdownsOf({ hosts }: Attempt, opener: SourceOpener, semantics: Semantics): Pushdown[] {
  function findCustomActor(leaf: Operation, sources: Source[]): Promise<string | undefined> {
    const origin = opener.originOf(sources);
    return origin.hosts.findCustomActor(leaf, origin.members);
  }
  const host = hostPushdown({
    hostFor(sources) {
      const origin = opener.originOf(sources);
      return origin.hosts.hostFor(origin.members);
    },
    findCustomActor: hosts.hasCustomActors ? findCustomActor : undefined,
    hasCustomPatternActor: hosts.customPatternActor !== undefined,
    isFilteredAlike: condition => isFilteredAlikeByComunica(condition, semantics),
  });
  return [host, ...SOURCE_KINDS.flatMap(({ pushdowns = [] }) => pushdowns)];
}

/** Values follow the SPARQL specification, unless `lateralValues` asks for Comunica's or a custom actor evaluates expressions. */
async function chooseSemantics(attempt: Attempt): Promise<Semantics> {
  const { engine, context, operations, settings } = attempt;
  const host = await createExpressionHost(engine, context, operations);
  const isStandard = settings.lateralValues === 'standard' && !host.custom.evaluator;
  return (isStandard ? standardSemantics : hostSemantics)(host, settings.lateralPath === 'prepared', attempt.warnOfSurprise);
}

function executionContextOf(attempt: Attempt, semantics: Semantics, planning: Planning): ExecutionContext {
  const { clause, engine, context, slots, timeSlice, signal, settings, budget, forecast } = attempt;
  return {
    slots, timeSlice, signal, settings, semantics, budget, forecast,
    pushdowns: planning.pushdowns,
    describer: new PlanDescriber(clause, planning.pushdowns),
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
function planOrReuse(attempt: Attempt, { host }: Semantics, planning: PlanningContext): Promise<Plan> {
  const { clause, engine, settings, operations, hosts } = attempt;
  const { sources } = planning.catalog.dataset;
  const isStock = !hosts.hasCustomActors && host.notes.length === 0 && ![...host.functions.values()].some(isCustom) &&
    host.user.tables.size === 0 && !operations.some(isUnknown);
  if (!isStock || sources.some(source => !source.reader || endpointOf(source))) {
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
