// An actor that the evaluator does not know turns a fast path off. When a newer Comunica makes this fail, read the new actor, and
// add it to the bridge's stock-actors.ts if the fast paths give what it gives.
const fs = require('node:fs');
const path = require('node:path');
const { actorOf, ENGINES, VERSIONS } = require('./support/engines');
const { temporaryFiles } = require('./support/files');
const { ROOT, runNode } = require('./support/programs');
const { PREFIX, select, storeOf } = require('./support/rows');

const folder = path.dirname(temporaryFiles()('empty', ''));
const actorsIn = async project => JSON.parse((await runNode('test/support/unclassified.js', [project])).stdout);

test.each([['Comunica 5', '.'], ['Comunica 4', 'tools']])('each actor of the installed %s is classified', async (_version, project) => {
  const { count, unclassified } = await actorsIn(project);
  expect(unclassified).toEqual([]);
  expect(count).toBeGreaterThan(100);
});

test.each(VERSIONS)('on %s, no stock actor is taken for one of the user\'s', async (version) => {
  const query = `${PREFIX}SELECT (SUM(?n) AS ?sum) { ?s :p ?n ; :q+ ?o FILTER(ABS(?n) > 1) LATERAL { } } ORDER BY ?sum`;
  const { data } = await ENGINES[version]().explain(query, { sources: [storeOf('')] }, 'physical');
  expect(data.match(/memory|host/gu)).toEqual(['memory', 'memory']);
});

test('a new actor is noticed', async () => {
  const scope = path.join(folder, 'node_modules/@comunica');
  fs.mkdirSync(path.join(scope, 'actor-rdf-join-inner-new'), { recursive: true });
  ['core', 'bus-rdf-join'].forEach(name => fs.symlinkSync(path.join(ROOT, 'node_modules/@comunica', name), path.join(scope, name), 'junction'));
  fs.writeFileSync(path.join(scope, 'actor-rdf-join-inner-new/index.js'),
    'exports.ActorRdfJoinNew = class ActorRdfJoinNew extends require("@comunica/bus-rdf-join").ActorRdfJoin {};');
  expect(await actorsIn(folder)).toEqual({ count: 1, unclassified: ['ActorRdfJoinNew'] });
});

test('a subclass that keeps its stock class\'s name is called', async () => {
  const engine = ENGINES['Comunica 5']();
  const actor = actorOf(engine, 'function-factory/actors#term-function-str-len');
  const { [actor.constructor.name]: Subclass } = {
    [actor.constructor.name]: class extends actor.constructor {
      run(action) {
        return super.run(action).then(found => Object.assign(found, { applyOnTerms: ([first]) => first }));
      }
    },
  };
  Object.setPrototypeOf(actor, Subclass.prototype);
  expect(Subclass.name).toBe('ActorFunctionFactoryTermStrLen');
  expect(await select(engine, 'SELECT ?n { LATERAL { BIND(STRLEN("ab") AS ?n) } }', { sources: [storeOf('')] })).toEqual([{ n: '"ab"' }]);
});

test('a fork that keeps the name is noticed', async () => {
  const project = path.join(folder, 'forked');
  const scope = path.join(project, 'node_modules/@comunica');
  fs.mkdirSync(path.join(project, 'fork'), { recursive: true });
  fs.mkdirSync(scope, { recursive: true });
  fs.symlinkSync(path.join(ROOT, 'node_modules/@comunica/core'), path.join(scope, 'core'), 'junction');
  fs.symlinkSync(path.join(project, 'fork'), path.join(scope, 'actor-rdf-join-inner-hash'), 'junction');
  fs.writeFileSync(path.join(project, 'fork/index.js'),
    `exports.ActorRdfJoinHash = class ActorRdfJoinHash extends require(${JSON.stringify(require.resolve('@comunica/bus-rdf-join'))}).ActorRdfJoin {};`);
  expect(await actorsIn(project)).toEqual({ count: 1, unclassified: ['ActorRdfJoinHash'] });
});
