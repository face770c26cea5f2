// Gives jobs to worker processes, and keeps one query from hurting the others. docs/architecture.md explains the rules.
import type { Delivery } from './Delivery';
import type { FromWorker, Task } from './messages';
import { type Job, WorkerProcess } from './WorkerProcess';

/** How many workers may be started beyond `--workers`, while others are blocked or reserved. */
const MAX_SPARES = 3;
const SPARE_IDLE_MS = 30_000;
const TICK_MS = 100;
/** A worker that does not answer a ping for this long is blocked. */
const BLOCKED_MS = 1_000;
const MAX_WAITING_JOBS = 1_000;
/** A job may wait for a worker this long, or for the timeout if that is longer. */
const MIN_WAIT_MS = 60_000;

export interface PoolOptions {
  argv: string[];
  size: number;
  timeoutSeconds: number;
  /** Whether each worker is replaced after one job. */
  isFresh: boolean;
  log: (line: string) => void;
  /** Is called if the first workers cannot start, as with a fault in a config or in a module of functions. */
  onFatal: (error: Error) => void;
}

export class Pool {
  /** The oldest is the first. */
  private workers: WorkerProcess[] = [];
  private waiting: Job[] = [];
  private lastId = 0;
  private hasStarted = false;
  private noStartBefore = 0;

  public constructor(private readonly options: PoolOptions) {
    setInterval(() => this.supervise(), TICK_MS);
    this.scale();
  }

  public submit(task: Task, delivery: Delivery): void {
    if (this.waiting.length >= MAX_WAITING_JOBS) {
      delivery.fail(503, `The server is busy: ${MAX_WAITING_JOBS} queries are waiting.`);
      return;
    }
    const mayWrite = task.refusalToUpdate === undefined;
    const job = { id: ++this.lastId, task, delivery, mayWrite, isRerun: false, since: performance.now() };
    this.waiting.push(job);
    delivery.onClose(() => this.cancel(job));
    this.dispatch();
  }

  public close(): void {
    this.workers.forEach(worker => worker.kill());
  }

  private cancel(job: Job): void {
    this.waiting = this.waiting.filter(other => other !== job);
    const worker = this.workers.find(({ jobs }) => jobs.has(job.id));
    worker?.cancel(job);
    if (worker && this.options.isFresh) {
      this.remove(worker);
    }
  }

  private fail(job: Job, status: number, message: string, cause?: string): void {
    this.cancel(job);
    job.delivery.fail(status, message, cause);
  }

  /** The workers that can take a job. */
  private available(): WorkerProcess[] {
    return this.workers.filter(worker => worker.isReady && !worker.isReserved && worker.blockedTime < BLOCKED_MS);
  }

  /** Starts the waiting jobs for which there is a worker. A worker gets none while a ping is unanswered, since it may be blocked. */
  private dispatch(): void {
    const used = new Set<WorkerProcess>();
    this.waiting = this.waiting.filter((job) => {
      const available = this.available();
      // A query that runs again gets an empty worker, and always leaves one to the other queries.
      const candidates = job.isRerun && !this.options.isFresh ?
        available.filter(({ jobs, mayHaveLeftovers }) => jobs.size === 0 && !mayHaveLeftovers && available.length > 1).reverse() :
        available.slice(0, this.options.size);
      const [worker] = candidates.filter(({ awaitsPong }) => !awaitsPong).sort((a, b) => a.jobs.size - b.jobs.size);
      if (worker) {
        worker.isReserved = job.isRerun || this.options.isFresh;
        worker.start(job);
        used.add(worker);
      }
      return !worker;
    });
    used.forEach(worker => worker.ping());
  }

  private receive(worker: WorkerProcess, message: FromWorker): void {
    const job = 'id' in message ? worker.jobs.get(message.id) : undefined;
    if (message.type === 'ready') {
      this.hasStarted = true;
    } else if (message.type === 'unable to start') {
      this.onFailedStart(worker, message.message);
    } else if (message.type === 'pong') {
      this.enforceTimeout(worker);
    } else if (job && message.type === 'failure') {
      // The failed query's other branches may still be at work, just as after a cancel.
      this.fail(job, message.status, message.message, message.cause);
    } else if (job && message.type === 'chunk') {
      if (message.chunk.isLast) {
        this.finish(worker, job);
      }
      job.delivery.write(message.chunk, () => worker.send({ type: 'more', id: message.id }));
    }
    this.dispatch();
  }

  private finish(worker: WorkerProcess, job: Job): void {
    worker.finish(job);
    if (job.mayWrite) {
      this.workers.filter(other => other !== worker && other.isReady).forEach(other => other.send({ type: 'invalidate' }));
    }
    if (this.options.isFresh) {
      this.remove(worker);
    }
  }

