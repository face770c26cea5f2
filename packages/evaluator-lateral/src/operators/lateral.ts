import type { PlanOf } from '../planner/plan';
import type { Stage } from '../rows/chain';
import { buildStep, type Site } from './run';

/**
 * SEP-0006: for each row of the left side, evaluate the right side with that row injected.
 * The chain is that loop, and each result of a step already extends the row that it was given.
 */
export function buildLateral({ left, right }: PlanOf<'lateral'>, site: Site): Stage[] {
  const stages = site.build(left, site);
  // A chain gives its first stage the injected row, and each later one the rows of those before it.
  stages.push({ run: buildStep(right, site), waits: right.waits });
  return stages;
}
