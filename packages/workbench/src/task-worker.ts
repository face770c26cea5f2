// The page's handle on a web worker that runs worker.ts.
import type { Report, Task } from './messages';

/** The error message of a task that the user stopped, or that a newer task replaced. */
export const STOPPED = 'Stopped';

/** Runs one task at a time in a web worker. Stopping a task terminates the worker, so even a query that never yields is stopped. */
export class TaskWorker {
  private worker: Worker | undefined;
  /** Ends the current task. It is `undefined` while no task runs. */
  private finish: ((error?: string) => void) | undefined;

  /** Stops the current task and runs this one. Resolves to the task's error message, or to `undefined` if it succeeded. */
  public perform(task: Task, onReport: (report: Report) => void): Promise<string | undefined> {
    this.stop();
    const worker = this.worker ??= new Worker('/workbench/worker.js');
    return new Promise((resolve) => {
      const finish = this.finish = (error?: string): void => {
        this.finish = undefined;
        resolve(error);
      };
      worker.onmessage = ({ data }: MessageEvent<Report>): void => data.type === 'end' ? finish(data.error) : onReport(data);
      worker.onerror = ({ message }): void => this.stop(message || 'The engine could not be loaded.');
      worker.postMessage(task);
    });
  }

  public stop(reason = STOPPED): void {
    if (this.finish) {
      this.dispose(reason);
    }
  }

  /** Ends the worker, whether or not it has a task. */
  public dispose(reason = STOPPED): void {
    if (this.worker) {
      this.worker.onmessage = null;
      this.worker.terminate();
      this.worker = undefined;
    }
    this.finish?.(reason);
  }
}
