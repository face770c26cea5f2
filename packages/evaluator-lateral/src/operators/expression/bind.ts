// The operator for BIND, and for `(… AS ?x)` in a SELECT.
import { build, flattenTerm, mapTerm } from '@comunica-lateral/algebra-lateral/internal';
import type { PlanOf } from '../../planner/plan/nodes';
import { bnodeCallLabel, nextNumber } from '../../rows/blank-nodes';
import { taskOf } from '../../rows/consume';
import { EMPTY, type PausableIterable } from '../../rows/pausable';
import type { Stage } from '../../rows/pipeline';
import { bindSlot, type Row } from '../../rows/row';
import { RowTerm } from '../../rows/row-term';
import { type Outcome, rowTermOf } from '../../values/outcome';
import type { BuildContext } from '../context';
import { buildExpression, expressionWaits } from './expression';

/**
 * `BNODE("x")` is one node within a solution and another in the next. Comunica only marks such a node (`singleBindingsScope`), so
 * this puts the solution's number into its label.
 */
export function scopeToSolution(rowTerm: RowTerm, solution: number): RowTerm {
  return rowTerm.mayBeForeignBlank && flattenTerm(rowTerm.term).some(leaf => 'singleBindingsScope' in leaf) ?
    new RowTerm(mapTerm(rowTerm.term, leaf =>
      'singleBindingsScope' in leaf ? build.DF.blankNode(bnodeCallLabel(solution, leaf.value)) : leaf)) :
    rowTerm;
}

/** Extends each row of the input with the values of some expressions. Each expression sees the assignments before it. */
export function buildBind({ input, assignments }: PlanOf<'bind'>, context: BuildContext): Stage[] {
  const stages = context.build(input, context);
  const evaluators = assignments.map(({ expressionPlan }) => buildExpression(expressionPlan, context));
  const targets = context.execution.slots.ofAll(assignments.map(({ variable }) => variable));

  /** Assigns a value, or leaves the variable unbound after an error. False if the row has another term for it, which drops the row. */
  function assign(row: Row, position: number, outcome: Outcome): boolean {
    const rowTerm = rowTermOf(outcome);
    return !rowTerm || bindSlot(row, targets[position], rowTerm);
  }

  /** The nodes of BNODE get their labels last, so that all expressions of the solution see one node for one string. */
  function withScopedNodes(row: Row): Row {
    let solution: number | undefined;
    for (const slot of targets) {
      if (row[slot]?.mayBeForeignBlank) {
        row[slot] = scopeToSolution(row[slot], solution ??= nextNumber());
      }
    }
    return row;
  }

  function extendSync(row: Row): PausableIterable<Row> {
    const extended = row.slice();
    for (let position = 0; position < evaluators.length; position++) {
      if (!assign(extended, position, evaluators[position].evaluateSync!(extended))) {
        return EMPTY;
      }
    }
    return [withScopedNodes(extended)];
  }

  function* extendPausable(row: Row): PausableIterable<Row> {
    const extended = row.slice();
    for (const [position, evaluator] of evaluators.entries()) {
      if (!assign(extended, position, yield* taskOf(evaluator.evaluate(extended)))) {
        return;
      }
    }
    yield withScopedNodes(extended);
  }

  stages.push({
    run: evaluators.every(each => each.evaluateSync) ? extendSync : extendPausable,
    waits: assignments.some(({ expressionPlan }) => expressionWaits(expressionPlan)),
  });
  return stages;
}
