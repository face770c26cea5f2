const { Pipes } = require('../src/pipes');

test('an engine reads standard input once, and a second try gets the first one\'s fault', () => {
  const pipes = new Pipes();
  pipes.claim('-', {})(new Error('Line 1 is broken.'));
  expect(() => pipes.claim('/dev/stdin', {})).toThrow('Standard input cannot be read. Line 1 is broken.');
});

test('a file can be read any number of times', () => {
  const [pipes, query] = [new Pipes(), {}];
  expect([pipes.claim(__filename, query), pipes.claim(__filename, query)]).toEqual([undefined, undefined]);
});
