// Starts the engines that do not run in Node, for comparison. Each times itself, in a process of its own.
const { spawn } = require('node:child_process');
const path = require('node:path');
const readline = require('node:readline');
const { jenaClassPath, pythonWith } = require('../../test/servers/peers');
const { PREFIX } = require('../../test/support/rows');

/** How long Jena repeats a query before it is timed, so that the JVM has compiled the hot code. */
const WARM_UP_MILLISECONDS = 2_000;

/** For each engine, a function that installs it and gives the command that starts it. The data file is added as the last argument. */
const PEERS = {
  Jena: () => ['java', '-Xmx6g', '-cp', jenaClassPath(), path.join(__dirname, 'Timed.java')],
  pyoxigraph: () => [path.join(pythonWith('pyoxigraph'), 'python'), path.join(__dirname, 'timed.py')],
};

function availablePeers() {
  return Object.keys(PEERS).filter((name) => {
    try {
      return PEERS[name]();
    } catch (error) {
      console.error(`${name} is left out, as it cannot be installed: ${error.message.split('\n')[0]}`);
      return false;
    }
  });
}

function startPeer(name, file) {
  const [command, ...args] = PEERS[name]();
  const child = spawn(command, [...args, file], { stdio: ['pipe', 'pipe', 'ignore'] });
  const lines = readline.createInterface(child.stdout)[Symbol.asyncIterator]();
  process.on('exit', () => child.kill());
  async function once(query) {
    child.stdin.write(`${(PREFIX + query).replaceAll('\n', ' ')}\n`);
    const { value } = await lines.next();
    if (!value) {
      throw new Error(`${name} failed on ${query}`);
    }
    const [rows, time] = value.split(' ').map(Number);
    return { rows, time };
  }
  return async ({ query }, isFirst) => {
    let result = await once(query);
    for (let spent = result.time; isFirst && name === 'Jena' && spent < WARM_UP_MILLISECONDS; spent += result.time) {
      result = await once(query);
    }
    return result;
  };
}

module.exports = { availablePeers, PEERS, startPeer };
