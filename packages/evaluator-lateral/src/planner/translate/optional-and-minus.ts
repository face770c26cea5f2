// Translates OPTIONAL and MINUS. Each left row is injected into the right side if that gives the same rows, and hash joined if not.
import {
  build, inScope, isAlwaysBound, isAnonymous, type LeftJoin, type Minus, type Operation, visibleVariables,
} from '@comunica-lateral/algebra-lateral/internal';
import { allowsBindJoin, needsHashJoin } from '../analysis/bind-join';
import { correlatedVariables, scopeAfter } from '../analysis/correlation';
import { scopeTest, serviceVariables } from '../analysis/operations';
import type { InjectedScope, Plan, PlanOf } from '../plan/nodes';
import { gatherConditions } from '../rewrite/gather-conditions';
import { translateBindJoin } from './bind-join';
import { translateFilter } from './expression';
import { translateHashJoin } from './hash-join';
import type { Translator } from './translator';

/**
 * Whether the left side is an empty group, as in `LATERAL { OPTIONAL { … } }`. Its one row is the injected row, which `right` gets anyway.
 * A hash table would only pay if `right` ignored a part of that row, so that different rows could share the table.
 */
function leftIsInjectedRow(left: Operation, right: Operation, scope: InjectedScope): boolean {
  return build.isUnit(left) && serviceVariables(right).length === 0 &&
    scope.maybeBound.size > 0 && correlatedVariables(right, scope).length === scope.maybeBound.size;
}

/** Whether each row of `left` may be injected into `right`, and that is better than a hash join. */
function canInjectLeftRows([left, right]: [Operation, Operation], scope: InjectedScope): boolean {
  const inLeft = scopeTest(left);
  const isExtra = (name: string): boolean => !scope.alwaysBound.has(name) && inLeft(name);
  return leftIsInjectedRow(left, right, scope) || (allowsBindJoin(right, isExtra) && !needsHashJoin(right, isExtra));
}

function translateApart([left, right]: [Operation, Operation], scope: InjectedScope, translator: Translator): PlanOf<'hash-join'> {
  const inLeft = scopeTest(left);
  return translateHashJoin(right, scope, name => scope.maybeBound.has(name) || inLeft(name), translator);
}

/** The plan that finds the matches in `right` for one row of `left`. `translateBindJoin` explains `mayReorder`. */
function translateMatches([left, right]: [Operation, Operation], scope: InjectedScope, translator: Translator, mayReorder: boolean): Plan {
  return canInjectLeftRows([left, right], scope) ?
    translateBindJoin(right, scopeAfter(scope, left, visibleVariables(right), scopeTest(left)), mayReorder, translator) :
    translateApart([left, right], scope, translator);
}

/**
 * Translates OPTIONAL.
 *
 *     ?s :p ?o OPTIONAL { ?s :q ?x FILTER(?x > 1) }    →    optional
 *                                                             pattern(?s :p ?o)
 *                                                             nested-loop-join
 *                                                               pattern(?s :q ?x)
 *                                                               filter(?x > 1)
 */
export function translateLeftJoin({ input, expression }: LeftJoin, scope: InjectedScope, translator: Translator): Plan {
  const [left, right] = input;
  // With the left row injected, the condition is a filter of the right side, whose joins can make use of it.
  if (expression && translator.isIndexable(right) && canInjectLeftRows(input, scope)) {
    const filtered = build.filter(right, expression);
    const inner = scopeAfter(scope, left, visibleVariables(filtered), scopeTest(left));
    const matches = translateBindJoin(filtered, inner, scope.maybeBound.size === 0, translator, each =>
      translator.translate(gatherConditions(filtered, each, translator), each));
    return { type: 'optional', left: translator.translate(left, scope), right: matches };
  }
  return {
    type: 'optional',
    left: translator.translate(left, scope),
    right: translateMatches(input, scope, translator, scope.maybeBound.size === 0),
    condition: expression && translateFilter(expression, { type: 'join', input }, scope, translator),
  };
}

/**
 * Translates MINUS.
 *
 *     ?s :p ?o MINUS { ?s :q ?x }    →    minus
 *                                           pattern(?s :p ?o)
 *                                           pattern(?s :q ?x)
 */
export function translateMinus({ input }: Minus, scope: InjectedScope, translator: Translator): Plan {
  const [left, right] = input;
  const names = [...inScope(right)].filter(name => !isAnonymous(name));
  // A compatible solution only removes a row with which it has a variable in common. An injected variable counts,
  // as it stays bound on both sides (rule 3 in docs/semantics.md). If the sides may have none in common, a hash join checks for one.
  const alwaysShare = [...scope.alwaysBound].some(name => !isAnonymous(name)) ||
    names.some(name => isAlwaysBound(right, name) && isAlwaysBound(left, name));
  return {
    type: 'minus',
    left: translator.translate(left, scope),
    right: alwaysShare ?
      translateMatches(input, scope, translator, true) :
      { ...translateApart(input, scope, translator), needsCommonVariable: true },
  };
}
