// Replaces variables by their values in a single operation. Injection and `initialBindings` both build on it.
import type * as RDF from '@rdfjs/types';
import type { Operation } from './algebra';
import { boolean, term } from './build';
import { mapExpressions, mapReadVariables } from './traverse';

/** A solution, by variable name. */
export type Solution = ReadonlyMap<string, RDF.Term>;

/** Writes a row's values where this one operation reads their variables. `BOUND(?x)` cannot take a value, so it becomes `true`. */
export function substitute(operation: Operation, row: Solution): Operation {
  const withoutBound = mapExpressions(operation, (expression) => {
    const tested = expression.subType === 'operator' && expression.operator === 'bound' ? expression.args[0] : undefined;
    return tested?.subType === 'term' && row.has(tested.term.value) ? term(boolean(true)) : undefined;
  });
  return mapReadVariables(withoutBound, variable => row.get(variable.value) ?? variable);
}
