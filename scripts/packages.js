// Reads this repository's packages, and copies them into a tarball's folder.
const fs = require('node:fs');
const path = require('node:path');

const ROOT = path.join(__dirname, '..');
const SCOPE = '@comunica-lateral/';

const isOurs = name => name.startsWith(SCOPE);
const folderOf = name => path.join(ROOT, 'packages', name.slice(SCOPE.length));
/** The file whose time says when a part of the build was last started, if that build finished. */
const stampOf = part => path.join(ROOT, '.built', part);
const readJson = file => JSON.parse(fs.readFileSync(file, 'utf8'));
const writeJson = (file, value) => fs.writeFileSync(file, `${JSON.stringify(value, undefined, 2)}\n`);
const manifestOf = name => readJson(path.join(folderOf(name), 'package.json'));

/** The folder names of the packages that go into a tarball. The workbench is not: the build bundles it into the ready engine. */
const PUBLISHED = fs.readdirSync(path.join(ROOT, 'packages')).filter(name => !manifestOf(SCOPE + name).private);

/** The manifests of one of our packages, and of all those of ours that it needs. */
function withOwnDependencies(name) {
  const names = new Set([name]);
  for (const each of names) {
    Object.keys(manifestOf(each).dependencies).filter(isOurs).forEach(dependency => names.add(dependency));
  }
  return [...names].map(manifestOf);
}

/** The other people's packages that some manifests list under `field`, sorted. Where ranges differ, the first manifest's wins. */
function mergeDependencies(manifests, field) {
  const merged = Object.assign({}, ...manifests.map(manifest => manifest[field]).reverse());
  return Object.fromEntries(Object.entries(merged).filter(([name]) => !isOurs(name)).sort(([a], [b]) => a < b ? -1 : 1));
}

/** Copies what a package publishes. */
function copyPackage({ name, files }, target) {
  for (const file of ['package.json', 'README.md', ...files]) {
    fs.cpSync(path.join(folderOf(name), file), path.join(target, file), { recursive: true });
  }
}

/** Writes `file`.js and its declarations, which export all that a package does. An `exports` entry cannot point into node_modules. */
function writeReexport(file, name) {
  fs.writeFileSync(`${file}.js`, `module.exports = require(${JSON.stringify(name)});\n`);
  fs.writeFileSync(`${file}.d.ts`, `export * from ${JSON.stringify(name)};\n`);
}

module.exports = {
  copyPackage, manifestOf, mergeDependencies, PUBLISHED, readJson, ROOT, SCOPE, stampOf, withOwnDependencies, writeJson, writeReexport,
};
