// Applies Comunica's `initialBindings` to a query that has LATERAL.
import type * as RDF from '@rdfjs/types';
import type { Operation } from './algebra';
import { DF, join, values } from './build';
import { hasLegalPositions } from './inject';
import { isWritable } from './printing/term';
import { injectableVariables, visitScopes } from './scope';
import { seal } from './seal';
import { type Solution, substitute } from './substitute';
import { prefixesOf } from './syntax';
import { constantsOf, mapChildren, matchedTermsOf } from './traverse';

function canSpell(patterns: Operation): boolean {
  return hasLegalPositions(patterns) && constantsOf(patterns).every(isWritable);
}

/**
 * As in any Comunica query, `initialBindings` reach every variable of their name,
 * but for one that a sub-select hides from a left side: that is a different variable.
 */
function bindParameters(root: Operation, all: Solution): Operation {
  const hidden = new Map<Operation, string[]>();
  visitScopes(root, (operation, injected) => {
    if (operation.type === 'project') {
      hidden.set(operation, [...all.keys()].filter(name => injected(name) && !injectableVariables(operation).includes(name)));
    }
  });

  function walk(operation: Operation, parameters: Solution): Operation {
    const among = (terms: RDF.Term[]): string[] => [...new Set(terms
      .filter(term => term.termType === 'Variable' && parameters.has(term.value)).map(term => term.value))];
    const tables = (terms: RDF.Term[]): Operation[] =>
      among(terms).map(name => values(DF.variable(name), [parameters.get(name)!]));

    if ((operation.type === 'extend' && !operation.let) || operation.type === 'values') {
      const [name] = among(operation.type === 'extend' ? [operation.variable] : operation.variables);
      if (name) {
        const clause = operation.type === 'extend' ? 'BIND' : 'VALUES';
        throw new Error(`Tried to bind variable ?${name} in a ${clause} operator, but initialBindings binds it.`);
      }
    }
    if (operation.type === 'service' && operation.input.type === 'bgp' && canSpell(substitute(operation.input, parameters))) {
      // A service that is built into a server takes its arguments as triples, and refuses a VALUES among them.
      const call = { ...operation, input: substitute(operation.input, parameters) };
      return join(...tables([operation.name, ...matchedTermsOf(operation.input)]), call);
    }
    const shadowed = hidden.get(operation) ?? [];
    const inner = new Map([...parameters].filter(([name]) => !shadowed.includes(name)));
    const bound = mapChildren(operation, child => walk(child, inner));
    switch (bound.type) {
      // A join keeps the variable bound, which GROUP BY and MINUS depend on.
      case 'bgp': case 'pattern':
        return join(...tables(matchedTermsOf(bound)), bound);
      // As a constant, a parameter is at length zero from itself also if the graph does not have it.
      case 'path':
        return join(...tables(matchedTermsOf(bound)), substitute(bound, parameters));
      case 'extend':
        return bound.let ? { type: 'lateral', input: [join(...tables([bound.variable])), substitute(bound, parameters)] } : substitute(bound, parameters);
      case 'graph': case 'service':
        return join(...tables([bound.name]), bound);
      case 'project': case 'group':
        return bound.input.type === 'orderby' ?
          { ...bound, input: { ...bound.input, input: join(bound.input.input, ...tables(bound.variables)) } } :
          substitute({ ...bound, input: join(bound.input, ...tables(bound.variables)) }, parameters);
      default:
        return substitute(bound, parameters);
    }
  }
  return walk(root, all);
}

/**
 * Comunica substitutes `initialBindings` before any optimizer runs, also into hidden variables. So this must be called first,
 * on the algebra that was parsed or that the user gave, and seals it to keep Comunica out.
 */
export function sealWithInitialBindings(query: Operation, bindings: RDF.Bindings | undefined, text = ''): Operation {
  const parameters = new Map([...bindings ?? []].map(([variable, value]) => [variable.value, value]));
  return seal(query, clause => ({
    prefixes: prefixesOf(text),
    ...clause,
    pattern: bindings ? bindParameters(clause.pattern, parameters) : clause.pattern,
  }));
}
