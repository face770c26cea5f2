// Runs the W3C tests of RDF/XML and of JSON-LD to RDF. Each input is read twice: as a local file, and from a mock of the web.
const fs = require('node:fs');
const path = require('node:path');
const { DataFactory, Parser } = require('n3');
const { isomorphic } = require('rdf-isomorphic');
const { quadsIn, show } = require('../support/quads');

const MF = 'http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#';
const MANIFESTS = { 'rdf-xml/manifest.ttl': rdfXmlTests, 'json-ld/toRdf-manifest.jsonld': jsonLdTests };

function rdfXmlTests(text) {
  const quads = new Parser({ baseIRI: 'x:/' }).parse(text);
  const valueOf = (subject, property) => quads
    .find(quad => quad.predicate.value.endsWith(property) && (!subject || quad.subject.equals(subject)))?.object.value.replace('x:/', '');
  const tests = quads.filter(({ predicate }) => predicate.value === `${MF}action`).map(({ subject }) =>
    ({ input: valueOf(subject, '#action'), expect: valueOf(subject, '#result'), isNegative: valueOf(subject, '#type').includes('Negative') }));
  return { base: valueOf(undefined, '#assumedTestBase'), mediaType: 'application/rdf+xml', tests, leftOut: 0 };
}

/** A test that is only for JSON-LD 1.0 needs the option `processingMode`. `useJCS` only says how to compare results. */
function jsonLdTests(text) {
  const { baseIri, sequence } = JSON.parse(text);
  const tests = sequence.filter(({ option = {} }) =>
    option.specVersion !== 'json-ld-1.0' && Object.keys(option).every(name => name === 'specVersion' || name === 'useJCS'));
  return {
    base: baseIri,
    mediaType: 'application/ld+json',
    tests: tests.map(test => ({ ...test, isNegative: test['@type'].includes('jld:NegativeEvaluationTest') })),
    leftOut: sequence.length - tests.length,
  };
}

/** The tests of JSON-LD 1.1 expect no direction, since RDF 1.1 had no place for one. */
function withoutDirection(quad) {
  const { subject, predicate, object, graph } = quad;
  return object.direction ? DataFactory.quad(subject, predicate, DataFactory.literal(object.value, object.language), graph) : quad;
}

async function failureOf(engine, context, { input, expect, isNegative }, folder) {
  const outcome = await quadsIn(engine, context).then(quads => input.endsWith('.jsonld') ? quads.map(withoutDirection) : quads, error => error);
  if (isNegative || !Array.isArray(outcome)) {
    return isNegative ? Array.isArray(outcome) && 'It was accepted.' : outcome.message;
  }
  const expected = expect && new Parser({ format: 'N-Quads' }).parse(fs.readFileSync(path.join(folder, expect), 'utf8'));
  return expected && !isomorphic(outcome, expected) && `Expected\n${show(expected)}but got\n${show(outcome)}`;
}

const manifestsIn = root => Object.keys(MANIFESTS).filter(name => fs.existsSync(path.join(root, name)));
const hasFormatSuites = root => manifestsIn(root).length > 0;

async function runFormatSuites(root, engine) {
  let hasPassed = true;
  for (const name of manifestsIn(root)) {
    const folder = path.dirname(path.join(root, name));
    const { base, mediaType, tests, leftOut } = MANIFESTS[name](fs.readFileSync(path.join(root, name), 'utf8'));
    async function fetch(url) {
      const file = path.join(folder, String(url).replace(base, ''));
      const response = fs.existsSync(file) ? new Response(fs.readFileSync(file), { headers: { 'content-type': mediaType } }) : new Response('', { status: 404 });
      return Object.defineProperty(response, 'url', { value: String(url) });
    }
    let failed = 0;
    for (const test of tests) {
      const address = base + test.input;
      const local = { 'sources': [path.join(folder, test.input)], '@comunica/actor-init-query:fileBaseIRI': address, fetch };
      const remote = { sources: [{ type: 'file', value: address }], fetch };
      const failure = await failureOf(engine, remote, test, folder) || await failureOf(engine, local, test, folder);
      if (failure) {
        failed++;
        console.log(`FAILED ${test.input}\n${failure}\n`);
      }
    }
    console.log(`${name}: ${tests.length - failed} passed, ${failed} failed, ${leftOut} left out since they need a processor option`);
    hasPassed &&= tests.length > 0 && failed === 0;
  }
  return hasPassed;
}

module.exports = { hasFormatSuites, runFormatSuites };
