import type * as RDF from '@rdfjs/types';
import type { Operation } from './algebra';
import { DF, join, values } from './build';
import { hiddenLeftVariables } from './correlate';
import { seal } from './seal';
import { type Solution, substitute } from './substitute';
import { prefixesOf } from './syntax';
import { mapChildren, matchedTermsOf } from './traverse';

/**
 * Applies Comunica's `initialBindings`. As in any Comunica query they reach every variable of their name,
 * but for one that a sub-select hides from a left side: that is a different variable.
 */
function bindParameters(root: Operation, bindings: RDF.Bindings): Operation {
  const hidden = hiddenLeftVariables(root);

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
    const shadowed = (operation.type === 'project' && hidden.get(operation)) || [];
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
  return walk(root, new Map([...bindings].map(([variable, value]) => [variable.value, value])));
}

/** Comunica substitutes `initialBindings` right after parsing, also into hidden variables. The seal keeps it out. */
export function withParameters(query: Operation, bindings: RDF.Bindings | undefined, text: string): Operation {
  return seal(query, clause => ({
    ...clause,
    pattern: bindings ? bindParameters(clause.pattern, bindings) : clause.pattern,
    prefixes: prefixesOf(text),
  }));
}
