// By default no request changes a source. A client of the HTTP program gets no login, key or path, and reaches no other address.
const http = require('node:http');
const net = require('node:net');
const os = require('node:os');
const path = require('node:path');
const { parse } = require('@comunica-lateral/query-sparql-lateral');
const { listen, startEndpoint } = require('./support/endpoint');
const { ENGINES } = require('./support/engines');
const { temporaryFiles } = require('./support/files');
const { freePort, HTTP_PROGRAM, runNode, startProgram, startServer } = require('./support/programs');
const { PREFIX, storeOf } = require('./support/rows');
const { times, until } = require('./support/sources');

const save = temporaryFiles();
const data = save('data.ttl', `${PREFIX}${times(300, n => `:a :n ${n} .`)}`);
const LOGIN = 'me:hunter2';
const AUTHORIZATION = `Basic ${btoa(LOGIN)}`;

const UPDATES = [
  'CLEAR ALL', 'DROP SILENT GRAPH <urn:g>', 'CREATE GRAPH <urn:g>', 'ADD DEFAULT TO <urn:g>', 'COPY DEFAULT TO <urn:g>',
  'MOVE DEFAULT TO <urn:g>', 'LOAD <urn:document>', 'INSERT DATA { <urn:a> <urn:b> 1 }', 'DELETE DATA { <urn:a> <urn:b> 1 }',
  'DELETE WHERE { ?s ?p ?o }', 'WITH <urn:g> DELETE { ?s ?p ?o } INSERT { ?s ?p 1 } WHERE { ?s ?p ?o }',
  'INSERT { ?s ?p 1 } WHERE { LATERAL { ?s ?p ?o } }', 'PREFIX select: <urn:> # ASK { }\nclear all ; CLEAR DEFAULT', '#\rCLEAR ALL',
];

const running = [];
afterAll(() => Promise.all(running.map(server => server.close())));
const started = async starting => running[running.push(await starting) - 1];

/** A server that notes all it is sent. It answers each query with no rows, and anything else with an empty document. */
async function recorder() {
  const received = [];
  const server = await started(listen(async (request, response) => {
    const text = decodeURIComponent(`${request.url} ${Buffer.concat(await request.toArray())}`.replaceAll('+', ' '));
    received.push({ text, login: request.headers.authorization });
    const isQuery = /\bquery=/u.test(text);
    response.writeHead(200, { 'content-type': isQuery ? 'application/sparql-results+json' : 'text/turtle' })
      .end(isQuery ? '{"head":{"vars":[]},"results":{"bindings":[]}}' : '');
  }));
  return { url: `${server.origin}/sparql`, origin: server.origin, received };
}

/** Unlike `fetch`, this can set any header. */
function send(url, { body, ...options } = {}) {
  return new Promise((resolve, reject) => http.request(url, options, async response =>
    resolve({ status: response.statusCode, headers: response.headers, text: Buffer.concat(await response.toArray()).toString() }))
    .on('error', reject).end(body));
}

const form = (fields, method = 'POST', headers = {}) =>
  ({ method, headers: { 'content-type': 'application/x-www-form-urlencoded', ...headers }, body: new URLSearchParams(fields).toString() });
const direct = (kind, body, method = 'POST') => ({ method, headers: { 'content-type': `application/sparql-${kind}` }, body });

/** Each way to send a text, as a name, a URL and the request's options. */
function* waysToSend(text, { url }) {
  for (const route of ['/sparql', '/workbench/query', '/workbench/plan']) {
    const address = new URL(route, url).href;
    for (const kind of ['query', 'update']) {
      for (const method of ['GET', 'HEAD']) {
        yield [`${method} ${route} ${kind}`, `${address}?${new URLSearchParams({ [kind]: text })}`, { method }];
      }
      for (const method of ['POST', 'QUERY', 'PUT'].filter(each => http.METHODS.includes(each))) {
        yield [`${method} ${route} ${kind}`, address, form({ [kind]: text }, method)];
        yield [`${method} ${route} ${kind}`, address, form({ [kind]: text, 'context': '{"readOnly":false}', 'default-graph-uri': 'urn:g' }, method)];
        yield [`${method} ${route} ${kind}`, address, direct(kind, text, method)];
      }
    }
  }
}

