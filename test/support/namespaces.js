// The prefixes of the functions beyond SPARQL's, and of `xsd:` and `rdf:`, as the start of a query.
const { NAMESPACES } = require('../../packages/algebra-lateral/lib/namespaces');
const { XSD } = require('./rows');

const PREFIXES = Object.entries({ ...NAMESPACES, xsd: XSD, rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#' })
  .map(([name, iri]) => `PREFIX ${name}: <${iri}>\n`).join('');

/** Literals of one XSD type, from their texts with spaces between. */
const typed = (type, texts) => texts.split(' ').map(text => `"${text}"^^xsd:${type}`);

module.exports = { PREFIXES, typed };
