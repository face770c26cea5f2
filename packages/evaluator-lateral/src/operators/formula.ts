import type { Expression } from '@comunica-lateral/algebra-lateral/internal';
import type { Formula } from '../planner/plan';
import { hasAny, type Task } from '../rows/flow';
import type { Row } from '../rows/row';
import { Evaluator, type Test } from '../values/compile';
import { atomOf, type Compiled, type Outcome } from '../values/outcome';
import type { Semantics } from '../values/semantics';
import { buildStep, type Site } from './run';

export function formulaWaits({ exists }: Formula): boolean {
  return exists.some(({ plan }) => plan.waits);
}

/** Whether a FILTER passes a row for which its condition has this outcome. */
export function isTrue(outcome: Outcome, { truthOf }: Semantics): boolean {
  const truth = truthOf(outcome);
  return typeof truth === 'boolean' ? truth : atomOf(truth) !== undefined;
}

/** For an expression that the planner has found to be immediate. */
export function compileNow(expression: Expression, { run }: Site): Compiled {
  return new Evaluator(expression, run.slots, run.semantics, new Map()).now!;
}

export function buildFormula({ expression, exists }: Formula, site: Site): Evaluator {
  const tests = new Map(exists.map(({ variable, not, plan }): [string, Test] => {
    const step = buildStep(plan, site);
    return [variable, function* (row: Row): Task<boolean> {
      return (yield* hasAny(step(row))) !== not;
    }];
  }));
  const evaluator = new Evaluator(expression, site.run.slots, site.run.semantics, tests);
  if (site.line && evaluator.hosted.size > 0) {
    site.line.note = (): string => `the host evaluates ${[...evaluator.hosted].join(', ')}`;
  }
  return evaluator;
}
