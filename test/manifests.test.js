const fs = require('node:fs');
const path = require('node:path');
const { ROOT } = require('./support/programs');

const manifestOf = folder => require(path.join(ROOT, folder, 'package.json'));
const PACKAGES = fs.readdirSync(path.join(ROOT, 'packages')).map(name => `packages/${name}`);
const isOurs = name => name.startsWith('@comunica-lateral/');

test('the root depends on all that the packages in its tarball need', () => {
  const needed = PACKAGES.filter(folder => folder !== 'packages/comunica-4')
    .flatMap(folder => Object.keys(manifestOf(folder).dependencies)).filter(name => !isOurs(name));
  expect(Object.keys(manifestOf('.').dependencies).sort()).toEqual([...new Set(needed)].sort());
});

test.each(PACKAGES)('%s declares what it loads', (folder) => {
  const lib = path.join(ROOT, folder, 'lib');
  const loaded = fs.readdirSync(lib, { recursive: true }).filter(file => file.endsWith('.js'))
    .flatMap(file => [...fs.readFileSync(path.join(lib, file), 'utf8').matchAll(/require\("(?!node:|\.)((?:@[^/]+\/)?[^/"]+)/gu)])
    .map(([, name]) => name);
  expect(Object.keys(manifestOf(folder).dependencies)).toEqual(expect.arrayContaining(loaded));
});
