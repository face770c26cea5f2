import type * as RDF from '@rdfjs/types';
import type { Expression, Operation, Project } from './algebra';
import { cell } from './build';
import { existsPatternsOf, expressionsOf, flatten, flattenTerm, inputsOf, matchedTermsOf } from './traverse';
import { isUnknown, unknownVariables } from './unknown-operations';

/** Tells whether the left side of an enclosing LATERAL has this variable in scope, and no sub-select hides it. */
export type Injected = (name: string) => boolean;

function names(terms: RDF.Term[]): string[] {
  return terms.filter(term => term.termType === 'Variable').map(variable => variable.value);
}

/** The variables through which an injected row gets into a sub-select (rule 2). */
export function injectableVariables({ variables, admits = [] }: Project): string[] {
  return names([...variables, ...admits]);
}

/** The variables that this one operation brings into scope. */
function introducedBy(operation: Operation): string[] {
  switch (operation.type) {
    case 'extend':
      return [operation.variable.value];
    case 'values': case 'project':
      return names(operation.variables);
    case 'group':
      return names([...operation.variables, ...operation.aggregates.map(aggregate => aggregate.variable)]);
    case 'graph': case 'service':
      return names([operation.name]);
    default:
      return names(isUnknown(operation) ? unknownVariables(operation) : matchedTermsOf(operation));
  }
}

/** Whether the variables in scope in an operand are also in scope in its parent. */
function passesScope(parent: Operation, position: number): boolean {
  return parent.type !== 'project' && parent.type !== 'group' && !(parent.type === 'minus' && position === 1);
}

/**
 * Calls `visit` on each operation with what is injected at that place, and returns the variables in scope.
 * `injected` is only valid during the call: one set grows along a chain of operators, which keeps the walk linear.
 */
export function visitScopes(
  root: Operation,
  visit: (operation: Operation, injected: Injected) => void,
  onReassigned?: (variable: RDF.Variable) => void,
): Set<string> {
  function walk(operation: Operation, outer: Injected, scope: Set<string>): Set<string> {
    visit(operation, outer);
    let injected = outer;
    if (operation.type === 'project') {
      const projected = new Set(injectableVariables(operation));
      injected = name => projected.has(name) && outer(name);
    }
    const inputs = inputsOf(operation);
    for (let position = 0; position < inputs.length; position++) {
      if (!passesScope(operation, position)) {
        walk(inputs[position], injected, new Set());
      } else if (position === 0) {
        walk(inputs[0], injected, scope);
      } else {
        const seen: Injected = operation.type === 'lateral' ? name => scope.has(name) || outer(name) : outer;
        walk(inputs[position], seen, new Set()).forEach(name => scope.add(name));
      }
    }
    existsPatternsOf(operation).forEach(pattern => walk(pattern, outer, new Set()));
    if (operation.type === 'extend' && !operation.let && scope.has(operation.variable.value)) {
      onReassigned?.(operation.variable);
    }
    introducedBy(operation).forEach(name => scope.add(name));
    return scope;
  }
  return walk(root, () => false, new Set());
}

/** The variables in scope (SPARQL 18.2.1), in order of appearance. For LATERAL, those of both sides. */
export function inScope(operation: Operation, found: Set<string> = new Set()): Set<string> {
  const inputs = inputsOf(operation);
  for (let position = 0; position < inputs.length && passesScope(operation, position); position++) {
    inScope(inputs[position], found);
  }
  introducedBy(operation).forEach(name => found.add(name));
  return found;
}

function findAlwaysBound(operation: Operation, found = new Set<string>()): Set<string> {
  const addAll = (bound: string[]): Set<string> => bound.reduce((all, name) => all.add(name), found);
  switch (operation.type) {
    case 'bgp': case 'pattern': case 'path':
      return addAll(introducedBy(operation));
    case 'values':
      return addAll(names(operation.variables.filter(variable => operation.bindings.every(row => cell(row, variable)))));
    case 'union': {
      const [first = [], ...others] = operation.input.map(branch => alwaysBound(branch));
      return addAll([...first].filter(name => others.every(branch => branch.has(name))));
    }
    case 'leftjoin': case 'minus':
      return findAlwaysBound(operation.input[0], found);
    case 'project': case 'group':
      return addAll(names(operation.variables).filter(name => isAlwaysBound(operation.input, name)));
    case 'graph':
      return findAlwaysBound(operation.input, addAll(introducedBy(operation)));
    case 'service':
      return operation.silent ? found : findAlwaysBound(operation.input, found);
    default:
      return isUnknown(operation) ? found : inputsOf(operation).reduce((all, operand) => findAlwaysBound(operand, all), found);
  }
}

/** The planner asks about each variable in turn, so a walk for each answer would take quadratic time. */
const knownAlwaysBound = new WeakMap<Operation, Set<string>>();

function alwaysBound(operation: Operation): Set<string> {
  return knownAlwaysBound.get(operation) ?? knownAlwaysBound.set(operation, findAlwaysBound(operation)).get(operation)!;
}

/** Whether every solution of an operation binds a variable. When in doubt, it says no. */
export function isAlwaysBound(operation: Operation, name: string): boolean {
  // A chain of LATERALs is asked about at each link, and keeps no set for each.
  return operation.type === 'lateral' ?
    isAlwaysBound(operation.input[1], name) || isAlwaysBound(operation.input[0], name) :
    alwaysBound(operation).has(name);
}

/** The variables of flattened expressions, without those inside EXISTS. */
export function expressionVariables(expressions: Expression[]): string[] {
  return names(expressions.flatMap(expression => expression.subType === 'term' ? flattenTerm(expression.term) : []));
}

function variablesOf(operations: Operation[]): Set<string> {
  const found = new Set<string>();
  for (const operation of operations) {
    (operation.type === 'project' ? injectableVariables(operation) : introducedBy(operation)).forEach(name => found.add(name));
    expressionVariables(expressionsOf(operation)).forEach(name => found.add(name));
  }
  return found;
}

/** The variables through which an injected row can reach an operation: all it uses, but for the hidden ones. */
export function visibleVariables(operation: Operation): Set<string> {
  return variablesOf(flatten(operation, ({ type }) => type !== 'project'));
}

/** Every variable name, hidden or not. */
export function allVariables(operation: Operation): Set<string> {
  return variablesOf(flatten(operation));
}

/** The prefix of variables that stand for a pattern's blank nodes. No variable in a query text can have it. */
export const ANONYMOUS = '_:';

export function isAnonymous(name: string): boolean {
  return name.startsWith(ANONYMOUS);
}
