import { isAlwaysBound, type Operation, visibleVariables } from '@comunica-lateral/algebra-lateral/internal';
import type { CorrelationKey, InjectedScope } from '../plan/nodes';
import { hasMinus } from './operations';

export const ROOT_SCOPE: InjectedScope = { maybeBound: new Set(), alwaysBound: new Set(), repeated: false, inGraph: false };

/** The scope of a pattern that uses `names` and gets each row of `left` injected. */
export function scopeAfter(scope: InjectedScope, left: Operation, names: Iterable<string>, inLeft: (name: string) => boolean): InjectedScope {
  const maybeBound = [...names].filter(name => scope.maybeBound.has(name) || inLeft(name));
  const alwaysBound = maybeBound.filter(name => scope.alwaysBound.has(name) || isAlwaysBound(left, name));
  return { ...scope, maybeBound: new Set(maybeBound), alwaysBound: new Set(alwaysBound), repeated: true };
}

/** The scope with only these variables. */
export function narrowScope(scope: InjectedScope, names: string[]): InjectedScope {
  const among = (set: ReadonlySet<string>): Set<string> => new Set(names.filter(name => set.has(name)));
  return { ...scope, maybeBound: among(scope.maybeBound), alwaysBound: among(scope.alwaysBound) };
}

/** The variables through which an injected row changes what a pattern gives. */
export function correlatedVariables(operation: Operation, scope: InjectedScope): string[] {
  return scope.maybeBound.size === 0 ? [] : [...visibleVariables(operation)].filter(name => scope.maybeBound.has(name));
}

export function correlationKeyOf(operation: Operation, variables: string[]): CorrelationKey {
  return { variables, hasMinus: hasMinus(operation) };
}
