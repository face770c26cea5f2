// Where a real server rounds, repeats or hides something, the rows are still the same for few left rows and for many.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { ENGINES } = require('../support/engines');
const { bag, select, XSD } = require('../support/rows');
const { times } = require('../support/sources');
const { SERVERS } = require('./start');

const work = fs.mkdtempSync(path.join(os.tmpdir(), 'lateral-fidelity-'));
afterAll(() => fs.rmSync(work, { recursive: true }));

const engine = ENGINES['Comunica 5']();
const subjects = count => times(count, n => `:s${n} a :T .`);
const each = (count, make) => bag(Array.from({ length: count }, (_, n) => make(n)));

async function expectAlways(query, value, expected) {
  for (const lateralCopy of ['auto', 'never', 'always', 'per-key']) {
    const context = { sources: [{ type: 'sparql', value }], lateralCopy, lateralEndpoints: 'never' };
    expect([lateralCopy, bag(await select(engine, `PREFIX xsd: <${XSD}> ${query}`, context))]).toEqual([lateralCopy, expected]);
  }
}

/** Starts a server for the tests of the caller. */
function using(name) {
  const server = {};
  beforeAll(async () => Object.assign(server, await SERVERS[name](fs.mkdtempSync(path.join(work, 'server-')))));
  afterAll(() => server.close?.());
  return server;
}

function testRepeats(server) {
  test.each([10, 60])('counts a triple in two graphs twice, for %i left rows', async (count) => {
    const pairs = times(count, n => `:s${n} :p 1 .`);
    const url = await server.load(`:g { ${subjects(count)} ${pairs} } :h { ${pairs} }`, true);
    const query = 'SELECT ?s ?n { ?s a :T LATERAL { SELECT ?s (COUNT(*) AS ?n) { ?s :p ?o } GROUP BY ?s } }';
    await expectAlways(query, url, each(count, n => ({ s: `:s${n}`, n: '2' })));
  });
}

describe('Virtuoso', () => {
  const server = using('Virtuoso');
  const load = data => server.load(`PREFIX xsd: <${XSD}> ${data}`);
  testRepeats(server);

  test.each([60, 200])('gives the top 1 by a double with 8 digits, for %i left rows', async (count) => {
    const url = await load(subjects(count) + times(count, n => times(3, k => `:e${n}x${k} :of :s${n} ; :v 1.000000${(k + n) % 3 + 1}e0 .`)));
    const query = 'SELECT ?s ?e ?v { ?s a :T LATERAL { SELECT ?s ?e ?v { ?e :of ?s ; :v ?v } ORDER BY DESC(?v) LIMIT 1 } }';
    await expectAlways(query, url, each(count, n => ({ s: `:s${n}`, e: `:e${n}x${(5 - n % 3) % 3}`, v: `"1.0000003"^^<${XSD}double>` })));
  });

  test('filters on a duration', async () => {
    const url = await load(subjects(60) + times(60, n => `:s${n} :takes "PT2H"^^xsd:dayTimeDuration, "PT30M"^^xsd:dayTimeDuration .`));
    const query = 'SELECT ?s ?d { ?s a :T LATERAL { SELECT * { ?s :takes ?d FILTER(?d > "PT1H"^^xsd:dayTimeDuration) } LIMIT 5 } }';
    await expectAlways(query, url, each(60, n => ({ s: `:s${n}`, d: `"PT2H"^^<${XSD}dayTimeDuration>` })));
  });

  const BACK = 'SELECT ?s ?o { ?s :v ?v LATERAL { SELECT ?v ?o { ?o :w ?v } LIMIT 5 } }';

  test.each([
    ['double', n => `1.234567${n}`], ['double', n => String(0.1 * (n + 1) + 0.2)], ['float', n => `${n + 1}.234567`],
    ['decimal', n => `0.1234567890123456${n}1`], ['duration', n => `PT${n}M${n + 1}S`], ['duration', n => `P${n + 1}M`],
    ['dayTimeDuration', n => `P${400 + n}DT1M`],
  ])('finds a %s that it has given', async (type, spell) => {
    const url = await load(times(5, n => `:s${n} :v "${spell(n)}"^^xsd:${type} . :o${n} :w "${spell(n)}"^^xsd:${type} .`));
    await expectAlways(BACK, url, each(5, n => ({ s: `:s${n}`, o: `:o${n}` })));
  });

  test.each([5, 60])('finds %i strings, whether they were loaded with xsd:string or without', async (count) => {
    const spelled = (n, isTyped) => `"n${n}"${isTyped ? '^^:explicitString' : ''}`;
    const url = await load(times(count, n => `:s${n} :v ${spelled(n, n % 2)} . :o${n} :w ${spelled(n, n % 4 < 2)} .`));
    await expectAlways(BACK, url, each(count, n => ({ s: `:s${n}`, o: `:o${n}` })));
  });
});

const TOP = 'SELECT * { ?s :n ?n } LIMIT 1';
const HALVES = `:g { ${subjects(60)} ${times(30, n => `:s${n} :n ${n} .`)} } ${times(30, n => `:s${n + 30} :n ${n + 30} .`)}`;
const ALL = each(60, n => ({ s: `:s${n}`, n: `${n}` }));

describe('RDF4J', () => {
  const server = using('RDF4J');
  testRepeats(server);

  test('has its default graph in FROM rdf4j:nil', async () => {
    const url = await server.load(`:g { ${subjects(60)} ${times(30, n => `:s${n} :n ${n} .`)} }`, true);
    const update = `PREFIX : <http://example.org/> INSERT DATA { ${times(30, n => `:s${n + 30} :n ${n + 30} .`)} }`;
    expect((await fetch(`${url}/statements`, { method: 'POST', body: new URLSearchParams({ update }) })).ok).toBe(true);
    await expectAlways(`SELECT ?s ?n FROM :g FROM <http://rdf4j.org/schema/rdf4j#nil> { ?s a :T LATERAL { ${TOP} } }`, url, ALL);
  });
});

describe('Fuseki', () => {
  const server = using('Fuseki');

  test.each([
    `FROM :g FROM <urn:x-arq:DefaultGraph> { ?s a :T LATERAL { ${TOP} } }`,
    '{ GRAPH :g { ?s a :T } VALUES ?g { :g <urn:x-arq:DefaultGraph> } LATERAL { SELECT * { GRAPH ?g { ?s :n ?n } } LIMIT 1 } }',
  ])('has its default graph in %s', async (where) => {
    await expectAlways(`SELECT ?s ?n ${where}`, await server.load(HALVES), ALL);
  });
});
