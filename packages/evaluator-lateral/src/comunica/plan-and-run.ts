import { build, flatten, type SealedClause } from '@comunica-lateral/algebra-lateral/internal';
import type { IActionContext } from '@comunica/types';
import { buildStages } from '../operators/build';
import { buildOperator, type ExecutionContext } from '../operators/context';
import { withStableBlankNodes } from '../operators/remote/stable-blank-nodes';
import { ROOT_SCOPE } from '../planner/analysis/correlation';
import { neededSubgraph, type Participation } from '../planner/analysis/needed-subgraph';
import { PlanDescriber } from '../planner/plan/describe';
import { makePlan } from '../planner/planner';
import { normalize } from '../planner/rewrite/normalize';
import { MemoryBudget } from '../rows/memory-budget';
import { collect, type PausableIterable, type Task, wait } from '../rows/pausable';
import type { Row } from '../rows/row';
import type { Endpoint } from '../sources/endpoint/endpoint';
import { fetchSubgraph } from '../sources/endpoint/subgraph';
import { LookupForecast } from '../sources/host/lookup-forecast';
import { canNameBlankNodes } from '../sources/memory/skolemizer';
import { readSettings } from '../sources/settings';
import type { Source } from '../sources/source';
import { hostSemantics } from '../values/host-semantics';
import { standardSemantics } from '../values/standard/semantics';
import { contextKey, isAllowed, KEYS } from './context-keys';
import type { Engine } from './engine';
import { rootExplainNode } from './explain';
import { createExpressionHost } from './expression-host';
import { EngineHostProvider } from './host-provider';
import { planningContextOf } from './planning-context';
import { SourceOpener, type Subgraphs } from './source-opener';

/** What all attempts at one query share. `columns` are the slots of its results. */
export type QueryState = Pick<ExecutionContext, 'slots' | 'timeSlice' | 'signal'> & { clause: SealedClause; engine: Engine; context: IActionContext; columns: number[] };

/** Plans a query and starts it. It reads the endpoints that have `subgraphs` from those. */
export async function planAndRun(shared: QueryState, subgraphs: Subgraphs = new Map()): Promise<[PausableIterable<Row>, Source[]]> {
  const { clause, engine, context, slots } = shared;
  const settings = readSettings(name => context.get(contextKey(name)) ?? engine.defaults[name]);
  const prepared = settings.lateralPath === 'prepared';
  const operations = flatten(clause.pattern);
  const from = clause.pattern.type === 'from' ? clause.pattern : undefined;
  const forecast = new LookupForecast();
  const budget = new MemoryBudget(settings.lateralMemory);
  const hosts = new EngineHostProvider(engine, context, { ...shared, settings, budget, forecast });
  const hasSkolemIris = canNameBlankNodes(operations);
  const endpoints: Endpoint[] = [];
  const opener = new SourceOpener(engine, hosts, { ...shared, settings, budget, subgraphs, hasSkolemIris, endpoints });
  const catalog = await opener.openAll(from);
  const { sources } = catalog.dataset;
  const host = await createExpressionHost(engine, context, operations);
  const isStandard = settings.lateralValues === 'standard' && !host.custom.evaluator;
  const semantics = (isStandard ? standardSemantics : hostSemantics)(host, prepared);
  const planning = planningContextOf(semantics, prepared, clause, context);
  const execution: ExecutionContext = {
    ...shared, settings, semantics, budget, forecast,
    describer: new PlanDescriber(clause),
    queryTime: build.DF.literal(context.getSafe(KEYS.queryTimestamp).toISOString(), build.DF.namedNode(`${build.XSD}dateTime`)),
    allowVariableService: isAllowed(context, 'serviceAllowVariableTargets'),
    plan: (operation, scope, within, mode) => makePlan(operation, scope, { ...planning, catalog: within }, mode),
    warn: engine.warn,
  };

  function* again(id: number): Task<Row[]> {
    const endpoint = endpoints.find(each => each.id === id);
    if (!endpoint || subgraphs.has(endpoint.name) || catalog.hosts.findCustomActor) {
      throw new Error('not all that the query asks of it is a pattern that can be copied');
    }
    const own: Participation = !sources.some(source => source.endpoint === endpoint) ? 'none' : sources.length === 1 ? 'only source' : 'one of several';
    const queries = neededSubgraph(normalize(clause.pattern), target =>
      !target ? own : target.termType === 'Variable' ? 'one of several' : target.value === endpoint.name ? 'only source' : 'none');
    const copy = yield* fetchSubgraph(endpoint, queries, context.getSafe(KEYS.dataFactory));
    const [rows] = yield* wait(planAndRun(shared, new Map([...subgraphs, [endpoint.name, copy]])));
    return yield* collect(rows);
  }

  const wanted = clause.form === 'ask' ? 1 : undefined;
  const plan = await makePlan(from?.input ?? clause.pattern, ROOT_SCOPE, { ...planning, catalog, wanted }, 'query');
  const explainNode = rootExplainNode(context, engine.name, host.notes);
  const rows = buildOperator(plan, { execution, catalog, explainNode, build: buildStages })(slots.emptyRow());
  const hasEndpoints = sources.some(({ endpoint }) => endpoint) || operations.some(({ type }) => type === 'service');
  return [hasEndpoints ? withStableBlankNodes(rows, { columns: shared.columns, again, warn: engine.warn }) : rows, sources];
}
