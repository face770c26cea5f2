const { Bus } = require('@comunica/core');
const { moveToFront } = require('../src/actor-support');

test('moveToFront puts an actor before all others on its bus, which keep their order', () => {
  const bus = new Bus({ name: 'bus' });
  const actors = ['first', 'second', 'ours'].map(name => ({ name, test: async () => true }));
  actors.forEach(actor => bus.subscribe(actor));
  moveToFront(actors[2], bus, {});
  expect(bus.publish({}).map(({ actor }) => actor.name)).toEqual(['ours', 'first', 'second']);
});