describe('the ready engine', () => {
  const engine = ENGINES['Comunica 5']();

  test.each(UPDATES)('neither runs nor plans %j in a read-only context', async (update) => {
    const [source, store] = [await recorder(), storeOf(':a :b 1 .')];
    for (const sources of [[{ type: 'sparql', value: source.url }], [store]]) {
      for (const request of update.startsWith('#') ? [update] : [update, parse(update)]) {
        await expect(engine.queryVoid(request, { sources, readOnly: true })).rejects.toThrow('read-only');
        await expect(engine.queryVoid(request, { sources, '@comunica/bus-query-operation:readOnly': true })).rejects.toThrow('read-only');
        await expect(engine.explain(request, { sources }, 'physical')).rejects.toThrow('no physical plan');
        await expect(engine.explain(request, { sources }, 'physical-json')).rejects.toThrow('no physical plan');
      }
    }
    expect([source.received, store.size]).toEqual([[], 1]);
  });

  test('still answers a query there, and parses an update', async () => {
    const context = () => ({ sources: [storeOf(':a :b 1 .')], readOnly: true });
    expect(await engine.queryBoolean('ASK { ?s ?p ?o }', context())).toBe(true);
    expect((await engine.explain('CLEAR ALL', context(), 'parsed')).data.type).toBe('clear');
  });
});

describe.each([['without --update', []], ['with --update', ['--update']]])('an endpoint that is served %s', (_name, flags) => {
  let source, server;
  beforeAll(async () => {
    source = await recorder();
    server = await started(startProgram(`sparql@${source.url}`, '--contextOverride', ...flags));
  });
  beforeEach(() => source.received.splice(0));

  test.each(UPDATES)('gets nothing of %j by any other method or route than is allowed', async (update) => {
    for (const [way, url, options] of waysToSend(update, server)) {
      if (way !== 'POST /sparql update' || flags.length === 0) {
        const { status } = await send(url, options);
        expect([way, Math.floor(status / 100), source.received]).toEqual([way, 4, []]);
      }
    }
  });

  test.each([form({ update: 'CLEAR ALL' }), direct('update', 'CLEAR ALL')])('gets a protocol update only if that is allowed', async (options) => {
    const { status } = await send(server.url, options);
    expect([status, source.received.map(({ text }) => text)]).toEqual(flags.length > 0 ? [200, [expect.stringContaining('CLEAR ALL')]] : [403, []]);
  });

  test('gets no update from a page of another site', async () => {
    const { status } = await send(server.url, form({ update: 'CLEAR ALL' }, 'POST', { origin: 'https://example.org' }));
    expect([status, source.received]).toEqual([403, []]);
  });

  test('gets the query that was checked, although its parser may end a comment elsewhere', async () => {
    await send(server.url, form({ query: 'SELECT * { ?s ?p ?o #\\u000A SERVICE <urn:hidden> { }\n}' }));
    expect(source.received.map(({ text }) => /SELECT/u.test(text) && !text.includes('hidden'))).toEqual([true]);
  });

  test.each(['@comunica/actor-init-query:queryString', 'destination', 'explain'])('gets nothing if a client\'s context has %s', async (key) => {
    const { status } = await send(server.url, form({ 'query': 'ASK { }', 'default-graph-uri': 'urn:g', 'context': JSON.stringify({ [key]: 'CLEAR ALL' }) }));
    expect([status, source.received]).toEqual([403, []]);
  });
});

