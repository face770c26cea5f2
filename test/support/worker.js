// Prepares a process that runs end-to-end tests.

// This starts Node's own fetch. Otherwise the `undici` that Comunica 5 loads would become its dispatcher, and fail Comunica 4's POSTs.
new Headers();

// The runner has no time limit of its own. An idle worker counts as hung too, so this must be longer than any one file takes.
const LIMIT_MS = 900_000 + 1_000 * Number(process.env.LATERAL_RUNS ?? 0);
let [running, since] = [];
setInterval(() => {
  const { testPath, currentTestName } = expect.getState();
  const name = `${testPath}: ${currentTestName}`;
  if (name !== running) {
    [running, since] = [name, Date.now()];
  } else if (Date.now() - since > LIMIT_MS) {
    throw new Error(`A test hangs, in or after ${name}`);
  }
}, 10_000).unref();
