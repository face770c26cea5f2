// The server's handle on one worker process: its jobs, and what its pongs say about its health.
import { type ChildProcess, fork } from 'node:child_process';
import { join } from 'node:path';
import type { Delivery } from './Delivery';
import type { FromWorker, Task, ToWorker } from './messages';

/** A request that waits for a worker or runs in one. */
export interface Job {
  id: number;
  task: Task;
  delivery: Delivery;
  /** An update must not run twice. */
  mayWrite: boolean;
  /** Its first worker was lost. It may have been the cause, so it gets a worker of its own. */
  isRerun: boolean;
  /** When it began to wait, or to run. */
  since: number;
}

export class WorkerProcess {
  public readonly jobs: Map<number, Job> = new Map();
  /** How long the worker took to start and load the files. It is `undefined` until then. */
  public startupTime: number | undefined;
  /** Whether the worker takes no job beside the one that it has. */
  public isReserved = false;
  /** Whether a cancelled query may still be at work here. It is true from a cancel until the worker is seen idle. */
  public mayHaveLeftovers = false;
  /** When the last job ended. */
  public emptyAt: number = performance.now();
  private pingedAt: number | undefined;
  private lastPingAt = 0;
  private readonly child: ChildProcess;

  /** @param onExit Is called if the process ends by itself, with the reason. */
  public constructor(argv: string[], onMessage: (message: FromWorker) => void, onExit: (reason: string) => void) {
    const startedAt = performance.now();
    this.child = fork(join(__dirname, 'worker.js'), argv, { serialization: 'advanced', stdio: ['ignore', 'inherit', 'inherit', 'ipc'] });
    this.child.on('error', ({ message }) => onExit(message)).on('exit', (code, signal) => onExit(signal ?? `exit code ${code}`));
    this.child.on('message', (message: FromWorker) => {
      if (message.type === 'ready') {
        this.emptyAt = performance.now();
        this.startupTime = this.emptyAt - startedAt;
      } else if (message.type === 'pong') {
        this.pingedAt = undefined;
        // A pong may have been on its way while a job came and was cancelled.
        this.mayHaveLeftovers &&= !(message.isIdle && this.emptyAt < this.lastPingAt && this.jobs.size === 0);
      }
      onMessage(message);
    });
  }

  public get isReady(): boolean {
    return this.startupTime !== undefined;
  }

  public get awaitsPong(): boolean {
    return this.pingedAt !== undefined;
  }

  /** How long the worker's event loop has been blocked, as far as the server can tell. */
  public get blockedTime(): number {
    return this.pingedAt === undefined ? 0 : performance.now() - this.pingedAt;
  }

  /** The job that must be the cause if the worker blocks or crashes, because nothing else runs there. */
  public get soleJob(): Job | undefined {
    return this.jobs.size === 1 && !this.mayHaveLeftovers ? [...this.jobs.values()][0] : undefined;
  }

  public send(message: ToWorker): void {
    // A message can only fail if the process has ended, which `onExit` reports.
    this.child.send(message, () => undefined);
  }

  public ping(): void {
    if (this.pingedAt === undefined) {
      this.pingedAt = this.lastPingAt = performance.now();
      this.send({ type: 'ping' });
    }
  }

  public start(job: Job): void {
    job.since = performance.now();
    this.jobs.set(job.id, job);
    this.send({ type: 'start', id: job.id, task: job.task });
  }

  public finish(job: Job): void {
    this.jobs.delete(job.id);
    this.isReserved = false;
    this.emptyAt = performance.now();
  }

  public cancel(job: Job): void {
    this.finish(job);
    this.mayHaveLeftovers = true;
    this.send({ type: 'cancel', id: job.id });
  }

  public kill(): void {
    this.child.removeAllListeners('message').removeAllListeners('exit').kill('SIGKILL');
  }
}
