// Decides by counts whether an endpoint that supports LATERAL is sent it, or whether the loop runs here.
import {
  allVariables, build, flatten, inputsOf, inScope, isUnknown, type Lateral, mapChildren, type Operation, visibleVariables,
} from '@comunica-lateral/algebra-lateral/internal';
import { needsSourceTest, patternVariablesOf } from '@comunica-lateral/evaluator-lateral/lib/planner/analysis/copyable';
import { anywhereIn } from '@comunica-lateral/evaluator-lateral/lib/planner/analysis/operations';
import type { PlanningContext } from '@comunica-lateral/evaluator-lateral/lib/planner/context';
import type { InjectedScope } from '@comunica-lateral/evaluator-lateral/lib/planner/plan/nodes';
import { type Verdict, withVerdict } from '@comunica-lateral/evaluator-lateral/lib/planner/plan/placement';
import type { Endpoint } from '../source/endpoint';
import { ENDPOINT_COSTS } from '../source/endpoint-copier';
import { EndpointSource } from '../source/endpoint-source';
import { Sendable } from './sendable';
import { keySurvey, partitionSurvey, SAMPLE_SIZE, type Survey } from './survey';

/** Only this many LATERALs of a query are surveyed. */
const MAX_SURVEYED = 4;
/** With fewer matches for a left row than this, the server's loop is as quick as any plan here. */
const MIN_PARTITION_SIZE = 8;
/** From this many matches for a left row, batches take at most about twice as long as the server's loop, and a copy may be far quicker. */
const LARGE_PARTITION_SIZE = 50;

/** A LATERAL that one endpoint can evaluate. */
interface Candidate {
  lateral: Lateral;
  endpoint: Endpoint;
  correlated: string[];
  /** The correlated variables that the right side's patterns use. */
  key: string[];
}

/** Whether an operation may go through many more solutions than it gives. */
const discardsRows = anywhereIn(operation => ['filter', 'orderby', 'group', 'distinct'].includes(operation.type) ||
  (operation.type === 'leftjoin' && operation.expression !== undefined));

/** The LATERALs that are evaluated once, the innermost first. */
function outerLateralsOf(operation: Operation): Lateral[] {
  if (operation.type === 'lateral') {
    return [...outerLateralsOf(operation.input[0]), operation];
  }
  const inputs = operation.type === 'service' || operation.type === 'graph' || isUnknown(operation) ? [] : inputsOf(operation);
  return inputs.slice(0, operation.type === 'leftjoin' || operation.type === 'minus' ? 1 : undefined).flatMap(outerLateralsOf);
}

function hasFewRows(operation: Operation): boolean {
  if (operation.type === 'values') {
    return operation.bindings.length < SAMPLE_SIZE;
  }
  return (operation.type === 'slice' && (operation.length ?? SAMPLE_SIZE) < SAMPLE_SIZE) ||
    (['project', 'distinct', 'extend', 'filter'].includes(operation.type) && hasFewRows(inputsOf(operation)[0]));
}

function firstLeafOf(right: Operation): Operation | undefined {
  return flatten(right).find(each => each.type === 'path' || (each.type === 'bgp' && each.patterns.length > 0));
}

/** Whether the server may go through the same matches for many left rows. It cannot if each left row has a key of its own. */
function mayRepeatWork({ lateral: { input: [left, right] }, key }: Candidate): boolean {
  return discardsRows(right) && firstLeafOf(right) !== undefined && !hasFewRows(left) && inScope(left).size > key.length;
}

/** Runs surveys in one request, and gives the counts of each. It gives none if the endpoint fails or is slow. */
async function ask(endpoint: Endpoint, surveys: Survey[], { catalog }: PlanningContext): Promise<number[][]> {
  const rows = await endpoint.estimate(surveys.map(({ query }) => query), { from: catalog.dataset.from });
  const counts = surveys.map((survey, position) => survey.counts.map(({ value }) => Number(rows?.[position]?.[`?${value}`]?.value)));
  return counts.flat().every(Number.isFinite) ? counts : [];
}

/** Compares the server's loop with the better of batches and a copy. Both of those need the left rows here. */
function compareCosts([rows, lookups, keys]: number[], partitionSize: number): Verdict {
  const { copiedRow, lookup, scannedRow } = ENDPOINT_COSTS;
  const loop = rows * partitionSize * scannedRow;
  const here = rows * copiedRow + Math.min(lookups * (lookup + partitionSize * scannedRow), keys * partitionSize * copiedRow);
  const sample = `${rows} left rows with ${lookups} distinct lookups and ${keys} keys, and ${Math.round(partitionSize)} matches for each`;
  return { isSplit: here < loop, reason: `a sample has ${sample}` };
}

