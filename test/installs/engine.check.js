// The ready engine, in each way to install it. The git install takes the last commit.
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { startEndpoint } = require('../support/endpoint');
const { freePort, ROOT, startServer } = require('../support/programs');
const { checkConsumers, consumer, createProject, DATA, majorsOfComunica, packEngine, QUERY, TITLES, titlesIn } = require('./project');

let endpoint;
beforeAll(async () => endpoint = await startEndpoint(DATA));
afterAll(() => endpoint.close());

describe.each([
  ['a tarball', 'npm', async () => [await packEngine()]],
  ['a tarball', 'pnpm', async () => [await packEngine()]],
  ['a git URL', 'npm', () => [`git+${pathToFileURL(ROOT)}`]],
])('the ready engine, from %s by %s', (_name, manager, specs) => {
  const project = createProject({}, manager);
  beforeAll(async () => project.add(...await specs()));

  test('has the query program, for files and endpoints', async () => {
    for (const source of ['books.ttl', endpoint.url]) {
      expect(titlesIn(await project.run(`npx --no comunica-sparql-lateral ${source} -f query.rq -t text/csv`))).toEqual(TITLES);
    }
  });

  test('has the HTTP program, which serves the workbench', async () => {
    const port = await freePort();
    const program = path.join(project.folder, 'node_modules/.bin/comunica-sparql-lateral-http');
    const server = await startServer(program, ['books.ttl', '--port', port], `http://127.0.0.1:${port}/sparql`, { cwd: project.folder });
    const answer = fetch(`${server.url}?${new URLSearchParams({ query: QUERY })}`, { headers: { accept: 'text/csv' } });
    const page = ['/sparql', '/workbench/page.js', '/workbench/worker.js'].map(part => fetch(new URL(part, server.url), { headers: { accept: 'text/html' } }));
    const [csv, html, ...scripts] = await Promise.all([answer, ...page].map(async response => (await response).text()))
      .finally(server.close);
    expect(titlesIn(csv)).toEqual(TITLES);
    expect(html).toContain('LATERAL workbench');
    expect(scripts.map(({ length }) => length > 100_000)).toEqual([true, true]);
  });

  test('serves CommonJS, ES modules and TypeScript', () => checkConsumers(project, 'comunica-lateral', 'QueryEngine', 'new QueryEngine()'));

  test('has a browser build', async () => {
    project.write('page.js', consumer('const { QueryEngine } = require("comunica-lateral");', 'new QueryEngine()'));
    expect(titlesIn(await project.runInBrowserBundle('page.js'))).toEqual(TITLES);
  });

  // Comunica cannot read a config in pnpm's default layout, which also has no lock file of npm's.
  if (manager === 'npm') {
    test('builds an engine from its config', async () => {
      project.write('factory.cjs', consumer('const { QueryEngineFactory } = require("comunica-lateral");', 'await new QueryEngineFactory().create()'));
      expect(titlesIn(await project.run('node factory.cjs'))).toEqual(TITLES);
    });

    test('brings nothing of Comunica 4', () => expect(majorsOfComunica(project)).toEqual(['5']));
  }
});
