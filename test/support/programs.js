const { execFile, spawn } = require('node:child_process');
const path = require('node:path');
const { listen } = require('./endpoint');
const { pause } = require('./sources');

const ROOT = path.join(__dirname, '../..');
const HTTP_PROGRAM = 'packages/query-sparql-lateral/bin/http.js';

/** Runs a script to its end, with `input` as its standard input. */
function runNode(script, args, { input, ...options } = {}) {
  return new Promise(resolve => execFile(process.execPath, [script, ...args], { cwd: ROOT, maxBuffer: 2 ** 26, ...options },
    (error, stdout, stderr) => resolve({ code: error?.code ?? 0, stdout, stderr })).stdin.end(input));
}

async function freePort() {
  const { origin, close } = await listen(() => undefined);
  await close();
  return Number(new URL(origin).port);
}

/** Starts a server on loopback, and waits until `url` answers. */
async function startServer(command, args, url, options) {
  const env = { ...process.env, NODE_OPTIONS: `--require ${JSON.stringify(path.join(__dirname, 'loopback.js'))}` };
  const child = spawn(command, args, { cwd: ROOT, env, detached: true, stdio: ['ignore', 'pipe', 'pipe'], ...options });
  let log = '';
  [child.stdout, child.stderr].forEach(stream => stream?.on('data', chunk => log = (log + chunk).slice(-10_000)));
  let ended = false;
  const end = new Promise(resolve => child.on('error', resolve).on('exit', resolve)).then(() => ended = true);
  while (!await fetch(url).then(response => response.arrayBuffer(), () => undefined)) {
    if (ended) {
      throw new Error(`${command} ${args.join(' ')} did not start: ${log}`);
    }
    await pause(200);
  }
  return { url, pid: child.pid, log: () => log, close: () => (ended || process.kill(-child.pid, 'SIGKILL')) && end };
}

/** Starts our HTTP program on loopback. */
async function startProgram(...args) {
  const port = await freePort();
  const all = [HTTP_PROGRAM, ...args, '--host', '127.0.0.1', '--port', port];
  return startServer(process.execPath, all, `http://127.0.0.1:${port}/sparql`, { env: process.env });
}

module.exports = { freePort, HTTP_PROGRAM, ROOT, runNode, startProgram, startServer };
