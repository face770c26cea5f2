// One engine under test, in a process of its own so that it does not pay for another's heap. It loads data and runs workloads on request.
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const N3 = require('n3');
const oxigraph = require('oxigraph');
const { ENGINES } = require('../test/support/engines');
const { bag, PREFIX, spell, storeOf, toRow } = require('../test/support/rows');
const { DATA } = require('./data');
const { delivered, timeOnce, viaEngine } = require('./measure');
const { PEERS, startPeer } = require('./peers');
const { openTables } = require('./records');
const { WORKLOADS } = require('./workloads');

const asText = quads => new N3.Writer({ format: 'N-Quads' }).quadsToString(quads);
const ours = async (source, settings, version = 'Comunica 5') => viaEngine(await ENGINES[version](), { sources: [source], ...settings });

function asFile(quads) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'lateral-'));
  process.on('exit', () => fs.rmSync(folder, { recursive: true }));
  fs.writeFileSync(path.join(folder, 'data.nq'), asText(quads));
  return path.join(folder, 'data.nq');
}

/** Each loads quads, and gives the function that runs a workload on them. */
const CONTESTANTS = {
  'rdf-stores': quads => ours(storeOf(quads)),
  'N3.Store': quads => ours(new N3.Store(quads)),
  'general path': quads => ours(storeOf(quads), { lateralPath: 'general' }),
  'Comunica 4': quads => ours(storeOf(quads), {}, 'Comunica 4'),
  async 'file'(quads) {
    const run = await ours(asFile(quads));
    await run({ query: 'SELECT * { ?s ?p ?o } LIMIT 1' });
    return run;
  },
  'Oxigraph'(quads) {
    const store = new oxigraph.Store();
    store.load(asText(quads), { format: 'application/n-quads' });
    return ({ query }) => delivered(store.query(PREFIX + query));
  },
  'by hand'(quads) {
    const store = storeOf(quads);
    return ({ name }) => delivered(WORKLOADS.find(workload => workload.name === name).loop(store));
  },
};

/** A hash of a result, whatever its order. `anyOf` names a variable for which any match is right, so only its being bound counts. */
function digest(results, anyOf) {
  const rows = results.map(row => row.forEach ?
    toRow(row) :
    Object.fromEntries(Object.entries(row).filter(([, term]) => term).map(([name, term]) => [name, spell(term)])));
  return createHash('sha1').update(bag(rows.map(row => anyOf in row ? { ...row, [anyOf]: 'any' } : row)).join('\n')).digest('hex');
}

/** A cell of DuckDB's or a literal of ours as text that both share. Numbers are cut at six places, since DuckDB's means are doubles. */
function valueOf(text) {
  return /^-?[\d.]+(?:e.*)?$/iu.test(text) ? (Number(text) + Math.PI * 1e-8).toFixed(6) : text.replace(/^(\S+)T(\S+)Z$/u, '$1 $2');
}

/** Like `digest`, for rows that are compared with those of SQL. Each row is a list of column names with their values. */
function digestByValue(rows) {
  const cells = rows.map(row =>
    Object.fromEntries(row.filter(([, cell]) => cell !== null).map(([name, cell]) => [name, valueOf(String(cell))])));
  return createHash('sha1').update(bag(cells).join('\n')).digest('hex');
}

/** DuckDB on its own tables. If `isRead`, a time includes turning the result into JavaScript values, as it does for every other engine. */
async function loadDuckDb(isRead, size) {
  const connection = await openTables(size);
  const run = async ({ sql }) => isRead ? (await connection.runAndReadAll(sql)).getRows() : connection.run(sql);
  return async (workload, isFirst) => {
    const time = await timeOnce(() => run(workload), workload.repeat);
    const rows = isFirst ? (await connection.runAndReadAll(workload.sql)).getRowObjects() : [];
    return { time, rows: rows.length, digest: digestByValue(rows.map(Object.entries)) };
  };
}

/** Loads a data set into an engine. Gives a function that runs a workload and returns its time, and on the first run also its row count. */
async function load(name, data, size) {
  if (name.startsWith('DuckDB')) {
    return loadDuckDb(name === 'DuckDB', size);
  }
  const quads = await DATA[data](size);
  if (Object.hasOwn(PEERS, name)) {
    return startPeer(name, asFile(quads));
  }
  const run = await CONTESTANTS[name](quads);
  return async (workload, isFirst) => {
    if (!isFirst) {
      return { time: await timeOnce(() => run(workload), workload.repeat) };
    }
    const start = performance.now();
    const results = await run(workload);
    const time = performance.now() - start;
    const cellsOf = bindings => [...bindings].map(([variable, term]) => [variable.value, term.value]);
    return { time, rows: results.length, digest: workload.byValue ? digestByValue(results.map(cellsOf)) : digest(results, workload.anyOf) };
  };
}

const [name, scale] = process.argv.slice(2);
const loaded = {};
process.on('message', async ({ workload, isFirst }) => {
  loaded[workload.data] ??= await load(name, workload.data, Number(scale));
  process.send(await loaded[workload.data](workload, isFirst));
});
process.on('disconnect', () => process.exit());
