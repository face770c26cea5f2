import type { PlanOf } from '../planner/plan';
import type { Step } from '../rows/chain';
import { type Flow, Pause } from '../rows/flow';
import { ACTIVE_GRAPH, type Row } from '../rows/row';
import { positionOf } from './position';
import { buildStep, type Site, toStep } from './run';

/** Evaluates the pattern once for each graph. Only then is the name bound: the pattern inside does not see it. */
export function buildGraph(plan: PlanOf<'graph'>, site: Site): Step {
  const { dataset } = site.catalog;
  const name = positionOf(plan.name, site.run.slots);
  const inner = buildStep(plan.input, site);

  function* enter(row: Row): Flow<Row> {
    const known = name.key(row);
    const names = known ? (yield* dataset.hasGraph(known)) ? [known] : [] : yield* dataset.graphNames();
    for (const each of names) {
      yield row.with(ACTIVE_GRAPH, each);
    }
  }

  function* leave(row: Row, { row: outside }: { row: Row }): Flow<Row> {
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

  return toStep([{ run: enter }, { run: leave, waits: plan.waits }], site, plan.wanted);
}
