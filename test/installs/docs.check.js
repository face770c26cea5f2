// Runs the commands in the README and in examples/own-engine as they are written, in a fresh clone of the last commit.
const path = require('node:path');
const { ROOT } = require('../support/programs');
const { createProject, read, shell, TITLES, titlesIn } = require('./project');

const blocksIn = (file, language) => [...read(file).matchAll(/```(\w+)\n([^]*?)```/gu)]
  .filter(([, each]) => each === language).map(([, , text]) => text);
const clone = path.join(createProject().folder, 'clone');
const [TRY, INSTALL, DYNAMIC, READY, ...OTHERS] = blocksIn('README.md', 'sh');
const [TABLE] = blocksIn('README.md', 'text');

beforeAll(() => shell(`git clone --quiet "${ROOT}" "${clone}"`, ROOT));

test('the README has no commands but those that are run here', () => expect(OTHERS).toEqual([]));

test('the README\'s example prints its table, and installs no tool for tests', async () => {
  // The other command of that block is `npm test`, which CI runs.
  expect(await shell(TRY.replace('\nnpm test\n', ''), clone)).toBe(TABLE);
  expect((await shell('ls node_modules', clone)).split('\n').filter(name => /^(?:jest|eslint|playwright|oxigraph)/u.test(name))).toEqual([]);
});

test('the README\'s plugin runs in an empty folder', async () => {
  const project = createProject();
  await project.run('rm *');
  await project.run(`set -e\n${INSTALL.replace('/path/to/comunica-lateral', clone)}`);
  project.write('config.json', blocksIn('README.md', 'json')[0]);
  expect(titlesIn(await project.run(DYNAMIC, { CLONE: clone }))).toEqual(TITLES);
});

test('the README\'s ready engine prints its table', async () => {
  const project = createProject();
  const [install, query] = READY.trim().split('\n');
  await project.run(install, { CLONE: clone });
  expect(await project.run(query, { CLONE: clone })).toBe(TABLE);
});

test('the commands of examples/own-engine print what it shows', async () => {
  const file = 'examples/own-engine/README.md';
  const outputs = [];
  for (const commands of blocksIn(file, 'sh')) {
    outputs.push(await shell(`set -e\n${commands}`, path.join(clone, 'examples/own-engine')));
  }
  const [shown] = blocksIn(file, 'text');
  expect([titlesIn(outputs[1]), ...outputs.slice(2)]).toEqual([TITLES, shown, shown]);
  expect(await shell('git status --short', clone)).toBe('');
});
