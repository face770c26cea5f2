// Recognizes the services and predicates that are built into a server. Their IRIs are only names, and must never be fetched.
import { flatten, matchedTermsOf, type Service } from '@comunica-lateral/algebra-lateral/internal';

/** Wikibase's service for labels. */
export const LABEL_SERVICE = 'http://wikiba.se/ontology#label';
/** The subject of the triples that give a Blazegraph service its parameters. */
export const SERVICE_PARAMETER = 'http://www.bigdata.com/rdf#serviceParam';

const NAMESPACES = [
  /^http:\/\/wikiba\.se\/ontology#/u,
  /^https?:\/\/www\.mediawiki\.org\/ontology#/u,
  /^http:\/\/www\.bigdata\.com\//u,
  /^http:\/\/aws\.amazon\.com\/neptune\/vocab\//u,
  // QLever's real endpoints are under /api/, and do not match.
  /^https:\/\/qlever\.cs\.uni-freiburg\.de\/(?:\w+Search|materializedView)\//u,
];

/** The namespaces of the predicates whose matches a server computes from their arguments, as for a text search. */
const MAGIC_PREDICATES = [
  /^http:\/\/jena\.(?:apache\.org|hpl\.hp\.com)\//u,
  /^(?:bif:|java:|tag:stardog:api:|http:\/\/www\.openlinksw\.com\/schemas\/bif#)/u,
  /^http:\/\/www\.opengis\.net\/ont\/geosparql#(?:sf|eh|rcc8)/u,
  /^http:\/\/(?:www\.bigdata\.com|www\.ontotext\.com|www\.openrdf\.org\/contrib|franz\.com\/ns|spinrdf\.org|aws\.amazon\.com\/neptune)\//u,
  /^https?:\/\/qlever\.cs\.uni-freiburg\.de\/builtin-functions\//u,
];

/** Whether a predicate is known to be computed by a server, so that its triples cannot be copied. */
export function isMagicPredicate(iri: string): boolean {
  return MAGIC_PREDICATES.some(namespace => namespace.test(iri));
}

/** Whether a SERVICE target is known to be built in: it is in one of the namespaces above, or its scheme is not http, https or file. */
export function isBuiltIn(target: string): boolean {
  return NAMESPACES.some(namespace => namespace.test(target)) || /^(?!https?:|file:)[a-z][\w+.-]+:/iu.test(target);
}

/**
 * Whether a SERVICE is written like the call of a built-in one. Either its IRI has a `#`, as a vocabulary term does, or its pattern passes
 * parameters: with `bd:serviceParam`, or with terms right below the service's IRI, such as `search:limit` in `SERVICE search:`.
 */
export function looksBuiltIn({ name: { value: target }, input }: Pick<Service, 'name' | 'input'>): boolean {
  const isNamespace = /^https?:\/\/[^/]+\/.+\/$/iu.test(target);
  const isParameter = (iri: string): boolean =>
    iri === SERVICE_PARAMETER || (isNamespace && iri.startsWith(target) && /^[a-z]\w*$/u.test(iri.slice(target.length)));
  return isBuiltIn(target) || target.includes('#') || flatten(input, ({ type }) => type !== 'service')
    .some(each => matchedTermsOf(each).some(({ termType, value }) => termType === 'NamedNode' && isParameter(value)));
}
