import type { PlanOf } from '../../planner/plan/nodes';
import { collectUpTo, type PausableIterable, Pause, type Task } from '../../rows/pausable';
import type { Operator } from '../../rows/pipeline';
import { ACTIVE_GRAPH, type Row } from '../../rows/row';
import type { RowTerm } from '../../rows/row-term';
import { type BuildContext, buildOperator, toOperator } from '../context';
import { positionOf } from '../scan/pattern-position';

/** A probe with more matches than this costs more than trying each graph. */
const MATCHES_PER_GRAPH = 8;

/** Gives the graphs in which a pattern matches for a row, or nothing if it has more matches than a limit. */
function buildProbe({ plan, variables }: NonNullable<PlanOf<'graph'>['probe']>, context: BuildContext): (row: Row, limit: number) => Task<RowTerm[] | undefined> {
  const { slots } = context.execution;
  const operator = buildOperator(plan, context);
  const reached = slots.ofAll(variables);
  return function* (row, limit) {
    const matches = yield* collectUpTo(operator(slots.only(row, reached)), limit);
    return matches && [...new Map(matches.map(match => [match[ACTIVE_GRAPH]!.key, match[ACTIVE_GRAPH]!])).values()];
  };
}

/** Evaluates the pattern once for each graph. Only then is the name bound: the pattern inside does not see it. */
export function buildGraph(plan: PlanOf<'graph'>, context: BuildContext): Operator {
  const { dataset } = context.catalog;
  const name = positionOf(plan.name, context.execution.slots);
  const probe = plan.probe && buildProbe(plan.probe, context);
  const inner = buildOperator(plan.input, context);

  function* enter(row: Row): PausableIterable<Row> {
    const known = name.lookupTerm(row);
    const all = known ? (yield* dataset.hasGraph(known)) ? [known] : [] : yield* dataset.graphNames();
    for (const each of (!known && probe && (yield* probe(row, MATCHES_PER_GRAPH * all.length))) || all) {
      yield row.with(ACTIVE_GRAPH, each);
    }
  }

  function* leave(row: Row, { row: outside }: { row: Row }): PausableIterable<Row> {
    for (const result of inner(row)) {
      if (result instanceof Pause) {
        yield result;
      } else {
        const restored = result.with(ACTIVE_GRAPH, outside[ACTIVE_GRAPH]);
        if (name.unify(restored, row[ACTIVE_GRAPH]!)) {
          yield restored;
        }
      }
    }
  }

  return toOperator([{ run: enter }, { run: leave, waits: plan.waits }], context, plan.wanted);
}
