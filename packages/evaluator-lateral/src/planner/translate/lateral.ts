import { inScope, type Lateral, type Operation, visibleVariables } from '@comunica-lateral/algebra-lateral/internal';
import { correlationKeyOf, scopeAfter } from '../analysis/correlation';
import { isVolatile, scopeTest } from '../analysis/operations';
import type { InjectedScope, Plan } from '../plan/nodes';
import type { Translator } from './translator';

// The operators that add one link to a chain: LATERAL, OPTIONAL and MINUS.

function isPatterns(operation: Operation): boolean {
  return operation.type === 'join' ? operation.input.every(isPatterns) : operation.type === 'pattern';
}

/** The solutions of triple patterns in one graph differ, so there is nothing to cache if the key has all of each. */
function keysNeverRepeat(left: Operation, correlated: string[], scope: InjectedScope, { catalog: { dataset: { sources } } }: Translator): boolean {
  return !scope.repeated && isPatterns(left) && sources.length === 1 && !sources[0].mayRepeat &&
    [...inScope(left)].every(name => correlated.includes(name));
}

export function translateLateral(lateral: Lateral, scope: InjectedScope, translator: Translator): Plan {
  const [left, right] = lateral.input;
  const known = lateral.correlated && new Set(lateral.correlated);
  const rightScope = scopeAfter(scope, left, visibleVariables(right), known ? name => known.has(name) : scopeTest(left));
  const correlated = [...rightScope.maybeBound];
  const how = !translator.prepared ? 'general' : isVolatile(right) ? 'fresh' : 'shared';
  const plans = { left: translator.translate(left, scope), right: translator.translate(right, rightScope) };
  if (how === 'shared' && !keysNeverRepeat(left, correlated, scope, translator)) {
    plans.right = { type: 'cache', input: plans.right, key: correlationKeyOf(right, correlated), output: [...inScope(right)] };
  }
  return { type: 'lateral', ...plans, correlated, how };
}
