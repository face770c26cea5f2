const { buildEqualTerms } = require('../../../src/operators/join/equality-lookup');
const { expressionOf } = require('../../support/algebra');
const { buildContext, columnOf, rowOf } = require('../../support/operators');

/** The lookup for `?o IN (…probes)`, or with `byValue: false` for `sameTerm`. */
function lookup(probes, reads = [], byValue = true) {
  return { type: 'equality-lookup', variable: 'o', probes: probes.map(expressionOf), reads, byValue };
}

test('the variable is bound to each different term of the list', async () => {
  expect(await columnOf('o', lookup([':a', '?x', ':b'], ['x']), { injected: { x: ':a' } })).toEqual([':a', ':b']);
});

test('an expression with an error equals no term', async () => {
  expect(await columnOf('o', lookup(['1 / 0', ':a']))).toEqual([':a']);
});

test('sameTerm has one spelling of a number to look up', async () => {
  expect(await columnOf('o', lookup(['?x + 1'], ['x'], false), { injected: { x: '1' } })).toEqual(['2']);
});

test.each([
  ['the variable is bound already', { x: ':a', o: ':b' }],
  ['the other side is not bound yet', {}],
  ['= compares with a number, which has endless spellings', { x: '1' }],
])('the terms cannot be listed if %s', (_, row) => {
  expect(buildEqualTerms(lookup(['?x'], ['x']), buildContext())(rowOf(row))).toBeUndefined();
});
