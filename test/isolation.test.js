// No client of the HTTP program may hurt another. Each group of tests has a program of its own, and the groups run side by side.
const { listen } = require('./support/endpoint');
const { temporaryFiles } = require('./support/files');
const { startProgram } = require('./support/programs');
const { PREFIX } = require('./support/rows');
const { pause, times, until } = require('./support/sources');

const save = temporaryFiles();
const data = save('data.ttl', `${PREFIX}${times(500, n => `:x :many ${n} .`)}`);
const functions = save('functions.cjs', `let calls = 0;
  let open;
  const gate = new Promise(resolve => open = resolve);
  module.exports = {
    'urn:count': (_args, factory) => factory.literal(String(++calls)),
    'urn:calls': (_args, factory) => factory.literal(String(calls)),
    'urn:worker': (_args, factory) => factory.literal(String(process.pid)),
    'urn:wait': ([term]) => gate.then(() => term),
    'urn:late': ([term]) => new Promise(resolve => setTimeout(resolve, 3000, term)),
    'urn:open': ([term]) => (open(), term),
    'urn:crash': () => process.exit(3),
    'urn:spin': ([term]) => (function spin() { setImmediate(spin); return term; })(),
  };`);
const BLOCKING = `ASK { FILTER(REGEX("${'a'.repeat(60)}b", "^(a+)+$")) }`;

async function withProgram(flags, run) {
  const server = await startProgram(data, '--functions', functions, ...flags);
  const send = (query, signal) => fetch(server.url, { method: 'POST', headers: { accept: 'text/csv, */*' }, body: new URLSearchParams({ query: PREFIX + query }), signal });
  const valueOf = async call => (await (await send(`SELECT (${call} AS ?x) { }`)).text()).split('\r\n')[1];
  await run({ send, valueOf, log: server.log }).finally(server.close);
}

/** Resolves once the counting function has had no call for a while. */
async function untilQuiet(valueOf) {
  for (let before, calls; (calls = await valueOf('<urn:calls>()')) !== before; before = calls) {
    await pause(200);
  }
}

test.concurrent('a timeout gives 504 or breaks the connection, and stops the query without a restart', () => withProgram(['--timeout', 5], async ({ send, valueOf }) => {
  const worker = await valueOf('<urn:worker>()');
  const [plain, lateral, streaming] = await Promise.all([
    send('SELECT (MAX(<urn:count>()) AS ?n) { :x :many ?a, ?b, ?c, ?d }'),
    send('SELECT * { :x :many ?a, ?b, ?c LATERAL { :x :many ?d FILTER(<urn:count>() = "") } }'),
    send('SELECT * { :x :many ?a, ?b, ?c LATERAL { :x :many ?d } }'),
  ]);
  expect([plain.status, lateral.status, streaming.status]).toEqual([504, 504, 200]);
  expect(await plain.text()).toBe('The query took longer than the time limit of 5 s, and was stopped.\n');
  await expect(streaming.text()).rejects.toThrow('terminated');
  await untilQuiet(valueOf);
  expect(await valueOf('<urn:worker>()')).toBe(worker);
}));

test.concurrent('a client that leaves stops its query, and another client\'s query runs on', () => withProgram([], async ({ send, valueOf, log }) => {
  const [client, other] = [new AbortController(), send('SELECT (<urn:wait>("done") AS ?x) { }')];
  const leaving = send('SELECT (MAX(<urn:count>()) AS ?n) { :x :many ?a, ?b, ?c, ?d }', client.signal).catch(() => 'left');
  while (await valueOf('<urn:calls>()') === '0') {
    await pause(20);
  }
  client.abort();
  await leaving;
  await untilQuiet(valueOf);
  await valueOf('<urn:open>(1)');
  expect(await (await other).text()).toBe('x\r\ndone\r\n');
  expect(log()).not.toContain('replaced');

  // A client that reads nothing makes its query wait.
  const unread = await send('SELECT * { :x :many ?a, ?b, ?c LATERAL { :x :many ?d BIND(<urn:count>() AS ?n) } }');
  await untilQuiet(valueOf);
  await unread.body.cancel();

  // Work that no cancel reaches ends with its worker.
  await valueOf('<urn:spin>(1)');
  await send('no query');
  await until(() => log().includes('was still busy with a query that had been stopped'));
  expect(await valueOf('1')).toBe('1');
}));

test.concurrent('a query that blocks or crashes its worker lets a query that has sent nothing run again, and visibly breaks one that has', () => withProgram([], async ({ send, valueOf, log }) => {
  // This result is larger than the sockets' buffers, so it is in mid-stream for as long as it is not read.
  const padding = 'p'.repeat(200);
  const unread = await send(`SELECT ?a ?b ("${padding}" AS ?c) { :x :many ?a LATERAL { :x :many ?b FILTER(?b < 200) } }`);
  const waiting = send('SELECT (<urn:late>("done") AS ?x) { }');
  await valueOf('1');
  const client = new AbortController();
  const blocking = send(BLOCKING, client.signal).catch(() => 'left');
  await until(() => log().includes('was blocked by a query'));
  expect(await valueOf('1')).toBe('1');
  await expect(unread.text()).rejects.toThrow('terminated');
  expect(await (await waiting).text()).toBe('x\r\ndone\r\n');
  client.abort();
  expect(await blocking).toBe('left');

  const crash = await send('ASK { FILTER(<urn:crash>()) }');
  expect([crash.status, await crash.text()]).toEqual([500, expect.stringContaining('its worker ended with exit code 3')]);
  expect(await valueOf('1')).toBe('1');
}));

test.concurrent.each([[[]], [['--lenient']]])('with %j, a client that leaves does not spoil the loading of a web file', async (flags) => {
  const responses = [];
  const web = await listen((_request, response) => responses.push(response));
  const server = await startProgram(`${web.origin}/data.ttl`, ...flags);
  const send = signal => fetch(`${server.url}?query=SELECT ?o { ?s ?p ?o }`, { headers: { accept: 'text/csv' }, signal }).then(each => each.text());
  const client = new AbortController();
  const leaving = send(client.signal).catch(() => 'left');
  await until(() => responses.length > 0);
  const before = flags.length === 0 && send();
  await pause(300);
  client.abort();
  await leaving;
  await until(() => server.log().includes('client left'));
  await pause(300);
  responses[0].writeHead(200, { 'content-type': 'text/turtle', 'cache-control': 'max-age=600' }).end('<a:a> <a:b> 1 .');
  expect(await (before || send()).finally(server.close).finally(web.close)).toBe('o\r\n1\r\n');
});

test.concurrent('a query that blocks its worker gets 504, and --freshWorker gives each query a new worker', () => withProgram(['--timeout', 4, '--freshWorker'], async ({ send, valueOf }) => {
  const worker = await valueOf('<urn:worker>()');
  expect(await valueOf('<urn:worker>()')).not.toBe(worker);
  expect((await send(BLOCKING)).status).toBe(504);
}));
