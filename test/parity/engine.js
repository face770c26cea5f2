const fs = require('node:fs');
const path = require('node:path');
const { FOUR, inFour } = require('../support/engines');
const { ROOT } = require('../support/programs');

const BUNDLES = 'https://linkedsoftwaredependencies.org/bundles/npm/';
const DEFAULT = 'urn:comunica:default:';

/** For each actor: the package of its bus, the bus's actor class, and the stock actor that it must come before. */
const ACTORS = {
  Rewriter: ['optimize-query-operation', 'ActorOptimizeQueryOperation'],
  Searcher: ['optimize-query-operation', 'ActorOptimizeQueryOperation'],
  Finder: ['query-operation', 'ActorQueryOperation'],
  Answerer: ['query-operation', 'ActorQueryOperation'],
  Comparator: ['term-comparator-factory', 'ActorTermComparatorFactory', 'term-comparator-factory/actors#expression-evaluator'],
  Overrider: ['function-factory', 'ActorFunctionFactory'],
  Summer: ['bindings-aggregator-factory', 'ActorBindingsAggregatorFactory', 'bindings-aggregator-factory/actors#sum'],
  Attributor: ['query-source-identify', 'ActorQuerySourceIdentify'],
  Merger: ['merge-bindings-context', 'ActorMergeBindingsContext'],
  Follower: ['rdf-resolve-hypermedia-links', 'ActorRdfResolveHypermediaLinks'],
  Traverser: ['rdf-metadata-extract', 'ActorRdfMetadataExtract'],
};

const VERSIONS = {
  'Comunica 5': { major: 5, root: ROOT, factory: '@comunica/query-sparql', own: 'config-lateral', config: 'clcl:config/config-default.json' },
  'Comunica 4': { major: 4, root: FOUR, factory: inFour('@comunica/query-sparql'), own: 'comunica-4', config: 'clc4:config/config-default.json' },
};

const contextOf = (name, major) => `${BUNDLES}${name}/^${major}.0.0/components/context.jsonld`;

function components() {
  const parameters = [{ '@id': 'urn:user:name' }, { '@id': 'urn:user:bus' }, { '@id': 'urn:user:beforeActors' }];
  const fields = parameters.map(({ '@id': id }) => ({ keyRaw: id.slice('urn:user:'.length), value: { '@id': id } }));
  return {
    '@context': [contextOf('componentsjs', 5)],
    '@id': 'urn:user:module',
    '@type': 'Module',
    'requireName': path.join(__dirname, 'actors.js'),
    'components': Object.keys(ACTORS).map(name =>
      ({ '@id': `urn:user:${name}`, '@type': 'Class', 'requireElement': name, parameters, 'constructorArguments': [{ fields: { '@list': fields } }] })),
  };
}

function config({ major, own, config: base }) {
  const buses = [...new Set(Object.values(ACTORS).map(([bus]) => bus))];
  return {
    '@context': [
      contextOf('@comunica/runner', major), contextOf(`@comunica-lateral/${own}`, 0), ...buses.map(bus => contextOf(`@comunica/bus-${bus}`, major)),
    ],
    'import': [base],
    '@id': `${DEFAULT}Runner`,
    '@type': 'Runner',
    'actors': Object.entries(ACTORS).map(([name, [bus, kind, before]]) => ({
      // Users name their actors as the stock ones are named.
      '@id': `${DEFAULT}${bus}/actors#${name}`,
      '@type': `urn:user:${name}`,
      'urn:user:name': `${DEFAULT}${bus}/actors#${name}`,
      'urn:user:bus': { '@id': `${kind}:_default_bus` },
      ...before && { 'urn:user:beforeActors': { '@list': [{ '@id': DEFAULT + before }] } },
    })),
  };
}

/**
 * The whole engine with all the actors, from a config file. Reading one takes seconds, so there is one engine,
 * and `only` takes all actors but the named ones off their buses.
 */
async function engineWithActors(version, folder) {
  const [modules, configPath] = ['components.jsonld', 'config.json'].map(name => path.join(folder, name));
  fs.writeFileSync(modules, JSON.stringify(components()));
  fs.writeFileSync(configPath, JSON.stringify(config(VERSIONS[version])));
  const engine = await new (require(VERSIONS[version].factory).QueryEngineFactory)().create({
    configPath,
    mainModulePath: VERSIONS[version].root,
    logLevel: 'error',
    typeChecking: false,
    async moduleLoader(registry) {
      await registry.registerAvailableModules();
      await registry.registerModule(modules);
    },
  });
  const actors = require('./actors').INSTANCES.slice(-Object.keys(ACTORS).length);
  const only = (...names) => actors.forEach((actor) => {
    actor.bus.unsubscribe(actor);
    if (names.includes(actor.constructor.name)) {
      actor.bus.subscribe(actor);
    }
  });
  return { engine, only };
}

module.exports = { engineWithActors };
