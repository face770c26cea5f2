// `npm run pack:plugin -- FOLDER` writes one tarball: config-lateral, with our packages that it needs inside it.
// `npm run pack:plugin-4` passes `--comunica-4`, which makes the adapter for that version the outer package.
//
// They go in lib/node_modules, where Node finds them by name and package managers leave them alone. (With `bundleDependencies`,
// Yarn would look for them on the registry.) Components.js does not look there, so the outer manifest lists their files.
const { execSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { copyPackage, mergeDependencies, readJson, ROOT, SCOPE, withOwnDependencies, writeJson, writeReexport } = require('./packages');

/** As optional peers, these make a package manager say so if the user's engine is of a version that does not work. */
const ENGINES = ['query-sparql', 'query-sparql-file', 'query-sparql-rdfjs', 'query-sparql-rdfjs-lite'].map(name => `@comunica/${name}`);
const MODULES = 'https://linkedsoftwaredependencies.org/bundles/npm/';
const [COMPONENTS, CONTEXT] = ['components/components.jsonld', 'components/context.jsonld'];
const BUNDLED = 'bundled';

const args = process.argv.slice(2).filter(each => each !== '--comunica-4');
const isAdapter = process.argv.includes('--comunica-4');
const manifests = withOwnDependencies(SCOPE + (isAdapter ? 'comunica-4' : 'config-lateral'));
const [outer, ...inner] = manifests;
/** The inner packages whose actors are used. Theirs are for Comunica 5, so the adapter uses only their other code. */
const actors = isAdapter ? [] : inner.filter(manifest => manifest['lsd:module']);
const modules = [outer, ...actors];

/**
 * Traqula goes inside too. Older versions mistranslate some queries, such as one with LIMIT 0, and to depend on a newer one would
 * upgrade the user's.
 */
const isTraqula = name => name.startsWith('@traqula/');
const installed = name => path.join(ROOT, 'node_modules', name);
const traqula = new Set(Object.keys(mergeDependencies(manifests, 'dependencies')).filter(isTraqula));
const traqulaManifests = [];
for (const name of traqula) {
  traqulaManifests.push(readJson(path.join(installed(name), 'package.json')));
  Object.keys(traqulaManifests.at(-1).dependencies ?? {}).filter(isTraqula).forEach(dependency => traqula.add(dependency));
}

/** Where a package is in the tarball. */
const placeOf = ({ name }) => name === outer.name ? '' : `lib/node_modules/${name}/`;
/** The start of the IRIs of a package's files, for Components.js. */
const baseOf = ({ name, version }) => `${MODULES}${name}/^${version.split('.')[0]}.0.0/`;
const jsonLdIn = folder => fs.readdirSync(folder, { recursive: true }).filter(name => name.endsWith('.jsonld')).map(name => path.join(folder, name));

/** What is required of the inner packages: the algebra's printers, each actor package's entry, and any actor by its own file. */
const required = [...new Set(actors.flatMap(({ name }) => jsonLdIn(path.join(installed(name), 'components')).map(readJson))
  .flatMap(json => [json, ...json.components ?? []]).flatMap(({ requireName }) => requireName ?? [])), `${SCOPE}algebra-lateral`];
/** The name under which the outer package exports one of those. */
const subpathOf = requireName => path.basename(requireName, '.js');

/** What Components.js would work out from `"lsd:module": true`, for all the packages together. */
function componentsEntries() {
  const entries = (iri, file, among) => Object.fromEntries(among.map(manifest => [baseOf(manifest) + iri, placeOf(manifest) + file]));
  return {
    'lsd:module': `${MODULES}${outer.name}#${BUNDLED}`,
    'lsd:components': COMPONENTS,
    'lsd:contexts': entries(CONTEXT, CONTEXT, modules),
    'lsd:importPaths': { ...entries('config/', 'config/', [outer]), ...entries(`${BUNDLED}/`, 'components/', modules) },
  };
}

/**
 * Components.js also reads the packages in each folder above a project, and fails on a component that is defined twice.
 * So the tarball's components get IRIs of their own, and a project inside a clone works, as examples/own-engine does.
 * Such a project may run the clone's actors in place of the tarball's.
 */
function renameComponents(manifest, folder) {
  const terms = readJson(path.join(folder, 'context.jsonld'))['@context'].at(-1);
  const prefix = Object.keys(terms).find(term => terms[term] === baseOf(manifest).replace(MODULES, 'npmd:'));
  for (const file of jsonLdIn(folder)) {
    fs.writeFileSync(file, fs.readFileSync(file, 'utf8')
      .replaceAll(`"${prefix}:components/`, `"${prefix}:${BUNDLED}/`)
      .replaceAll(`"npmd:${manifest.name}"`, `"npmd:${manifest.name}#${BUNDLED}"`)
      // An engine requires each actor from the user's project, from where only the outer package can be seen.
      .replaceAll(/(?<="requireName": ")[^"]+/gu, name => required.includes(name) ? `${outer.name}/${subpathOf(name)}` : name));
  }
}

function pluginManifest() {
  const peers = mergeDependencies(modules, 'peerDependencies');
  const engines = isAdapter ? {} : Object.fromEntries(ENGINES.map(name => [name, peers['@comunica/core']]));
  const optional = [...Object.keys(mergeDependencies(modules, 'peerDependenciesMeta')), ...Object.keys(engines)];
  return {
    ...outer,
    ...componentsEntries(),
    files: ['components', 'config', 'lib'],
    exports: { ...outer.exports, ...Object.fromEntries(required.map(subpathOf).map(name => [`./${name}`, `./lib/${name}.js`])) },
    typesVersions: { '*': Object.fromEntries(required.map(subpathOf).map(name => [name, [`./lib/${name}.d.ts`]])) },
    scripts: undefined,
    dependencies: Object.fromEntries(Object.entries(mergeDependencies([...manifests, ...traqulaManifests], 'dependencies'))
      .filter(([name]) => !isTraqula(name))),
    peerDependencies: { ...peers, ...engines },
    peerDependenciesMeta: Object.fromEntries(optional.map(name => [name, { optional: true }])),
  };
}

function stage(folder) {
  function update(file, change) {
    const json = readJson(path.join(folder, file));
    writeJson(path.join(folder, file), { ...json, ...change(json) });
  }
  manifests.forEach(manifest => copyPackage(manifest, path.join(folder, placeOf(manifest))));
  for (const name of traqula) {
    const filter = file => !/\.(?:map|tsbuildinfo)$/u.test(file);
    fs.cpSync(installed(name), path.join(folder, placeOf({ name })), { recursive: true, filter });
  }
  fs.copyFileSync(path.join(ROOT, 'LICENSE'), path.join(folder, 'LICENSE'));
  modules.forEach(manifest => renameComponents(manifest, path.join(folder, placeOf(manifest), 'components')));
  update('package.json', pluginManifest);
  update(COMPONENTS, json => ({ import: [...json.import, ...actors.map(actor => `${baseOf(actor)}${BUNDLED}/components.jsonld`)] }));
  required.forEach(name => writeReexport(path.join(folder, 'lib', subpathOf(name)), name));
}

function pack(destination) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'lateral-plugin-'));
  try {
    fs.mkdirSync(destination, { recursive: true });
    stage(folder);
    const name = execSync('npm pack --silent', { cwd: folder, encoding: 'utf8' }).trim();
    fs.copyFileSync(path.join(folder, name), path.join(destination, name));
    return path.join(destination, name);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

const [destination = '.', ...others] = args;
try {
  if (others.length > 0 || destination.startsWith('-')) {
    throw new Error('Usage: npm run pack:plugin -- FOLDER');
  }
  // npm runs a script in the root, and names the folder from which it was called.
  console.log(pack(path.resolve(process.env.INIT_CWD ?? '.', destination)));
} catch (error) {
  console.error(`The plugin could not be packed. ${error.message}`);
  process.exitCode = 1;
}
