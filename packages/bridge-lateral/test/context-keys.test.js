const entries = require('@comunica/context-entries');
const { ActionContext } = require('@comunica/core');
const { isAllowed, KEYS } = require('../src/context-keys');

// The first group with a member counts: KeysInitQuery has an `extensionFunctionCreator` too, which is not the one that is read.
const GROUPS = ['KeysExpressionEvaluator', 'KeysHttp', 'KeysHttpProxy', 'KeysInitQuery', 'KeysQueryOperation', 'KeysQuerySourceIdentify'];

test.each(Object.keys(KEYS))('the key %s has the name that Comunica gives it', (member) => {
  const original = GROUPS.map(group => entries[group][member]).find(Boolean);
  expect(KEYS[member].name).toBe(original.name);
});

test('a SERVICE option counts under its key, and under the short name that an older Comunica leaves it with', () => {
  const allows = context => isAllowed(new ActionContext(context), 'serviceAllowFileTargets');
  expect(allows({ [entries.KeysInitQuery.serviceAllowFileTargets.name]: true })).toBe(true);
  expect(allows({ serviceAllowFileTargets: true })).toBe(true);
  expect(allows({ serviceAllowVariableTargets: true })).toBe(false);
});
