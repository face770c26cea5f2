// One contestant in a process of its own, so that none pays for another's heap. It loads its data, then runs on request.
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const N3 = require('n3');
const oxigraph = require('oxigraph');
const { ENGINES } = require('../test/support/engines');
const { bag, PREFIX, spell, storeOf, toRow } = require('../test/support/rows');
const { library, ontology } = require('./data');
const { delivered, timeOnce, viaEngine } = require('./measure');
const { WORKLOADS } = require('./workloads');

const asText = quads => new N3.Writer({ format: 'N-Triples' }).quadsToString(quads);
const ours = async (source, settings, version = 'Comunica 5') => viaEngine(await ENGINES[version](), { sources: [source], ...settings });

/** Each loads quads, and gives the function that runs a workload on them. */
const CONTESTANTS = {
  'rdf-stores': quads => ours(storeOf(quads)),
  'N3.Store': quads => ours(new N3.Store(quads)),
  'general path': quads => ours(storeOf(quads), { lateralPath: 'general' }),
  'Comunica 4': quads => ours(storeOf(quads), {}, 'Comunica 4'),
  async 'file'(quads) {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'lateral-'));
    fs.writeFileSync(path.join(folder, 'data.nt'), asText(quads));
    const run = await ours(path.join(folder, 'data.nt'));
    await run({ query: 'SELECT * { ?s ?p ?o LATERAL { } } LIMIT 1' }).finally(() => fs.rmSync(folder, { recursive: true }));
    return run;
  },
  'Oxigraph'(quads) {
    const store = new oxigraph.Store();
    store.load(asText(quads), { format: 'application/n-triples' });
    return ({ query }) => delivered(store.query(PREFIX + query));
  },
  'by hand'(quads) {
    const store = storeOf(quads);
    return ({ loop }) => delivered(loop(store));
  },
};

/** Equal for equal results. Where any match is right, only whether there is one counts. */
function digest(results, anyOf) {
  const rows = results.map(row => row.forEach ?
    toRow(row) :
    Object.fromEntries(Object.entries(row).filter(([, term]) => term).map(([name, term]) => [name, spell(term)])));
  const lines = bag(rows.map(row => anyOf in row ? { ...row, [anyOf]: 'any' } : row));
  return `${lines.length} rows, ${createHash('sha1').update(lines.join('\n')).digest('hex')}`;
}

async function serve(name, authors) {
  const made = await CONTESTANTS[name](library(Number(authors)));
  const real = await CONTESTANTS[name](ontology());
  process.on('message', async ({ position, check }) => {
    const workload = WORKLOADS[position];
    const run = () => (workload.isReal ? real : made)(workload);
    const start = performance.now();
    if (check) {
      const results = await run();
      process.send({ time: performance.now() - start, digest: digest(results, workload.anyOf) });
    } else {
      process.send({ time: await timeOnce(run, workload.repeat) });
    }
  });
  process.send({});
}

serve(...process.argv.slice(2));
