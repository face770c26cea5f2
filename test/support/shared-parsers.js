// Runs before the end-to-end tests. Comunica builds a SPARQL parser for each engine and each endpoint, which takes longer than most
// tests do. A parser keeps nothing from one text to the next, so those with the same options are built once and shared.
const actual = require('@traqula/parser-sparql-1-2');

const parsers = new Map();

function Parser(options) {
  const key = JSON.stringify(options);
  return parsers.get(key) ?? parsers.set(key, new actual.Parser(options)).get(key);
}

require.cache[require.resolve('@traqula/parser-sparql-1-2')].exports = { ...actual, Parser };
