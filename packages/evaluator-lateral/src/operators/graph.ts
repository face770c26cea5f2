import type { PlanOf } from '../planner/plan';
import type { Atom } from '../rows/atom';
import type { Step } from '../rows/chain';
import { type Flow, Pause, type Task } from '../rows/flow';
import { ACTIVE_GRAPH, type Row } from '../rows/row';
import { positionOf } from './position';
import { buildStep, type Site, toStep } from './run';

/** A probe with more matches than this costs more than trying each graph. */
const MATCHES_PER_GRAPH = 8;

/** Gives the graphs in which a pattern matches for a row, or nothing if it has more matches than a limit. */
function buildProbe({ plan, variables }: NonNullable<PlanOf<'graph'>['probe']>, site: Site): (row: Row, limit: number) => Task<Atom[] | undefined> {
  const { slots } = site.run;
  const step = buildStep(plan, site);
  const reached = slots.ofAll(variables);
  return function* (row, limit) {
    const graphs = new Map<string, Atom>();
    let read = 0;
    for (const match of step(slots.only(row, reached))) {
      if (match instanceof Pause) {
        yield match;
      } else if (++read > limit) {
        return undefined;
      } else {
        graphs.set(match[ACTIVE_GRAPH]!.key, match[ACTIVE_GRAPH]!);
      }
    }
    return [...graphs.values()];
  };
}

/** Evaluates the pattern once for each graph. Only then is the name bound: the pattern inside does not see it. */
export function buildGraph(plan: PlanOf<'graph'>, site: Site): Step {
  const { dataset } = site.catalog;
  const name = positionOf(plan.name, site.run.slots);
  const probe = plan.probe && buildProbe(plan.probe, site);
  const inner = buildStep(plan.input, site);

  function* enter(row: Row): Flow<Row> {
    const known = name.key(row);
    const all = known ? (yield* dataset.hasGraph(known)) ? [known] : [] : yield* dataset.graphNames();
    for (const each of (!known && probe && (yield* probe(row, MATCHES_PER_GRAPH * all.length))) || all) {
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
