import type { Report, Task } from './messages';

export const STOPPED = 'Stopped';

/** A worker that does one task at a time. Stopping it ends the worker, which no query can resist. */
export class Helper {
  private worker: Worker | undefined;
  private finish: ((error?: string) => void) | undefined;

  /** Gives the message of the task's error, if it has one. */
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
      this.worker!.onmessage = null;
      this.worker!.terminate();
      this.worker = undefined;
      this.finish(reason);
    }
  }
}
