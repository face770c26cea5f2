// The names and arguments of the table functions, which are written as triple patterns. Jena calls them property functions.
import type { TableSignature } from './algebra';
import { currentIri, NAMESPACES } from './namespaces';
import type { UserFunctions } from './user-functions';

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

/** Whether an IRI is that of a table function of ours or of the user's. */
export function isTableFunction(iri: string, user: UserFunctions): boolean {
  return user.tables.has(iri) || TABLE_FUNCTIONS.has(iri);
}
