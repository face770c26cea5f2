const { HttpError } = require('../../src/protocol/errors');
const { MAX_FAILURES_IN_A_ROW, Rerouted, Retrier } = require('../../src/protocol/retrier');

const OK = { ok: true };
const limit = retryAfter => new HttpError(429, 'slow down', true, retryAfter);

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

/** A retrier, and `run`, which sends a request whose outcomes are given in order. The last one repeats. */
function setUp(settings) {
  const verdicts = [];
  const retrier = new Retrier({ count: 0, statusCodes: [], delay: 0, delayLimit: 60_000, ...settings }, verdict => verdicts.push(verdict));
  async function run(outcomes, request) {
    const [start, times] = [Date.now(), []];
    async function send() {
      const outcome = outcomes[times.push(Date.now() - start) - 1] ?? outcomes.at(-1);
      return outcome instanceof Error ? Promise.reject(outcome) : outcome;
    }
    const { signal } = new AbortController();
    const running = retrier.run({ send, isPingLimited: async () => true, isDivisible: false, signal, ...request })
      .catch(error => error.message);
    await jest.runAllTimersAsync();
    return { result: await running, times };
  }
  return { run, verdicts };
}

test('a rate limit is waited out for as long as the server says', async () => {
  const { run, verdicts } = setUp();
  expect(await run([limit(3_000), OK])).toEqual({ result: OK, times: [0, 3_000] });
  expect(verdicts).toEqual([true]);
});

test('a wait beyond httpRetryDelayLimit fails at once, and no further request is sent', async () => {
  const { run } = setUp({ delayLimit: 1_000 });
  expect(await run([limit(5_000), OK])).toEqual({ result: expect.stringContaining('httpRetryDelayLimit'), times: [0] });
  expect((await run([OK])).times).toEqual([]);
});

test('a rate limit that never ends is waited out eight times', async () => {
  const { result, times } = await setUp().run([limit(0)]);
  expect([result, times.length]).toEqual([expect.stringContaining('after 8 waits'), 9]);
});

test('a 429 that a ping does not get is no rate limit, and a batch goes back to be halved', async () => {
  const { run, verdicts } = setUp();
  expect((await run([limit(), OK], { isPingLimited: async () => false, isDivisible: true })).times).toEqual([0]);
  expect(verdicts).toEqual([false]);
});

test.each([[503, 3], [500, 1]])('with httpRetryCount 2, a request that gets %i is sent %i times', async (status, sent) => {
  expect((await setUp({ count: 2 }).run([new HttpError(status, '')])).times).toHaveLength(sent);
});

test('a request that is rerouted again and again ends at the bound', async () => {
  const { result, times } = await setUp().run([new Rerouted(new HttpError(405, 'no'))]);
  expect([result, times.length]).toEqual(['it answered HTTP 405: no', MAX_FAILURES_IN_A_ROW + 1]);
});

test('the bound also covers the new requests that callers make after a failure, and a success starts it anew', async () => {
  const { run } = setUp();
  async function sentOf(failing) {
    let sent = 0;
    for (let request = 0; request < failing; request++) {
      sent += (await run([new HttpError(500, '')])).times.length;
    }
    return sent;
  }
  expect(await sentOf(MAX_FAILURES_IN_A_ROW)).toBe(MAX_FAILURES_IN_A_ROW);
  await run([OK]);
  expect(await sentOf(100)).toBe(MAX_FAILURES_IN_A_ROW + 1);
});
