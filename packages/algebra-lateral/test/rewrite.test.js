const { rewriteForEngine } = require('../src/rewrite');
const { queryOf } = require('./support');

test('the clause is sealed and correlated, and keeps the prefixes of its text', () => {
  const text = 'PREFIX ex: <urn:ex:> ASK { ?s ex:p ?o LATERAL { ?o ex:q ?x } }';
  const { operation, warnings } = rewriteForEngine(queryOf(text), text);
  expect(operation.input).toMatchObject({
    type: 'sealed-lateral',
    metadata: { prefixes: { ex: 'urn:ex:' }, pattern: { type: 'lateral', correlated: ['o'] } },
  });
  expect(warnings).toEqual([]);
});

test('one warning names each left variable that sub-selects use without projecting it', () => {
  const query = queryOf('ASK { ?s :p ?o LATERAL { SELECT ?x { ?s :q ?x } } LATERAL { SELECT ?y { ?s ?y ?o } } }');
  expect(rewriteForEngine(query).warnings.join())
    .toMatch(/^A sub-select in LATERAL uses \?s, \?o without projecting it.* Add \?s, \?o to that SELECT/u);
});
