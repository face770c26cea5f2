// The query that finds what a source holds, and the reading of its rows.
import type { Cells, Summary, Usage } from './messages';

/** The most classes, and the most properties, that a summary has. */
export const MAX_TERMS = 2_000;
/** How many triples are read from a remote source for each of the two lists. */
export const SAMPLE_SIZE = 10_000;

function commonest(kind: string, pattern: string): string {
  return `{ SELECT ("${kind}" AS ?kind) ?term (COUNT(*) AS ?count) { ${pattern} FILTER(isIRI(?term)) }
    GROUP BY ?term ORDER BY DESC(?count) ?term LIMIT ${MAX_TERMS} }`;
}

/**
 * A query with the columns `kind`, `term` and `count`. A local source is read whole.
 * A remote source gets plain SPARQL with a LIMIT, because it may be very large.
 */
export function summaryQuery(isLocal: boolean): string {
  const matches = (pattern: string): string =>
    isLocal ? `{ ${pattern} } UNION { GRAPH ?g { ${pattern} } }` : `{ SELECT ?term { ${pattern} } LIMIT ${SAMPLE_SIZE} }`;
  const lists = `${commonest('class', matches('?s a ?term'))} UNION ${commonest('property', matches('?s ?term ?o'))}`;
  const sizes = `UNION { SELECT ("default" AS ?kind) (COUNT(*) AS ?count) { ?s ?p ?o } }
    UNION { SELECT ("named" AS ?kind) (COUNT(*) AS ?count) { GRAPH ?g { ?s ?p ?o } } }
    UNION { SELECT ("graphs" AS ?kind) (COUNT(DISTINCT ?g) AS ?count) { GRAPH ?g { ?s ?p ?o } } }`;
  return `SELECT ?kind ?term ?count { ${lists} ${isLocal ? sizes : ''} }`;
}

export function readSummary(head: string[], rows: Cells[], isLocal: boolean, prefixes: Record<string, string>): Summary {
  const valueIn = (cells: Cells, name: string): string => cells[head.indexOf(name)]?.value ?? '';
  const listOf = (kind: string): Usage[] => rows.filter(cells => valueIn(cells, 'kind') === kind)
    .map(cells => ({ iri: valueIn(cells, 'term'), count: Number(valueIn(cells, 'count')) })).sort((a, b) => b.count - a.count);
  const [inDefaultGraph, inNamedGraphs, namedGraphs] = ['default', 'named', 'graphs'].map(kind => listOf(kind)[0]?.count ?? 0);
  const sizes = isLocal ? { inDefaultGraph, inNamedGraphs, namedGraphs } : undefined;
  return { sizes, classes: listOf('class'), properties: listOf('property'), prefixes };
}
