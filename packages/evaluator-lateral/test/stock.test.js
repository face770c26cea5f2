const { ENGINES, VERSIONS } = require('../../../test/support/engines');
const { PREFIX, storeOf } = require('../../../test/support/rows');
const { isStock } = require('../lib/comunica/stock');

test.each(VERSIONS)('on %s, no stock actor is taken for one of the user\'s', async (version) => {
  const query = `${PREFIX}SELECT (SUM(?n) AS ?sum) { ?s :p ?n ; :q+ ?o FILTER(ABS(?n) > 1) LATERAL { } } ORDER BY ?sum`;
  const { data } = await ENGINES[version]().explain(query, { sources: [storeOf('')] }, 'physical');
  expect(data.match(/memory|host/gu)).toEqual(['memory', 'memory']);
});

test('a class tells whose an actor is, and its IRI only in a minified bundle', () => {
  const named = (name, members) => Object.assign(new ({ [name]: class {} })[name](), members);
  const name = 'urn:comunica:default:query-operation/actors#source';
  expect(['ActorQueryOperationSource', '_ActorQueryOperationSource2', 'Mine'].map(kind => isStock(named(kind, { name }), named('Bus'))))
    .toEqual([true, true, false]);
  expect([name, 'urn:mine'].map(iri => isStock(named('a', { name: iri }), named('b')))).toEqual([true, false]);
});
