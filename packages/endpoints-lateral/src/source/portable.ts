// Rewrites an operation into a form that all SPARQL servers answer alike, and detects the forms on which they differ.
import {
  allVariables, type Bgp, build, existsPatternsOf, type Expression, expressionsOf, expressionVariables, functionNameOf, inputsOf, inScope,
  mapChildren, mapExpressions, matchesZeroLength, type Operation, type PathSymbol, pathToPatterns, type RenamedOperation,
  withLegalNames,
} from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';

type FreshVariable = (hint: string) => RDF.Variable;

function hasAlternatives(path: PathSymbol): boolean {
  return path.type === 'alt' || path.type === 'nps' || (path.type === 'seq' && path.input.some(hasAlternatives)) ||
    (path.type === 'inv' && hasAlternatives(path.path));
}

/**
 * Rewrites `?s ?p ?p` as `?s ?verb ?p FILTER(sameTerm(?verb, ?p))`, and likewise `?p ?p ?o`. Blazegraph does not notice that a triple
 * pattern's predicate is also its object.
 */
function withSeparatePredicates({ patterns }: Bgp, fresh: FreshVariable): Operation {
  const conditions: Expression[] = [];
  const input: Bgp = {
    type: 'bgp',
    patterns: patterns.map((pattern) => {
      const { subject, predicate, object } = pattern;
      if (predicate.termType !== 'Variable' || !(predicate.equals(subject) || predicate.equals(object))) {
        return pattern;
      }
      const verb = fresh('verb');
      conditions.push(build.operator('sameterm', build.term(verb), build.term(predicate)));
      return { ...pattern, predicate: verb };
    }),
  };
  return conditions.reduce<Operation>((all, condition) => build.filter(all, condition), input);
}

/**
 * Whether an operation, after a row has been substituted into it, reads a variable that nothing binds, or has a path such as `?a :p* ?b`
 * that matches with zero steps and has neither end bound. Servers fail on those, or give different rows.
 */
export function hasUnboundInputs(operation: Operation, isBound: (name: string) => boolean = () => false): boolean {
  if (operation.type === 'path') {
    return matchesZeroLength(operation.predicate) &&
      [operation.subject, operation.object].every(end => end.termType === 'Variable' && !isBound(end.value));
  }
  const inputs = operation.type === 'service' ? [] : inputsOf(operation);
  /** The inputs that can bind variables for the input at a position. */
  function bindersFor(position: number): Operation[] {
    if (operation.type === 'join') {
      return inputs.filter(({ type }) => type !== 'path');
    }
    return operation.type === 'union' ? [] : inputs.slice(0, position);
  }
  const isInScope = (name: string): boolean => isBound(name) || inputs.some(input => inScope(input).has(name));
  return inputs.some((input, position) =>
    hasUnboundInputs(input, name => isBound(name) || bindersFor(position).some(binder => binder !== input && inScope(binder).has(name)))) ||
    !expressionVariables(expressionsOf(operation)).every(isInScope) ||
    existsPatternsOf(operation).some(pattern => hasUnboundInputs(pattern, isInScope));
}

/**
 * An operation as it is sent to an endpoint. Beside the rewrites above, blank nodes become variables, because a label may not repeat across
 * the branches of a request, and `NOW()` becomes a constant, so that all requests use the same instant.
 */
export function toPortable(root: Operation, now?: RDF.Literal): RenamedOperation {
  const fresh = build.freshVariables(allVariables(root));
  function walk(operation: Operation): Operation {
    if (operation.type === 'path' && hasAlternatives(operation.predicate)) {
      // Some servers give a match of `:p|:q` or `!:p` only once, even if two properties connect its ends.
      return pathToPatterns(operation, fresh);
    }
    return operation.type === 'bgp' ?
      withSeparatePredicates(operation, fresh) :
      mapExpressions(mapChildren(operation, walk), part => now && functionNameOf(part) === 'now' ? build.term(now) : undefined);
  }
  return withLegalNames(walk(root));
}
