// The names and arguments of the table functions, which are written as triple patterns. Jena calls them property functions.
import type * as RDF from '@rdfjs/types';
import type { Operation, PathSymbol, TableSignature } from './algebra';
import { currentIri, NAMESPACES } from './namespaces';

const { apf, lat, list } = NAMESPACES;

export const TABLE_FUNCTIONS: ReadonlyMap<string, TableSignature> = new Map<string, TableSignature>([
  [`${list}member`, { usage: '?list list:member ?member', objects: [1, 1], readsList: true }],
  [`${list}index`, { usage: '?list list:index (?index ?member)', objects: [2, 2], readsList: true }],
  [`${list}length`, { usage: '?list list:length ?length', objects: [1, 1], readsList: true }],
  [`${apf}strSplit`, { usage: '?part apf:strSplit (?text "pattern")', objects: [2, 2] }],
  [`${lat}series`, { usage: '?value lat:series (?from ?to ?step), where ?step may be left out', objects: [2, 3] }],
]);

/** Whether a predicate is in one of Jena's namespaces for table functions. We do not have all of those. */
export function isJenaTableFunction(iri: string): boolean {
  return currentIri(iri).startsWith(apf) || currentIri(iri).startsWith(list);
}

/** Whether a predicate is in a namespace of table functions, and so is never matched against the data. */
export function isInTableNamespace(iri: string): boolean {
  return isJenaTableFunction(iri) || iri.startsWith(lat);
}

export function linksOf(path: PathSymbol): RDF.NamedNode[] {
  if (path.type === 'link' || path.type === 'nps') {
    return path.type === 'link' ? [path.iri] : [];
  }
  return 'input' in path ? path.input.flatMap(linksOf) : linksOf(path.path);
}

/** The IRIs that this one operation has as the predicate of a triple pattern, or as a step of a path. */
export function predicateIrisOf(operation: Operation): string[] {
  if (operation.type === 'path') {
    return linksOf(operation.predicate).map(({ value }) => value);
  }
  const patterns = operation.type === 'bgp' ? operation.patterns : operation.type === 'pattern' ? [operation] : [];
  return patterns.filter(({ predicate }) => predicate.termType === 'NamedNode').map(({ predicate }) => predicate.value);
}
