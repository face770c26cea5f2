const { ResumeTracker } = require('../../src/source/resume-tracker');

/** Reads rows, a letter each, and returns those that are to be emitted. */
const read = (tracker, letters) => [...letters].filter(letter => tracker.isNew(letter)).join('');

test('a later reading skips each row as often as it was emitted, in any order', () => {
  const tracker = new ResumeTracker(row => row);
  expect(read(tracker, 'aab')).toBe('aab');
  expect(tracker.restart()).toBe(true);
  expect(read(tracker, 'cbaaa')).toBe('ca');
  tracker.restart();
  expect(read(tracker, 'aaabcd')).toBe('d');
});

test('a reading has caught up once it has seen all rows that were emitted', () => {
  const tracker = new ResumeTracker(row => row);
  read(tracker, 'ab');
  tracker.restart();
  read(tracker, 'bc');
  expect(tracker.hasCaughtUp).toBe(false);
  read(tracker, 'a');
  expect(tracker.hasCaughtUp).toBe(true);
});

test('a result of more than 200,000 distinct rows cannot be resumed', () => {
  const tracker = new ResumeTracker(row => row);
  for (let row = 0; row <= 200_000; row++) {
    tracker.isNew(String(row));
  }
  expect(tracker.restart()).toBe(false);
});
