// Runs the W3C's tests of the SPARQL protocol against our HTTP program. Those that change data are left out, as the program serves files.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { fileURLToPath, pathToFileURL } = require('node:url');
const { Parser, Store } = require('n3');
const oxigraph = require('oxigraph');
const { startProgram } = require('../support/programs');

const NAMESPACES = {
  cnt: 'http://www.w3.org/2011/content#',
  ht: 'http://www.w3.org/2011/http#',
  mf: 'http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#',
  rdfs: 'http://www.w3.org/2000/01/rdf-schema#',
  ut: 'http://www.w3.org/2009/sparql/tests/test-update#',
};
const TYPES = {
  boolean: /^application\/sparql-results\+(?:json|xml)$/u,
  tabular: /^(?:application\/sparql-results\+(?:json|xml)|text\/csv|text\/tab-separated-values)$/u,
  RDF: /^(?:application\/(?:rdf\+xml|n-triples|trig)|text\/turtle)$/u,
};

const manifestIn = root => path.join(root, 'sparql11/protocol/manifest.ttl');

function readManifest(file) {
  const store = new Store(new Parser({ baseIRI: pathToFileURL(file).href }).parse(fs.readFileSync(file, 'utf8')));
  const lists = store.extractLists();
  const all = (subject, name) => store.getObjects(subject, name.replace(/^(\w+):/u, (_all, prefix) => NAMESPACES[prefix]));
  const one = (subject, name) => all(subject, name)[0];
  return { all, one, list: (subject, name) => lists[one(subject, name)?.value] ?? [] };
}

/** What is wrong with the response to one request, or `undefined`. */
async function faultOf({ all, one, list }, request, url) {
  const [body, expected] = [one(request, 'ht:body'), one(request, 'ht:resp')];
  const response = await fetch(url + one(request, 'ht:absolutePath').value.replace(/^\/sparql\/?/u, ''), {
    method: one(request, 'ht:methodName').value,
    headers: list(request, 'ht:headers').map(header => ['ht:fieldName', 'ht:fieldValue'].map(name => one(header, name).value)),
    body: body && Buffer.from(one(body, 'cnt:chars').value, one(body, 'cnt:characterEncoding').value === 'UTF-16' ? 'utf16le' : 'utf8'),
  });
  const [text, type] = [await response.text(), response.headers.get('content-type')];
  const [format, answer] = ['mf:expectedFormat', 'mf:expectedBoolean'].map(name => one(expected, name)?.value);
  const isRight = all(expected, 'mf:expectedStatus').some(({ value }) => value.endsWith(`StatusCode${String(response.status)[0]}xx`)) &&
    (!format || TYPES[format].test(type)) && (!answer || String(JSON.parse(text).boolean) === answer);
  if (isRight && format === 'RDF') {
    // A graph must be in one of the formats that the suite names. TriG without named graphs is Turtle.
    oxigraph.parse(text, { format: type.replace('application/trig', 'text/turtle') });
  }
  return isRight ? undefined : `${response.status} ${type}\n${text}`;
}

async function runProtocolSuite(root) {
  const manifest = readManifest(manifestIn(root));
  const { all, one, list } = manifest;
  const tests = list(null, 'mf:entries').filter(({ value }) => !value.includes('#update_'));
  const graphs = new Map(all(null, 'ut:graphData').map(data => [one(data, 'rdfs:label').value, fileURLToPath(one(data, 'ut:graph').value)]));
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'lateral-'));
  const data = path.join(folder, 'data.trig');
  fs.writeFileSync(data, [...graphs].map(([name, file]) => `<${name}> { ${fs.readFileSync(file, 'utf8')} }`).join('\n'));
  const server = await startProgram(data);
  let failed = 0;
  try {
    for (const test of tests) {
      const faults = await Promise.all(list(one(test, 'mf:action'), 'ht:requests').map(request => faultOf(manifest, request, server.url)));
      if (faults.length === 0 || faults.some(Boolean)) {
        failed++;
        console.log(`FAILED ${test.value}\n${faults.join('\n')}\n`);
      }
    }
  } finally {
    await server.close();
    fs.rmSync(folder, { recursive: true });
  }
  console.log(`The protocol: ${tests.length - failed} passed, ${failed} failed`);
  return tests.length > 0 && failed === 0;
}

module.exports = { hasProtocolSuite: root => fs.existsSync(manifestIn(root)), runProtocolSuite };
