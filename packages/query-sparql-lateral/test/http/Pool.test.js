const { EventEmitter } = require('node:events');

const children = [];
jest.doMock('node:child_process', () => ({
  /** A worker that starts at once, answers pings unless it is blocked, and notes the queries that it is given. */
  fork() {
    const child = Object.assign(new EventEmitter(), { started: [], kill: () => child.isKilled = true });
    const reply = message => setTimeout(() => child.isBlocked || child.emit('message', message));
    child.send = ({ type, id, task }) => type === 'ping' ? reply({ type: 'pong', isIdle: true }) : type === 'start' && child.started.push({ id, ...task });
    reply({ type: 'ready' });
    return children[children.push(child) - 1];
  },
}));
const { Pool } = require('../../src/http/Pool');

beforeEach(() => {
  children.length = 0;
  jest.useFakeTimers();
});
afterEach(() => jest.useRealTimers());

const pass = milliseconds => jest.advanceTimersByTimeAsync(milliseconds);
const workersOf = name => children.filter(({ started }) => started.some(each => each.name === name));

/** Starts a pool of one worker, and submits a task for each name. Gives each task's delivery. */
async function submit(...names) {
  const pool = new Pool({ argv: [], size: 1, timeoutSeconds: 10, isFresh: false, log: () => undefined });
  const deliveries = names.map((name) => {
    const delivery = { hasBegun: false, fail: jest.fn(), onClose: () => undefined };
    pool.submit({ name, refusalToUpdate: name === 'update' ? undefined : 'It is a query.' }, delivery);
    return delivery;
  });
  await pass(300);
  return { pool, deliveries };
}

test('a query whose worker dies runs once more, and fails if that worker dies too', async () => {
  const { deliveries: [{ fail }] } = await submit('a');
  children[0].emit('exit', 3);
  await pass(1_000);
  expect([workersOf('a').length, fail.mock.calls]).toEqual([2, []]);
  workersOf('a')[1].emit('exit', 3);
  await pass(1_000);
  expect([workersOf('a').length, fail.mock.calls[0].slice(0, 2)]).toEqual([2, [500, expect.stringContaining('exit code 3')]]);
});

test('an update, and a query that has sent a part of its result, fail and do not run again', async () => {
  const { deliveries } = await submit('update', 'streaming');
  deliveries[1].hasBegun = true;
  children[0].emit('exit', 3);
  await pass(1_000);
  expect(deliveries.map(({ fail }) => fail.mock.calls[0][0])).toEqual([500, 500]);
  expect(children.flatMap(({ started }) => started)).toHaveLength(2);
});

test('the queries of a blocked worker run again apart, so the timeout of one does not end the other', async () => {
  const { deliveries: [blocking, other] } = await submit('blocking', 'other');
  children[0].isBlocked = true;
  await pass(3_000);
  const [[, ofBlocking], [, ofOther]] = [workersOf('blocking'), workersOf('other')];
  expect([children[0].isKilled, ofBlocking.started.length, ofOther.started.length]).toEqual([true, 1, 1]);

  ofBlocking.isBlocked = true;
  other.write = jest.fn();
  ofOther.emit('message', { type: 'chunk', id: ofOther.started[0].id, chunk: { isLast: true } });
  await pass(15_000);
  expect([blocking.fail.mock.calls[0][0], other.fail.mock.calls, other.write.mock.calls.length]).toEqual([504, [], 1]);
});

test('a request is refused when a thousand are waiting', async () => {
  const { deliveries } = await submit(...Array(1_001).fill('a'));
  expect(deliveries.map(({ fail }) => fail.mock.calls[0]?.[0]).slice(-2)).toEqual([undefined, 503]);
});
