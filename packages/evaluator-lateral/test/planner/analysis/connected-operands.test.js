const { connectedOperands } = require('../../../src/planner/analysis/connected-operands');
const { algebraOf } = require('../../support/algebra');

const operands = ['?a :p ?b', '?x :p ?y', '?b :p ?c', '?c :p ?d'].map(algebraOf);
const connectedTo = (start, bound = []) => connectedOperands(operands)(operands[start], new Set(bound)).map(each => operands.indexOf(each));

test('operands are connected through others, and come in their written order', () => {
  expect(connectedTo(3)).toEqual([0, 2, 3]);
});

test('an operand that shares no variable is alone', () => {
  expect(connectedTo(1)).toEqual([1]);
});

test('a bound variable connects nothing', () => {
  expect(connectedTo(3, ['b'])).toEqual([2, 3]);
});
