import {
  build, inScope, isAlwaysBound, isAnonymous, type Lateral, type LeftJoin, type Minus, type Operation, visibleVariables,
} from '@comunica-lateral/algebra-lateral/internal';
import { translateTest } from './formulas';
import type { Plan, Scope } from './plan';
import { after, correlatedVariables, keyOf, type Translator } from './planning';
import { translateTable } from './tables';
import { canSeed, isVolatile, scopeTest, serviceVariables } from './traits';

// The operators that add one link to a chain: LATERAL, OPTIONAL and MINUS.

function isPatterns(operation: Operation): boolean {
  return operation.type === 'join' ? operation.input.every(isPatterns) : operation.type === 'pattern';
}

/** The solutions of triple patterns in one graph differ, so there is nothing to cache if the key has all of each. */
function keysNeverRepeat(left: Operation, correlated: string[], scope: Scope, { catalog: { dataset: { sources } } }: Translator): boolean {
  return !scope.repeated && isPatterns(left) && sources.length === 1 && !sources[0].mayRepeat &&
    [...inScope(left)].every(name => correlated.includes(name));
}

export function translateLateral(lateral: Lateral, scope: Scope, translator: Translator): Plan {
  const [left, right] = lateral.input;
  const known = lateral.correlated && new Set(lateral.correlated);
  const rightScope = after(scope, left, visibleVariables(right), known ? name => known.has(name) : scopeTest(left));
  const correlated = [...rightScope.possible];
  const how = !translator.prepared ? 'general' : isVolatile(right) ? 'fresh' : 'shared';
  const plans = { left: translator.translate(left, scope), right: translator.translate(right, rightScope) };
  if (how === 'shared' && !keysNeverRepeat(left, correlated, scope, translator)) {
    plans.right = { type: 'cache', input: plans.right, key: keyOf(right, correlated), output: [...inScope(right)] };
  }
  return { type: 'lateral', ...plans, correlated, how };
}

/**
 * As in `LATERAL { OPTIONAL { … } }`: the one row of an empty group is the injected row, which `right` gets anyway.
 * A table would only pay if `right` ignored a part of that row, so that different rows could share it.
 */
function standsAlone(left: Operation, right: Operation, scope: Scope): boolean {
  return build.isUnit(left) && serviceVariables(right).length === 0 &&
    scope.possible.size > 0 && correlatedVariables(right, scope).length === scope.possible.size;
}

/** Whether each row of `left` may be injected into `right`. */
function takesRows([left, right]: [Operation, Operation], scope: Scope): boolean {
  const inLeft = scopeTest(left);
  return standsAlone(left, right, scope) || canSeed(right, name => !scope.certain.has(name) && inLeft(name));
}

/** The step that joins a row of `left` with `right`. */
function translateMatches([left, right]: [Operation, Operation], scope: Scope, translator: Translator, sharing?: string[]): Plan {
  if (!sharing && takesRows([left, right], scope)) {
    return translator.translate(right, after(scope, left, visibleVariables(right), scopeTest(left)));
  }
  return { ...translateTable(right, scope, name => scope.certain.has(name) || isAlwaysBound(left, name), translator), sharing };
}

export function translateLeftJoin({ input, expression }: LeftJoin, scope: Scope, translator: Translator): Plan {
  const [left, right] = input;
  // With the left row injected, the condition is a filter of the right side, whose joins can make use of it.
  if (expression && translator.isInMemory(right) && takesRows(input, scope)) {
    const tested = build.filter(right, expression);
    const matches = translator.translate(tested, after(scope, left, visibleVariables(tested), scopeTest(left)));
    return { type: 'optional', left: translator.translate(left, scope), right: matches };
  }
  return {
    type: 'optional',
    left: translator.translate(left, scope),
    right: translateMatches(input, scope, translator),
    condition: expression && translateTest(expression, { type: 'join', input }, scope, translator),
  };
}

export function translateMinus({ input }: Minus, scope: Scope, translator: Translator): Plan {
  const [left, right] = input;
  const names = [...inScope(right)].filter(name => !isAnonymous(name));
  // A compatible solution only removes a row with which it has a variable in common. An injected one counts (rule 3).
  const alwaysShare = [...scope.certain].some(name => !isAnonymous(name)) ||
    names.some(name => isAlwaysBound(right, name) && isAlwaysBound(left, name));
  return { type: 'minus', left: translator.translate(left, scope), right: translateMatches(input, scope, translator, alwaysShare ? undefined : names) };
}
