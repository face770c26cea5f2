const fc = require('fast-check');
const { JsonRowSplitter } = require('../../src/protocol/json-rows');

function split(pieces) {
  const splitter = new JsonRowSplitter();
  const rows = pieces.flatMap(piece => splitter.add(piece));
  return { rows, isComplete: splitter.isComplete() };
}

const text = fc.string({ unit: fc.constantFrom(...'"\\{}[],:é\n', '"bindings":[') });
const row = fc.dictionary(fc.constantFrom('s', 'bindings', 'results'), fc.record({ type: text, value: fc.oneof(text, fc.record({ text })) }));
const document = fc.record({ rows: fc.array(row), note: text, indent: fc.nat(2), isHeadLast: fc.boolean() })
  .map(({ rows, note, indent, isHeadLast }) => {
    const [head, results] = [{ vars: ['bindings', note] }, { distinct: [note], bindings: rows, ordered: [{}] }];
    return { rows, json: JSON.stringify(isHeadLast ? { results, head } : { head, results }, undefined, indent) };
  });

test('the rows are those of the whole document, wherever it is cut into pieces', () => {
  fc.assert(fc.property(document, fc.integer({ min: 1, max: 200 }), ({ rows, json }, size) => {
    const pieces = json.match(new RegExp(`[^]{1,${size}}`, 'gu'));
    expect(split(pieces)).toEqual({ rows, isComplete: true });
  }), { seed: 1, numRuns: 500 });
});

test('a document that ends early is not complete, and gives only whole rows', () => {
  fc.assert(fc.property(document, fc.nat(), ({ rows, json }, length) => {
    const found = split([json.slice(0, length % json.length)]);
    expect(found).toEqual({ rows: rows.slice(0, found.rows.length), isComplete: false });
  }), { seed: 2, numRuns: 500 });
});

test('a row is given as soon as it has ended', () => {
  expect(split(['{"results":{"bindings":[{"a":{}},{"b"']).rows).toEqual([{ a: {} }]);
});

test.each([
  ['no results', '{"head":{},"boolean":true}'],
  ['an error after the results', '{"results":{"bindings":[]}} Query timed out'],
  ['rows in another place', '{"error":{"bindings":[]}}'],
])('a document with %s is not complete', (_name, json) => {
  expect(split([json]).isComplete).toBe(false);
});

test('rows that are no JSON are an error', () => {
  expect(() => split(['{"results":{"bindings":[{"a":{}}', '{"b":{}}]}}'])).toThrow(SyntaxError);
});
