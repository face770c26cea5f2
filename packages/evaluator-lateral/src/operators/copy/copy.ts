// The operator that switches a right side from its sources to a copy in memory, once that is cheaper.
import type { PlanOf } from '../../planner/plan/nodes';
import { type PausableIterable, wait } from '../../rows/pausable';
import type { Operator } from '../../rows/pipeline';
import type { Row } from '../../rows/row';
import { type BuildContext, buildOperator, windowOf } from '../context';
import { CopyChooser } from './chooser';
import { Copies } from './copies';
import { Gate } from './gate';

/**
 * Answers each left row from a copy if there is one for it, and otherwise from the sources. A copy has all quads that the operation can
 * match for the row, so both give the same solutions. Rows that have gone to the sources stay there, so a switch repeats and loses none.
 *
 * `CopyChooser` says when to choose and what, `Gate` holds the rows back meanwhile, and `Copies` counts and fetches.
 * If the source has a `CopyChecker`, a copy is only used once that has found it to agree.
 */
export function buildCopy(plan: PlanOf<'copy'>, context: BuildContext): Operator {
  const input = buildOperator(plan.input, context);
  const copies = new Copies(plan, context);
  const chooser = new CopyChooser(plan, copies, context);
  const { size } = windowOf(context.execution);
  const gate = new Gate(context.execution.forecast, chooser.awaitedRows, waiting => chooser.choose(waiting), size);
  if (context.explainNode) {
    context.explainNode.note = (): string => chooser.note;
  }

  function atSources(row: Row): PausableIterable<Row> {
    chooser.noteLookup();
    return input(row);
  }

  function* after(row: Row, ready: Promise<void>, next: Operator): PausableIterable<Row> {
    yield* wait(ready);
    yield* next(row);
  }

  const whereverNow: Operator = row => (copies.operatorFor(row) ?? atSources)(row);

  function onCopy(row: Row, operator: Operator): PausableIterable<Row> {
    const verdict = copies.verdictFor(row);
    return verdict ? after(row, verdict, whereverNow) : operator(row);
  }

  function asChosen(row: Row): PausableIterable<Row> {
    const operator = copies.operatorFor(row);
    return operator ? onCopy(row, operator) : atSources(row);
  }

  return (row) => {
    const operator = copies.operatorFor(row);
    if (operator) {
      chooser.countCopiedRow();
      return onCopy(row, operator);
    }
    return chooser.isDue(row) || gate.isClosed ? after(row, gate.hold(row), asChosen) : atSources(row);
  };
}
