// Properties of expressions that decide where and how often they may be evaluated.
import { build, type Expression, flattenExpression, functionNameOf, PERCENTILE } from '@comunica-lateral/algebra-lateral/internal';
import { isCustom } from './expression-host';
import { FUNCTIONAL_FORMS } from './functional-forms';
import type { Semantics } from './semantics';

const VOLATILE_FUNCTIONS = new Set(['rand', 'uuid', 'struuid', 'bnode']);

/**
 * Whether two calls with the same arguments may give different results, as for RAND and a user's function. Such a call must be made
 * afresh for each left row (rule 5 in docs/semantics.md).
 */
export function isVolatileCall(part: Expression): boolean {
  if (part.subType === 'aggregate') {
    return part.aggregator.includes(':') && part.aggregator !== PERCENTILE;
  }
  const name = functionNameOf(part) ?? '';
  return part.subType === 'named' ? !name.startsWith(build.XSD) && !part.isLibraryCall : VOLATILE_FUNCTIONS.has(name);
}

/** Whether Comunica's evaluator gives the same result as we do, because the expression calls no function of our own. */
export function isEvaluatedAlikeByComunica(expression: Expression, { implementsFunction }: Semantics): boolean {
  return !flattenExpression(expression).some(part => 'args' in part && implementsFunction(functionNameOf(part)!));
}

/**
 * Whether an expression depends only on its variables and never has to wait: it has no EXISTS, no volatile or custom function, and no
 * function that needs Comunica's evaluator.
 */
export function isPureAndSync(expression: Expression, semantics: Semantics): boolean {
  return semantics.usesFastPaths && flattenExpression(expression).every((part) => {
    const name = part.subType === 'term' && part.term.termType === 'Quad' ? 'triple' : functionNameOf(part);
    return name === undefined ?
      part.subType === 'term' :
      !isVolatileCall(part) && !isCustom(semantics.host.functions.get(name)) &&
      (FUNCTIONAL_FORMS.has(name) || semantics.implementsFunction(name) || semantics.functionOf(name) !== undefined);
  });
}
