const { EX } = require('../../../../../test/support/rows');
const { BlankNodeError } = require('../../../src/rows/blank-nodes');
const { columnOf, explained, join, lateral, pattern, rowsOf, termOf, values, valuesOf } = require('../../support/operators');
const { catalogOf, memorySource, watchedSource } = require('../../support/sources');

const numbers = pattern('?s :n ?n');
const operation = { type: 'bgp', patterns: [numbers.pattern] };
const TARGETS = { [`${EX}one`]: ':a :n 1 . :b :n 2 .', [`${EX}two`]: ':a :n 3 .' };

function service(name, silent = false) {
  return { type: 'service', name: termOf(name), silent, operation, scope: {} };
}

/** Options for `rowsOf` in which a SERVICE opens one of TARGETS, and its pattern is planned as `inner`. */
function setUp({ inner = numbers, open = url => memorySource(TARGETS[url]), source = memorySource(':g { :a :n 0 }') } = {}) {
  const openService = jest.fn(async ({ name }) => catalogOf([open(name.value)]));
  return { catalog: catalogOf([source], { openService }), plan: jest.fn(async () => inner), warn: jest.fn(), allowVariableService: true };
}

test('the pattern is matched at the target, with the row injected', async () => {
  expect(await rowsOf(service(':one'), { ...setUp(), injected: { s: ':b' } })).toEqual([{ s: ':b', n: '2' }]);
});

test('each target of a variable is opened and planned once, and only the first is explained', async () => {
  const options = { ...setUp(), injected: { s: ':a' } };
  const { rows, nodes } = await explained(lateral(valuesOf('u', [':one', ':two', ':one']), service('?u')), options);
  expect(rows.map(({ n }) => n)).toEqual(['1', '3', '1']);
  expect(options.plan).toHaveBeenCalledTimes(2);
  expect(nodes.map(node => node.operator)).toEqual(['lateral', 'values', 'service', 'pattern']);
});

test('a variable target must be allowed, and bound', async () => {
  await expect(rowsOf(service('?u'), { ...setUp(), allowVariableService: false })).rejects.toThrow('Set serviceAllowVariableTargets');
  await expect(rowsOf(service('?u'), setUp())).rejects.toThrow('SERVICE ?u has no endpoint');
});

test('a target that is no IRI matches nothing', async () => {
  expect(await rowsOf(service('?u'), { ...setUp(), injected: { u: `"${EX}one"` } })).toEqual([]);
});

test('an enclosing GRAPH does not apply inside the SERVICE, but does after it', async () => {
  const plan = { type: 'graph', name: termOf(':g'), input: join(service(':two'), pattern('?s :n ?m')) };
  expect(await rowsOf(plan, setUp())).toEqual([{ s: ':a', n: '3', m: '0' }]);
});

test('if the dataset has an endpoint, the planner gets the SERVICE with a constant target, to push it down', async () => {
  const options = setUp({ source: { callsServices: true }, inner: values({ n: '7' }) });
  expect(await columnOf('n', service('?u'), { ...options, injected: { u: ':one' } })).toEqual(['7']);
  expect(options.plan.mock.calls[0][0]).toMatchObject({ type: 'service', name: { value: `${EX}one` }, silent: false, input: operation });
  expect(options.catalog.openService).not.toHaveBeenCalled();
});

describe('a target that fails after its first result', () => {
  const failing = () => setUp({
    inner: { type: 'union', branches: [numbers, pattern('?s :m ?n')] },
    open: () => watchedSource(':a :n 1 .', { failsOn: '? :m ?' }),
  });

  test('fails the query', async () => {
    await expect(rowsOf(service(':one'), failing())).rejects.toThrow('the source broke');
  });

  test('with SILENT gives each row unchanged, and one warning', async () => {
    const options = failing();
    expect(await rowsOf(lateral(valuesOf('x', [1, 2]), service(':one', true)), options)).toEqual([{ x: '1' }, { x: '2' }]);
    expect(options.warn.mock.calls).toEqual([['An error occurred in a SERVICE SILENT clause: the source broke', { isSilenced: true }]]);
  });
});

test('SILENT gives the results of a target that works', async () => {
  expect(await columnOf('n', service(':one', true), setUp())).toEqual(['1', '2']);
});

test('SILENT does not hide that blank nodes cannot be compared', async () => {
  const options = { ...setUp({ inner: values({ b: '_:remote_1_2_x' }) }), injected: { b: '_:remote_1_1_x' } };
  await expect(rowsOf(service(':one', true), options)).rejects.toThrow(BlankNodeError);
});
