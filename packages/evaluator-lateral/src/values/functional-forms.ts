// The operators that decide for themselves which arguments to evaluate and which errors to ignore (SPARQL 17.4.1).
import type { RowTerm } from '../rows/row-term';
import { type CompiledExpression, FAILED, Failure, FALSE, type Outcome, Suspension, TRUE, UNBOUND } from './outcome';
import type { Semantics } from './semantics';

/** Compiles a call from its compiled, but not yet evaluated, arguments. A form may ignore an error, but never a `Suspension`. */
type FunctionalForm = (args: CompiledExpression[], semantics: Semantics) => CompiledExpression;

/** `||` if `decisive` is true, and `&&` if it is false. An operand with that value decides the result, even if the other is an error. */
function connective(decisive: boolean): FunctionalForm {
  return ([first, second], { effectiveBooleanValue }) => (row) => {
    const left = effectiveBooleanValue(first(row));
    const right = left === decisive || left instanceof Suspension ? left : effectiveBooleanValue(second(row));
    const result = left instanceof Failure && right === !decisive ? left : right;
    return result instanceof Failure ? result : result ? TRUE : FALSE;
  };
}

/** IN or NOT IN, with the results for when a member is equal and when none is. An error counts only if no member is equal. */
function membership(found: RowTerm, missing: RowTerm): FunctionalForm {
  return ([needle, ...members], { functionOf }) => {
    const equals = functionOf('=')!;
    return (row) => {
      const sought = members.length > 0 ? needle(row) : missing;
      if (sought instanceof Failure) {
        return sought;
      }
      let result: Outcome = missing;
      for (const member of members) {
        const candidate = member(row);
        const same = candidate instanceof Failure ? candidate : equals([sought, candidate]);
        if (same instanceof Suspension || (!(same instanceof Failure) && same.term.value === 'true')) {
          return same instanceof Failure ? same : found;
        }
        result = same instanceof Failure ? same : result;
      }
      return result;
    };
  };
}

/** IN and NOT IN. They are apart from the other forms because they apply only if `=` is ours. Otherwise Comunica evaluates them. */
export const MEMBERSHIP_FORMS: Map<string, FunctionalForm> = new Map([
  ['in', membership(TRUE, FALSE)],
  ['notin', membership(FALSE, TRUE)],
]);

/** The forms that both semantics use, by name. */
export const FUNCTIONAL_FORMS: Map<string, FunctionalForm> = new Map([
  ['&&', connective(false)],
  ['||', connective(true)],
  ['bound', ([variable]) => row => variable(row) === UNBOUND ? FALSE : TRUE],
  ['if', ([test, then, otherwise], { effectiveBooleanValue }) => (row) => {
    const condition = effectiveBooleanValue(test(row));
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
