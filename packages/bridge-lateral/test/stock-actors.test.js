const { isStockActor } = require('../src/stock-actors');

/** An actor as a bundle has it: of a class with some name, which extends a copy of Comunica's `Actor` under another. */
function bundled(className, baseName, name) {
  const Base = { [baseName]: class {} }[baseName];
  return Object.assign(new ({ [className]: class extends Base {} })[className](), { name });
}

test('in a bundle, a class\'s name tells whose an actor is, and its IRI only if a minifier has replaced the names', () => {
  const iri = 'urn:comunica:default:query-operation/actors#source';
  expect(['ActorQueryOperationSource', '_ActorQueryOperationSource2', 'Mine'].map(name => isStockActor(bundled(name, 'Actor', iri))))
    .toEqual([true, true, false]);
  expect([iri, 'urn:mine'].map(each => isStockActor(bundled('a', 'b', each)))).toEqual([true, false]);
});

test('a subclass is custom, even if it keeps the name of its stock class', () => {
  const stock = require('@comunica/actor-rdf-join-inner-hash');
  class ActorRdfJoinHash extends stock.ActorRdfJoinHash {}
  const isStockClass = ({ prototype }) => isStockActor(Object.create(prototype));
  expect([stock.ActorRdfJoinHash, ActorRdfJoinHash].map(isStockClass)).toEqual([true, false]);
});
