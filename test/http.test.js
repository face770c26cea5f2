const { startEndpoint } = require('./support/endpoint');
const { temporaryFiles } = require('./support/files');
const { freePort, runNode, startServer } = require('./support/programs');
const { PREFIX } = require('./support/rows');
const { times, until } = require('./support/sources');

const save = temporaryFiles();
const secret = save('secret.ttl', `${PREFIX}:a :secret "hunter2" .`);
const data = save('data.trig', `${PREFIX}:a a :T ; :n 1, 2 . :g { :b a :T ; :n 5 } ${times(300, n => `:x :many ${n} .`)}`);
const QUERY = 'SELECT ?n { ?s a :T LATERAL { SELECT * { ?s :n ?n } ORDER BY DESC(?n) LIMIT 1 } }';
const PROGRAM = 'packages/query-sparql-lateral/bin/http.js';
let server;

beforeAll(async () => {
  const port = await freePort();
  const args = [PROGRAM, data, '--host', '127.0.0.1', '--port', port, '--update', '--contextOverride'];
  server = await startServer(process.execPath, args, `http://127.0.0.1:${port}/sparql`, { env: process.env });
});
afterAll(() => server.close());

const post = (fields, { search = '', ...init } = {}) =>
  fetch(server.url + search, { method: 'POST', headers: { accept: 'text/csv' }, body: new URLSearchParams(fields), ...init });
const ask = async (query, options) => (await post({ query: PREFIX + query }, options)).text();

test('it answers a LATERAL query, also on a dataset that the request names', async () => {
  expect(await ask(QUERY)).toBe('n\r\n2\r\n');
  expect(await ask(QUERY, { search: '?default-graph-uri=http://example.org/g' })).toBe('n\r\n5\r\n');
});

test.each([
  ['SERVICE', { query: `SELECT * { SERVICE <file://${secret}> { ?s ?p ?o } }` }],
  ['SERVICE under LATERAL', { query: `SELECT * { LATERAL { SERVICE <file://${secret}> { ?s ?p ?o } } }` }],
  ['LOAD', { update: `LOAD <file://${secret}>` }],
  ['a context of its own', { query: 'SELECT * { ?s ?p ?o LATERAL { } }', context: JSON.stringify({ sources: [secret] }) }],
])('a request cannot read a local file through %s', async (_name, fields) => {
  const response = await post(fields);
  const text = await response.text();
  expect(text).toMatch(/local file|internal server error/u);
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

test('a client that leaves stops its query\'s requests', async () => {
  let state;
  const endpoint = await startEndpoint('', { intercept: ({ response }) => Boolean(state = response.on('close', () => state = 'closed')) });
  const client = new AbortController();
  const result = ask(`SELECT * { ?s a :T LATERAL { SERVICE <${endpoint.url}> { ?s ?p ?o } } }`, { signal: client.signal });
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
  expect(await runNode(PROGRAM, [source, '--host', '127.0.0.1', '--port', port])).toEqual({ code: 1, stdout: '', stderr: message(port) });
});

test.each([
  [QUERY, 'text/turtle', 406, 'text/plain'],
  ['ASK { }', 'text/csv', 406, 'text/plain'],
  ['CONSTRUCT WHERE { ?s :n ?n }', 'application/sparql-results+json', 406, 'text/plain'],
  [QUERY, 'text/turtle, text/csv;q=0.5', 200, 'text/csv'],
  [QUERY, 'text/turtle, */*;q=0.1', 200, 'application/sparql-results+json'],
])('%s with Accept: %s gets %i, and the worker lives on', async (query, accept, status, type) => {
  const response = await post({ query: PREFIX + query }, { headers: { accept } });
  await response.text();
  expect([response.status, response.headers.get('content-type')]).toEqual([status, type]);
  expect(server.log()).not.toContain('Terminating');
});

test('the workbench\'s route for plans reads no other file, and changes nothing', async () => {
  const plan = fields => fetch(new URL('/workbench/plan', server.url), { method: 'POST', body: new URLSearchParams(fields) }).then(each => each.text());
  expect(await plan({ query: PREFIX + QUERY })).toContain('"logical":"lateral"');
  expect(await plan({ query: `SELECT * { LATERAL { SERVICE <file://${secret}> { ?s ?p ?o } } }` })).toContain('local file');
  expect(await plan({ update: `${PREFIX}INSERT DATA { :a :n 9 }` })).toContain('read-only');
});
