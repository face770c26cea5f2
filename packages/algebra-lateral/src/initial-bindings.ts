// Applies Comunica's `initialBindings`, here called parameters, to a query that the plugin takes.
import type * as RDF from '@rdfjs/types';
import type { Operation } from './algebra';
import { createLateral, DF, join, values } from './build';
import { hasLegalPositions } from './inject';
import { isWritable } from './printing/term';
import { injectableVariables, visitScopes } from './scope';
import { seal } from './seal';
import { type Solution, substitute } from './substitute';
import { prefixesOf } from './syntax';
import { constantsOf, mapChildren, matchedTermsOf } from './traverse';

/** Whether the terms of this one operation can be written in SPARQL, each in its position. */
function isWritablePattern(patterns: Operation): boolean {
  return hasLegalPositions(patterns) && constantsOf(patterns).every(isWritable);
}

/**
 * Joins each pattern with a VALUES for the parameters that it uses, and writes their values into expressions. With `?s` bound to `:a`:
 *
 *     before: ?s :p ?o LATERAL { FILTER(?o != ?s) }
 *     after:  VALUES ?s { :a } ?s :p ?o LATERAL { FILTER(?o != :a) }
 *
 * As in any Comunica query, a parameter reaches every variable of its name, also in a sub-select that does not project it.
 * The exception is a variable that a sub-select hides from the left side of a LATERAL: that is a different variable.
 */
function bindParameters(root: Operation, allParameters: Solution): Operation {
  const hidden = new Map<Operation, string[]>();
  visitScopes(root, (operation, isInjected) => {
    if (operation.type === 'project') {
      const names = [...allParameters.keys()].filter(name => isInjected(name) && !injectableVariables(operation).includes(name));
      hidden.set(operation, names);
    }
  });

  function walk(operation: Operation, parameters: Solution): Operation {
    const parametersIn = (terms: RDF.Term[]): string[] => [...new Set(terms
      .filter(term => term.termType === 'Variable' && parameters.has(term.value)).map(term => term.value))];
    const valuesFor = (terms: RDF.Term[]): Operation[] =>
      parametersIn(terms).map(name => values(DF.variable(name), [parameters.get(name)!]));

    if ((operation.type === 'extend' && !operation.let) || operation.type === 'values') {
      const [name] = parametersIn(operation.type === 'extend' ? [operation.variable] : operation.variables);
      if (name) {
        const clause = operation.type === 'extend' ? 'BIND' : 'VALUES';
        throw new Error(`Tried to bind variable ?${name} in a ${clause} operator, but it is a parameter, from initialBindings or --bind.`);
      }
    }
    if (operation.type === 'service' && operation.input.type === 'bgp' && isWritablePattern(substitute(operation.input, parameters))) {
      // A service that is built into a server takes its arguments as triples, and refuses a VALUES parametersIn them.
      const call = { ...operation, input: substitute(operation.input, parameters) };
      return join(...valuesFor([operation.name, ...matchedTermsOf(operation.input)]), call);
    }
    const shadowed = hidden.get(operation) ?? [];
    const inner = new Map([...parameters].filter(([name]) => !shadowed.includes(name)));
    const bound = mapChildren(operation, child => walk(child, inner));
    switch (bound.type) {
      // Unlike a substitution, a join with VALUES keeps the variable bound, which GROUP BY and MINUS depend on.
      case 'bgp': case 'pattern':
        return join(...valuesFor(matchedTermsOf(bound)), bound);
      // A path gets the value as a constant, so that `?s :p* ?o` matches it at length zero even if the graph does not have it.
      case 'path':
        return join(...valuesFor(matchedTermsOf(bound)), substitute(bound, parameters));
      case 'extend':
        // A LET of a parameter must compare with its value, so the value is injected from a left side.
        return bound.let ?
          createLateral(join(...valuesFor([bound.variable])), substitute(bound, parameters)) :
          substitute(bound, parameters);
      case 'graph': case 'service':
        return join(...valuesFor([bound.name]), bound);
      // A parameter that is projected or grouped by is bound even if no pattern uses it. The join goes below ORDER BY, to keep the order.
      case 'project': case 'group':
        return bound.input.type === 'orderby' ?
          { ...bound, input: { ...bound.input, input: join(bound.input.input, ...valuesFor(bound.variables)) } } :
          substitute({ ...bound, input: join(bound.input, ...valuesFor(bound.variables)) }, parameters);
      default:
        return substitute(bound, parameters);
    }
  }
  return walk(root, allParameters);
}

/**
 * Applies `initialBindings` to each WHERE clause that is taken, and seals it so that Comunica does not substitute them again.
 * Comunica does so before any optimizer runs, also into hidden variables. So call this first, on the algebra as it was parsed or given.
 * @param text The query text, whose prefixes shorten the IRIs in a printed plan.
 */
export function sealWithInitialBindings(query: Operation, bindings: RDF.Bindings | undefined, text = '', takesAll = false): Operation {
  const parameters = new Map([...bindings ?? []].map(([variable, value]) => [variable.value, value]));
  const prefixes = prefixesOf(text);
  return seal(query, clause => ({
    prefixes,
    ...clause,
    pattern: bindings ? bindParameters(clause.pattern, parameters) : clause.pattern,
  }), takesAll);
}
