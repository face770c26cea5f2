// Finds the mistakes that leave a query legal, but make it give other rows than its author meant.
import type * as RDF from '@rdfjs/types';
import type { Graph, Operation, Project } from './algebra';
import { createLateral, DF, join } from './build';
import { hiddenLeftVariables } from './correlate';
import { displayName } from './namespaces';
import { allVariables, expressionVariables, inScope, isAlwaysBound, isAnonymous, type IsInjected, visitScopes } from './scope';
import { existsPatternsOf, expressionsOf, flatten, inputsOf, matchedTermsOf } from './traverse';

export interface Mistake {
  kind: 'hidden variable' | 'LATERAL in OPTIONAL' | 'hidden in EXISTS' | 'ungrouped variable' | 'graph variable' | 'no aggregate'
    | 'no table function';
  message: string;
  /** The terms that name the variable at the place of the mistake, for the kinds that have one such place. */
  variables?: RDF.Variable[];
}

function listOf(names: string[]): string {
  return [...new Set(names)].map(name => `?${name}`).join(', ');
}

function isEmptyGroup(operation: Operation): boolean {
  return (operation.type === 'bgp' && operation.patterns.length === 0) || (operation.type === 'join' && operation.input.length === 0);
}

/** The right side of the LATERAL with which a group starts, if it starts with one. */
function leadingRightSide(group: Operation): Operation | undefined {
  if (group.type === 'lateral' && isEmptyGroup(group.input[0])) {
    const right = group.input[1];
    return group.loop || (right.type === 'extend' && right.let) ? undefined : right;
  }
  const [first] = ['lateral', 'join', 'leftjoin', 'minus', 'filter', 'extend'].includes(group.type) ? inputsOf(group) : [];
  return first && leadingRightSide(first);
}

/** For `LEFT OPTIONAL { LATERAL { RIGHT } }`: the variables of LEFT that RIGHT uses, and that no outer LATERAL injects. */
function missedVariables([left, optional]: [Operation, Operation], isInjected: IsInjected): string[] {
  const right = leadingRightSide(optional);
  const used = right && allVariables(right);
  return used ? [...inScope(left)].filter(name => used.has(name) && !isInjected(name)) : [];
}

/** Whether an operation is a grouping, with at most the HAVING, VALUES, aliases and ORDER BY of its SELECT above it. */
export function isGrouped(operation: Operation): boolean {
  if (operation.type === 'join') {
    return operation.input.some(isGrouped);
  }
  return operation.type === 'extend' || operation.type === 'filter' || operation.type === 'orderby' ?
    isGrouped(operation.input) :
    operation.type === 'group';
}

/** The variables that a grouped SELECT projects, and that neither its keys, its aliases nor an injected row can bind. */
function ungroupedVariables({ input, variables }: Project, isInjected: IsInjected): RDF.Variable[] {
  const bindable = isGrouped(input) && inScope(input);
  return bindable ? variables.filter(({ value }) => !bindable.has(value) && !isInjected(value)) : [];
}

/** The calls of a function by its IRI, in a grouped SELECT, on a variable that the grouping hides. An aggregate was likely meant. */
function callsOnUngrouped(operation: Operation, isInjected: IsInjected): string[] {
  const calls = operation.type === 'extend' ? expressionsOf(operation).filter(part => part.subType === 'named') : [];
  const scope = calls.length > 0 && isGrouped(operation) && inScope(operation);
  return calls.filter(call => scope && expressionVariables(call.args).some(name => !scope.has(name) && !isInjected(name)))
    .map(({ name }) => displayName(name.value));
}

function variablesInExpressions(operation: Operation): RDF.Variable[] {
  return expressionsOf(operation).flatMap(part => part.subType === 'term' && part.term.termType === 'Variable' ? part.term : []);
}

/** The variables in the patterns and expressions of an operation, and of all that it holds. */
function variableUses(operation: Operation): RDF.Variable[] {
  return flatten(operation).flatMap(each => [...matchedTermsOf(each).filter(term => term.termType === 'Variable'), ...variablesInExpressions(each)]);
}

/** The uses of the variable of a `GRAPH ?g` in the expressions inside it, at places where no pattern is sure to have bound it. */
function earlyGraphVariables({ name, input }: Graph, isInjected: IsInjected): RDF.Variable[] {
  if (name.termType !== 'Variable' || isInjected(name.value)) {
    return [];
  }
  const usesIn = (operation: Operation): RDF.Variable[] => {
    if (isAlwaysBound(operation, name.value)) {
      return [];
    }
    const isBound = inputsOf(operation).some(each => isAlwaysBound(each, name.value));
    const own = isBound ? [] : [...variablesInExpressions(operation), ...existsPatternsOf(operation).flatMap(variableUses)];
    return [...own, ...inputsOf(operation).flatMap(usesIn)];
  };
  return usesIn(input).filter(variable => variable.equals(name));
}

