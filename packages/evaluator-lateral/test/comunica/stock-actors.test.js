const { isStock } = require('../../src/comunica/stock-actors');

test('a class tells whose an actor is, and its IRI only in a minified bundle', () => {
  const named = (name, members) => Object.assign(new ({ [name]: class {} })[name](), members);
  const name = 'urn:comunica:default:query-operation/actors#source';
  expect(['ActorQueryOperationSource', '_ActorQueryOperationSource2', 'Mine'].map(kind => isStock(named(kind, { name }), named('Bus'))))
    .toEqual([true, true, false]);
  expect([name, 'urn:mine'].map(iri => isStock(named('a', { name: iri }), named('b')))).toEqual([true, false]);
});
