const { Client } = require('../../src/protocol/client');

const [URL_GIVEN, URL_DESCRIBED] = ['http://example.org/given', 'http://example.org/described'];
const [SHORT, LONG] = ['ASK { }', `ASK { } #${'x'.repeat(600)}`];

/** A client whose server answers with the status and headers that `answer` gives for a request such as `POST /described`. */
function setUp(answer) {
  const [requests, resetRateLimiter] = [[], jest.fn()];
  async function fetch(address, { method = 'GET' }) {
    requests.push(`${method} ${new URL(address).pathname}`);
    const [status, headers, redirected = false] = [answer(requests.at(-1)) ?? 200].flat();
    const response = new Response('', { status, headers: { 'content-type': 'application/sparql-results+json', ...headers } });
    return Object.defineProperty(response, 'redirected', { value: redirected });
  }
  const retries = { count: 0, statusCodes: [], delay: 0, delayLimit: 1 };
  const connection = { url: URL_DESCRIBED, fallbackUrl: URL_GIVEN, urlLimitForGet: 600, retries, fetch, resetRateLimiter };
  const client = new Client(connection, new Map());
  const send = (query, options = {}) =>
    client.send(query, new AbortController().signal, options).then(({ status }) => status, ({ message }) => message);
  return { send, requests, resetRateLimiter };
}

test('a short query goes by GET, and a long one by POST', async () => {
  const { send, requests } = setUp(() => 200);
  expect([await send(SHORT), await send(LONG), requests]).toEqual([200, 200, ['GET /described', 'POST /described']]);
});

test('a method that is refused is replaced, and is not tried again', async () => {
  const { send, requests } = setUp(request => request.startsWith('POST') ? 405 : 200);
  expect([await send(LONG), await send(LONG)]).toEqual([200, 200]);
  expect(requests).toEqual(['POST /described', 'GET /described', 'GET /described']);
});

test('a busy server behind a redirect is not taken to refuse POST', async () => {
  const statuses = [429, 429];
  const { send, requests } = setUp(() => [statuses.shift() ?? 200, {}, true]);
  expect([await send(LONG), requests]).toEqual([200, Array(3).fill('POST /described')]);
});

test('if all methods are refused, the error is the last refusal', async () => {
  const { send, requests } = setUp(() => 403);
  expect([await send(SHORT), requests]).toEqual(['it answered HTTP 403', ['GET /described', 'POST /described']]);
});

test('if the address in the service description is not found, the one that the user gave is asked', async () => {
  const { send, requests } = setUp(request => request.endsWith('described') ? 404 : 200);
  expect([await send(SHORT), requests]).toEqual([200, ['GET /described', 'GET /given']]);
});

test('a failure resets the rate limiter, but not once the server has set a real limit, and not for a probe', async () => {
  const answers = [500, 500, [429, { 'retry-after': '0' }], 500];
  const { send, resetRateLimiter } = setUp(() => answers.shift());
  await send(SHORT, { isProbe: true });
  expect(resetRateLimiter).not.toHaveBeenCalled();
  await send(SHORT);
  expect(resetRateLimiter).toHaveBeenCalledTimes(1);
  expect(await send(SHORT)).toBe('it answered HTTP 500');
  expect(resetRateLimiter).toHaveBeenCalledTimes(1);
});
