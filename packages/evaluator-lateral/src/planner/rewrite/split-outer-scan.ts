// Splits the first BGP of a query on an RDF/JS source, so that all but one of its patterns can be read from a copy.
import { type Bgp, build, inputsOf, mapChildren, type Operation, type Pattern } from '@comunica-lateral/algebra-lateral/internal';
import type { Copier } from '../../sources/copier';
import { needsSourceTest } from '../analysis/copyable';
import type { PlanningContext } from '../context';
import type { InjectedScope } from '../plan/nodes';

/** With fewer rows than this, Comunica's join is quick enough. */
const MIN_ROWS = 100;
/** A longer BGP is left to Comunica, which saves a count for each of its patterns. */
const MAX_PATTERNS = 32;

/** The operations whose first input is evaluated once, and before all else. */
const STARTS_WITH_FIRST_INPUT = new Set([
  'project', 'distinct', 'reduced', 'slice', 'orderby', 'group', 'extend', 'filter', 'lateral', 'leftjoin', 'minus',
]);

function variableCount({ subject, predicate, object }: Pattern): number {
  return [subject, predicate, object].filter(({ termType }) => termType === 'Variable').length;
}

async function splitBgp({ patterns }: Bgp, copier: Copier, { copying }: PlanningContext): Promise<Operation | undefined> {
  const queries = patterns.map(pattern => ({ where: pattern, patterns: [pattern] }));
  const capacity = copier.capacity(queries);
  // If a count fails, Comunica is left to meet the same error.
  const counts = await Promise.all(queries.map(query => copier.count([query], capacity))).catch(() => patterns.map(() => 0));
  const [first, ...rest] = patterns.map((pattern, position) => ({ pattern, count: counts[position] }))
    .sort((a, b) => (a.count ?? capacity) - (b.count ?? capacity) || variableCount(a.pattern) - variableCount(b.pattern));
  const { lookup, copiedRow } = copier.costs(rest.length);
  const rows = first.count ?? Number.POSITIVE_INFINITY;
  const copied = rest.reduce((sum, { count = 0 }) => sum + count, 0);
  const isWorthIt = rows >= MIN_ROWS && copied <= Math.min(capacity, rows * lookup / copiedRow);
  return isWorthIt || copying !== 'auto' ?
    build.createLateral({ type: 'bgp', patterns: [first.pattern] }, { type: 'bgp', patterns: rest.map(({ pattern }) => pattern) }) :
    undefined;
}

async function split(operation: Operation, copier: Copier, context: PlanningContext): Promise<Operation> {
  if (operation.type === 'bgp') {
    const { length } = operation.patterns;
    const isCandidate = length > 1 && length <= MAX_PATTERNS && !needsSourceTest(context)(operation);
    return (isCandidate ? await splitBgp(operation, copier, context) : undefined) ?? operation;
  }
  if (!STARTS_WITH_FIRST_INPUT.has(operation.type)) {
    return operation;
  }
  // This unwinds the call stack, which a long chain of operations would otherwise overflow.
  await undefined;
  const [first] = inputsOf(operation);
  const rewritten = await split(first, copier, context);
  return rewritten === first ? operation : mapChildren(operation, child => child === first ? rewritten : child);
}

/**
 * Comunica takes about ten times as long to join large patterns as it takes to copy them. So the rarest pattern of the left side is
 * streamed, and the others become a right side, which switches to a copy once enough rows come.
 *
 *     before: (bgp (triple ?e :at ?t) (triple ?e :user ?u)), with fewer matches for :user
 *     after:  (lateral (bgp (triple ?e :user ?u)) (bgp (triple ?e :at ?t)))
 */
export async function splitOuterScan(operation: Operation, scope: InjectedScope, context: PlanningContext): Promise<Operation> {
  const { catalog: { copiers: [copier, ...others] }, copying = 'never', hasOuterLimit } = context;
  const applies = copier && !copier.canJoin && others.length === 0 && copying !== 'never' &&
    !scope.repeated && !(hasOuterLimit && copying === 'auto');
  return applies ? split(operation, copier, context) : operation;
}
