// The scope analysis: which variables an operation has in scope, always binds, or can receive from an injected row.
import type * as RDF from '@rdfjs/types';
import type { Expression, Operation, Project } from './algebra';
import { cell } from './build';
import { existsPatternsOf, expressionsOf, flatten, flattenTerm, inputsOf, matchedTermsOf } from './traverse';
import { isUnknown, unknownVariables } from './unknown-operations';

/** Tells whether the left side of an enclosing LATERAL has this variable in scope, and no sub-select hides it. */
export type IsInjected = (name: string) => boolean;

function variableNames(terms: RDF.Term[]): string[] {
  return terms.filter(term => term.termType === 'Variable').map(variable => variable.value);
}

/** The variables that are injected into a sub-select: those that it projects (rule 2 in docs/semantics.md), and those that it `admits`. */
export function injectableVariables({ variables, admits = [] }: Project): string[] {
  return variableNames([...variables, ...admits]);
}

/** The terms among which are the variables that this one operation brings into scope. */
function introducedTerms(operation: Operation): RDF.Term[] {
  switch (operation.type) {
    case 'extend':
      return [operation.variable];
    case 'values': case 'project':
      return operation.variables;
    case 'group':
      return [...operation.variables, ...operation.aggregates.map(aggregate => aggregate.variable)];
    case 'graph': case 'service':
      return [operation.name];
    default:
      return isUnknown(operation) ? unknownVariables(operation) : matchedTermsOf(operation);
  }
}

function introducedBy(operation: Operation): string[] {
  return variableNames(introducedTerms(operation));
}

/** Whether the variables in scope in an operand are also in scope in its parent. */
function passesScope(parent: Operation, position: number): boolean {
  return parent.type !== 'project' && parent.type !== 'group' && !(parent.type === 'minus' && position === 1);
}

/**
 * Calls `visit` on each operation, with a test for the variables that are injected there, and returns the variables in scope in `root`.
 * The test is only valid during the call: it reads a set that keeps growing along a sequence of operations, which keeps the walk linear.
 * @param onReassigned Is called for a BIND or `AS` whose variable is already in scope in its own input.
 */
