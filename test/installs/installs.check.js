// `npm run test:installs` installs the project as users do, in empty folders. It needs the npm registry.
// The git install takes the last commit.
const { exec } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { promisify } = require('node:util');
const { startEndpoint } = require('../support/endpoint');
const { freePort, ROOT, startServer } = require('../support/programs');

jest.setTimeout(900_000);

const work = fs.mkdtempSync(path.join(os.tmpdir(), 'lateral-installs-'));
const example = name => fs.readFileSync(path.join(ROOT, 'examples', name), 'utf8');
const TITLES = ['Emma', 'Lodore', 'Mansfield Park', 'Pride and Prejudice', 'The Last Man', 'Valperga'];
const SHARED = ['algebra-lateral', 'evaluator-lateral', 'files-lateral'];
const PLUGIN = [...SHARED, 'actor-query-parse-lateral', 'actor-optimize-query-operation-lateral', 'actor-query-operation-lateral', 'config-lateral'];
const contextOf = (name, major) => `https://linkedsoftwaredependencies.org/bundles/npm/${name}/^${major}.0.0/components/context.jsonld`;
let endpoint;

async function shell(command, cwd, env) {
  const running = promisify(exec)(command, { cwd, env: { ...process.env, ...env }, maxBuffer: 2 ** 26 });
  return (await running.catch(error => Promise.reject(new Error(`${error.message}\n${error.stdout}`)))).stdout;
}

async function pack(workspaces = []) {
  const names = await shell(`npm pack --silent --pack-destination "${work}" ${workspaces.map(name => `-w packages/${name}`).join(' ')}`, ROOT);
  return names.trim().split('\n').map(name => path.join(work, name));
}

/** An empty project, with the example's files and `specs` installed. */
async function install(name, specs, manifest) {
  const folder = path.join(work, name);
  const write = (file, content) => fs.writeFileSync(path.join(folder, file), typeof content === 'string' ? content : JSON.stringify(content));
  fs.mkdirSync(folder);
  write('package.json', { name, version: '1.0.0', private: true, ...manifest });
  write('books.ttl', example('books.ttl'));
  write('query.rq', example('newest-books.rq'));
  await shell(`npm install --no-audit --no-fund ${specs.map(spec => `"${spec}"`).join(' ')}`, folder);
  return { folder, write, run: (command, env) => shell(command, folder, env) };
}

const titlesIn = csv => csv.trim().split(/\r?\n/u).slice(1).map(line => line.split(',')[1]).sort();

/** Components.js has an RDF parser made of Comunica 4's packages, also in a stock install. Those are no query engine. */
function majorsOfComunica({ folder }) {
  const { packages } = JSON.parse(fs.readFileSync(path.join(folder, 'package-lock.json'), 'utf8'));
  const engineParts = Object.entries(packages)
    .filter(([place]) => /node_modules\/@comunica\/[^/]*(?:query-(?:operation|parse)|init-query|expression)[^/]*$/u.test(place));
  return [...new Set(engineParts.map(([, { version }]) => version.split('.')[0]))];
}

/** A program that prints the example's results as CSV. */
const consumer = (head, engine) => `${head}
async function main() {
  const source = { type: 'serialized', mediaType: 'text/turtle', value: ${JSON.stringify(example('books.ttl'))} };
  const stream = await (${engine}).queryBindings(${JSON.stringify(example('newest-books.rq'))}, { sources: [source] });
  console.log('name,title');
  (await stream.toArray()).forEach(row => console.log(row.get('name')?.value + ',' + row.get('title')?.value));
}
main();`;

async function checkConsumers(project, from, names, engine) {
  project.write('common.cjs', consumer(`const { ${names} } = require('${from}');`, engine));
  project.write('module.mjs', consumer(`import { ${names} } from '${from}';`, engine));
  project.write('typed.mts', consumer(`import { ${names} } from '${from}';`, engine));
  await project.run(`node "${require.resolve('typescript/bin/tsc')}" --strict --skipLibCheck --module nodenext --target es2022 typed.mts`);
  for (const file of ['common.cjs', 'module.mjs', 'typed.mjs']) {
    expect(titlesIn(await project.run(`node ${file}`))).toEqual(TITLES);
  }
}

beforeAll(async () => endpoint = await startEndpoint(example('books.ttl')));
afterAll(async () => {
  await endpoint.close();
  fs.rmSync(work, { recursive: true });
});

