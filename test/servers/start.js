// Starts servers that other people wrote, on loopback, with their files in `folder`. Those that are no mere programs of
// Node start empty, and have `load`, which replaces their data with some TriG and gives the address to query.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const N3 = require('n3');
const { SparqlJsonParser } = require('sparqljson-parse');
const { JSON_RESULTS, listen } = require('../support/endpoint');
const { freePort, startServer } = require('../support/programs');
const { EX, PREFIX, quadsOf, toRow, XSD } = require('../support/rows');
const { pause } = require('../support/sources');
const { jars, jenaClassPath, pythonWith, virtuosoPrograms } = require('./peers');

const VIRTUOSO_ROWS = 300;
const JAVA = ['-Djava.net.preferIPv4Stack=true', '-Xmx2g'];

async function send(url, method, type, body) {
  const response = await fetch(url, { method, headers: { 'content-type': type }, body });
  const text = await response.text();
  if (!response.ok) {
    throw new Error(`${method} ${url}: ${response.status} ${text}`);
  }
}

const asNQuads = quads => new N3.Writer({ format: 'N-Quads' }).quadsToString(quads);

/** For a server whose default graph is the union of all. The address that `load` gives picks the graphs by the protocol. */
function withoutDefaultGraph(server, loadQuads) {
  const { namedNode, quad } = N3.DataFactory;
  async function load(trig, hasFrom) {
    const quads = quadsOf(trig);
    await loadQuads(asNQuads(quads.map(({ subject, predicate, object, graph }) =>
      quad(subject, predicate, object, graph.value ? graph : namedNode('urn:default')))));
    const named = [...new Set(quads.map(({ graph }) => graph.value).filter(Boolean))];
    const picked = [['default-graph-uri', 'urn:default'], ...(named.length > 0 ? named : ['urn:none']).map(name => ['named-graph-uri', name])];
    return hasFrom ? server.url : `${server.url}?${new URLSearchParams(picked)}`;
  }
  return { ...server, load };
}

async function startVirtuoso(folder) {
  const [sql, web] = [await freePort(), await freePort()];
  const { programs: [program, client], env } = virtuosoPrograms();
  fs.writeFileSync(path.join(folder, 'virtuoso.ini'), [
    '[Database]', 'DatabaseFile = virtuoso.db', 'ErrorLogFile = virtuoso.log', 'TransactionFile = virtuoso.trx',
    '[Parameters]', `ServerPort = 127.0.0.1:${sql}`, 'DisableUnixSocket = 1', `DirsAllowed = ${folder}`, 'MaxSortedTopRows = 700',
    '[HTTPServer]', `ServerPort = 127.0.0.1:${web}`, 'ServerThreads = 10',
    '[SPARQL]', `ResultSetMaxRows = ${VIRTUOSO_ROWS}`, '',
  ].join('\n'));
  const server = await startServer(program, ['+foreground'], `http://127.0.0.1:${web}/sparql`, { cwd: folder, env });
  let loads = 0;
  const load = async (quads) => {
    const file = path.join(folder, `${loads++}.nq`);
    // A string loses its datatype on the way here, so data that is to have one spells it `:explicitString`.
    fs.writeFileSync(file, quads.replaceAll(`<${EX}explicitString>`, `<${XSD}string>`));
    // A new database has this account.
    execFileSync(client, [`127.0.0.1:${sql}`, 'dba', 'dba',
      `exec=DELETE FROM DB.DBA.RDF_QUAD; DB.DBA.TTLP(file_to_string_output('${file}'), '', 'urn:default', 512);`], { env });
  };
  return withoutDefaultGraph(server, load);
}

/** The data is kept in memory, unless a `file` is given, which is loaded into a database on disk. */
async function startOxigraph(folder, file) {
  const program = path.join(pythonWith('oxigraph'), 'oxigraph');
  const location = file ? ['--location', path.join(folder, 'database')] : [];
  if (file) {
    execFileSync(program, ['load', ...location, '--file', file], { stdio: 'ignore' });
    execFileSync(program, ['optimize', ...location], { stdio: 'ignore' });
  }
  const port = await freePort();
  const origin = `http://127.0.0.1:${port}`;
  const server = await startServer(program, ['serve', ...location, '--bind', `127.0.0.1:${port}`], `${origin}/query`, { cwd: folder });
  return { ...server, load: trig => send(`${origin}/store`, 'PUT', 'application/n-quads', asNQuads(quadsOf(trig))).then(() => server.url) };
}