export function visitScopes(
  root: Operation,
  visit: (operation: Operation, isInjected: IsInjected) => void,
  onReassigned?: (variable: RDF.Variable) => void,
): Set<string> {
  function walk(operation: Operation, outer: IsInjected, scope: Set<string>): Set<string> {
    visit(operation, outer);
    let inner = outer;
    if (operation.type === 'project') {
      const projected = new Set(injectableVariables(operation));
      inner = name => projected.has(name) && outer(name);
    }
    const inputs = inputsOf(operation);
    for (let position = 0; position < inputs.length; position++) {
      if (!passesScope(operation, position)) {
        walk(inputs[position], inner, new Set());
      } else if (position === 0) {
        walk(inputs[0], inner, scope);
      } else {
        const isInjected: IsInjected = operation.type === 'lateral' ? name => scope.has(name) || outer(name) : outer;
        walk(inputs[position], isInjected, new Set()).forEach(name => scope.add(name));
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

/**
 * The columns of a `SELECT *`: the variables in scope, in the order in which the text brings them into scope.
 * @param offsetOf The place of a variable in the text, if that is known. The algebra does not always have the order of the text.
 */
export function columnsOf(where: Operation, offsetOf?: (variable: RDF.Variable) => number | undefined): string[] {
  const variablesIn = (terms: RDF.Term[]): RDF.Variable[] => terms.filter(term => term.termType === 'Variable');
  const found: RDF.Variable[] = [];
  function walk(operation: Operation): void {
    const own = variablesIn(introducedTerms(operation));
    // The variables of a nested `SELECT *` are not in the text, but those of its pattern are.
    const isStar = offsetOf !== undefined && operation.type === 'project' && own.every(variable => offsetOf(variable) === undefined);
    const comesFirst = operation.type === 'graph' || operation.type === 'service';
    (comesFirst ? own : []).forEach(variable => found.push(variable));
    inputsOf(operation).filter((_, position) => isStar || passesScope(operation, position)).forEach(walk);
    (comesFirst ? [] : own).forEach(variable => found.push(variable));
  }
  walk(where);
  const [scope, placeOf] = [inScope(where), (variable: RDF.Variable): number => offsetOf?.(variable) ?? Number.MAX_SAFE_INTEGER];
  return [...new Set(variableNames(found.sort((a, b) => placeOf(a) - placeOf(b))))].filter(name => scope.has(name));
}

/** Adds to `found` the variables that every solution of an operation binds. BIND adds none, since its expression may fail. */
function findAlwaysBound(operation: Operation, found = new Set<string>()): Set<string> {
  const addAll = (bound: string[]): Set<string> => bound.reduce((all, name) => all.add(name), found);
  switch (operation.type) {
    case 'bgp': case 'pattern': case 'path': case 'tablecall':
      return addAll(introducedBy(operation));
    case 'values':
      return addAll(variableNames(operation.variables.filter(variable => operation.bindings.every(row => cell(row, variable)))));
    case 'union': {
      const [first = [], ...others] = operation.input.map(branch => alwaysBound(branch));
      return addAll([...first].filter(name => others.every(branch => branch.has(name))));
    }
    case 'leftjoin': case 'minus':
      return findAlwaysBound(operation.input[0], found);
    case 'project': case 'group':
      return addAll(variableNames(operation.variables).filter(name => isAlwaysBound(operation.input, name)));
    case 'graph':
      return findAlwaysBound(operation.input, addAll(introducedBy(operation)));
    case 'service':
      return operation.silent ? found : findAlwaysBound(operation.input, found);
    default:
      return isUnknown(operation) ? found : inputsOf(operation).reduce((all, operand) => findAlwaysBound(operand, all), found);
  }
}

/** The planner asks about each variable in turn, so without this cache the walks would take quadratic time. */
const alwaysBoundCache = new WeakMap<Operation, Set<string>>();

function alwaysBound(operation: Operation): Set<string> {
  return alwaysBoundCache.get(operation) ?? alwaysBoundCache.set(operation, findAlwaysBound(operation)).get(operation)!;
}

/** Whether every solution of an operation binds a variable. Returns false when in doubt. */
export function isAlwaysBound(operation: Operation, name: string): boolean {
  // The planner asks about every node in a long sequence of LATERALs. A cached set for each node would take quadratic memory.
  return operation.type === 'lateral' ?
    isAlwaysBound(operation.input[1], name) || isAlwaysBound(operation.input[0], name) :
    alwaysBound(operation).has(name);
}

/** The variables in expressions that `flattenExpression` has flattened, without those inside EXISTS. */
export function expressionVariables(expressions: Expression[]): string[] {
  return variableNames(expressions.flatMap(expression => expression.subType === 'term' ? flattenTerm(expression.term) : []));
}

function variablesOf(operations: Operation[]): Set<string> {
  const found = new Set<string>();
  for (const operation of operations) {
    (operation.type === 'project' ? injectableVariables(operation) : introducedBy(operation)).forEach(name => found.add(name));
    expressionVariables(expressionsOf(operation)).forEach(name => found.add(name));
  }
  return found;
}

/** The variables through which an injected row can reach an operation: all that it uses, except those that a sub-select hides. */
export function visibleVariables(operation: Operation): Set<string> {
  return variablesOf(flatten(operation, ({ type }) => type !== 'project'));
}

/** Every variable name, hidden or not. */
export function allVariables(operation: Operation): Set<string> {
  return variablesOf(flatten(operation));
}

/** The prefix of variables that stand for a pattern's blank nodes. No variable in a query text can have it. */
export const ANONYMOUS = '_:';

/** Whether a variable stands for a blank node of a pattern. */
export function isAnonymous(name: string): boolean {
  return name.startsWith(ANONYMOUS);
}
