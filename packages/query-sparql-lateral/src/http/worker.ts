// A worker process of the HTTP program. It has an engine and the data, and runs the tasks that the server sends it, many at a time.
import { join } from 'node:path';
import { performance } from 'node:perf_hooks';
import { Worker } from 'node:worker_threads';
import { type ActorInitQueryBase, QueryEngineFactoryBase } from '@comunica/actor-init-query';
import createDefaultEngine from '../../engine-default.js';
import { shorten } from '../cli/messages';
import { QueryEngine } from '../QueryEngine';
import { ABANDONED, AbandonedRequests } from './abandoned-requests';
import { Answerer, type Run } from './Answerer';
import { Cancellation, observeStreams } from './cancellation';
import { sendInChunks } from './chunks';
import type { FromWorker, Task, ToWorker } from './messages';
import { readSettings } from './settings';

/** A worker whose event loop is in use for more than this share of the time is not idle. */
const BUSY_SHARE = 0.3;

/** `more` lets the run send its next chunk. */
type SendingRun = Run & { more?: () => void };

const runs = new Map<number, SendingRun>();
const abandoned = new AbandonedRequests(() => runs.size > 0);
let hadRuns = false;
let lastUse = performance.eventLoopUtilization();

function send(message: FromWorker): void {
  process.send!(message, () => undefined);
}

function endRun(id: number, isWhole: boolean): void {
  const run = runs.get(id);
  runs.delete(id);
  run?.cancellation.cancel();
  abandoned.onRunEnd(isWhole ? undefined : run?.requests);
}

async function perform(answerer: Answerer, id: number, task: Task): Promise<void> {
  async function fail(error: Error, usualStatus: number): Promise<void> {
    if (runs.has(id)) {
      endRun(id, false);
      const failure = await answerer.describe(error, task, usualStatus);
      send({ type: 'failure', id, ...failure });
    }
  }
  const onError = (error: Error): void => void fail(error, 500);
  const run: SendingRun = { cancellation: new Cancellation(onError), requests: new AbortController(), hasRows: false, onError };
  runs.set(id, run);
  hadRuns = true;
  // As in Comunica's program, a query that cannot be started is a bad request. A later failure is the server's.
  const answer = await answerer.answer(task, run).catch((error: Error) => fail(error, 400));
  if (answer && runs.has(id)) {
    const { status, headers, body } = answer;
    await sendInChunks(body, run, () => runs.size, (data, isLast) => new Promise((resolve) => {
      run.more = resolve;
      if (runs.has(id)) {
        send({ type: 'chunk', id, chunk: { status, headers, data, isLast } });
      }
    })).then(() => endRun(id, !task.isHeadOnly), onError);
  }
}

function receive(answerer: Answerer, message: ToWorker): void {
  switch (message.type) {
    case 'start':
      return void perform(answerer, message.id, message.task);
    case 'more':
      return runs.get(message.id)?.more?.();
    case 'cancel':
      return endRun(message.id, false);
    case 'invalidate':
      return void answerer.invalidate();
    case 'ping':
      send({ type: 'pong', isIdle: !hadRuns && performance.eventLoopUtilization(lastUse).utilization < BUSY_SHARE });
      [hadRuns, lastUse] = [runs.size > 0, performance.eventLoopUtilization()];
  }
}

async function createEngine(configPath: string | undefined): Promise<QueryEngine> {
  function wrap(actor: ActorInitQueryBase): QueryEngine {
    observeStreams(actor);
    return new QueryEngine(actor);
  }
  if (!configPath) {
    return wrap(createDefaultEngine());
  }
  return new QueryEngineFactoryBase(join(__dirname, '../../'), configPath, wrap).create().catch((error: Error) => {
    throw new Error(`The config ${configPath}, which COMUNICA_CONFIG names, cannot be used. ${error.message}`);
  });
}

async function start(): Promise<void> {
  const settings = await readSettings(process.argv.slice(2), 'worker');
  const answerer = new Answerer(await createEngine(process.env.COMUNICA_CONFIG), settings);
  await answerer.loadFiles();
  process.on('message', (message: ToWorker) => receive(answerer, message));
  send({ type: 'ready' });
}

process.on('disconnect', () => process.exit());
// If the server is killed while a query blocks this process, only another thread can notice.
new Worker(join(__dirname, 'watchdog.js'), { workerData: process.ppid }).unref();
// A terminal sends Ctrl+C to all processes of the program. The server then ends its workers itself.
process.on('SIGINT', () => undefined);
process.on('uncaughtException', error =>
  error !== ABANDONED && process.stderr.write(`${shorten(error.stack ?? String(error))}\n`, () => process.exit(1)));
start().catch((error: Error) => send({ type: 'unable to start', message: shorten(error.message) }));
