import { build, mapTerm } from '@comunica-lateral/algebra-lateral/internal';
import type { PlanOf } from '../planner/plan';
import { Atom } from '../rows/atom';
import { madeLabel, nextNumber } from '../rows/blank-nodes';
import type { Stage } from '../rows/chain';
import { type Flow, NOTHING } from '../rows/flow';
import { assign, type Row } from '../rows/row';
import { atomOf, type Outcome } from '../values/outcome';
import { buildFormula, formulaWaits } from './formula';
import type { Site } from './run';

/** Comunica marks what BNODE gives, and leaves it to the caller to make it differ between solutions. */
function scopeToSolution(atom: Atom, solution: number): Atom {
  return atom.term.termType === 'BlankNode' || atom.term.termType === 'Quad' ?
    new Atom(mapTerm(atom.term, leaf => 'singleBindingsScope' in leaf ? build.DF.blankNode(madeLabel(solution, leaf.value)) : leaf)) :
    atom;
}

export function buildBind({ input, assignments }: PlanOf<'bind'>, site: Site): Stage[] {
  const stages = site.build(input, site);
  const evaluators = assignments.map(({ formula }) => buildFormula(formula, site));
  const targets = site.run.slots.ofAll(assignments.map(({ variable }) => variable));

  /** An error assigns nothing. False if the row has another term already. */
  function put(row: Row, position: number, outcome: Outcome, solution: number): boolean {
    const atom = atomOf(outcome);
    return !atom || assign(row, targets[position], scopeToSolution(atom, solution));
  }

  function now(row: Row): Flow<Row> {
    const extended = row.slice();
    const solution = nextNumber();
    return evaluators.every((evaluator, position) => put(extended, position, evaluator.now!(extended), solution)) ? [extended] : NOTHING;
  }

  function* later(row: Row): Flow<Row> {
    const extended = row.slice();
    const solution = nextNumber();
    for (const [position, evaluator] of evaluators.entries()) {
      if (!put(extended, position, yield* evaluator.later(extended), solution)) {
        return;
      }
    }
    yield extended;
  }

  stages.push({ run: evaluators.every(each => each.now) ? now : later, waits: assignments.some(({ formula }) => formulaWaits(formula)) });
  return stages;
}
