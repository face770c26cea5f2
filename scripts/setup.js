// Installs and builds what a command needs, unless that is there already, so that each command works in a fresh clone.
// It writes to standard error only.
//
// Each level includes the one above it:
//
//   node scripts/setup.js engine      the plugin and the ready engine in Node, for the example and for packing the plugin
//   node scripts/setup.js dist        the browser build and the workbench, for an install from a git URL
//   node scripts/setup.js packages    the adapter for Comunica 4, for type checks and for packing it
//   node scripts/setup.js             the tools for testing and linting
//
// `node scripts/setup.js tools` installs all of that and builds nothing, for the linter and the unit tests.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { copyPackage, manifestOf, PUBLISHED, readJson, ROOT, SCOPE, stampOf } = require('./packages');

const INSTALL = 'npm ci --no-dry-run --include=dev --ignore-scripts --prefer-offline --no-audit --no-fund --loglevel=error';
/** The tools that npm scripts run by name. */
const PROGRAMS = ['eslint', 'jest'];
const [level = 'all'] = process.argv.slice(2);
const hasTools = level === 'tools' || level === 'all';
const hasAdapter = level === 'packages' || hasTools;

const inRoot = (...parts) => path.join(ROOT, ...parts);

function changedAt(file) {
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  return stats?.isDirectory() ?
    Math.max(0, ...fs.readdirSync(file).map(name => changedAt(path.join(file, name)))) :
    stats?.mtimeMs ?? 0;
}

/** Whether a folder's lock file has changed since npm last installed there. */
function isOutdated(folder) {
  return changedAt(path.join(folder, 'node_modules/.package-lock.json')) < changedAt(path.join(folder, 'package-lock.json'));
}

function run(command, cwd = ROOT) {
  // These settings of an npm that runs us, such as `npm pack -w` or `npm install -g`, are not meant for our own installs.
  const env = Object.fromEntries(Object.entries(process.env)
    .filter(([name]) => !/^npm_config_(?:workspaces?|global|location)$/iu.test(name)));
  const { status } = spawnSync(command, { cwd, env, shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) {
    process.exit(status ?? 1);
  }
}

function installPackages() {
  const names = fs.readdirSync(inRoot('packages')).filter(name => hasAdapter || name !== 'comunica-4');
  if (isOutdated(ROOT) || !names.every(name => fs.existsSync(inRoot('node_modules', SCOPE + name)))) {
    run(`${INSTALL} --include-workspace-root ${names.map(name => `-w packages/${name}`).join(' ')}`);
  }
}

/**
 * To install from a git URL, npm first installs all of the root's devDependencies and workspaces. So the tools have a manifest
 * of their own. They are linked into the root's node_modules, where `require`, `npx` and editors look for them.
 */
function installTools() {
  if (isOutdated(inRoot('tools'))) {
    run(INSTALL, inRoot('tools'));
  }
  for (const name of Object.keys(readJson(inRoot('tools/package.json')).devDependencies)) {
    const link = inRoot('node_modules', name);
    if (!fs.existsSync(link)) {
      fs.rmSync(link, { force: true });
      fs.mkdirSync(path.dirname(link), { recursive: true });
      fs.symlinkSync(path.relative(path.dirname(link), inRoot('tools/node_modules', name)), link, 'junction');
    }
  }
  if (!PROGRAMS.every(name => fs.existsSync(inRoot('node_modules/.bin', name)))) {
    run(`npm rebuild --ignore-scripts --silent ${PROGRAMS.join(' ')}`);
  }
}

function build() {
  const inputs = PUBLISHED.flatMap(name => ['src', 'config', 'package.json'].map(part => inRoot('packages', name, part)));
  const pageInputs = ['packages/workbench/src', 'packages/workbench/index.html', 'docs/recipes.md'].map(part => inRoot(part));
  const isStale = (part, more = []) => Math.max(...[...inputs, ...more].map(changedAt)) > changedAt(stampOf(part));
  const parts = [
    isStale('engine') && 'engine',
    level !== 'engine' && isStale('browser', pageInputs) && 'browser',
    hasAdapter && isStale('adapter') && 'adapter',
  ].filter(Boolean);
  if (parts.length > 0) {
    run(`node scripts/build.js ${parts.join(' ')}`);
  }
}

/** The tests run the adapter where a user has it: beside an engine of Comunica 4, whose packages it must share. */
function installAdapter() {
  const name = `${SCOPE}comunica-4`;
  const target = inRoot('tools/node_modules', name);
  if (changedAt(target) < changedAt(inRoot('packages/comunica-4/components'))) {
    fs.rmSync(target, { recursive: true, force: true });
    copyPackage(manifestOf(name), target);
  }
}

installPackages();
if (level !== 'tools') {
  build();
}
if (hasTools) {
  installTools();
}
if (level === 'all') {
  installAdapter();
}
