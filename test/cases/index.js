const { XSD } = require('../support/rows');

/** A file's cases, with each datatype in their rows spelled out as in results. */
const read = name => require(`./${name}.json`)
  .map(each => ({ ...each, expect: JSON.parse(JSON.stringify(each.expect).replaceAll(/\^\^xsd:(\w+)/gu, `^^<${XSD}$1>`)) }));

const VALUE_CASES = read('values');
const CASES = [...read('lateral'), ...VALUE_CASES, ...['jena-forms', 'blank-nodes', 'scoping', 'endpoint-terms', 'analysis'].flatMap(read)];
/** Queries in standard SPARQL. Most have no LATERAL, so the plugin only takes them with `lateralAllQueries`. */
const PLAIN_CASES = read('plain').map(each => ({ ...each, id: `plain-${each.id}` }));

/** The parser of Comunica 4 has no triple terms, and neither have some servers. */
const hasTripleTerms = ({ query, data }) => (query + data).includes('<<(');

module.exports = { CASES, hasTripleTerms, PLAIN_CASES, VALUE_CASES };
