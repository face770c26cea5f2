import {
  build, inScope, isAlwaysBound, isAnonymous, type LeftJoin, type Minus, type Operation, visibleVariables,
} from '@comunica-lateral/algebra-lateral/internal';
import { allowsBindJoin } from '../analysis/bind-join';
import { correlatedVariables, scopeAfter } from '../analysis/correlation';
import { scopeTest, serviceVariables } from '../analysis/operations';
import type { InjectedScope, Plan } from '../plan/nodes';
import { translateFilter } from './expression';
import { translateHashJoin } from './hash-join';
import type { Translator } from './translator';

/**
 * As in `LATERAL { OPTIONAL { … } }`: the one row of an empty group is the injected row, which `right` gets anyway.
 * A table would only pay if `right` ignored a part of that row, so that different rows could share it.
 */
function standsAlone(left: Operation, right: Operation, scope: InjectedScope): boolean {
  return build.isUnit(left) && serviceVariables(right).length === 0 &&
    scope.maybeBound.size > 0 && correlatedVariables(right, scope).length === scope.maybeBound.size;
}

/** Whether each row of `left` may be injected into `right`. */
function takesRows([left, right]: [Operation, Operation], scope: InjectedScope): boolean {
  const inLeft = scopeTest(left);
  return standsAlone(left, right, scope) || allowsBindJoin(right, name => !scope.alwaysBound.has(name) && inLeft(name));
}

/** The step that joins a row of `left` with `right`. */
function translateMatches([left, right]: [Operation, Operation], scope: InjectedScope, translator: Translator, sharedVariables?: string[]): Plan {
  if (!sharedVariables && takesRows([left, right], scope)) {
    return translator.translate(right, scopeAfter(scope, left, visibleVariables(right), scopeTest(left)));
  }
  return { ...translateHashJoin(right, scope, name => scope.alwaysBound.has(name) || isAlwaysBound(left, name), translator), sharedVariables };
}

export function translateLeftJoin({ input, expression }: LeftJoin, scope: InjectedScope, translator: Translator): Plan {
  const [left, right] = input;
  // With the left row injected, the condition is a filter of the right side, whose joins can make use of it.
  if (expression && translator.isInMemory(right) && takesRows(input, scope)) {
    const tested = build.filter(right, expression);
    const matches = translator.translate(tested, scopeAfter(scope, left, visibleVariables(tested), scopeTest(left)));
    return { type: 'optional', left: translator.translate(left, scope), right: matches };
  }
  return {
    type: 'optional',
    left: translator.translate(left, scope),
    right: translateMatches(input, scope, translator),
    condition: expression && translateFilter(expression, { type: 'join', input }, scope, translator),
  };
}

export function translateMinus({ input }: Minus, scope: InjectedScope, translator: Translator): Plan {
  const [left, right] = input;
  const names = [...inScope(right)].filter(name => !isAnonymous(name));
  // A compatible solution only removes a row with which it has a variable in common. An injected one counts (rule 3).
  const alwaysShare = [...scope.alwaysBound].some(name => !isAnonymous(name)) ||
    names.some(name => isAlwaysBound(right, name) && isAlwaysBound(left, name));
  return { type: 'minus', left: translator.translate(left, scope), right: translateMatches(input, scope, translator, alwaysShare ? undefined : names) };
}