  private enforceTimeout({ jobs }: WorkerProcess): void {
    const { timeoutSeconds } = this.options;
    [...jobs.values()].filter(({ since }) => performance.now() - since > 1_000 * timeoutSeconds)
      .forEach(job => this.fail(job, 504, `The query took longer than the time limit of ${timeoutSeconds} s, and was stopped.`));
  }

  private supervise(): void {
    const waitedSince = performance.now() - Math.max(MIN_WAIT_MS, 1_000 * this.options.timeoutSeconds);
    this.waiting.filter(({ since }) => since < waitedSince)
      .forEach(job => this.fail(job, 503, 'The server is busy or still loading its data, and could not start the query.'));
    this.workers.filter(({ isReady }) => isReady).forEach(worker => this.check(worker));
    this.dispatch();
    this.scale();
  }

  private check(worker: WorkerProcess): void {
    // Where several jobs share a worker, the time limit is applied at a pong. So a job does not fail because another one blocks it.
    if (worker.soleJob) {
      this.enforceTimeout(worker);
    }
    const emptyTime = performance.now() - worker.emptyAt;
    const others = this.available().filter(other => other !== worker);
    // Replacing a worker costs as much as its start. So work that may end by itself, such as a long sort, is given that much time.
    const patience = Math.max(BLOCKED_MS, worker.startupTime!);
    if (worker.jobs.size === 0 && worker.mayHaveLeftovers && Math.max(emptyTime, worker.blockedTime) > patience) {
      this.replace(worker, 'was still busy with a query that had been stopped');
    } else if (worker.jobs.size === 0 && emptyTime > SPARE_IDLE_MS && !this.available().slice(0, this.options.size).includes(worker)) {
      this.remove(worker);
    } else if (worker.blockedTime > patience && !worker.isReserved) {
      // A shared worker is replaced as soon as another can take its jobs. A sole job keeps its worker, unless all are taken.
      const isFull = this.workers.length >= this.options.size + MAX_SPARES && this.workers.every(({ isReady }) => isReady);
      if (others.length > 0 ? !worker.soleJob : isFull) {
        this.replace(worker, 'was blocked by a query');
      }
    }
    if (worker.jobs.size > 0 || worker.mayHaveLeftovers) {
      worker.ping();
    }
  }

  private remove(worker: WorkerProcess): void {
    worker.kill();
    this.workers = this.workers.filter(other => other !== worker);
  }

  /** Kills a worker. Each of its queries runs once more if it has sent nothing yet, and otherwise fails. */
  private replace(worker: WorkerProcess, reason: string): void {
    this.options.log(`A worker ${reason}, and is replaced.`);
    this.remove(worker);
    for (const job of worker.jobs.values()) {
      if (job.mayWrite) {
        job.delivery.fail(500, 'The worker that ran the update was lost. The update may have been applied in part.');
      } else if (job.isRerun || job.delivery.hasBegun) {
        job.delivery.fail(500, `The query could not finish, since its worker ${reason}.`, `its worker ${reason}`);
      } else {
        this.waiting.push(Object.assign(job, { isRerun: true, since: performance.now() }));
      }
    }
  }

  private onExit(worker: WorkerProcess, reason: string): void {
    if (worker.isReady) {
      this.replace(worker, `ended with ${reason} (the usual cause is a lack of memory)`);
    } else {
      this.onFailedStart(worker, `A worker ended with ${reason} while it started.`);
    }
  }

  private onFailedStart(worker: WorkerProcess, message: string): void {
    this.remove(worker);
    this.noStartBefore = performance.now() + 5_000;
    if (!this.hasStarted) {
      this.options.onFatal(new Error(message));
      return;
    }
    this.options.log(message);
    if (this.workers.length === 0) {
      this.waiting.forEach(job => this.fail(job, 500, 'No worker could be started. The server\'s log has the cause.'));
    }
  }

  /** Whether some job is held up in a way that one more worker would mend. */
  private needsSpare(): boolean {
    const available = this.available();
    if (available.length === 0) {
      return this.waiting.length > 0 || this.workers.some(worker => worker.jobs.size > 0 && !worker.soleJob);
    }
    // A query that runs again needs an empty worker and one more.
    const hasRoomForRerun = available.length > 1 && available.some(({ jobs }) => jobs.size === 0);
    return this.waiting.some(({ isRerun }) => isRerun) && !hasRoomForRerun;
  }

  /** Starts workers until there are `--workers` of them, and spares one at a time. */
  private scale(): void {
    const { argv, size } = this.options;
    const maySpare = (): boolean => this.workers.length < size + MAX_SPARES && this.workers.every(({ isReady }) => isReady);
    while (performance.now() > this.noStartBefore && (this.workers.length < size || (maySpare() && this.needsSpare()))) {
      const worker: WorkerProcess = new WorkerProcess(argv, message => this.receive(worker, message), why => this.onExit(worker, why));
      this.workers.push(worker);
    }
  }
}
