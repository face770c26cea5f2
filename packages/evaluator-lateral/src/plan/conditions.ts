import { build, type Expression } from '@comunica-lateral/algebra-lateral/internal';
import type { Stage } from '../rows/chain';
import { type Flow, NOTHING, type Task } from '../rows/flow';
import type { Row } from '../rows/row';
import { Formula, planExists, type Test } from './expression';
import { isRemote } from './placement';
import type { Scope } from './scope';

/** A FILTER passes a row exactly if each side of `&&` does. */
export function conjuncts(expression: Expression): Expression[] {
  return expression.subType === 'operator' && expression.operator === '&&' ? expression.args.flatMap(conjuncts) : [expression];
}

export function conjunction(conditions: Expression[]): Expression {
  return conditions.reduce((all, condition) => build.operator('&&', all, condition));
}

function passing(test: Test, remote: boolean): Stage {
  return {
    remote,
    * run(row: Row): Flow<Row> {
      if (yield* test(row)) {
        yield row;
      }
    },
  };
}

/** A stage that gives back the rows for which a condition is true. */
export async function planCondition(condition: Expression, scope: Scope): Promise<Stage> {
  if (condition.subType === 'existence') {
    return passing(await planExists(condition, scope), isRemote(condition.input, scope));
  }
  const formula = await Formula.plan(condition, scope, 'filter');
  const { prepared } = formula;
  if (prepared) {
    return { run: row => formula.isTrue(prepared(row)) ? [row] : NOTHING };
  }
  return passing(function* (row: Row): Task<boolean> {
    return formula.isTrue(yield* formula.general(row));
  }, formula.remote);
}
