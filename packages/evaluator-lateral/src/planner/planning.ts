import { type Aggregate, type Expression, isAlwaysBound, type Operation, visibleVariables } from '@comunica-lateral/algebra-lateral/internal';
import type { Catalog } from '../sources/catalog';
import type { Plan, RowKey, Scope } from './plan';
import { hasMinus } from './traits';

/** All that the passes know beside the query. */
export interface Facts {
  catalog: Catalog;
  /** False if `lateralPath` turns the fast paths off. */
  prepared: boolean;
  /** Whether only this engine has a function, or what it needs, so that no endpoint can be sent it. */
  isLocalCall: (call: Expression) => boolean;
  /** Whether this engine lacks a function, which a server may have. */
  isUnknownCall: (call: Expression) => boolean;
  /** The name that the user gave a variable. */
  nameOf: (name: string) => string;
  /** A comparator of the user's orders terms, which no endpoint can do. */
  hasUsersOrder: boolean;
  /** Whether the host computes an expression as we do. */
  isHosts: (expression: Expression) => boolean;
  /** Whether an expression is plain, and is computed at once and without an actor of the user's. */
  isImmediate: (expression: Expression) => boolean;
  /** Whether an aggregate is ours. */
  isOwnAggregate: (aggregate: Aggregate) => boolean;
  /** The comparisons are those of the specification, so that an index can answer them. */
  comparesByValue: boolean;
  /** About how many rows of the whole will be read. */
  wanted?: number;
}

/** The rules of the translation call back through this, so that none imports another. */
export interface Translator extends Facts {
  translate: (operation: Operation, scope: Scope) => Plan;
  /** Whether all leaves of a placed operation are read directly. */
  isInMemory: (operation: Operation) => boolean;
}

export const ROOT_SCOPE: Scope = { possible: new Set(), certain: new Set(), repeated: false, inGraph: false };

/** The scope of a pattern that uses `names` and gets each row of `left` injected. */
export function after(scope: Scope, left: Operation, names: Iterable<string>, inLeft: (name: string) => boolean): Scope {
  const possible = [...names].filter(name => scope.possible.has(name) || inLeft(name));
  const certain = possible.filter(name => scope.certain.has(name) || isAlwaysBound(left, name));
  return { ...scope, possible: new Set(possible), certain: new Set(certain), repeated: true };
}

/** The scope with only these variables. */
export function narrowed(scope: Scope, names: string[]): Scope {
  const among = (set: ReadonlySet<string>): Set<string> => new Set(names.filter(name => set.has(name)));
  return { ...scope, possible: among(scope.possible), certain: among(scope.certain) };
}

/** The variables through which an injected row changes what a pattern gives. */
export function correlatedVariables(operation: Operation, scope: Scope): string[] {
  return scope.possible.size === 0 ? [] : [...visibleVariables(operation)].filter(name => scope.possible.has(name));
}

export function keyOf(operation: Operation, variables: string[]): RowKey {
  return { variables, hasMinus: hasMinus(operation) };
}
