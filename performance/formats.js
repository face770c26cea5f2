// The benchmark's part `formats`: how long each file format takes to load, and how that grows with ten times the triples.
const fs = require('node:fs');
const path = require('node:path');
const { ENGINES } = require('../test/support/engines');
const { EX } = require('../test/support/rows');
const { printTable, race, withFolder } = require('./measure');

const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
const NODES = 5_000;
const TRIPLES_PER_NODE = 3;
const each = (count, make) => Array.from({ length: count }, (_, number) => make(number));
const lines = (count, end) => each(count, n => `<${EX}a> <${EX}has> <${EX}${n}>${end}<${EX}${n}> <${RDF}type> <${EX}T>${end}<${EX}${n}> <${EX}name> "Node ${n}"${end}`).join('');
const turtle = count => each(count, n => `:a :has :${n} . :${n} a :T ; :name "Node ${n}" .\n`).join('');
const nodes = count => each(count, n => ({ '@id': EX + n, '@type': 'T', 'name': `Node ${n}` }));
const json = count => JSON.stringify({ '@context': { '@vocab': EX, 'T': { '@context': { name: `${EX}name` } } }, '@id': `${EX}a`, 'has': nodes(count) });
const rdfa = count => `<g vocab="${EX}" about="${EX}a">${each(count, n => `<g property="has" typeof="T" resource="${EX}${n}"><g property="name">Node ${n}</g></g>`).join('\n')}</g>`;

/** Each document has one resource with many typed nodes. */
const DOCUMENTS = [
  ['N-Triples', 'nt', count => lines(count, ' .\n')],
  ['N-Triples, lenient, with a bad line in 100', 'nt', count => lines(count, ' .\n').replaceAll('00" .\n', '00" .\nbad\n').replaceAll(/(?<=(?:33|66)" \.\n)/gu, 'bad\n'), { lenient: true }],
  ['N-Quads', 'nq', count => lines(count, ` <${EX}g> .\n`), { unionDefaultGraph: true }],
  ['Turtle', 'ttl', count => `PREFIX : <${EX}>\n${turtle(count)}`],
  ['TriG', 'trig', count => `PREFIX : <${EX}>\n:g { ${turtle(count)} }`, { unionDefaultGraph: true }],
  ['N3', 'n3', count => `@prefix : <${EX}> .\n${turtle(count)}`],
  ['RDF/XML', 'rdf', count => `<!DOCTYPE r:RDF [ <!ENTITY e "${EX}"> ]><r:RDF xmlns:r="${RDF}" xmlns="&e;"><r:Description r:about="&e;a">${
    each(count, n => `<has><T r:about="&e;${n}"><name>Node ${n}</name></T></has>`).join('\n')}</r:Description></r:RDF>`],
  ['JSON-LD', 'jsonld', json],
  ['JSON-LD in HTML', 'html', count => `<html><script type="application/ld+json">${json(count)}</script></html>`],
  ['RDFa in HTML', 'html', count => `<html><body>${rdfa(count)}</body></html>`],
  ['RDFa in SVG', 'svg', count => `<svg>${rdfa(count)}</svg>`],
];

function formats({ match = '' }) {
  return withFolder(async (folder) => {
    const engine = ENGINES['Comunica 5']();
    const rows = [];
    for (const [name, extension, write, context] of DOCUMENTS.filter(([title]) => title.includes(match))) {
      const [small, large] = await race([NODES, 10 * NODES].map((count) => {
        const file = path.join(folder, `${count}.${extension}`);
        fs.writeFileSync(file, write(count));
        return async () => {
          await engine.invalidateHttpCache();
          const query = `SELECT (COUNT(*) AS ?n) { ?s ?p ?o FILTER(STRSTARTS(STR(?s), "${EX}")) }`;
          const [row] = await (await engine.queryBindings(query, { sources: [file], ...context })).toArray();
          if (Number(row.get('n').value) !== TRIPLES_PER_NODE * count) {
            throw new Error(`${name} gave ${row.get('n').value} triples.`);
          }
        };
      }));
      rows.push([name, large, large / small]);
    }
    console.log(`Loading ${(10 * NODES * TRIPLES_PER_NODE).toLocaleString('en-US')} triples, and that time over the time for a tenth of them\n`);
    printTable(['Format', 'ms', 'Growth'], rows);
  });
}

module.exports = { formats };