describe.each([
  ['tarball', () => pack()],
  ['git', () => [`git+${pathToFileURL(ROOT)}`]],
])('the ready engine, by %s', (name, specs) => {
  let project;
  beforeAll(async () => project = await install(name, await specs()));

  test('has the query program, for files and endpoints', async () => {
    for (const source of ['books.ttl', endpoint.url]) {
      expect(titlesIn(await project.run(`npx --no comunica-sparql-lateral ${source} -f query.rq -t text/csv`))).toEqual(TITLES);
    }
  });

  test('has the HTTP program, which serves the workbench', async () => {
    const port = await freePort();
    const program = path.join(project.folder, 'node_modules/.bin/comunica-sparql-lateral-http');
    const server = await startServer(program, ['books.ttl', '--port', port], `http://127.0.0.1:${port}/sparql`, { cwd: project.folder });
    const answer = fetch(`${server.url}?${new URLSearchParams({ query: example('newest-books.rq') })}`, { headers: { accept: 'text/csv' } });
    const page = ['/sparql', '/workbench/page.js', '/workbench/worker.js'].map(part => fetch(new URL(part, server.url), { headers: { accept: 'text/html' } }));
    const [csv, html, ...scripts] = await Promise.all([answer, ...page].map(async response => (await response).text()))
      .finally(server.close);
    expect(titlesIn(csv)).toEqual(TITLES);
    expect(html).toContain('LATERAL workbench');
    expect(scripts.map(({ length }) => length > 100_000)).toEqual([true, true]);
  });

  test('serves CommonJS, ES modules and TypeScript', () => checkConsumers(project, 'comunica-lateral', 'QueryEngine', 'new QueryEngine()'));

  test('builds an engine from its config', async () => {
    project.write('factory.cjs', consumer('const { QueryEngineFactory } = require("comunica-lateral");', 'await new QueryEngineFactory().create()'));
    expect(titlesIn(await project.run('node factory.cjs'))).toEqual(TITLES);
  });

  test('brings nothing of Comunica 4', () => expect(majorsOfComunica(project)).toEqual(['5']));
});

describe('the plugin beside stock Comunica 5', () => {
  let project;
  beforeAll(async () => {
    // Stock Comunica itself needs this override on Node 20.
    project = await install('plugin', ['@comunica/query-sparql@5', ...await pack(PLUGIN)], { overrides: { 'undici@8': '^7' } });
    project.write('config.json', {
      '@context': [contextOf('@comunica/config-query-sparql', 5), contextOf('@comunica-lateral/config-lateral', 0)],
      'import': ['ccqs:config/config-default-v5-3-0.json', 'clcl:config/lateral.json'],
    });
  });

  test.each(['config.json', 'node_modules/@comunica-lateral/config-lateral/config/config-default.json'])('runs with %s', async (config) => {
    const csv = await project.run(`npx --no comunica-dynamic-sparql ${endpoint.url} -f query.rq -t text/csv`, { COMUNICA_CONFIG: config });
    expect(titlesIn(csv)).toEqual(TITLES);
  });

  test('serves CommonJS, ES modules and TypeScript', () =>
    checkConsumers(project, '@comunica/query-sparql', 'QueryEngineFactory', 'await new QueryEngineFactory().create({ configPath: "config.json" })'));

  test('compiles', async () => {
    await project.run('npx --no comunica-compile-config config.json > engine.js');
    project.write('compiled.cjs', consumer('const { QueryEngine } = require("@comunica/query-sparql");', 'new QueryEngine(require("./engine.js")())'));
    expect(titlesIn(await project.run('node compiled.cjs'))).toEqual(TITLES);
  });

  test('brings nothing of Comunica 4', () => expect(majorsOfComunica(project)).toEqual(['5']));
});

describe('the adapter beside stock Comunica 4', () => {
  const env = { COMUNICA_CONFIG: 'node_modules/@comunica-lateral/comunica-4/config/config-default.json' };
  let project;
  beforeAll(async () => project = await install('four', ['@comunica/query-sparql@4', ...await pack([...SHARED, 'comunica-4'])]));

  test('runs on a file, and at an endpoint without LATERAL', async () => {
    for (const source of ['books.ttl', endpoint.url]) {
      expect(titlesIn(await project.run(`npx --no comunica-dynamic-sparql ${source} -f query.rq -t text/csv`, env))).toEqual(TITLES);
    }
  });

  test('exports its parser', async () => {
    project.write('parse.mjs', 'import { parse } from "@comunica-lateral/comunica-4"; console.log(parse("ASK { LATERAL { } }").input.type);');
    expect(await project.run('node parse.mjs')).toBe('lateral\n');
  });

  test('brings nothing of Comunica 5', () => expect(majorsOfComunica(project)).toEqual(['4']));
});
