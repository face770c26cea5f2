const { expression, pattern, rowsOf, termOf, valuesOf } = require('../../support/operators');
const { semanticsOf } = require('../../support/semantics');

function bind(input, texts, ...exists) {
  const assignments = Object.entries(texts).map(([variable, text]) => ({ variable, expressionPlan: expression(text, ...exists) }));
  return { type: 'bind', input, assignments };
}

const exists = { variable: 'e', not: false, plan: pattern('?s :n ?n') };
const data = ':a :n 1 .';

test('an assignment sees the injected row, and the assignments before it', async () => {
  expect(await rowsOf(bind(valuesOf('n', [1]), { a: '?n + ?x', b: '?a * 2' }), { injected: { x: '10' } }))
    .toEqual([{ n: '1', x: '10', a: '11', b: '22' }]);
});

test('an error leaves the variable unbound, and keeps the row', async () => {
  expect(await rowsOf(bind(valuesOf('n', [':a']), { a: '?n + 1' }))).toEqual([{ n: ':a' }]);
});

test('an assignment to an injected variable keeps only the rows that agree with it', async () => {
  expect(await rowsOf(bind(valuesOf('n', [1, 2]), { a: '?n + 1' }), { injected: { a: '3' } })).toEqual([{ n: '2', a: '3' }]);
});

test('the value of an EXISTS is assigned in the same way', async () => {
  const plan = bind(valuesOf('s', [':a', ':b']), { x: '?e' }, exists);
  expect(await rowsOf(plan, { data })).toEqual([{ s: ':a', x: 'true' }, { s: ':b', x: 'false' }]);
  expect(await rowsOf(plan, { data, injected: { x: 'false' } })).toEqual([{ s: ':b', x: 'false' }]);
});

test('a blank node that Comunica makes for a label is the same within a row, and differs between rows', async () => {
  const made = () => Object.assign(termOf('_:x'), { singleBindingsScope: true });
  const semantics = semanticsOf({ evaluator: async () => async () => made(), toTerm: term => term });
  const plan = bind(valuesOf('n', [1, 2]), { a: ':bnode("x")', b: ':bnode("x")' });
  const [first, second] = await rowsOf(plan, { semantics, print: term => term.value });
  expect(first.a).toBe(first.b);
  expect(first.a).not.toBe(second.a);
});
