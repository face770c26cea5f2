// Writes the algebra of a test as SPARQL, and prints algebra on one line. The prefix `:` is declared.
const { parse } = require('@comunica-lateral/actor-query-parse-lateral/lib/parse');
const { EX } = require('../../../test/support/rows');
const { DF } = require('../src/build');
const { toSse } = require('../src/printing/sse');

/** The algebra of a whole query or update. */
function queryOf(text) {
  return parse(text, { prefixes: { '': EX }, lateralAllQueries: true });
}

/** The algebra of a group such as `?s :p ?o FILTER(?o > 1)`. It is parsed as a right side, so it need not have a LATERAL itself. */
function patternOf(group) {
  return queryOf(`ASK { LATERAL { ${group} } }`).input.input[1];
}

function expressionOf(text) {
  return patternOf(`FILTER(${text})`).expression;
}

/** A text on one line, with the IRIs of `:` as prefixed names. */
function compact(text) {
  return text.replaceAll(/\s+/gu, ' ').replaceAll(new RegExp(`<${EX}([^>]*)>`, 'gu'), ':$1');
}

function sse(operation) {
  return compact(toSse(operation));
}

function iri(name) {
  return DF.namedNode(EX + name);
}

/** A row as a map, from an object such as `{ s: iri('a') }`. */
function rowOf(terms) {
  return new Map(Object.entries(terms));
}

module.exports = { compact, expressionOf, iri, patternOf, queryOf, rowOf, sse };
