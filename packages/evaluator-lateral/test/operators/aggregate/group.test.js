const { expression, grouping, lateral, pattern, rowsOf, termOf, values, valuesOf } = require('../../support/operators');
const { semanticsOf } = require('../../support/semantics');

const data = ':a :n 1, 2 . :b :n 3 .';
const numbers = pattern('?s :n ?n');

function group(input, ...rest) {
  return { type: 'group', input, ...grouping(...rest) };
}

test('each group gives its keys and aggregates, and no other variable', async () => {
  expect(await rowsOf(group(numbers, ['s'], { c: 'COUNT(*)', t: 'SUM(?n)', m: 'MAX(?n)' }), { data }))
    .toEqual([{ s: ':a', c: '2', t: '3', m: '2' }, { s: ':b', c: '1', t: '3', m: '3' }]);
});

test('the rows that leave a key unbound form a group', async () => {
  expect(await rowsOf(group(values({ n: '1' }, { s: ':a' }, { n: '2' }), ['s'], { c: 'COUNT(*)' })))
    .toEqual([{ c: '2' }, { s: ':a', c: '1' }]);
});

test('without GROUP BY, a left row without matches gets one group', async () => {
  expect(await rowsOf(lateral(valuesOf('s', [':a', ':c']), group(numbers, [], { c: 'COUNT(*)', m: 'MAX(?n)' })), { data }))
    .toEqual([{ s: ':a', c: '2', m: '2' }, { s: ':c', c: '0' }]);
});

test('with GROUP BY on an injected variable, a left row without matches gets no group', async () => {
  expect(await rowsOf(lateral(valuesOf('s', [':a', ':c']), group(numbers, ['s'], { c: 'COUNT(*)' })), { data }))
    .toEqual([{ s: ':a', c: '2' }]);
});

test('the argument of an aggregate sees the injected row', async () => {
  expect(await rowsOf(group(numbers, [], { t: 'SUM(?n * ?x)' }), { data, injected: { x: '10' } })).toEqual([{ x: '10', t: '60' }]);
});

test('DISTINCT counts an argument once, and for * a row', async () => {
  const input = values({ s: ':a', n: '1' }, { s: ':b', n: '1' }, { s: ':a', n: '1' });
  expect(await rowsOf(group(input, [], { a: 'COUNT(DISTINCT ?n)', b: 'COUNT(DISTINCT *)', c: 'COUNT(*)' }, ['s', 'n'])))
    .toEqual([{ a: '1', b: '2', c: '3' }]);
});

test('an unbound argument makes SUM an error, but COUNT and SAMPLE skip it', async () => {
  expect(await rowsOf(group(values({ s: ':a' }, { n: '5' }), [], { t: 'SUM(?n)', c: 'COUNT(?n)', x: 'SAMPLE(?n)' })))
    .toEqual([{ c: '1', x: '5' }]);
});

test('an argument may have an EXISTS', async () => {
  const plan = group(valuesOf('s', [':a', ':b', ':c']), [], { t: 'SUM(0)' });
  plan.columns[0].expressionPlan = expression('IF(?e, 1, 0)', { variable: 'e', not: false, plan: numbers });
  expect(await rowsOf(plan, { data })).toEqual([{ t: '2' }]);
});

test('a custom aggregator gets each bound argument, and for * the bindings of each row', async () => {
  async function aggregator() {
    const added = [];
    return {
      add: async entries => added.push(entries.map(([, term]) => term.value).join('+')),
      result: async () => termOf(`"${added.join(' ')}"`),
    };
  }
  const semantics = semanticsOf({ aggregator, custom: { aggregates: new Set(['sum', '*']) } });
  const plan = group(values({ m: '1', n: '2' }, { m: '3' }, { n: '4' }), [], { t: 'SUM(?n)', c: 'COUNT(*)' }, ['m', 'n']);
  expect(await rowsOf(plan, { semantics })).toEqual([{ t: '"2 4"', c: '"1+2 3 4"' }]);
});
