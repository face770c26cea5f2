const { DataFactory: { literal } } = require('n3');
const stringWidth = require('string-width');
const { alignedLines } = require('../../src/cli/table');

async function linesOf(head, rows, room) {
  let text = '';
  for await (const part of alignedLines({ head, rows: rows.map(cells => cells.map(cell => literal(cell))) }, {}, room, () => undefined)) {
    text += part;
  }
  return text.split('\n').slice(0, -1);
}

test('the widest column is narrowed, and its values go on below', async () => {
  expect(await linesOf(['id', 'text'], [['1', 'one two three four five'], ['2', 'abcdefghijklmnopq']], 18)).toEqual([
    'id  text', '------------------', '1   one two three', '    four five', '2   abcdefghijklmn', '    opq',
  ]);
});

test('if the columns cannot fit, each value gets a line', async () => {
  expect(await linesOf(['a', 'b', 'c'], [['123456789', '123456789', '123456789']], 20)).toEqual(['a   123456789', 'b   123456789', 'c   123456789', '']);
});

test.each([12, 30, 80])('no line is wider than %i, and nothing is lost, even of a long value that comes late', async (room) => {
  const lines = await linesOf(['n', 'text'], [...Array.from({ length: 1_001 }, (_, n) => [String(n), 'x']), ['late', '日本語'.repeat(40)]], room);
  expect(Math.max(...lines.map(line => stringWidth(line)))).toBeLessThanOrEqual(room);
  expect(lines.join('').replaceAll(/[^日本語]/gu, '')).toBe('日本語'.repeat(40));
});
