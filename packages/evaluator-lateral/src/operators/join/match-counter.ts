// Estimates how many matches an operand has for one row. The adaptive join chooses its next operand by these counts.
import { flattenTerm, type PathSymbol } from '@comunica-lateral/algebra-lateral/internal';
import type { Plan, PlanOf } from '../../planner/plan/nodes';
import type { Row } from '../../rows/row';
import { RowTerm } from '../../rows/row-term';
import type { Dataset } from '../../sources/dataset';
import { constantIn } from '../../sources/quad-lookup';
import type { BuildContext } from '../context';
import { compilePattern } from '../scan/compile-pattern';
import { positionOf } from '../scan/pattern-position';
import { buildEqualTerms } from './equality-lookup';

/**
 * About how many rows a plan over data in memory gives for an injected row. A count beyond `limit` may be far too low. It is
 * infinite if the plan cannot be run for that row.
 */
export type MatchCounter = (row: Row, limit: number) => number;

/** The count of a plan that cannot be counted, or is not worth counting. It is finite, so the plan can still be chosen. */
const UNKNOWN_COUNT = 2 ** 40;
/**
 * A pattern of which the row binds no variable is only counted if the best other candidate has more matches than this:
 * the first for a pattern with a constant subject or object, and the second for one without.
 */
const COUNT_THRESHOLD_WITH_CONSTANT = 2;
const COUNT_THRESHOLD_WITHOUT_CONSTANT = 64;
/** A guess at how many matches a pattern has if the row binds a part of its triple term. */
const MATCHES_PER_TRIPLE_PART = 2;
/** A guess at how many matches a sequence or closure has for each edge that it can start with. */
const MATCHES_PER_FIRST_EDGE = 8;

function buildPatternCounter(plan: PlanOf<'pattern'>, context: BuildContext): MatchCounter {
  const [{ pattern, route }, { execution, catalog }] = [plan, context];
  const compiled = compilePattern(plan, context);
  const dataset = catalog.dataset.only(route.sources);
  const terms = [pattern.subject, pattern.predicate, pattern.object, pattern.graph];
  const [subject, predicate, object, graph] = terms.map(term => positionOf(term, execution.slots));
  const [isSubjectConstant, isPredicateConstant, isObjectConstant] = terms.map(term => constantIn(term) !== undefined);
  const nested = execution.slots.ofAll(terms.filter(({ termType }) => termType === 'Quad').flatMap(flattenTerm)
    .filter(({ termType }) => termType === 'Variable').map(({ value }) => value));
  // The count for rows that bind no variable of the pattern, which is the same for all of them.
  let cached: { graph: RowTerm | undefined; size: number; limit: number } | undefined;
  return (row, limit) => {
    const s = subject.lookupTerm(row);
    const p = predicate.lookupTerm(row);
    const o = object.lookupTerm(row);
    const g = graph.lookupTerm(row);
    if ((s && !isSubjectConstant) || (p && !isPredicateConstant) || (o && !isObjectConstant)) {
      return compiled ? compiled.size(row, limit) : dataset.size(s, p, o, g, limit);
    }
    if (nested.length > 0 && nested.some(slot => row[slot])) {
      return MATCHES_PER_TRIPLE_PART;
    }
    if (!cached || cached.graph !== g || (cached.size > cached.limit && cached.size <= limit)) {
      if (limit <= (s ?? o ? COUNT_THRESHOLD_WITH_CONSTANT : COUNT_THRESHOLD_WITHOUT_CONSTANT)) {
        return UNKNOWN_COUNT;
      }
      cached = { graph: g, size: dataset.size(s, p, o, g, limit), limit };
    }
    return cached.size;
  };
}

/** Estimates how many nodes a path reaches from one node, by counting the edges that it can start with. */
function fanOut(path: PathSymbol, forwards: boolean, dataset: Dataset): (from: RowTerm, graph: RowTerm, limit: number) => number {
  if (path.type === 'link' || path.type === 'nps') {
    const predicate = path.type === 'link' ? new RowTerm(path.iri) : undefined;
    return (from, graph, limit) => dataset.size(forwards ? from : undefined, predicate, forwards ? undefined : from, graph, limit);
  }
  if (path.type === 'inv') {
    return fanOut(path.path, !forwards, dataset);
  }
  const firstSteps = 'path' in path ? [path.path] : path.type === 'alt' ? path.input : [path.input.at(forwards ? 0 : -1)!];
  const starts = firstSteps.map(step => fanOut(step, forwards, dataset));
  const factor = path.type === 'alt' ? 1 : MATCHES_PER_FIRST_EDGE;
  return (...where) => starts.reduce((sum, start) => sum + start(...where), 0) * factor + 1;
}

function buildPathCounter({ path, route }: PlanOf<'path'>, { execution, catalog }: BuildContext): MatchCounter {
  const [subject, object, graph] = [path.subject, path.object, path.graph].map(term => positionOf(term, execution.slots));
  const [forwards, backwards] = [true, false].map(direction => fanOut(path.predicate, direction, catalog.dataset.only(route.sources)));
  return (row, limit) => {
    const [s, o] = [subject.lookupTerm(row), object.lookupTerm(row)];
    if (s) {
      return o ? 1 : forwards(s, graph.lookupTerm(row)!, limit);
    }
    return o ? backwards(o, graph.lookupTerm(row)!, limit) : UNKNOWN_COUNT;
  };
}

/** Patterns and paths are counted in the store. Any other plan is estimated by the inputs that it starts with. */
export function buildMatchCounter(plan: Plan, context: BuildContext): MatchCounter {
  const combined = (plans: Plan[], combine: (a: number, b: number) => number, start: number): MatchCounter => {
    const counters = plans.filter(({ type }) => type !== 'filter').map(each => buildMatchCounter(each, context));
    return (row, limit) => counters.length === 0 ? 1 : counters.reduce((all, count) => combine(all, count(row, limit)), start);
  };
  switch (plan.type) {
    case 'pattern':
      return buildPatternCounter(plan, context);
    case 'path':
      return buildPathCounter(plan, context);
    case 'equality-lookup': {
      const listTerms = buildEqualTerms(plan, context);
      return row => listTerms(row)?.length ?? Number.POSITIVE_INFINITY;
    }
    case 'values':
      return () => plan.values.bindings.length;
    case 'union':
      return combined(plan.branches, (a, b) => a + b, 0);
    case 'nested-loop-join':
      return combined(plan.steps.slice(0, 1), Math.min, UNKNOWN_COUNT);
    case 'adaptive-join':
      return combined(plan.operands.map(operand => operand.plan), Math.min, UNKNOWN_COUNT);
    case 'graph':
      return () => UNKNOWN_COUNT;
    default:
      if ('left' in plan) {
        return buildMatchCounter(plan.left, context);
      }
      return 'input' in plan ? buildMatchCounter(plan.input, context) : (): number => UNKNOWN_COUNT;
  }
}
