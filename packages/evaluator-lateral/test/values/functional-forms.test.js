const { evaluate } = require('../support/semantics');

// `1/0` and `?unbound` are errors. A result of `undefined` is an error too.

test.each([
  ['true && true', 'true'],
  ['true && false', 'false'],
  ['false || false', 'false'],
  ['"" || 2', 'true'],
  ['1/0 && false', 'false'],
  ['false && 1/0', 'false'],
  ['1/0 || true', 'true'],
  ['true || 1/0', 'true'],
  ['1/0 && true', undefined],
  ['false || 1/0', undefined],
])('a connective ignores an error only if the other operand decides: %s is %s', (expression, expected) => {
  expect(evaluate(expression)).toBe(expected);
});

test.each([
  ['IF(1 < 2, "yes", 1/0)', '"yes"'],
  ['IF(0, 1/0, "no")', '"no"'],
  ['IF(?unbound, 1, 2)', undefined],
  ['IF(:iri, 1, 2)', undefined],
  ['COALESCE(?unbound, 1/0, 3, 4)', '3'],
  ['COALESCE(?unbound, 1/0)', undefined],
])('IF and COALESCE evaluate only the arguments that they need: %s is %s', (expression, expected) => {
  expect(evaluate(expression)).toBe(expected);
});

test.each([
  ['2 IN (1, 2.0)', 'true'],
  ['2 IN (1, 3)', 'false'],
  ['2 IN (1/0, 2)', 'true'],
  ['2 IN (1/0, 3)', undefined],
  ['2 NOT IN (1/0, 2)', 'false'],
  ['2 NOT IN (1, 3)', 'true'],
  ['?unbound IN (1)', undefined],
  ['?unbound IN ()', 'false'],
  ['?unbound NOT IN ()', 'true'],
])('IN compares by value, and fails only if no member is equal: %s is %s', (expression, expected) => {
  expect(evaluate(expression)).toBe(expected);
});

test('BOUND tells whether the row binds a variable, whatever its value', () => {
  expect(evaluate('BOUND(?a)', { a: 'false' })).toBe('true');
  expect(evaluate('BOUND(?b)', { a: 'false' })).toBe('false');
});
