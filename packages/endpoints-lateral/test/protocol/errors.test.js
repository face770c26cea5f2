const { HttpError, IncompleteResultsError, isServerBug, UnfinishedResponseError } = require('../../src/protocol/errors');

const QUERY = 'SELECT * { ?s ?p ?o }';
const errorOf = (body, init = { status: 500 }) => HttpError.read(new Response(body, init), QUERY);

afterEach(() => jest.restoreAllMocks());

test('the message has the status, and the reason if there is one', async () => {
  expect((await errorOf('Too\r\n  complex', { status: 400 })).message).toBe('it answered HTTP 400: Too complex');
  expect((await errorOf('', { status: 502 })).message).toBe('it answered HTTP 502');
});

test.each([
  ['the rest of a JSON body', '{"status":"ERROR","exception":"Out of memory"}', 'Out of memory'],
  ['HTML markup', '<!DOCTYPE html><html><head><title>Error</title></head><body><h1>Bad gateway</h1></body></html>', 'Bad gateway'],
  ['the echoed query', `Cannot run ${QUERY} now`, 'Cannot run now'],
  [
    'a stack trace and the outer exceptions',
    'java.util.concurrent.ExecutionException: failed\n\tat a.B.c(B.java:1)\nCaused by: java.lang.NullPointerException: x\n\t... 3 more',
    'java.lang.NullPointerException: x',
  ],
  ['all after 300 characters', 'x'.repeat(400), 'x'.repeat(300)],
])('the reason leaves out %s', async (_, body, reason) => {
  expect((await errorOf(body)).reason).toBe(reason);
});

test.each([
  ['2', 2_000],
  ['Wed, 01 Jan 2025 00:00:30 GMT', 30_000],
  ['Tue, 31 Dec 2024 23:00:00 GMT', 0],
  ['soon', undefined],
])('Retry-After: %s is a wait of %s ms at the start of 2025', async (header, milliseconds) => {
  jest.spyOn(Date, 'now').mockReturnValue(Date.UTC(2025, 0, 1));
  expect((await errorOf('', { status: 429, headers: { 'retry-after': header } })).retryAfter).toBe(milliseconds);
});

test('a 429 may be a rate limit, and a 503 or 405 only with Retry-After', async () => {
  const mayBeRateLimit = headers =>
    Promise.all([429, 503, 405, 500].map(async status => (await errorOf('', { status, headers })).mayBeRateLimit));
  expect(await mayBeRateLimit({})).toEqual([true, false, false, false]);
  expect(await mayBeRateLimit({ 'retry-after': '1' })).toEqual([true, true, true, false]);
});

test('a known bug or an unfinished document is the fault of the server, and a time-out is not', () => {
  expect(isServerBug(new HttpError(500, 'java.lang.NullPointerException'))).toBe(true);
  expect(isServerBug(new UnfinishedResponseError())).toBe(true);
  expect(isServerBug(new HttpError(500, 'java.util.concurrent.TimeoutException'))).toBe(false);
  expect(isServerBug(new IncompleteResultsError('it ran out of time and sent partial results'))).toBe(false);
});