describe('with no flags', () => {
  let server, port, other;
  const ask = headers => send(`${server.url}?query=ASK%7B%7D`, { headers });
  beforeAll(async () => {
    [port, other] = [await freePort(), await recorder()];
    server = await started(startServer(process.execPath, [HTTP_PROGRAM, data, '--port', port], `http://127.0.0.1:${port}/sparql`, { env: process.env }));
  });

  test('the program listens on loopback', async () => {
    await until(() => server.log().includes('Listening'));
    expect(server.log()).toContain(`Server running on http://localhost:${port}/sparql\nListening on 127.0.0.1, port ${port}.`);
  });

  test('it lets no other origin read a result, an error, its description or a preflight', async () => {
    const responses = await Promise.all([ask(), send(`${server.url}?query=x`), send(server.url), send(server.url, { method: 'OPTIONS' })]);
    expect(responses.map(({ status, headers }) => [status, headers['access-control-allow-origin']]))
      .toEqual([200, 400, 200, 204].map(status => [status, undefined]));
  });

  test('it answers its own host names and its own origin', async () => {
    for (const host of [`localhost:${port}`, `127.0.0.1:${port}`, `[::1]:${port}`]) {
      expect((await ask({ host, origin: `http://${host}` })).status).toBe(200);
    }
  });

  test.each([
    [{ host: 'example.org' }, '--allowedHost'], [{ host: 'localhost.example.org' }, '--allowedHost'],
    [{ host: 'example.org@localhost' }, '--allowedHost'], [{ host: '192.0.2.1' }, '--allowedHost'],
    [{ origin: 'https://example.org' }, '--cors'], [{ origin: 'null' }, '--cors'], [{ origin: 'http://127.0.0.1:1' }, '--cors'],
  ])('it refuses %j, and names the flag %s', async (headers, flag) => {
    expect(await ask(headers)).toMatchObject({ status: 403, text: expect.stringContaining(flag) });
    expect((await send(server.url, { headers: { ...headers, accept: 'text/html' } })).status).toBe(403);
  });

  test.each([
    'SERVICE <URL> { ?s ?p ?o }', 'SERVICE SILENT <URL> { ?s ?p ?o }', 'LATERAL { SERVICE <URL> { ?s ?p ?o } }',
    'SERVICE <loop:URL> { ?s ?p ?o }', 'FILTER EXISTS { SERVICE <URL> { ?s ?p ?o } }', 'VALUES ?url { <URL> } SERVICE ?url { ?s ?p ?o }',
    '{ SELECT ?s { ?s ?p ?o } GROUP BY ?s ORDER BY (SUM(IF(EXISTS { SERVICE <URL> { ?s ?p ?o } }, 1, 0))) }',
  ])('it asks no other address for %s', async (where) => {
    const response = await send(server.url, form({ query: `SELECT * { ${where.replace('URL', other.url)} }` }));
    expect([response.status, response.text, other.received]).toEqual([403, expect.stringContaining('--service'), []]);
  });

  test.each(['text/csv', 'text/tab-separated-values'])('it names the charset of %s', async (accept) => {
    expect((await send(server.url, form({ query: 'SELECT * { }' }, 'POST', { accept }))).headers['content-type']).toBe(`${accept}; charset=utf-8`);
  });

  test('after SIGTERM, a client in HTTP/1.0 sees that its result is cut', async () => {
    const query = new URLSearchParams({ query: 'SELECT * { ?s ?p ?a, ?b, ?c LATERAL { } }' });
    const socket = net.connect(port, '127.0.0.1');
    socket.write(`GET /sparql?${query} HTTP/1.0\r\n\r\n`);
    // Node reports a reset as a plain end if data has come with it. So the worker is stopped, and all that it has sent is read first.
    let lastData = Infinity;
    const ended = new Promise(resolve => socket.on('error', ({ code }) => resolve(code)).on('end', () => resolve('whole')));
    socket.on('data', () => lastData = Date.now()).once('data', () => {
      process.kill(-server.pid, 'SIGSTOP');
      process.kill(server.pid, 'SIGCONT');
    });
    await until(() => Date.now() - lastData > 200);
    process.kill(server.pid, 'SIGTERM');
    expect(await ended).toBe('ECONNRESET');
  });
});

describe('with --cors, --allowedHost and --service', () => {
  let server, source, listed, site, other;
  const query = (where, fields) => send(server.url, form({ query: `SELECT * { ${where} }`, ...fields }));
  const loginsAt = ({ received }) => [...new Set(received.splice(0).map(({ login }) => login))];
  beforeAll(async () => {
    [source, listed, site, other] = await Promise.all(Array.from({ length: 4 }, async () => {
      const endpoint = await started(startEndpoint(':a :b 1 .'));
      const onRequest = ({ headers }) => endpoint.received.push({ login: headers.authorization });
      return Object.assign(endpoint, { origin: new URL(endpoint.url).origin, received: [], onRequest });
    }));
    const context = JSON.stringify({ sources: [{ type: 'sparql', value: source.url }, data], httpAuth: LOGIN });
    server = await started(startProgram('-c', context, '--cors', 'https://app.example.org/', '--allowedHost', 'data.example.org',
      '--service', listed.url, '--service', `${site.origin}/open/`, '--service', `${source.origin}/public`, '--contextOverride', '--update'));
  });

  test.each([
    [{ origin: 'https://app.example.org' }, 200, 'https://app.example.org'], [{ origin: 'http://app.example.org' }, 403, undefined],
    [{ host: 'data.example.org', origin: 'https://data.example.org' }, 200, undefined], [{ origin: 'https://data.example.org' }, 200, undefined],
    [{ host: 'app.example.org' }, 403, undefined],
  ])('%j gets status %i', async (headers, status, allowed) => {
    const response = await send(`${server.url}?query=ASK%7B%7D`, { headers });
    expect([response.status, response.headers['access-control-allow-origin']]).toEqual([status, allowed]);
  });

  test.each(['', 'LATERAL'])('a listed address is asked without the login, and the source with it, with "%s"', async (lateral) => {
    for (const [target, address] of [[listed, listed.url], [site, `${site.origin}/open/data.ttl`]]) {
      expect((await query(`{ ${lateral} { SERVICE <${address}> { ?s ?p ?o } } } UNION { ?s ?p ?o }`)).status).toBe(200);
      expect([loginsAt(target), loginsAt(source)]).toEqual([[undefined], [AUTHORIZATION]]);
    }
  });

  test('an address at the source\'s own origin gets no login either', async () => {
    const logins = [];
    const { onRequest } = source;
    source.onRequest = ({ url, headers }) => logins.push(`${url.split('?')[0]} ${headers.authorization}`);
    await query(`{ SERVICE <${source.origin}/public> { ?s ?p ?o } } UNION { ?s ?p ?o }`).finally(() => source.onRequest = onRequest);
    expect([...new Set(logins)].sort()).toEqual(['/public undefined', `/sparql ${AUTHORIZATION}`]);
  });

  test('a source gets its login also as a SERVICE', async () => {
    await query(`SERVICE <${source.url}> { ?s ?p ?o }`);
    expect(loginsAt(source)).toEqual([AUTHORIZATION]);
  });

  test('a client\'s own source must be listed, and gets no login', async () => {
    expect((await query('?s ?p ?o', { context: JSON.stringify({ sources: [other.url] }) })).status).toBe(403);
    expect((await query('?s ?p ?o', { context: JSON.stringify({ sources: [listed.url] }) })).status).toBe(200);
    expect([loginsAt(other), loginsAt(listed)]).toEqual([[], [undefined]]);
  });

  test('no other address is asked, however near to a listed one', async () => {
    const near = [`${listed.url}?update=x`, `${listed.url}x`, `${site.origin}/open/../closed`, `${site.origin}/open/..%2Fclosed`, other.url];
    for (const address of near) {
      expect((await query(`SERVICE <${address}> { ?s ?p ?o }`)).status).toBe(403);
      expect((await query(`SERVICE <${listed.url}> { SERVICE <${address}> { ?s ?p ?o } }`)).status).toBe(403);
      expect((await send(server.url, form({ update: `LOAD <${address}>` }))).status).toBe(403);
    }
    expect([listed, site, other].flatMap(loginsAt)).toEqual([]);
  });
});

