const { flatMapConcurrently } = require('../../src/rows/flat-map-concurrently');
const { collect, detach, nextTurn, wait } = require('../../src/rows/pausable');

/** Starts a loop in which each left row, here a letter, waits for a response that the test gives. */
function start(letters, window) {
  const pending = new Map();
  const closed = [];
  function* expand(letter) {
    try {
      yield* yield* wait(new Promise(resolve => pending.set(letter, resolve)));
    } finally {
      closed.push(letter);
    }
  }
  return {
    result: detach(collect(flatMapConcurrently([...letters], expand, window)), new AbortController().signal),
    closed,
    started: () => [...pending.keys()].join(''),
    respond(letter, rows = []) {
      pending.get(letter)(rows);
      return nextTurn();
    },
  };
}

test('rows come in the order of the left rows, whichever response comes first', async () => {
  const loop = start('abc', { start: 3, size: 3, refill: 1 });
  await loop.respond('c', ['c1']);
  await loop.respond('b');
  await loop.respond('a', ['a1', 'a2']);
  expect(await loop.result).toEqual(['a1', 'a2', 'c1']);
});

test('the window starts small, and doubles up to its size', async () => {
  const loop = start('abcdefgh', { start: 1, size: 3, refill: 1 });
  expect(loop.started()).toBe('a');
  await loop.respond('a');
  expect(loop.started()).toBe('abc');
  await loop.respond('b');
  expect(loop.started()).toBe('abcde');
});

test('a full window is refilled only when there is room for a batch', async () => {
  const loop = start('abcdefgh', { start: 4, size: 4, refill: 2 });
  await loop.respond('a');
  expect(loop.started()).toBe('abcd');
  await loop.respond('b');
  expect(loop.started()).toBe('abcdef');
});

test('an error for one left row ends the loop and closes the others', async () => {
  const loop = start('abc', { start: 3, size: 3, refill: 1 });
  void loop.respond('b', Promise.reject(new Error('failed')));
  await expect(loop.result).rejects.toThrow('failed');
  expect(loop.closed.toSorted()).toEqual(['a', 'b', 'c']);
});
