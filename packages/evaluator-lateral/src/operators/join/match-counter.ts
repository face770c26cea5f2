import type { PathSymbol } from '@comunica-lateral/algebra-lateral/internal';
import type { Plan, PlanOf } from '../../planner/plan/nodes';
import type { Row } from '../../rows/row';
import { RowTerm } from '../../rows/row-term';
import type { Dataset } from '../../sources/dataset';
import type { BuildContext } from '../context';
import { positionOf } from '../scan/pattern-position';
import { buildEqualTerms } from './equality-lookup';

/** About how many rows a plan in memory gives for a row. Beyond `limit` it may be far too low. Infinite if it cannot be run yet. */
export type MatchCounter = (row: Row, limit: number) => number;

/** For what cannot be counted, or is not worth counting. */
const LARGE = 2 ** 40;
/** A pattern that the row does not narrow is only counted against options that have more matches than these. */
const [FEW, MANY] = [2, 64];

function patternSize({ pattern, route }: PlanOf<'pattern'>, { execution, catalog }: BuildContext): MatchCounter {
  const dataset = catalog.dataset.only(route.sources);
  const terms = [pattern.subject, pattern.predicate, pattern.object, pattern.graph];
  const [subject, predicate, object, graph] = terms.map(term => positionOf(term, execution.slots));
  const [isSubjectGiven, isPredicateGiven, isObjectGiven] = terms.map(({ termType }) => termType !== 'Variable' && termType !== 'Quad');
  let known: { graph: RowTerm | undefined; size: number; limit: number } | undefined;
  return (row, limit) => {
    const s = subject.lookupTerm(row);
    const p = predicate.lookupTerm(row);
    const o = object.lookupTerm(row);
    const g = graph.lookupTerm(row);
    if ((s && !isSubjectGiven) || (p && !isPredicateGiven) || (o && !isObjectGiven)) {
      return dataset.size(s, p, o, g, limit);
    }
    if (!known || known.graph !== g || (known.size > known.limit && known.size <= limit)) {
      if (limit <= (s ?? o ? FEW : MANY)) {
        return LARGE;
      }
      known = { graph: g, size: dataset.size(s, p, o, g, limit), limit };
    }
    return known.size;
  };
}

/** The edges that a path can start with at a node. A closure is taken to go on for a while. */
function fanOut(path: PathSymbol, forwards: boolean, dataset: Dataset): (from: RowTerm, graph: RowTerm, limit: number) => number {
  if (path.type === 'link' || path.type === 'nps') {
    const predicate = path.type === 'link' ? new RowTerm(path.iri) : undefined;
    return (from, graph, limit) => dataset.size(forwards ? from : undefined, predicate, forwards ? undefined : from, graph, limit);
  }
  if (path.type === 'inv') {
    return fanOut(path.path, !forwards, dataset);
  }
  const starts = ('path' in path ? [path.path] : path.type === 'alt' ? path.input : [path.input.at(forwards ? 0 : -1)!])
    .map(start => fanOut(start, forwards, dataset));
  return (...where) => starts.reduce((sum, start) => sum + start(...where), 0) * (path.type === 'alt' ? 1 : 8) + 1;
}

function pathSize({ path, route }: PlanOf<'path'>, { execution, catalog }: BuildContext): MatchCounter {
  const [subject, object, graph] = [path.subject, path.object, path.graph].map(term => positionOf(term, execution.slots));
  const [forwards, backwards] = [true, false].map(direction => fanOut(path.predicate, direction, catalog.dataset.only(route.sources)));
  return (row, limit) => {
    const [s, o] = [subject.lookupTerm(row), object.lookupTerm(row)];
    return s ? o ? 1 : forwards(s, graph.lookupTerm(row)!, limit) : o ? backwards(o, graph.lookupTerm(row)!, limit) : LARGE;
  };
}

export function buildMatchCounter(plan: Plan, context: BuildContext): MatchCounter {
  const combined = (plans: Plan[], combine: (a: number, b: number) => number, start: number): MatchCounter => {
    const sizes = plans.filter(({ type }) => type !== 'filter').map(each => buildMatchCounter(each, context));
    return (row, limit) => sizes.length === 0 ? 1 : sizes.reduce((all, size) => combine(all, size(row, limit)), start);
  };
  switch (plan.type) {
    case 'pattern':
      return patternSize(plan, context);
    case 'path':
      return pathSize(plan, context);
    case 'equality-lookup': {
      const list = buildEqualTerms(plan, context);
      return row => list(row)?.length ?? Number.POSITIVE_INFINITY;
    }
    case 'values':
      return () => plan.values.bindings.length;
    case 'union':
      return combined(plan.branches, (a, b) => a + b, 0);
    case 'nested-loop-join':
      return combined(plan.steps.slice(0, 1), Math.min, LARGE);
    case 'adaptive-join':
      return combined(plan.operands.map(part => part.plan), Math.min, LARGE);
    case 'graph':
      return () => LARGE;
    default:
      return 'left' in plan ? buildMatchCounter(plan.left, context) : 'input' in plan ? buildMatchCounter(plan.input, context) : (): number => LARGE;
  }
}
