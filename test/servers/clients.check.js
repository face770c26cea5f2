// Other people's SPARQL clients, each with its own defaults, query our HTTP program.
const { execFile } = require('node:child_process');
const path = require('node:path');
const { promisify } = require('node:util');
const { STOCK } = require('../support/engines');
const { temporaryFiles } = require('../support/files');
const { startProgram } = require('../support/programs');
const { PREFIX } = require('../support/rows');
const { jenaClassPath, pythonWith } = require('./peers');

const data = temporaryFiles()('data.ttl', `${PREFIX}:a a :T ; :n "é <1>", "z" . :b a :T ; :n "日本" .`);
const LATERAL = '?s a :T LATERAL { SELECT * { ?s :n ?n } ORDER BY DESC(?n) LIMIT 1 }';
/** A SELECT, an ASK that is true, one that is false, and a CONSTRUCT. */
const queriesWith = pattern => [`SELECT ?n { ${pattern} }`, `ASK { ${pattern} }`, `ASK { ${pattern} FILTER(?n = "z") }`, `CONSTRUCT { ?s :last ?n } { ${pattern} }`]
  .map(query => PREFIX + query);
/** Each client prints these lines for the queries: the values of `?n`, the two booleans, and the objects of the graph. */
const EXPECTED = ['é <1>|日本', 'true', 'false', 'é <1>|日本'];
let server;

beforeAll(async () => server = await startProgram(data));
afterAll(() => server.close());

async function linesOf(command, ...args) {
  const env = { ...process.env, LC_ALL: 'C.UTF-8' };
  return (await promisify(execFile)(command, [...args, server.url, ...queriesWith(LATERAL)], { env })).stdout.trim().split('\n');
}

test.each([
  ['SPARQLWrapper', 'json', 'GET'], ['SPARQLWrapper', 'xml', 'POST'], ['rdflib', 'xml', 'GET'], ['rdflib', 'json', 'POST'], ['rdflib', 'xml', 'POST_FORM'],
])('%s, asking for %s by %s', async (...args) => {
  // SPARQLWrapper depends on rdflib.
  expect(await linesOf(path.join(pythonWith('SPARQLWrapper'), 'python'), path.join(__dirname, 'client.py'), ...args)).toEqual(EXPECTED);
});

test('Jena\'s client', async () => {
  expect(await linesOf('java', '-cp', jenaClassPath(), path.join(__dirname, 'Client.java'))).toEqual(EXPECTED);
});

// Stock Comunica parses a query before it sends it, so this one has no LATERAL.
test.each([undefined, 'sparql'])('stock Comunica, with the source type %s', async (type) => {
  const [engine, context] = [STOCK['Comunica 5'](), { sources: [{ type, value: server.url }] }];
  const [select, yes, no, construct] = queriesWith('?s :n ?n FILTER(?n != "z")');
  const valuesOf = async (stream, termOf) => (await (await stream).toArray()).map(each => termOf(each).value).sort().join('|');
  expect([
    await valuesOf(engine.queryBindings(select, context), row => row.get('n')),
    String(await engine.queryBoolean(yes, context)),
    String(await engine.queryBoolean(no, context)),
    await valuesOf(engine.queryQuads(construct, context), quad => quad.object),
  ]).toEqual(EXPECTED);
});
