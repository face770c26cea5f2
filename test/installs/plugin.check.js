// The plugin's one tarball, with each package manager, each engine, and older versions of Comunica.
const fs = require('node:fs');
const path = require('node:path');
const { ROOT } = require('../support/programs');
const { checkConsumers, consumer, contextOf, createProject, OVERRIDES, packPlugin, read, shell, TITLES, titlesIn } = require('./project');

const ANSWERS = path.join(__dirname, 'answers.js');
const MANUAL = read('docs/install.md');
let tarball;
let expected;
beforeAll(async () => {
  tarball = await packPlugin();
  expected = JSON.parse(await shell(`node "${ANSWERS}"`, ROOT));
});

/** The import that the manual's table gives for a version of an engine. */
function firstImport(engine, version) {
  const row = MANUAL.split('\n').map(line => line.split('|').map(cell => cell.trim().replaceAll('`', '')))
    .find(([, name, versions]) => name === engine && versions.split(', ').includes(version));
  return row[3];
}

// A date has npm install the versions that a user's lock file from that day would have.
describe.each([
  ['query-sparql', '5.4', 'npm'],
  ['query-sparql', '5.4', 'pnpm'],
  ['query-sparql', '5.4', 'yarn'],
  ['query-sparql-file', '5.3', 'npm'],
  ['query-sparql-rdfjs', '5.4', 'npm'],
  ['query-sparql-rdfjs-lite', '5.2', 'npm'],
  ['query-sparql-rdfjs-lite', '5.2', 'yarn'],
  ['query-sparql', '5.3', 'npm', '2026-08-10'],
  ['query-sparql-rdfjs', '5.3', 'npm', '2026-08-10'],
  ['query-sparql', '5.2', 'npm', '2026-04-20'],
  ['query-sparql', '5.1', 'npm', '2026-03-01'],
].map(([name, version, manager, date]) => ({ name, version, manager, date })))('in $name $version by $manager', ({ name, version, manager, date }) => {
  const engine = `@comunica/${name}`;
  const hasProgram = !name.includes('rdfjs');
  const project = createProject(OVERRIDES[manager], manager);
  const installed = (...parts) => JSON.parse(fs.readFileSync(path.join(project.folder, 'node_modules', ...parts), 'utf8'));
  const configOf = (...imports) => ({
    '@context': [contextOf('@comunica/config-query-sparql', 5), contextOf('@comunica-lateral/config-lateral', 0)],
    'import': [firstImport(engine, version), 'clcl:config/lateral.json', ...imports],
  });
  let before;

  beforeAll(async () => {
    project.write('.npmrc', manager === 'pnpm' ? 'node-linker=hoisted\n' : '');
    project.write('.yarnrc', manager === 'yarn' && hasProgram ? 'ignore-engines true\n' : '');
    await project.add(`${engine}@${version}`, ...date ? [`--before=${date}`] : []);
    before = manager === 'npm' && project.versions();
    await project.add(tarball);
    project.write('config.json', configOf());
    project.write('with-files.json', configOf(...name === 'query-sparql' ? ['clcl:config/files.json'] : []));
    await project.run('node_modules/.bin/comunica-compile-config config.json > engine.js');
  });

  test('the manual gives the engine\'s own import', () => {
    expect([firstImport(engine, version)]).toEqual(installed(engine, 'config/config-default.json').import);
  });

  if (manager === 'npm') {
    test('no version in the lock file changes, and no package of Comunica is added', async () => {
      const after = project.versions();
      expect(after['node_modules/@comunica/core']).toMatch(date ? `${version}.` : /^5\./u);
      expect(after).toMatchObject(before);
      expect(Object.keys(after).filter(place => !(place in before) && place.includes('@comunica/'))).toEqual([]);
      await project.run('npm ls --all');
    });
  }

  test('a compiled engine answers as the ready engine does', async () => {
    expect(JSON.parse(await project.run(`node "${ANSWERS}" ${engine}`))).toEqual(expected);
  });

  test('each of Comunica\'s actors is classified', async () => {
    expect(JSON.parse(await project.run(`node "${path.join(ROOT, 'test/support/unclassified.js')}" .`)).unclassified).toEqual([]);
  });

  if (hasProgram) {
    test('the dynamic program reads a local file, on the fast path', async () => {
      const program = `node_modules/.bin/comunica-dynamic-${name.replace('query-', '')} books.ttl -f query.rq`;
      const run = flags => project.run(`${program} ${flags}`, { COMUNICA_CONFIG: 'with-files.json' });
      expect(titlesIn(await run('-t text/csv'))).toEqual(TITLES);
      expect([...new Set((await run('--explain physical')).match(/; (?:memory|host):|the actor/gu))]).toEqual(['; memory:']);
    });
  }

  if (name === 'query-sparql' && version === '5.4' && manager === 'npm') {
    test('the factory serves CommonJS, ES modules and TypeScript', () =>
      checkConsumers(project, engine, 'QueryEngineFactory', 'await new QueryEngineFactory().create({ configPath: "config.json" })'));

    test('the parser and the printers are imported through the tarball', async () => {
      project.write('print.mjs', `import { parse } from '@comunica-lateral/config-lateral/actor-query-parse-lateral';
        import { toSse } from '@comunica-lateral/config-lateral/algebra-lateral';
        console.log(toSse(parse('ASK { LATERAL { } }')).replaceAll(/\\s+/gu, ' '));`);
      expect(await project.run('node print.mjs')).toBe('(ask (lateral (table unit) (table unit)))\n');
    });

    test('a compiled engine can be bundled for browsers', async () => {
      project.write('page.js', consumer(`const { QueryEngine } = require("${engine}");`, 'new QueryEngine(require("./engine.js")())'));
      expect(titlesIn(await project.runInBrowserBundle('page.js'))).toEqual(TITLES);
    });

    test('the whole-engine config runs', async () => {
      const env = { COMUNICA_CONFIG: 'node_modules/@comunica-lateral/config-lateral/config/config-default.json' };
      expect(titlesIn(await project.run('npx --no comunica-dynamic-sparql books.ttl -f query.rq -t text/csv', env))).toEqual(TITLES);
    });

    test('a config can change a setting', async () => {
      const config = configOf('clcl:config/files.json');
      config['@context'].push(contextOf('@comunica-lateral/actor-query-operation-lateral', 0));
      project.write('general.json', {
        ...config, '@id': 'urn:comunica:default:query-operation/actors#lateral', '@type': 'ActorQueryOperationLateral', 'lateralPath': 'general',
      });
      const plan = project.run('npx --no comunica-dynamic-sparql books.ttl -f query.rq --explain physical', { COMUNICA_CONFIG: 'general.json' });
      expect(await plan).toContain('lateralPath is general');
    });
  }
});

test('beside Comunica 4, npm says which version is needed', async () => {
  const project = createProject();
  await project.add('@comunica/query-sparql@4');
  await expect(project.add(tarball)).rejects.toThrow('@comunica/query-sparql@"^5.1.3"');
});
