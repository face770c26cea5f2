// Installs and builds if that is needed, so that one command works in a fresh clone. It writes to standard error only.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

const root = path.join(__dirname, '..');

function changedAt(file) {
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  return stats?.isDirectory() ?
    Math.max(0, ...fs.readdirSync(file).map(name => changedAt(path.join(file, name)))) :
    stats?.mtimeMs ?? 0;
}

function run(command) {
  const { status } = spawnSync(command, { cwd: root, shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) {
    process.exit(status ?? 1);
  }
}

if (changedAt(path.join(root, 'node_modules/.package-lock.json')) === 0) {
  run('npm ci --no-dry-run --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error');
}
const inputs = fs.readdirSync(path.join(root, 'packages'))
  .flatMap(name => ['src', 'config', 'package.json'].map(part => path.join(root, 'packages', name, part)))
  .concat(['workbench/src', 'workbench/index.html', 'docs/recipes.md'].map(part => path.join(root, part)));
if (Math.max(...inputs.map(changedAt)) > changedAt(path.join(root, 'packages/query-sparql-lateral/workbench/worker.js'))) {
  run('node scripts/build.js');
}
