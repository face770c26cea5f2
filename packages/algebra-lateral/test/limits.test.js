const { filter, integer, operator, term, UNIT } = require('../src/build');
const { asSyntaxErrors, checkDepth, checkTokenLimits } = require('../src/limits');

const repeated = (tokens, times) => Array.from({ length: times }, () => tokens).flat();

describe('checkTokenLimits', () => {
  test.each([
    [128, ['{'], 'nested too deeply'],
    [128, ['<<('], 'nested too deeply'],
    [64, ['('], 'nested too deeply'],
    [64, ['EXISTS', '{'], 'nested too deeply'],
    [64, ['not exists', '{'], 'nested too deeply'],
    [500, ['Lateral', '{', '}'], 'too many LATERALs'],
  ])('allows %i times %j, and no more', (limit, tokens, message) => {
    expect(() => checkTokenLimits(repeated(tokens, limit))).not.toThrow();
    expect(() => checkTokenLimits(repeated(tokens, limit + 1))).toThrow(message);
  });

  test('does not count brackets that are closed again', () => {
    expect(() => checkTokenLimits(repeated(['{', '(', ')', '}'], 200))).not.toThrow();
  });
});

describe('checkDepth', () => {
  const negated = depth => repeated([0], depth).reduce(inner => operator('!', inner), term(integer(1)));
  const deep = negated(1_000);

  test('returns algebra that is 1,000 levels deep', () => {
    const root = filter(UNIT, negated(999));
    expect(checkDepth(root)).toBe(root);
  });

  test.each([
    ['operands', repeated([0], 1_001).reduce(input => ({ type: 'distinct', input }), UNIT)],
    ['a filter', filter(UNIT, deep)],
    ['ORDER BY', { type: 'orderby', input: UNIT, expressions: [deep] }],
    ['an aggregate', { type: 'group', input: UNIT, aggregates: [{ type: 'expression', subType: 'aggregate', expression: deep }] }],
    ['EXISTS', filter(UNIT, { type: 'expression', subType: 'existence', input: filter(UNIT, deep) })],
  ])('refuses more levels in %s', (_, root) => {
    expect(() => checkDepth(root)).toThrow('the limit is 1000');
  });
});

describe('asSyntaxErrors', () => {
  const failWith = error => () => asSyntaxErrors(() => {
    throw error;
  });

  test('returns the result of a parser that succeeds', () => {
    expect(asSyntaxErrors(() => UNIT)).toBe(UNIT);
  });

  test.each([
    [new Error('Unknown prefix'), SyntaxError, 'Unknown prefix'],
    [new RangeError('Invalid code point'), SyntaxError, 'Invalid code point'],
    [new RangeError('Maximum call stack size exceeded'), SyntaxError, 'nested too deeply'],
    [new TypeError('A bug'), TypeError, 'A bug'],
  ])('reports %s as a %p', (error, type, message) => {
    expect(failWith(error)).toThrow(type);
    expect(failWith(error)).toThrow(message);
  });
});
