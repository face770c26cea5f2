// What the manifests must say for each way to install. test/installs has the checks that need a tarball.
const fs = require('node:fs');
const path = require('node:path');
const { manifestOf, PUBLISHED, ROOT, SCOPE, withOwnDependencies } = require('../scripts/packages');
const { rootDependencies } = require('../scripts/root-dependencies');
const { runNode } = require('./support/programs');

const PLUGIN = withOwnDependencies(`${SCOPE}config-lateral`);

/** What is sure to be installed with a package. */
function requiredBy({ name, dependencies, peerDependencies = {}, peerDependenciesMeta = {} }) {
  return [name, ...Object.keys(dependencies), ...Object.keys(peerDependencies).filter(peer => !peerDependenciesMeta[peer]?.optional)];
}

/** The first group of each match in the files of one of a package's folders. */
function matchesIn(name, folder, ending, pattern) {
  const base = path.join(ROOT, 'packages', name, folder);
  return fs.readdirSync(base, { recursive: true }).filter(file => file.endsWith(ending))
    .flatMap(file => [...fs.readFileSync(path.join(base, file), 'utf8').matchAll(pattern)]).map(([, found]) => found);
}

test('the root has the dependencies that `npm run root-dependencies` writes', () => {
  expect(require('../package.json').dependencies).toEqual(rootDependencies());
});

test('the ready engine depends on each peer of the plugin', () => {
  const peers = PLUGIN.flatMap(({ peerDependencies = {} }) => Object.keys(peerDependencies));
  expect(peers).toContain('@comunica/core');
  expect(requiredBy(manifestOf(`${SCOPE}query-sparql-lateral`))).toEqual(expect.arrayContaining(peers));
});

test('the plugin brings no Comunica package of its own', () => {
  expect(PLUGIN.flatMap(({ dependencies }) => Object.keys(dependencies)).filter(name => name.startsWith('@comunica/'))).toEqual([]);
});

const WITH_CODE = PUBLISHED.filter(name => name !== 'config-lateral');

test.each(WITH_CODE)('%s declares what it loads', (name) => {
  const loaded = matchesIn(name, 'lib', '.js', /require\("(?!node:|\.)((?:@[^/]+\/)?[^/"]+)/gu);
  expect(requiredBy(manifestOf(SCOPE + name))).toEqual(expect.arrayContaining(loaded));
});

test.each(WITH_CODE.filter(name => manifestOf(SCOPE + name)['lsd:module']))('%s declares the packages whose contexts its components need', (name) => {
  const contexts = matchesIn(name, 'components', '.jsonld', /npm\/(@comunica[^^"]+)\/\^[\d.]+\/components\/context/gu);
  expect(contexts).toContain('@comunica/core');
  expect(requiredBy(manifestOf(SCOPE + name))).toEqual(expect.arrayContaining(contexts));
});

test.each([
  'config-lateral/package.json', 'config-lateral/components/context.jsonld',
  'query-sparql-lateral/engine-default', 'query-sparql-lateral/engine-default.js', 'query-sparql-lateral/engine-browser', 'query-sparql-lateral/bin/query.js',
  'config-lateral/config/lateral', 'query-sparql-lateral/bin/query',
])('`exports` leaves %s importable', async (file) => {
  // Jest resolves more leniently than Node.
  expect((await runNode('-p', [`require.resolve(${JSON.stringify(SCOPE + file)})`])).stdout).toContain(path.join('packages', file));
});
