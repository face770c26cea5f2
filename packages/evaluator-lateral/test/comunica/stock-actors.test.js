const { isStock } = require('../../src/comunica/stock-actors');

test('a class tells whose an actor is, and its IRI only in a minified bundle', () => {
  const named = (name, members) => Object.assign(new ({ [name]: class {} })[name](), members);
  const name = 'urn:comunica:default:query-operation/actors#source';
  expect(['ActorQueryOperationSource', '_ActorQueryOperationSource2', 'Mine'].map(kind => isStock(named(kind, { name }), named('Bus'))))
    .toEqual([true, true, false]);
  expect([name, 'urn:mine'].map(iri => isStock(named('a', { name: iri }), named('b')))).toEqual([true, false]);
});

test('a subclass is custom, even if it keeps the name of its stock class', () => {
  const { Bus } = require('@comunica/core');
  const stock = require('@comunica/actor-rdf-join-inner-hash');
  class ActorRdfJoinHash extends stock.ActorRdfJoinHash {}
  const isStockClass = ({ prototype }) => isStock(Object.create(prototype), new Bus({ name: 'bus' }));
  expect([stock.ActorRdfJoinHash, ActorRdfJoinHash].map(isStockClass)).toEqual([true, false]);
});
