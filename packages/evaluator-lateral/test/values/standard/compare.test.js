const { evaluate, parseRowTerm, semanticsOf } = require('../../support/semantics');

test.each([
  ['2 < 10', 'true'],
  ['9007199254740992 < 9007199254740993', 'true'],
  ['1 <= 1e0', 'true'],
  ['"NaN"^^xsd:double >= 1', 'false'],
  ['"NaN"^^xsd:double < 1', 'false'],
  ['false < true', 'true'],
  ['"Z" < "a"', 'true'],
  ['"\uFFFD" < "😀"', 'true'],
  ['"2024-01-01T01:00:00+02:00"^^xsd:dateTime < "2024-01-01T00:00:00"^^xsd:dateTime', 'true'],
  ['"P1M"^^xsd:duration < "P1M1D"^^xsd:duration', 'true'],
  ['"P1M"^^xsd:duration < "P30D"^^xsd:duration', undefined],
  ['1 < "2"', undefined],
  [':a < :b', undefined],
])('only values of one type have an order: %s is %s', (expression, expected) => {
  expect(evaluate(expression)).toBe(expected);
});

test.each([
  ['1 = 1.0', 'true'],
  ['0.1 = "0.1"^^xsd:float', 'true'],
  ['0.1e0 = "0.1"^^xsd:float', 'false'],
  ['"NaN"^^xsd:double != "NaN"^^xsd:double', 'true'],
  ['1 = "1"', 'false'],
  ['"a" = "a"^^xsd:token', 'true'],
  ['"a"@en = "a"', 'false'],
  ['"x"^^:unknown = "x"^^:unknown', 'true'],
  ['"x"^^:unknown = "y"^^:unknown', undefined],
  ['"x"^^:unknown != 1', undefined],
  ['"x"^^:unknown = :a', 'false'],
])('equality is by value, and an error if a value is unknown: %s is %s', (expression, expected) => {
  expect(evaluate(expression)).toBe(expected);
});

test('triple terms are equal if their parts are equal by value', () => {
  expect(evaluate('?a = ?b', { a: '<<( :s :p 1 )>>', b: '<<( :s :p 1.0 )>>' })).toBe('true');
  expect(evaluate('?a = ?b', { a: '<<( :s :p 1 )>>', b: '<<( :s :p 2 )>>' })).toBe('false');
});

test('ORDER BY has a total order over all kinds of terms', () => {
  const ascending = [
    undefined, '[]', ':a', ':b', '2', '2.5', '10', '"NaN"^^xsd:double', 'false', 'true',
    '"2023-12-31"^^xsd:date', '"2024"^^xsd:gYear', '"2024-06-01T00:00:00"^^xsd:dateTime', '"10:00:00"^^xsd:time',
    '"P30D"^^xsd:duration', '"P1M"^^xsd:duration', '"P31D"^^xsd:duration',
    '"Z"', '"a"@en', '"a"@fr', '"b"^^xsd:integer', '"c"', '<<( :s :p 2 )>>', '<<( :s :p 10 )>>',
  ];
  const { order } = semanticsOf();
  const terms = ascending.map(text => text && parseRowTerm(text));
  const misordered = terms.flatMap((a, i) =>
    terms.flatMap((b, j) => Math.sign(order(a, b)) === Math.sign(i - j) ? [] : [[ascending[i], ascending[j]]]));
  expect(misordered).toEqual([]);
});
