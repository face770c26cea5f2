// The operator for GRAPH.
import type { PlanOf } from '../../planner/plan/nodes';
import { collectUpTo, type PausableIterable, Pause, type Task } from '../../rows/pausable';
import type { Operator } from '../../rows/pipeline';
import { ACTIVE_GRAPH, type Row } from '../../rows/row';
import type { RowTerm } from '../../rows/row-term';
import { type BuildContext, buildOperator, toOperator } from '../context';
import { positionOf } from '../scan/pattern-position';

/** A probe with more matches than this for each graph of the dataset costs more than trying every graph. */
const MAX_PROBE_MATCHES_PER_GRAPH = 8;

/**
 * A probe is a triple pattern that every solution needs, looked up in all graphs at once. This gives the graphs in which it matches
 * for a row, or `undefined` if it has more than `limit` matches.
 */
function buildProbe(
  { plan, variables }: NonNullable<PlanOf<'graph'>['probe']>,
  context: BuildContext,
): (row: Row, limit: number) => Task<RowTerm[] | undefined> {
  const { slots } = context.execution;
  const operator = buildOperator(plan, context);
  const visibleSlots = slots.ofAll(variables);
  return function* (row, limit) {
    const matches = yield* collectUpTo(operator(slots.only(row, visibleSlots)), limit);
    return matches && [...new Map(matches.map(match => [match[ACTIVE_GRAPH]!.key, match[ACTIVE_GRAPH]!])).values()];
  };
}

/**
 * Evaluates the input in each named graph that the name can stand for, by putting that graph in the row's `ACTIVE_GRAPH` slot. As
 * SPARQL says, the variable of `GRAPH ?g` is bound afterwards, so the input does not see it unless it was injected.
 */
export function buildGraph(plan: PlanOf<'graph'>, context: BuildContext): Operator {
  const { dataset } = context.catalog;
  const name = positionOf(plan.name, context.execution.slots);
  const probe = plan.probe && buildProbe(plan.probe, context);
  const inner = buildOperator(plan.input, context);

  /** Gives a copy of the row for each graph to try, with that graph active. */
  function* enterGraphs(row: Row): PausableIterable<Row> {
    const known = name.lookupTerm(row);
    if (known) {
      if (yield* dataset.hasGraph(known)) {
        yield row.with(ACTIVE_GRAPH, known);
      }
      return;
    }
    const all = yield* dataset.graphNames();
    const probed = probe && (yield* probe(row, MAX_PROBE_MATCHES_PER_GRAPH * all.length));
    for (const graph of probed ?? all) {
      yield row.with(ACTIVE_GRAPH, graph);
    }
  }

  /** Evaluates the input. Each result gets back the active graph from outside the clause, and binds the graph's name. */
  function* evaluateInGraph(row: Row, { row: outside }: { row: Row }): PausableIterable<Row> {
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

  return toOperator([{ run: enterGraphs }, { run: evaluateInGraph, waits: plan.waits }], context, plan.wanted);
}
