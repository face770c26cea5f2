import { build, type Expression, flattenExpression, functionNameOf } from '@comunica-lateral/algebra-lateral/internal';
import { isCustom } from './expression-host';
import { FUNCTIONAL_FORMS } from './functional-forms';
import type { Semantics } from './semantics';

const FRESH_EACH_TIME = new Set(['rand', 'uuid', 'struuid', 'bnode']);

/** Whether two calls with the same arguments may differ (rule 5). */
export function isVolatileCall(part: Expression): boolean {
  return part.subType === 'named' ? !part.name.value.startsWith(build.XSD) : FRESH_EACH_TIME.has(functionNameOf(part) ?? '');
}

/** Whether the host's evaluator gives for an expression what we do. */
export function isEvaluatedAlikeByComunica(expression: Expression, { implementsFunction }: Semantics): boolean {
  return !flattenExpression(expression).some(part => 'args' in part && implementsFunction(functionNameOf(part)!));
}

/** `?x = <iri>` passes the same rows whoever computes it, and the host makes a lookup of it. */
function isIriTest(condition: Expression): boolean {
  const types = 'args' in condition ? condition.args.map(each => each.subType === 'term' ? each.term.termType : '') : [];
  return ['=', 'sameterm'].includes(functionNameOf(condition) ?? '') && types.includes('Variable') && types.includes('NamedNode');
}

/** The same for a condition. The effective boolean value of what is no boolean differs as well. */
export function isFilteredAlikeByComunica(condition: Expression, semantics: Semantics): boolean {
  return isIriTest(condition) || (isEvaluatedAlikeByComunica(condition, semantics) && (!semantics.standardValueOf || /^(?:is|has|contains|strstarts|strends)/u.test(functionNameOf(condition) ?? '')));
}

/** Whether an expression is computed at once, by functions that are ours or Comunica's, from nothing but its variables. */
export function isPureAndSync(expression: Expression, semantics: Semantics): boolean {
  return semantics.prepared && flattenExpression(expression).every((part) => {
    const name = part.subType === 'term' && part.term.termType === 'Quad' ? 'triple' : functionNameOf(part);
    return name === undefined ?
      part.subType === 'term' :
      !isVolatileCall(part) && !isCustom(semantics.host.functions.get(name)) &&
      (FUNCTIONAL_FORMS.has(name) || semantics.implementsFunction(name) || semantics.functionOf(name) !== undefined);
  });
}
