const { SegmentTree } = require('../../src/rows/segment-tree');

test.each([
  [[7]],
  [[4, 3, 2, 1]],
  [[5, 2, 8, 1, 9, 3, 7]],
])('the tree finds the position of the least number in every range of %j', (numbers) => {
  const tree = new SegmentTree(numbers.length, (a, b) => numbers[a] - numbers[b]);
  for (let start = 0; start < numbers.length; start++) {
    for (let end = start + 1; end <= numbers.length; end++) {
      expect(tree.find(start, end)).toBe(numbers.indexOf(Math.min(...numbers.slice(start, end))));
    }
  }
});

test('a search takes a logarithmic number of comparisons', () => {
  const compare = jest.fn((a, b) => b - a);
  const tree = new SegmentTree(1_024, compare);
  compare.mockClear();
  expect(tree.find(1, 1_023)).toBe(1_022);
  expect(compare.mock.calls.length).toBeLessThanOrEqual(2 * Math.log2(1_024));
});
