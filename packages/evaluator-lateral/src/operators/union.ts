import type { PlanOf } from '../planner/plan';
import type { Step } from '../rows/chain';
import { flatMap } from '../rows/flow';
import { buildStep, type Site } from './run';

export function buildUnion({ branches }: PlanOf<'union'>, site: Site): Step {
  const steps = branches.map(branch => buildStep(branch, site));
  return row => flatMap(steps, step => step(row));
}
