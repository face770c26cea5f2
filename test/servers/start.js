// Starts servers that other people wrote, on loopback, each with the Turtle file `data` and its own files in `folder`.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { SparqlJsonParser } = require('sparqljson-parse');
const { JSON_RESULTS, listen } = require('../support/endpoint');
const { freePort, startServer } = require('../support/programs');
const { toRow } = require('../support/rows');
const { jenaClassPath } = require('./peers');

const VIRTUOSO_ROWS = 100;

async function startVirtuoso(folder, data) {
  const [sql, web] = [await freePort(), await freePort()];
  fs.writeFileSync(path.join(folder, 'virtuoso.ini'), [
    '[Database]', 'DatabaseFile = virtuoso.db', 'ErrorLogFile = virtuoso.log', 'TransactionFile = virtuoso.trx',
    '[Parameters]', `ServerPort = 127.0.0.1:${sql}`, 'DisableUnixSocket = 1', `DirsAllowed = ${path.dirname(data)}`,
    '[HTTPServer]', `ServerPort = 127.0.0.1:${web}`, 'ServerThreads = 10',
    '[SPARQL]', `ResultSetMaxRows = ${VIRTUOSO_ROWS}`, '',
  ].join('\n'));
  const server = await startServer('virtuoso-t', ['+foreground'], `http://127.0.0.1:${web}/sparql`, { cwd: folder });
  try {
    // A new database has this account.
    execFileSync('isql-vt', [`127.0.0.1:${sql}`, 'dba', 'dba', `exec=DB.DBA.TTLP(file_to_string_output('${data}'), '', 'urn:data');`]);
  } catch (error) {
    await server.close();
    throw error;
  }
  return server;
}

/** The stock program reads no local files, so it gets the data over HTTP. */
async function startComunica(_folder, data) {
  const files = await listen((_request, response) => response
    .writeHead(200, { 'content-type': 'text/turtle', 'cache-control': 'max-age=3600' }).end(fs.readFileSync(data)));
  const port = await freePort();
  const args = ['node_modules/@comunica/query-sparql/bin/http.js', `${files.origin}/data.ttl`, '--port', port];
  const server = await startServer(process.execPath, args, `http://127.0.0.1:${port}/sparql`);
  return { url: server.url, close: () => Promise.all([server.close(), files.close()]) };
}

async function startLdf(folder, data) {
  execFileSync('npm', ['install', '--prefix', folder, '--ignore-scripts', '--omit=optional', '--silent', '@ldf/server@3']);
  fs.writeFileSync(path.join(folder, 'config.json'), JSON.stringify({
    '@context': 'https://linkedsoftwaredependencies.org/bundles/npm/@ldf/server/^3.0.0/components/context.jsonld',
    '@id': 'urn:ldf-server:my',
    'import': 'preset-qpf:config-defaults.json',
    'datasources': [{ '@id': 'urn:ldf-server:data', '@type': 'TurtleDatasource', 'datasourcePath': 'data', 'file': data }],
  }));
  const port = await freePort();
  const args = ['node_modules/@ldf/server/bin/ldf-server', 'config.json', port, 1];
  return startServer(process.execPath, args, `http://127.0.0.1:${port}/data`, { cwd: folder });
}

/** An empty dataset in memory, which takes updates and Jena's `SERVICE <loop:>`. */
async function startFuseki(folder) {
  const port = await freePort();
  const args = ['-cp', jenaClassPath(), path.join(__dirname, 'Fuseki.java'), '--localhost', '--port', port, '--mem', '/data'];
  const server = await startServer('java', ['-Djava.net.preferIPv4Stack=true', ...args], `http://127.0.0.1:${port}/data`, { cwd: folder });
  const load = async (trig) => {
    const response = await fetch(server.url, { method: 'PUT', headers: { 'content-type': 'application/trig' }, body: trig });
    const text = await response.text();
    if (!response.ok) {
      throw new Error(text);
    }
  };
  return { ...server, load };
}

/** The rows that a server itself gives for a query. */
async function askDirectly(url, query) {
  const response = await fetch(url, { method: 'POST', headers: { accept: JSON_RESULTS }, body: new URLSearchParams({ query }) });
  if (!response.ok) {
    throw new Error(`HTTP ${response.status}: ${await response.text()}`);
  }
  return new SparqlJsonParser().parseJsonResults(await response.json()).map(row => toRow(Object.entries(row)));
}

module.exports = { askDirectly, startComunica, startFuseki, startLdf, startVirtuoso, VIRTUOSO_ROWS };
