// A thread of a worker process. It kills that process once the server has gone, even if a query blocks the main thread.
import { workerData } from 'node:worker_threads';

setInterval(() => {
  try {
    // The signal 0 only tests whether the process exists.
    process.kill(workerData as number, 0);
  } catch {
    process.kill(process.pid, 'SIGKILL');
  }
}, 1_000);
