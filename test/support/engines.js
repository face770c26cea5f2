const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

const READY = '@comunica-lateral/query-sparql-lateral';
const FOUR = path.join(__dirname, '../../tools/node_modules/@comunica-lateral/comunica-4');
const inFour = name => require.resolve(name, { paths: [FOUR] });

/** Compiles the adapter's whole-engine config, once per build. Reading a config takes seconds. */
function compiledFour() {
  const file = path.join(FOUR, 'engine-compiled.js');
  const changedAt = target => fs.statSync(target, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (changedAt(file) < changedAt(path.join(FOUR, 'components'))) {
    const args = [inFour('@comunica/runner/bin/compile-config.js'), 'config/config-default.json'];
    fs.writeFileSync(`${file}.${process.pid}`, execFileSync(process.execPath, args, { cwd: FOUR, maxBuffer: 2 ** 26 }));
    fs.renameSync(`${file}.${process.pid}`, file);
  }
  return require(file)();
}

/** The engines that the shared tests run on. */
const ENGINES = {
  // Given its actors, the engine does not warn on the console.
  'Comunica 5': () => new (require(READY).QueryEngine)(require(`${READY}/engine-default`)()),
  'Comunica 4': () => new (require(inFour('@comunica/query-sparql')).QueryEngine)(compiledFour()),
};

/** The ready engine's actors under Comunica's own class, as a user has them who has added the plugin to a config. */
const withPluginAlone = () => new (require('@comunica/actor-init-query').QueryEngineBase)(require(`${READY}/engine-default`)());

const STOCK = {
  'Comunica 5': () => new (require('@comunica/query-sparql').QueryEngine)(),
  'Comunica 4': () => new (require(inFour('@comunica/query-sparql')).QueryEngine)(),
};

/** Finds an actor by the end of its IRI, so that a test can set it up as a config would. */
function actorOf(engine, name) {
  const found = new Set([engine.actorInitQuery]);
  for (const each of found) {
    Object.values(each).flat().filter(member => member?.bus || member?.actors).forEach(member => found.add(member));
  }
  return [...found].find(each => each.test && each.name.endsWith(name));
}

const VERSIONS = Object.keys(ENGINES);
const PATHS = ['prepared', 'general'];

module.exports = { actorOf, ENGINES, FOUR, inFour, PATHS, STOCK, VERSIONS, withPluginAlone };
