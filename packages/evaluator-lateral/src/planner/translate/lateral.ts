// Translates LATERAL, and decides whether the results of its right side are cached.
import { inScope, type Lateral, type Operation, visibleVariables } from '@comunica-lateral/algebra-lateral/internal';
import { correlationKeyOf, scopeAfter } from '../analysis/correlation';
import { isVolatile, scopeTest } from '../analysis/operations';
import type { InjectedScope, Plan, PlanOf } from '../plan/nodes';
import { verdictOf } from '../plan/placement';
import type { Translator } from './translator';

function isOnlyPatterns(operation: Operation): boolean {
  return operation.type === 'join' ? operation.input.every(isOnlyPatterns) : operation.type === 'pattern';
}

/**
 * Whether no two left rows can have the same key, so that a cache would never be hit. That holds if the left side is
 * only triple patterns in one source, whose solutions all differ, and each of its variables is correlated.
 */
function keysNeverRepeat(left: Operation, correlated: string[], scope: InjectedScope, { catalog }: Translator): boolean {
  const { sources } = catalog.dataset;
  return !scope.repeated && isOnlyPatterns(left) && sources.length === 1 && !sources[0].mayRepeat &&
    [...inScope(left)].every(name => correlated.includes(name));
}

/** How often the right side runs: see the `lateral` node. */
function evaluationOf(right: Operation, { usesFastPaths }: Translator): PlanOf<'lateral'>['how'] {
  if (!usesFastPaths) {
    return 'general';
  }
  return isVolatile(right) ? 'volatile' : 'shared';
}

/** The cache goes below a `copy` node, which must see every left row to tell how many will come. Each copy gets a cache of its own. */
function withCache(plan: Plan, cache: NonNullable<PlanOf<'copy'>['cache']>): Plan {
  return plan.type === 'copy' ? { ...plan, input: withCache(plan.input, cache), cache } : { type: 'cache', input: plan, ...cache };
}

/**
 * Translates a LATERAL. Left rows that agree on the correlated variables share one evaluation of the right side, through a cache.
 *
 *     ?s :knows ?f LATERAL { ?f :name ?n }    →    lateral(once per distinct ?f)
 *                                                    pattern(?s :knows ?f)
 *                                                    cache(?f)
 *                                                      pattern(?f :name ?n)
 */
export function translateLateral(lateral: Lateral, scope: InjectedScope, translator: Translator): Plan {
  const [left, right] = lateral.input;
  // The correlated variables were worked out before planning, except for a LATERAL that a rewrite has made or changed.
  const known = lateral.correlated && new Set(lateral.correlated);
  const rightScope = scopeAfter(scope, left, visibleVariables(right), known ? name => known.has(name) : scopeTest(left));
  const correlated = [...rightScope.maybeBound];
  const how = evaluationOf(right, translator);
  const plans = { left: translator.translate(left, scope), right: translator.translate(right, rightScope) };
  // A table function gives its rows about as fast as a cache would.
  if (how === 'shared' && right.type !== 'tablecall' && !keysNeverRepeat(left, correlated, scope, translator)) {
    plans.right = withCache(plans.right, { key: correlationKeyOf(right, correlated), output: [...inScope(right)] });
  }
  return { type: 'lateral', ...plans, correlated, how, whyNotSent: verdictOf(lateral)?.reason };
}