test.each([
  ['--cors', 'example.org'], ['--cors', 'https://*.example.org'], ['--allowedHost', 'https://example.org'], ['--allowedHost', '*.example.org'],
  ['--service', 'example.org'], ['--service', 'example.org:8890/sparql'],
])('%s %s is refused', async (...flag) => {
  expect(await runNode(HTTP_PROGRAM, [data, ...flag])).toMatchObject({ code: 1, stderr: expect.stringContaining(`${flag[0]} takes`) });
});

describe.each(['', 'LATERAL { }'])('with "%s", a client', (lateral) => {
  // Comunica sends a long query by POST.
  const fields = { query: `SELECT * { ?s ?p ?o ${lateral} } #${'-'.repeat(600)}` };
  const answersOf = server => Promise.all(['/sparql', '/workbench/plan'].map(route => send(new URL(route, server.url), form(fields))));

  test('sees no key of a source, and the log has the cause of a failure', async () => {
    const source = await started(startEndpoint(':a :b 1 .'));
    const server = await started(startProgram(`sparql@${source.url}?key=s3cr3t%2Fkey`));
    const [, plan] = await answersOf(server);
    expect([plan.status, plan.text]).toEqual([200, expect.stringContaining(new URL(source.url).host)]);
    source.intercept = ({ response }) => Boolean(response.writeHead(500).end('The key S3CR3T has expired.'));
    const failures = await answersOf(server);
    expect(failures.map(({ text }) => text)).toEqual(Array(2).fill(expect.stringContaining('500')));
    expect([plan, ...failures].map(({ text }) => text).join()).not.toMatch(/s3cr3t|key=/iu);
    await until(() => server.log().includes('has expired'));
  });

  test('sees no folder of a file, and the log has it', async () => {
    const file = save(`my folder/${lateral.length}.ttl`, `${PREFIX}:a :b 1 .`);
    const server = await started(startProgram(file));
    const [, plan] = await answersOf(server);
    save(`my folder/${lateral.length}.ttl`, 'broken <');
    const failures = await answersOf(server);
    expect(failures.map(({ text }) => text)).toEqual(Array(2).fill(expect.stringContaining(`The file ${path.basename(file)} cannot be read`)));
    expect([plan.status, [plan, ...failures].some(({ text }) => text.includes(os.tmpdir()) || text.includes('folder'))]).toEqual([200, false]);
    await until(() => server.log().includes(`=> The file ${file} cannot be read`));
  });
});

test('a source that answers with a web page fails the query, and not its worker', async () => {
  const source = await started(listen((_request, response) => response.writeHead(200, { 'content-type': 'text/html' }).end('<html></html>')));
  const server = await started(startProgram(`sparql@${source.origin}/sparql`));
  for (const query of ['SELECT * { ?s ?p ?o }', 'SELECT ?s { ?s ?p ?o }']) {
    expect((await send(server.url, form({ query }))).status).toBe(500);
  }
  expect(server.log()).not.toContain('replaced');
});
