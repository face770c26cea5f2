// Tells which conditions a leaf at the host may take along.
import { type Expression, functionNameOf } from '@comunica-lateral/algebra-lateral/internal';
import { isEvaluatedAlikeByComunica } from '@comunica-lateral/evaluator-lateral/lib/values/expression-traits';
import type { Semantics } from '@comunica-lateral/evaluator-lateral/lib/values/semantics';

/** Matches the names of Comunica's functions that return a boolean, such as isIRI and hasLANG. */
const BOOLEAN_FUNCTION = /^(?:is|has|contains|strstarts|strends)/u;

/** Whether a condition is like `?x = <iri>`. Comunica passes the same rows for it as we do, and can turn it into a lookup. */
function isIriTest(condition: Expression): boolean {
  const types = 'args' in condition ? condition.args.map(each => each.subType === 'term' ? each.term.termType : '') : [];
  return ['=', 'sameterm'].includes(functionNameOf(condition) ?? '') && types.includes('Variable') && types.includes('NamedNode');
}

/**
 * Whether a FILTER passes the same rows in Comunica as here. In the standard semantics the condition must also return a boolean, because
 * Comunica's effective boolean value of other terms differs from ours.
 */
export function isFilteredAlikeByComunica(condition: Expression, semantics: Semantics): boolean {
  return isIriTest(condition) || (isEvaluatedAlikeByComunica(condition, semantics) &&
    (!semantics.standardValueOf || BOOLEAN_FUNCTION.test(functionNameOf(condition) ?? '')));
}
