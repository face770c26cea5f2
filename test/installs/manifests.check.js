// Checks each tarball with publint and @arethetypeswrong/cli.
const { ROOT } = require('../support/programs');
const { packEngine, packPlugin, shell } = require('./project');

test.each([
  ['the root', packEngine],
  ['the plugin', packPlugin],
  ['the adapter for Comunica 4', () => packPlugin('pack:plugin-4')],
])('the manifest of %s is as npm users expect it', async (_name, packed) => {
  const tarball = await packed();
  const run = command => shell(`tools/node_modules/.bin/${command} "${tarball}"`, ROOT);
  expect(await run('publint run --strict --level warning')).toContain('All good');
  expect(await run('attw --no-definitely-typed')).toContain('No problems found');
  expect(JSON.parse(await shell(`tar -xzOf "${tarball}" package/package.json`, ROOT)))
    .toMatchObject({ keywords: expect.arrayContaining(['comunica', 'lateral']), exports: { './package.json': './package.json' } });
});
