import { build, mapTerm } from '@comunica-lateral/algebra-lateral/internal';
import type { PlanOf } from '../../planner/plan/nodes';
import { madeLabel, nextNumber } from '../../rows/blank-nodes';
import { EMPTY, type PausableIterable } from '../../rows/pausable';
import type { Stage } from '../../rows/pipeline';
import { bindSlot, type Row } from '../../rows/row';
import { RowTerm } from '../../rows/row-term';
import { type Outcome, rowTermOf } from '../../values/outcome';
import type { BuildContext } from '../context';
import { buildExpression, expressionWaits } from './expression';

/** Comunica marks what BNODE gives, and leaves it to the caller to make it differ between solutions. */
function scopeToSolution(rowTerm: RowTerm, solution: number): RowTerm {
  return rowTerm.term.termType === 'BlankNode' || rowTerm.term.termType === 'Quad' ?
    new RowTerm(mapTerm(rowTerm.term, leaf => 'singleBindingsScope' in leaf ? build.DF.blankNode(madeLabel(solution, leaf.value)) : leaf)) :
    rowTerm;
}

export function buildBind({ input, assignments }: PlanOf<'bind'>, context: BuildContext): Stage[] {
  const stages = context.build(input, context);
  const evaluators = assignments.map(({ expressionPlan }) => buildExpression(expressionPlan, context));
  const targets = context.execution.slots.ofAll(assignments.map(({ variable }) => variable));

  /** An error assigns nothing. False if the row has another term already. */
  function put(row: Row, position: number, outcome: Outcome, solution: number): boolean {
    const rowTerm = rowTermOf(outcome);
    return !rowTerm || bindSlot(row, targets[position], scopeToSolution(rowTerm, solution));
  }

  function now(row: Row): PausableIterable<Row> {
    const extended = row.slice();
    const solution = nextNumber();
    return evaluators.every((evaluator, position) => put(extended, position, evaluator.evaluateSync!(extended), solution)) ? [extended] : EMPTY;
  }

  function* later(row: Row): PausableIterable<Row> {
    const extended = row.slice();
    const solution = nextNumber();
    for (const [position, evaluator] of evaluators.entries()) {
      if (!put(extended, position, yield* evaluator.evaluate(extended), solution)) {
        return;
      }
    }
    yield extended;
  }

  stages.push({ run: evaluators.every(each => each.evaluateSync) ? now : later, waits: assignments.some(({ expressionPlan }) => expressionWaits(expressionPlan)) });
  return stages;
}
