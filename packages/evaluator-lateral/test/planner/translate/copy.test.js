const { sse } = require('../../support/algebra');
const { contextOn, endpointSource, hostSource, memorySource, scopeWith, translated } = require('../../support/planner');

const RIGHT = '?e :user ?k ; :at ?s FILTER(?s < ?t)';
const endpoint = data => Object.assign(endpointSource(data), { copier: { canJoin: true } });
const planOf = (sources, changes, scope = scopeWith(['k', 't'])) => translated(RIGHT, contextOn(sources, { copying: 'auto', ...changes }), scope);

test('a right side at one endpoint may be copied whole, or for each value of the variables in its patterns', async () => {
  expect(await planOf([endpoint()])).toMatchObject({ type: 'copy', input: { name: 'endpoint' }, isJoinedAtSource: true, key: ['k'] });
});

test('with several sources it is only copied whole, and its patterns are one BGP again', async () => {
  const plan = await planOf([endpoint(':e :user :u ; :at 1 .'), memorySource(':f :at 2 .')]);
  expect(plan).toMatchObject({ type: 'copy', sources: [0, 1], isJoinedAtSource: false, key: [] });
  expect(sse(plan.operation)).toBe('(filter (< ?s ?t) (bgp (triple ?e :at ?s) (triple ?e :user ?k)))');
});

test.each([
  ['lateralCopy is never', [endpoint()], { copying: 'never' }],
  ['one of its sources cannot be copied', [endpoint(':e :user :u ; :at 1 .'), hostSource(':f :at 2 .')], {}],
  ['it is evaluated only once', [endpoint()], {}, { ...scopeWith([]), repeated: false }],
])('it is not copied if %s', async (_name, sources, changes, scope = undefined) => {
  expect((await planOf(sources, changes, scope)).type).not.toBe('copy');
});