/** The uses, in the sub-selects of an operation's EXISTS, of variables that the tested row has and the sub-select does not project. */
function hiddenInExists(operation: Operation, reported: Map<Project, string[]>): RDF.Variable[] {
  return existsPatternsOf(operation).filter(pattern => flatten(pattern).some(({ type }) => type === 'project')).flatMap((pattern) => {
    // An EXISTS gets its row as a right side does.
    const variables = [...inScope(join(...inputsOf(operation)))].map(name => DF.variable(name));
    const hidden = hiddenLeftVariables(createLateral({ type: 'values', variables, bindings: [] }, pattern));
    return [...hidden].flatMap(([project, names]) =>
      variableUses(project.input).filter(({ value }) => names.includes(value) && !reported.get(project)?.includes(value)));
  });
}

/**
 * The mistakes in the WHERE clauses of a request, with one entry for each kind.
 * @param userFunctions The IRIs of the user's scalar functions and aggregates.
 */
export function findMistakes(patterns: Operation[], userFunctions: string[] = []): Mistake[] {
  const hiddenInLateral = new Map(patterns.flatMap(pattern => [...hiddenLeftVariables(pattern)]));
  const hidden = listOf([...hiddenInLateral.values()].flat());
  const untested: RDF.Variable[] = [];
  const missed: string[] = [];
  const ungrouped: RDF.Variable[] = [];
  const early: RDF.Variable[] = [];
  const scalars: string[] = [];
  for (const pattern of patterns) {
    // An EXISTS gets the whole row, which may bind the variable.
    let inExists: Set<Operation> | undefined;
    const isInExists = (graph: Graph): boolean =>
      (inExists ??= new Set(flatten(pattern).flatMap(existsPatternsOf).flatMap(each => flatten(each)))).has(graph);
    visitScopes(pattern, (operation, isInjected) => {
      untested.push(...hiddenInExists(operation, hiddenInLateral));
      scalars.push(...callsOnUngrouped(operation, isInjected));
      if (operation.type === 'leftjoin') {
        missed.push(...missedVariables(operation.input, isInjected));
      } else if (operation.type === 'project') {
        ungrouped.push(...ungroupedVariables(operation, isInjected));
      } else if (operation.type === 'graph') {
        const uses = earlyGraphVariables(operation, isInjected);
        early.push(...uses.length > 0 && !isInExists(operation) ? uses : []);
      }
    });
  }
  const mistakes: Mistake[] = [];
  if (hidden) {
    const message = `A sub-select in LATERAL uses ${hidden} without projecting it, so it does not see the left row's value. ` +
      `Add ${hidden} to that SELECT (and to its GROUP BY, if it has one), or use another name if that is intended.`;
    mistakes.push({ kind: 'hidden variable', message });
  }
  if (missed.length > 0) {
    const message = `In OPTIONAL { LATERAL { … } }, the LATERAL has no left side, so ${listOf(missed)} is not injected. ` +
      'To run the pattern for each row and keep the rows without a match, write LATERAL { OPTIONAL { … } }.';
    mistakes.push({ kind: 'LATERAL in OPTIONAL', message });
  }
  if (untested.length > 0) {
    const names = listOf(untested.map(({ value }) => value));
    const message = `A sub-select in EXISTS uses ${names} without projecting it, so it does not see the value in the row that is tested. ` +
      `Add ${names} to that SELECT (and to its GROUP BY, if it has one), or use another name if that is intended.`;
    mistakes.push({ kind: 'hidden in EXISTS', message, variables: untested });
  }
  if (ungrouped.length > 0) {
    const names = listOf(ungrouped.map(({ value }) => value));
    const message = `A grouped SELECT projects ${names}, which is no key of a GROUP BY, so it is unbound. ` +
      `Add ${names} to the GROUP BY, or project an aggregate such as SAMPLE.`;
    mistakes.push({ kind: 'ungrouped variable', message, variables: ungrouped });
  }
  if (early.length > 0) {
    const name = `?${early[0].value}`;
    const message = `GRAPH ${name} binds ${name} only after its braces, so an expression inside them finds it unbound. ` +
      `Move the FILTER or BIND behind the clause: GRAPH ${name} { … } FILTER(… ${name} …).`;
    mistakes.push({ kind: 'graph variable', message, variables: early });
  }
  if (scalars.length > 0) {
    const message = `${scalars[0]} is no aggregate, and its argument is no key of the GROUP BY, so its result is unbound. ` +
      'Aggregate the argument first. If the function is an aggregate of yours, give it as { aggregate: ([values]) => … }.';
    mistakes.push({ kind: 'no aggregate', message });
  }
  const miscalled = userFunctions.length > 0 && patterns.flatMap(pattern => flatten(pattern)).flatMap(each => each.type === 'bgp' ? each.patterns : [])
    .find(({ predicate, object }) => userFunctions.includes(predicate.value) && (isAnonymous(object.value) || object.value.endsWith('#nil')));
  if (miscalled) {
    const message = `${displayName(miscalled.predicate.value)} is no table function, so its pattern is matched against the data. ` +
      'To make it one, write it as a generator, or give it as { table: … }.';
    mistakes.push({ kind: 'no table function', message });
  }
  return mistakes;
}
