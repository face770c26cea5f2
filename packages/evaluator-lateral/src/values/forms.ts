import { type Compiled, FAILED, Failure, FALSE, Suspension, TRUE, UNBOUND } from './outcome';
import type { Semantics } from './semantics';

type Form = (args: Compiled[], semantics: Semantics) => Compiled;

function connective(decisive: boolean): Form {
  return ([first, second], { truthOf }) => (row) => {
    const left = truthOf(first(row));
    const right = left === decisive || left instanceof Suspension ? left : truthOf(second(row));
    const result = left instanceof Failure && right === !decisive ? left : right;
    return result instanceof Failure ? result : result ? TRUE : FALSE;
  };
}

/** The operators that decide for themselves which arguments to evaluate (SPARQL 17.4.1). */
export const FORMS = new Map<string, Form>([
  ['&&', connective(false)],
  ['||', connective(true)],
  ['bound', ([variable]) => row => variable(row) === UNBOUND ? FALSE : TRUE],
  ['if', ([test, then, otherwise], { truthOf }) => (row) => {
    const condition = truthOf(test(row));
    return condition instanceof Failure ? condition : (condition ? then : otherwise)(row);
  }],
  ['coalesce', args => (row) => {
    for (const argument of args) {
      const outcome = argument(row);
      if (!(outcome instanceof Failure) || outcome instanceof Suspension) {
        return outcome;
      }
    }
    return FAILED;
  }],
]);
