// Empty projects outside the clone, in which the checks of this folder install as users do. They need the npm registry.
const { exec } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { promisify } = require('node:util');
const { buildSync } = require('esbuild');
const { ROOT } = require('../support/programs');

const work = fs.mkdtempSync(path.join(os.tmpdir(), 'lateral-installs-'));
afterAll(() => fs.rmSync(work, { recursive: true }));

const read = file => fs.readFileSync(path.join(ROOT, file), 'utf8');
const [DATA, QUERY] = [read('examples/books.ttl'), read('examples/newest-books.rq')];
const TITLES = ['Emma', 'Lodore', 'Mansfield Park', 'Pride and Prejudice', 'The Last Man', 'Valperga'];
const titlesIn = csv => csv.trim().split(/\r?\n/u).slice(1).map(line => line.split(',')[1]).sort();
const contextOf = (name, major) => `https://linkedsoftwaredependencies.org/bundles/npm/${name}/^${major}.0.0/components/context.jsonld`;

/** The command that adds packages, for each package manager. */
const ADD = {
  npm: 'npm install --no-audit --no-fund',
  pnpm: 'npx --yes pnpm@10 add',
  // Yarn caches a tarball by its name and version.
  yarn: `npx --yes yarn@1 add --registry "$(npm config get registry)" --cache-folder "${path.join(work, 'yarn-cache')}"`,
};

/** What the manual has a user add on Node 20, for Comunica's own sake. */
const OVERRIDES = {
  npm: { overrides: { 'undici@8': '^7' } },
  pnpm: { pnpm: { overrides: { 'undici@8': '^7' } } },
  yarn: { resolutions: { '**/@comunica/actor-http-fetch/undici': '^7' } },
};

/** Gives a command's output. It sees nothing of the `npm run` that started the checks, and none of the clone's programs. */
async function shell(command, cwd, env) {
  const own = Object.entries(process.env)
    .filter(([name]) => !/^(?:npm_(?:package|lifecycle|command|config_(?:local_prefix|loglevel))|INIT_CWD)/u.test(name));
  const PATH = process.env.PATH.split(path.delimiter).filter(folder => !folder.includes('node_modules')).join(path.delimiter);
  const running = promisify(exec)(command, { cwd, env: { ...Object.fromEntries(own), PATH, ...env }, maxBuffer: 2 ** 26 });
  return (await running.catch(error => Promise.reject(new Error(`${error.message}\n${error.stdout}`)))).stdout;
}

/** The tarball of the root, which is the ready engine. */
const packEngine = async () => path.join(work, (await shell(`npm pack --silent --pack-destination "${work}"`, ROOT)).trim());

const packPlugin = async (script = 'pack:plugin') => (await shell(`npm run -s ${script} -- "${path.join(work, 'plugin')}"`, ROOT)).trim();

/** An empty project, with the example's data and query. */
function createProject(manifest = {}, manager = 'npm') {
  const folder = fs.mkdtempSync(path.join(work, 'project-'));
  const write = (file, content) => fs.writeFileSync(path.join(folder, file), typeof content === 'string' ? content : JSON.stringify(content));
  const run = (command, env) => shell(command, folder, env);
  write('package.json', { name: 'project', version: '1.0.0', private: true, ...manifest });
  write('books.ttl', DATA);
  write('query.rq', QUERY);

  /** The version in each place of npm's lock file. */
  function versions() {
    const { packages } = JSON.parse(fs.readFileSync(path.join(folder, 'package-lock.json'), 'utf8'));
    return Object.fromEntries(Object.entries(packages).map(([place, { version }]) => [place, version]));
  }

  /** Bundles a program for browsers, which fails if it loads a module of Node's, and runs the bundle. */
  function runInBrowserBundle(file) {
    const banner = { js: 'globalThis.self = globalThis;' };
    buildSync({ absWorkingDir: folder, entryPoints: [file], outfile: 'bundle.js', bundle: true, banner, logLevel: 'error' });
    return run('node bundle.js');
  }
  const add = (...specs) => run(`${ADD[manager]} ${specs.map(spec => `"${spec}"`).join(' ')}`);
  return { folder, write, run, add, versions, runInBrowserBundle };
}

/** Components.js has an RDF parser made of Comunica 4's packages, also in a stock install. Those are no query engine. */
function majorsOfComunica(project) {
  const engineParts = Object.entries(project.versions())
    .filter(([place]) => /node_modules\/@comunica\/[^/]*(?:query-(?:operation|parse)|init-query|expression)[^/]*$/u.test(place));
  return [...new Set(engineParts.map(([, version]) => version.split('.')[0]))];
}

/** A program that prints the example's results as CSV. */
const consumer = (head, engine) => `${head}
async function main() {
  const source = { type: 'serialized', mediaType: 'text/turtle', value: ${JSON.stringify(DATA)} };
  const stream = await (${engine}).queryBindings(${JSON.stringify(QUERY)}, { sources: [source] });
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

module.exports = {
  checkConsumers, consumer, contextOf, createProject, DATA, majorsOfComunica, OVERRIDES, packEngine, packPlugin, QUERY, read, shell,
  TITLES, titlesIn,
};
