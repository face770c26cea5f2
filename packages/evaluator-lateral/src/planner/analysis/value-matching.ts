// Finds where it shows that a source matches literals by value. Oxigraph finds a stored 1.5 for the term 1.50, and a copy does not.
import { build, flatten, flattenTerm, matchedTermsOf, type Operation, predicatesOf } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { patternsIn } from './copyable';

/** Whether a term has a literal whose value has other spellings, as numbers, dates and booleans do. */
export function hasOtherSpellings(term: RDF.Term): boolean {
  return term.termType === 'Literal' ?
    !term.language && term.datatype.value !== `${build.XSD}string` :
    term.termType === 'Quad' && flattenTerm(term).some(leaf => leaf.termType === 'Literal' && hasOtherSpellings(leaf));
}

/** The variables of an operation's triple patterns and paths. */
export function matchedVariablesOf(operation: Operation): Set<string> {
  return new Set(flatten(operation).flatMap(matchedTermsOf).flatMap(flattenTerm)
    .filter(({ termType }) => termType === 'Variable').map(({ value }) => value));
}

/** The variables to which an operation itself may give a literal that no source has spelled. */
function assignedLiteralsOf(operation: Operation): RDF.Variable[] {
  if (operation.type === 'values') {
    return operation.variables.filter(variable =>
      operation.bindings.map(entry => build.cell(entry, variable)).some(term => term && hasOtherSpellings(term)));
  }
  const isIri = operation.type === 'extend' && operation.expression.subType === 'term' && operation.expression.term.termType === 'NamedNode';
  return operation.type === 'extend' && !isIri ? [operation.variable] : [];
}

/**
 * Whether a copy could give other rows than a source that matches literals by value, whatever the left row. There are two causes:
 *
 *     BIND(?t + 1 AS ?next) ?e :at ?next     looks up a literal that the source may have stored in another spelling
 *     ?e :price 1.50, ?price                 puts a triple with 1.50 in the copy, and the second pattern would find it
 */
export function dependsOnValueMatching(operation: Operation): boolean {
  const [all, matched, patterns] = [flatten(operation), matchedVariablesOf(operation), patternsIn(operation)];
  const paths = all.filter(each => each.type === 'path');
  const mayBeSame = (a: RDF.Term, b: RDF.Term | undefined): boolean => !b || a.equals(b) || [a, b].some(each => each.termType === 'Variable');
  const openPredicates = [
    ...patterns.filter(({ object }) => flattenTerm(object).some(({ termType }) => termType === 'Variable')).map(each => each.predicate),
    ...paths.flatMap(({ predicate }) => predicatesOf(predicate)),
  ];
  return all.flatMap(assignedLiteralsOf).some(({ value }) => matched.has(value)) ||
    paths.some(({ subject, object }) => hasOtherSpellings(subject) || hasOtherSpellings(object)) ||
    patterns.some(({ predicate, object }) => hasOtherSpellings(object) && openPredicates.some(other => mayBeSame(predicate, other)));
}
