// Rewrites a DESCRIBE to a CONSTRUCT of the triples whose subject is a described resource, which is how Comunica describes one.
import type * as RDF from '@rdfjs/types';
import type { Construct, Describe, Operation } from './algebra';
import { filter, freshVariables, integer, join, operator, pattern, term, values } from './build';
import { allVariables } from './scope';

/** A row for each solution and each of the variables that it binds, with that variable's term as `resource`. */
function termsOf(variables: RDF.Term[], solutions: Operation, resource: RDF.Variable, position: RDF.Variable): Operation {
  const input = variables.length > 1 ? join(solutions, values(position, variables.map((_, at) => integer(at)))) : solutions;
  const expression = variables.map(term).reduce((others, variable, at) =>
    operator('if', operator('=', term(position), term(integer(at))), variable, others));
  return filter({ type: 'extend', input, variable: resource, expression }, operator('bound', term(resource)));
}

/** @param solutions The WHERE clause, with its ORDER BY and LIMIT. */
export function describeAsConstruct({ terms }: Describe, solutions: Operation): Construct {
  const fresh = freshVariables(new Set([...allVariables(solutions), ...terms.map(({ value }) => value)]));
  const resource = fresh('resource');
  const triple = pattern(resource, fresh('property'), fresh('value'));
  const variables = terms.filter(({ termType }) => termType === 'Variable');
  const named = values(resource, terms.filter(({ termType }) => termType !== 'Variable'));
  const found = variables.length > 0 ? termsOf(variables, solutions, resource, fresh('position')) : undefined;
  const candidates: Operation = found && named.bindings.length > 0 ? { type: 'union', input: [named, found] } : found ?? named;
  const resources: Operation = { type: 'distinct', input: { type: 'project', variables: [resource], input: candidates } };
  return { type: 'construct', input: join(resources, { type: 'bgp', patterns: [triple] }), template: [triple] };
}
