const { KeysInitQuery } = require('@comunica/context-entries');
const { ActionContext } = require('@comunica/core');
const { needsEarlySealing } = require('../src/sealing');

test.each([
  ['project', {}, false],
  ['project', { initialBindings: [] }, true],
  ['project', { [KeysInitQuery.initialBindings.name]: [] }, true],
  ['describe', {}, true],
  ['describe', { explain: 'logical' }, true],
  ['describe', { explain: 'parsed' }, false],
  ['describe', { [KeysInitQuery.explain.name]: 'sse' }, false],
])('whether a %s with the context %j is sealed early is %s', (type, entries, expected) => {
  expect(needsEarlySealing({ type }, new ActionContext(entries))).toBe(expected);
});
