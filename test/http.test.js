const http = require('node:http');
const oxigraph = require('oxigraph');
const { startEndpoint } = require('./support/endpoint');
const { temporaryFiles } = require('./support/files');
const { freePort, HTTP_PROGRAM, runNode, startProgram } = require('./support/programs');
const { PREFIX } = require('./support/rows');
const { times, until } = require('./support/sources');

const save = temporaryFiles();
const secret = save('secret.ttl', `${PREFIX}:a :secret "hunter2" .`);
const data = save('data.trig', `${PREFIX}:a a :T ; :n 1, 2 ; :text "red\\u001B[31m\\u202E" . :g { :b a :T ; :n 5 } ${times(300, n => `:x :many ${n} .`)}`);
const QUERY = 'SELECT ?n { ?s a :T LATERAL { SELECT * { ?s :n ?n } ORDER BY DESC(?n) LIMIT 1 } }';
const functions = save('functions.mjs', 'export default { "urn:twice": ([text], factory) => factory.literal(text.value.repeat(2)) };');
const UNPRINTABLE = /[^\P{Cc}\n]|\p{Bidi_Control}/u;
let server;

beforeAll(async () => server = await startProgram(data, '--update', '--contextOverride', '--maxBodySize', 1, '--functions', functions,
  '--service', '*', '--cors', '*'));
afterEach(() => expect(server.log()).not.toContain('replaced'));
afterAll(() => server.close());

const post = (fields, { search = '', ...init } = {}) =>
  fetch(server.url + search, { method: 'POST', headers: { accept: 'text/csv' }, body: new URLSearchParams(fields), ...init });
const ask = async (query, options) => (await post({ query: PREFIX + query }, options)).text();

test('it answers a LATERAL query, also on a dataset that the request names', async () => {
  expect(await ask(QUERY)).toBe('n\r\n2\r\n');
  expect(await ask(QUERY, { search: '?default-graph-uri=http://example.org/g' })).toBe('n\r\n5\r\n');
  expect(await (await post({ 'query': PREFIX + QUERY, 'default-graph-uri': 'http://example.org/g' })).text()).toBe('n\r\n5\r\n');
});

test.each([
  ['SERVICE', { query: `SELECT * { SERVICE <file://${secret}> { ?s ?p ?o } }` }],
  ['SERVICE under LATERAL', { query: `SELECT * { LATERAL { SERVICE <file://${secret}> { ?s ?p ?o } } }` }],
  ['LOAD', { update: `LOAD <file://${secret}>` }],
  ['a context of its own', { query: 'SELECT * { ?s ?p ?o LATERAL { } }', context: JSON.stringify({ sources: [secret] }) }],
])('a request cannot read a local file through %s', async (_name, fields) => {
  const response = await post(fields);
  const text = await response.text();
  expect([response.ok, text]).toEqual([false, expect.stringContaining('local file')]);
  expect(text).not.toContain('hunter2');
});

test.each(['', 'LATERAL { }'])('FROM names a graph and not a file, with "%s"', async (lateral) => {
  expect(await ask(`SELECT ?o FROM <file://${secret}> { ?s ?p ?o ${lateral} }`)).toBe('o\r\n');
});

test('it keeps serving after bad queries', async () => {
  for (const query of ['SELECT * { LATERAL', `ASK { LATERAL ${'{'.repeat(50_000)}`, 'ASK { ?s ?p ?o LATERAL { BIND(1 AS ?o) } }']) {
    expect((await post({ query })).status).toBe(400);
  }
  expect(await ask(QUERY)).toBe('n\r\n2\r\n');
});

test('it keeps serving after a client leaves mid-result', async () => {
  const endless = 'SELECT * { :x :many ?a, ?b, ?c LATERAL { :x :many ?d } }';
  const reader = (await post({ query: PREFIX + endless })).body.getReader();
  await reader.read();
  await reader.cancel();
  expect(await ask(QUERY)).toBe('n\r\n2\r\n');
});

test.each(['LATERAL', ''])('a client that leaves stops the requests of its query, with "%s"', async (lateral) => {
  let state;
  const endpoint = await startEndpoint('', { intercept: ({ response }) => Boolean(state = response.on('close', () => state = 'closed')) });
  const client = new AbortController();
  const result = ask(`SELECT * { ?s a :T ${lateral} { SERVICE <${endpoint.url}> { ?s ?p ?o } } }`, { signal: client.signal });
  await until(() => state);
  client.abort();
  await expect(result).rejects.toThrow('abort');
  await until(() => state === 'closed');
  await endpoint.close();
});

test('it listens on --host, and says so', async () => {
  const { port, origin } = new URL(server.url);
  await until(() => server.log().includes('Listening'));
  expect(server.log()).toContain(`Server running on ${server.url}`);
  expect(server.log()).toContain(`Listening on 127.0.0.1, port ${port}.`);
  expect((await fetch(`${origin}/?query=x`, { redirect: 'manual' })).headers.get('location')).toBe(`${server.url}?query=x`);
});

test.each([
  ['a missing file', 'nowhere.ttl', () => 'The file nowhere.ttl does not exist.\n'],
  ['a port that is in use', data, port => `Port ${port} is in use. Choose another with --port.\n`],
])('it refuses to start on %s', async (_name, source, message) => {
  const { port } = new URL(server.url);
  expect(await runNode(HTTP_PROGRAM, [source, '--host', '127.0.0.1', '--port', port])).toEqual({ code: 1, stdout: '', stderr: message(port) });
});