/** Without counts, a right side that compares its matches with the left row is taken to be costly, as it usually is. */
function guess({ correlated, key }: Candidate): Verdict {
  return { isSplit: correlated.length > key.length, reason: 'the endpoint gave no counts in time' };
}

async function surveyAll(candidates: Candidate[], root: Operation, context: PlanningContext): Promise<Verdict[]> {
  const fresh = build.freshVariables(allVariables(root));
  const samples = await ask(candidates[0].endpoint, candidates.map(({ lateral: { input: [left, right] } }) =>
    partitionSurvey(left, firstLeafOf(right)!, fresh)), context);
  return Promise.all(candidates.map(async (candidate, position) => {
    if (samples.length === 0) {
      return guess(candidate);
    }
    const [rows, all] = samples[position];
    const partitionSize = all / rows - 1;
    const isSmall = rows < SAMPLE_SIZE || partitionSize < MIN_PARTITION_SIZE;
    if (isSmall || partitionSize >= LARGE_PARTITION_SIZE) {
      return { isSplit: !isSmall, reason: `a sample has ${rows} left rows, and ${all - rows} matches for them` };
    }
    const { endpoint, lateral, correlated, key } = candidate;
    const [counts] = await ask(endpoint, [keySurvey(lateral.input[0], correlated, key, fresh)], context);
    return counts ? compareCosts(counts, partitionSize) : guess(candidate);
  }));
}

async function candidatesIn(root: Operation, context: PlanningContext): Promise<Candidate[]> {
  const [sendable, needsSource] = [new Sendable(context), needsSourceTest(context)];
  const found = await Promise.all(outerLateralsOf(root).filter(lateral => !needsSource(lateral.input[1])).map(async (lateral) => {
    const position = await sendable.endpointFor(lateral, false);
    if (position === undefined) {
      return [];
    }
    const [left, right] = lateral.input;
    const [inLeft, inPatterns] = [inScope(left), patternVariablesOf(right)];
    const correlated = [...visibleVariables(right)].filter(name => inLeft.has(name));
    const { endpoint } = context.catalog.dataset.sources[position] as EndpointSource;
    return { lateral, endpoint, correlated, key: correlated.filter(name => inPatterns.has(name)) };
  }));
  return found.flat();
}

/**
 * Notes a verdict on each LATERAL for which the server's loop could be slow. `sendSubtrees` does not send one that is split.
 *
 *     ?e :user ?k ; :at ?t LATERAL { SELECT ?k ?t ?u { ?f :user ?k ; :at ?u FILTER(?u < ?t) } ORDER BY DESC(?u) LIMIT 1 }
 *
 * With 20,000 events of 10 users, the server would go through 40 million matches. So that LATERAL is split, and its right side is copied.
 * With ten events it is sent whole.
 */
export async function splitCostlyLaterals(root: Operation, scope: InjectedScope, context: PlanningContext): Promise<Operation> {
  const { catalog, copying = 'never', hasOuterLimit } = context;
  const isForced = copying === 'always' || copying === 'per-key';
  const hasEndpoint = catalog.dataset.sources.some(source => source instanceof EndpointSource);
  if (scope.repeated || !(isForced || (copying === 'auto' && !hasOuterLimit)) || !hasEndpoint) {
    return root;
  }
  const candidates = (await candidatesIn(root, context)).filter(candidate => isForced || mayRepeatWork(candidate));
  const judged = isForced ? candidates : candidates.filter(({ endpoint }) => endpoint === candidates[0].endpoint).slice(0, MAX_SURVEYED);
  if (judged.length === 0) {
    return root;
  }
  const verdicts = isForced ?
    judged.map(() => ({ isSplit: true, reason: `lateralCopy is ${copying}` })) :
    await surveyAll(judged, root, context);
  const byLateral = new Map<Operation, Verdict>(judged.map(({ lateral }, position) => [lateral, verdicts[position]]));
  function mark(operation: Operation): Operation {
    const node = isUnknown(operation) ? operation : mapChildren(operation, mark);
    return byLateral.has(operation) ? withVerdict(node, byLateral.get(operation)!) : node;
  }
  return mark(root);
}
