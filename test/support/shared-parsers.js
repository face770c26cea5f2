// Runs before each end-to-end test file. Comunica builds a SPARQL parser for each engine and each endpoint, which takes longer than most
// tests do. A parser keeps nothing from one text to the next, so those with the same options are built once and shared.
jest.mock('@traqula/parser-sparql-1-2', () => {
  const actual = jest.requireActual('@traqula/parser-sparql-1-2');
  const parsers = new Map();
  function Parser(options) {
    const key = JSON.stringify(options);
    return parsers.get(key) ?? parsers.set(key, new actual.Parser(options)).get(key);
  }
  return { ...actual, Parser };
});