test('it refuses to start on a module of functions that has a fault', async () => {
  const args = [data, '--host', '127.0.0.1', '--port', await freePort(), '--functions', save('bad.js', 'module.exports = { twice: 2 };')];
  expect(await runNode(HTTP_PROGRAM, args)).toMatchObject({ code: 1, stderr: expect.stringContaining('must export an object that maps IRIs') });
});

test('it has the functions of --functions, and names them in its service description', async () => {
  expect(await ask('SELECT ?x { LATERAL { BIND(<urn:twice>("ab") AS ?x) } }')).toBe('x\r\nabab\r\n');
  const description = await fetch(server.url, { headers: { accept: 'text/turtle' } });
  expect([description.headers.get('access-control-allow-origin'), await description.text()]).toEqual(['*', expect.stringContaining('<urn:twice>')]);
});

test.each([
  [QUERY, 'text/turtle', 406, 'text/plain'],
  ['ASK { }', 'text/csv', 406, 'text/plain'],
  ['CONSTRUCT WHERE { ?s :n ?n }', 'application/sparql-results+json', 406, 'text/plain'],
  [QUERY, 'text/turtle, text/csv;q=0.5', 200, 'text/csv; charset=utf-8'],
  [QUERY, 'text/turtle, */*;q=0.1', 200, 'application/sparql-results+json'],
  // This is what SPARQLWrapper sends for JSON.
  [QUERY, 'application/sparql-results+json,application/json,text/javascript,application/javascript', 200, 'application/sparql-results+json'],
  [QUERY, 'application/json', 200, 'application/json'],
  // This is what rdflib's store sends.
  ['ASK { }', 'application/sparql-results+xml, application/rdf+xml', 200, 'application/sparql-results+xml'],
  ['CONSTRUCT WHERE { ?s :n ?n }', 'application/sparql-results+xml, application/rdf+xml', 200, 'application/rdf+xml'],
])('%s with Accept: %s gets %i', async (query, accept, status, type) => {
  const response = await post({ query: PREFIX + query }, { headers: { accept } });
  await response.text();
  expect([response.status, response.headers.get('content-type')]).toEqual([status, type]);
});

test('application/json alone is Comunica\'s JSON, and a graph in RDF/XML reads back', async () => {
  expect(JSON.parse(await ask(QUERY, { headers: { accept: 'application/json' } }))).toEqual([{ n: '"2"^^http://www.w3.org/2001/XMLSchema#integer' }]);
  const xml = await ask('CONSTRUCT WHERE { :a :n ?n }', { headers: { accept: 'application/rdf+xml' } });
  expect(oxigraph.parse(xml, { format: 'application/rdf+xml' }).map(({ object }) => object.value).sort()).toEqual(['1', '2']);
});

test.each([
  [{ query: 'SELECT * { ?s ?p ?o\n  LATERL { } }' }, 'Error in the query, line 2, column 3: "LATERL" is not SPARQL. Did you mean LATERAL?\n    LATERL { } }\n    ^\n'],
  [{ query: 'ASK { ?s :n ?n }' }, 'Add this line, as in the data: PREFIX : <http://example.org/>'],
  [{ update: 'INSERT DATA { <a:a> <a:b> 1 }' }, /^A local file cannot be updated. [^\n]*\n$/u],
  [{ query: 'ASK { FILTER(<urn:none>(1)) }' }, 'line 1, column 14: The function <urn:none> is not known.'],
])('%j gets status 400 and a plain message', async (fields, message) => {
  const response = await post(fields);
  expect([response.status, await response.text()]).toEqual([400, expect[typeof message === 'string' ? 'stringContaining' : 'stringMatching'](message)]);
});

test('escape codes in a query or in data reach no error, log or table', async () => {
  const bodies = [await ask('ASK { \u001B[2J \u202E }'), await ask('SELECT * { :a :text ?t }', { headers: { accept: 'table' } })];
  await until(() => server.log().includes(':a :text'));
  for (const text of [...bodies, server.log()]) {
    expect(text).toMatch(/\\u001b\[.*\\u202e/u);
    expect(text).not.toMatch(UNPRINTABLE);
  }
  expect(await ask('SELECT * { :a :text ?t }')).toContain('red\u001B[31m\u202E');
});

test('a long query gives a short line in the log', async () => {
  await ask(`ASK { } # long ${'x'.repeat(500_000)}`);
  await until(() => server.log().includes('# long'));
  expect(Math.max(...server.log().split('\n').map(line => line.length))).toBeLessThan(800);
});

test.each([
  ['declares its length', { 'content-length': 60e6 }], ['comes in chunks', {}], ['waits for leave', { 'content-length': 60e6, 'expect': '100-continue' }],
])('a body over the limit that %s gets 413 before it has been sent', async (_name, headers) => {
  const request = http.request(server.url, { method: 'POST', headers: { 'content-type': 'application/sparql-query', ...headers } });
  const response = new Promise((resolve, reject) => request.on('response', resolve).on('error', reject));
  request.write(headers.expect ? '' : ' '.repeat(2e6));
  expect((await response).statusCode).toBe(413);
  request.destroy();
});

test('the workbench\'s route for plans reads no other file, and changes nothing', async () => {
  const plan = fields => fetch(new URL('/workbench/plan', server.url), { method: 'POST', body: new URLSearchParams(fields) }).then(each => each.text());
  expect(await plan({ query: PREFIX + QUERY })).toContain('"logical":"lateral"');
  expect(await plan({ query: `SELECT * { LATERAL { SERVICE <file://${secret}> { ?s ?p ?o } } }` })).toContain('local file');
  expect(await plan({ update: `${PREFIX}INSERT DATA { :a :n 9 }` })).toContain('read-only');
});
