// Copies the ready engine and the packages it needs to `dist`, which is what a tarball of the root holds.
// Their folder is named node_modules, so that they find each other by name without a registry.
const fs = require('node:fs');
const path = require('node:path');

const root = path.join(__dirname, '..');
const SCOPE = '@comunica-lateral/';

function stage(name) {
  const source = path.join(root, 'packages', name.slice(SCOPE.length));
  const { files, dependencies } = require(path.join(source, 'package.json'));
  for (const file of ['package.json', ...files]) {
    fs.cpSync(path.join(source, file), path.join(root, 'dist/node_modules', name, file), { recursive: true });
  }
  Object.keys(dependencies).filter(dependency => dependency.startsWith(SCOPE)).forEach(stage);
}

fs.rmSync(path.join(root, 'dist'), { recursive: true, force: true });
stage(`${SCOPE}query-sparql-lateral`);
