// Works out which variables of the injected rows reach a pattern.
import { isAlwaysBound, type Operation, visibleVariables } from '@comunica-lateral/algebra-lateral/internal';
import type { CorrelationKey, InjectedScope } from '../plan/nodes';
import { hasMinus } from './operations';

/** The scope of a whole WHERE clause: it is evaluated once, and nothing is injected. */
export const ROOT_SCOPE: InjectedScope = { maybeBound: new Set(), alwaysBound: new Set(), repeated: false, inGraph: false };

/**
 * The scope of a pattern that uses the variables in `names` and gets each row of `left` injected.
 * @param scope The scope of `left`.
 * @param inLeft Whether a variable is in scope in `left`.
 */
export function scopeAfter(
  scope: InjectedScope,
  left: Operation,
  names: Iterable<string>,
  inLeft: (name: string) => boolean,
): InjectedScope {
  const maybeBound = [...names].filter(name => scope.maybeBound.has(name) || inLeft(name));
  const alwaysBound = maybeBound.filter(name => scope.alwaysBound.has(name) || isAlwaysBound(left, name));
  return { ...scope, maybeBound: new Set(maybeBound), alwaysBound: new Set(alwaysBound), repeated: true };
}

/** The same scope, without the variables that are not in `names`. */
export function narrowScope(scope: InjectedScope, names: string[]): InjectedScope {
  const among = (set: ReadonlySet<string>): Set<string> => new Set(names.filter(name => set.has(name)));
  return { ...scope, maybeBound: among(scope.maybeBound), alwaysBound: among(scope.alwaysBound) };
}

/** The variables through which an injected row changes what a pattern gives. */
export function correlatedVariables(operation: Operation, scope: InjectedScope): string[] {
  return scope.maybeBound.size === 0 ? [] : [...visibleVariables(operation)].filter(name => scope.maybeBound.has(name));
}

/** The key by which injected rows can share an evaluation of an operation, given its correlated variables. */
export function correlationKeyOf(operation: Operation, variables: string[]): CorrelationKey {
  return { variables, hasMinus: hasMinus(operation) };
}
