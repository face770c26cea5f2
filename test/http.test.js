const { startEndpoint } = require('./support/endpoint');
const { temporaryFiles } = require('./support/files');
const { freePort, startServer } = require('./support/programs');
const { PREFIX } = require('./support/rows');
const { times, until } = require('./support/sources');

const save = temporaryFiles();
const secret = save('secret.ttl', `${PREFIX}:a :secret "hunter2" .`);
const data = save('data.trig', `${PREFIX}:a a :T ; :n 1, 2 . :g { :b a :T ; :n 5 } ${times(300, n => `:x :many ${n} .`)}`);
const QUERY = 'SELECT ?n { ?s a :T LATERAL { SELECT * { ?s :n ?n } ORDER BY DESC(?n) LIMIT 1 } }';
let server;

beforeAll(async () => {
  const port = await freePort();
  const args = ['packages/query-sparql-lateral/bin/http.js', data, '--port', port, '--update', '--contextOverride'];
  server = await startServer(process.execPath, args, `http://127.0.0.1:${port}/sparql`);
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
