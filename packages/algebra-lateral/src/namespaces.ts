// The namespaces of the functions, aggregates and table functions that the engine has beyond SPARQL's.
import { shortName } from './syntax';

/** Each namespace, by the prefix that the manual and the error messages use. */
export const NAMESPACES = {
  fn: 'http://www.w3.org/2005/xpath-functions#',
  math: 'http://www.w3.org/2005/xpath-functions/math#',
  afn: 'http://jena.apache.org/ARQ/function#',
  agg: 'http://jena.apache.org/ARQ/function/aggregate#',
  apf: 'http://jena.apache.org/ARQ/property#',
  list: 'http://jena.apache.org/ARQ/list#',
  lat: 'urn:comunica-lateral:',
} as const;

const OLD_JENA = 'http://jena.hpl.hp.com/ARQ/';

/** Jena still takes the IRIs of its old home. This gives today's IRI for those, and leaves any other as it is. */
export function currentIri(iri: string): string {
  return iri.startsWith(OLD_JENA) ? `http://jena.apache.org/ARQ/${iri.slice(OLD_JENA.length)}` : iri;
}

/** An IRI for a message: `list:member`, or in angle brackets if it is in none of the namespaces. */
export function displayName(iri: string): string {
  return shortName(iri, NAMESPACES);
}