async function startRdf4j(folder) {
  const port = await freePort();
  const archive = jars('rdf4j-5.0.3', ['org.eclipse.rdf4j:rdf4j-http-server:5.0.3:war']).replace('*', 'rdf4j-http-server-5.0.3.war');
  const args = [
    ...JAVA, `-Dorg.eclipse.rdf4j.appdata.basedir=${folder}`, '-cp', jars('jetty-9', ['org.eclipse.jetty:jetty-runner:9.4.57.v20241219']),
    path.join(__dirname, 'Rdf4j.java'), archive, port,
  ];
  const server = await startServer('java', args, `http://127.0.0.1:${port}/protocol`, { cwd: folder });
  const url = `http://127.0.0.1:${port}/repositories/data`;
  await send(url, 'PUT', 'text/turtle', `@prefix : <tag:rdf4j.org,2023:config/> .
    [] a :Repository ; :rep.id "data" ; :rep.impl [ :rep.type "openrdf:SailRepository" ; :sail.impl [ :sail.type "openrdf:MemoryStore" ] ] .`);
  return withoutDefaultGraph({ ...server, url }, quads => send(`${url}/statements`, 'PUT', 'application/n-quads', quads));
}

async function startBlazegraph(folder) {
  const port = await freePort();
  const jar = jars('blazegraph-2.1.4', ['com.blazegraph:blazegraph-jar:2.1.4']).replace('*', 'blazegraph-jar-2.1.4.jar');
  // Its own launcher does not find these under Java 9 and later.
  execFileSync('jar', ['xf', jar, 'war', 'jetty.xml'], { cwd: folder });
  const args = [
    ...JAVA, '-Djetty.host=127.0.0.1', '-Djetty.home=war', '-Djetty.overrideWebXml=war/WEB-INF/override-web.xml', '-cp', jar,
    'com.bigdata.rdf.sail.webapp.NanoSparqlServer', '-jettyXml', 'jetty.xml', port, 'kb', 'store.properties',
  ];
  fs.writeFileSync(path.join(folder, 'store.properties'), [
    'journal.AbstractJournal.bufferMode=MemStore', 'rdf.sail.truthMaintenance=false', 'rdf.store.AbstractTripleStore.quads=true',
    'rdf.store.AbstractTripleStore.axiomsClass=com.bigdata.rdf.axioms.NoAxioms', 'rdf.store.AbstractTripleStore.statementIdentifiers=false',
  ].map(line => `com.bigdata.${line}\n`).join(''));
  const server = await startServer('java', args, `http://127.0.0.1:${port}/blazegraph/namespace/kb/sparql`, { cwd: folder });
  // It answers with 404 until it has made its store.
  for (let tries = 0; tries < 300 && (await fetch(`${server.url}?query=ASK%7B%7D`)).status === 404; tries++) {
    await pause(200);
  }
  const load = async (quads) => {
    await send(server.url, 'POST', 'application/sparql-update', 'DROP ALL');
    // Its parser for N-Quads takes only ASCII, and only letters and digits in a label.
    const escape = character => `\\u${character.codePointAt(0).toString(16).padStart(4, '0')}`;
    await send(server.url, 'POST', 'text/x-nquads', quads.replaceAll(/_:\S+/gu, label => `_:${label.replaceAll(/[\W_]/gu, 'x')}`).replaceAll(/[\u0080-\uFFFF]/gu, escape));
  };
  return withoutDefaultGraph(server, load);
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
  const server = await startServer('java', [...JAVA, ...args], `http://127.0.0.1:${port}/data`, { cwd: folder });
  return { ...server, load: trig => send(server.url, 'PUT', 'application/trig', PREFIX + trig).then(() => server.url) };
}

/** The rows that a server itself gives for a query. */
async function askDirectly(url, query) {
  const response = await fetch(url, { method: 'POST', headers: { accept: JSON_RESULTS }, body: new URLSearchParams({ query }) });
  if (!response.ok) {
    throw new Error(`HTTP ${response.status}: ${await response.text()}`);
  }
  return new SparqlJsonParser().parseJsonResults(await response.json()).map(row => toRow(Object.entries(row)));
}

const SERVERS = { Fuseki: startFuseki, RDF4J: startRdf4j, Blazegraph: startBlazegraph, Oxigraph: startOxigraph, Virtuoso: startVirtuoso };

module.exports = { askDirectly, SERVERS, startComunica, startLdf };
