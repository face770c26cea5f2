const { NO_MATCH, UNDECIDED } = require('../src/encoded-store');
const { ObjectColumn } = require('../src/object-column');

/** The column of some pairs of a subject's and an object's ID. */
function columnOf(pairs, maxSpread) {
  return ObjectColumn.of(() => ({
    at: 0,
    advance() {
      [this.subject, this.object] = pairs[this.at] ?? [];
      return this.at++ < pairs.length;
    },
  }), maxSpread);
}

test('a column gives the only object of a subject, or tells that it has none or several', () => {
  const column = columnOf([[13, 7], [10, 0], [13, 8], [13, 9], [11, 5]], 4);
  expect([9, 10, 11, 12, 13, 14].map(subject => column.onlyObject(subject))).toEqual([NO_MATCH, 0, 5, NO_MATCH, UNDECIDED, NO_MATCH]);
});

test('there is no column of no quads, or of subjects that are too scattered', () => {
  expect(columnOf([], 4)).toBeUndefined();
  expect(columnOf([[0, 1], [8, 1]], 4)).toBeUndefined();
  expect(columnOf([[0, 1], [7, 1]], 4)).toBeInstanceOf(ObjectColumn);
});
