// All cases and 500 random queries, at real servers. What stays different is the server's own, and is in docs/sources.md.
// Asked directly, the servers get the differing queries without LATERAL wrong too, except for at most one at RDF4J and three at Virtuoso,
// which they answer rightly only without our marker rows.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { CASES, hasTripleTerms } = require('../cases');
const { checkQueries, FEATURES } = require('../property/queries');
const { CHOICES, withChoice } = require('../support/copying');
const { ENGINES } = require('../support/engines');
const { startEndpoint } = require('../support/endpoint');
const { bag, PREFIX, select } = require('../support/rows');
const { times } = require('../support/sources');
const { askDirectly, SERVERS } = require('./start');

/**
 * For each server, the cases that it may answer otherwise, how many of the random queries, and how many without LATERAL that it
 * answers rightly only as they are written.
 */
const DIFFERENCES = {
  Fuseki: [[], 0, 0],
  Oxigraph: [[], 0, 0],
  RDF4J: [[], 0, 1],
  Blazegraph: [['newest-by-microsecond'], 1, 0],
  Virtuoso: [['earliest-before-year-one', 'min-of-iris', 'strings-compare-by-code-point'], 10, 3],
};

const work = fs.mkdtempSync(path.join(os.tmpdir(), 'lateral-endpoints-'));
afterAll(() => fs.rmSync(work, { recursive: true }));

describe.each(Object.entries(DIFFERENCES))('%s', (name, [cases, mostQueries, mostLost]) => {
  const engine = ENGINES['Comunica 5']();
  const start = () => SERVERS[name](fs.mkdtempSync(path.join(work, 'server-')));
  let server;
  beforeAll(async () => server = await start());
  afterAll(() => server?.close());

  /** Some queries make Virtuoso crash. */
  const revive = async () => server = await fetch(server.url).then(response => response.text()).then(() => server, start);

  async function isRight(query, data, expected, lateralEndpoints) {
    await revive();
    const sources = [{ type: 'sparql', value: await server.load(data, /\bFROM\b/u.test(query)) }];
    // Queries this small are never copied by choice, so each choice is also forced.
    for (const choice of lateralEndpoints === 'never' ? CHOICES : ['auto']) {
      const rows = await withChoice(choice, context => select(engine, query, { sources, lateralEndpoints, ...context }))
        .then(bag, error => error.message);
      if (JSON.stringify(rows) !== JSON.stringify(bag(expected))) {
        process.stdout.write(process.env.LATERAL_SHOW ? `${name}, ${choice}\n${query}\n${data}\n${rows}\n${bag(expected)}\n\n` : '');
        return false;
      }
    }
    return true;
  }

  if (name === 'Fuseki') {
    test('gives the same terms in TSV as in JSON', async () => {
      const terms = String.raw`"", " ", "\t\n\r\"\\\u0001\u2028é𝄞", "\\u0041", "a"@en-GB, "a"@ar--rtl, 01, +1.50, .5, 1e0, true, "5"^^xsd:decimal,
        "1."^^xsd:decimal, "1"^^xsd:double, "1.e1"^^xsd:double, "1"^^xsd:boolean, "x"^^xsd:integer, " 1"^^xsd:integer, "1"^^<x:é>, <x:a\u0020b>, <x:\u005Cu0041>,
        <x:é#%20>, <<( :a :b <<( :c :d "e )>>"@en )>> )>>, "-"^^xsd:integer, "e1"^^xsd:double, <<( <x:a\u3000b> :b "+"^^xsd:integer )>>`;
      const value = await server.load(`PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>\n:a :p ${terms} .`);
      const types = [];
      const spying = async (...request) => fetch(...request).then(response => types.push(response.headers.get('content-type')) && response);
      const fresh = ENGINES['Comunica 5']();
      const ask = async () => bag(await select(fresh, 'SELECT ?o { :a :p ?o LATERAL { } }', { sources: [{ type: 'sparql', value }], lateralEndpoints: 'never', fetch: spying }));
      const [first, second] = [await ask(), await ask()];
      expect([first.length, /json/u.exec(types[0])?.[0], /tab-separated/u.exec(types.at(-1))?.[0]]).toEqual([26, 'json', 'tab-separated']);
      expect(second).toEqual(first);
    });
  }

  test('keeps its right answers to queries without LATERAL', async () => {
    const lost = [];
    let right = 0;
    await checkQueries({ runs: 300, seed: 13, shape: 'plain', without: FEATURES }, async (example) => {
      const { query, data, expected } = example;
      const isOursRight = await isRight(query, data, expected, 'probe');
      right += Number(isOursRight);
      if (!isOursRight) {
        await revive();
        const own = await askDirectly(await server.load(data, /\bFROM\b/u.test(query)), PREFIX + query).then(bag, error => error.message);
        lost.push(...JSON.stringify(own) === JSON.stringify(bag(expected)) ? [`${query}\n${data}`] : []);
      }
    });
    process.stdout.write(`${name}, without LATERAL: ${300 - right} of 300 differ\n`);
    expect(lost.slice(mostLost)).toEqual([]);
  });

  describe.each(['never', 'probe'])('with lateralEndpoints at %s', (lateralEndpoints) => {
    test('gives the local answers for the cases', async () => {
      const differing = [];
      const isKnown = each => ['Fuseki', 'Oxigraph'].includes(name) || !hasTripleTerms(each);
      const answerable = CASES.filter(each => each.expect.rows && /LATERAL|LET|loop:/u.test(each.query) && isKnown(each));
      for (const { id, query, data, expect: { rows } } of answerable) {
        differing.push(...await isRight(query, data, rows, lateralEndpoints) ? [] : [id]);
      }
      expect(differing.filter(id => !cases.includes(id))).toEqual([]);
    });

    test('gives the local answers for 500 random queries', async () => {
      const differing = [];
      await checkQueries({ runs: 500, seed: 12, without: FEATURES }, async ({ query, data, expected }) => {
        differing.push(...await isRight(query, data, expected, lateralEndpoints) ? [] : [query]);
      });
      process.stdout.write(`${name}, ${lateralEndpoints}: ${differing.length} of 500 differ\n`);
      expect(differing.slice(mostQueries)).toEqual([]);
    });

    test('gives the local answer for a NOT EXISTS inside another', async () => {
      const query = 'SELECT * { ?s a :T LATERAL { ?s :p ?o FILTER NOT EXISTS { ?any :q ?n FILTER NOT EXISTS { ?s :ok ?o } } } }';
      const data = ':a a :T ; :p :x, :y ; :ok :x . :b a :T ; :p :x ; :ok :x, :y . :c a :T ; :p :y . :x :q 1, 2 .';
      expect(await isRight(query, data, [{ s: ':a', o: ':x' }, { s: ':b', o: ':x' }], lateralEndpoints)).toBe(true);
    });

    test.each(['any client', 'this engine alone'])('gives the rows of a SERVICE whose target answers %s', async (clients) => {
      const intercept = ({ request, response }) => clients !== 'any client' && !request.headers['user-agent']?.includes('Comunica') &&
        Boolean(response.writeHead(403).end());
      const target = await startEndpoint(':a :n 1, 2 . :b :n 3 .', { intercept });
      const top = 'SELECT ?s ?n { ?s :n ?n } ORDER BY DESC(?n) LIMIT 1';
      const [a, b] = [{ s: ':a', n: '2' }, { s: ':b', n: '3' }];
      const outcomes = [];
      for (const [where, expected] of [
        [`?s a :T LATERAL { SERVICE <${target.url}> { ${top} } }`, [a, b]],
        [`SERVICE <${target.url}> { ?s :n 1, 2 LATERAL { ${top} } }`, [a]],
        [`SERVICE <${target.url}> { ?s :n ?n FILTER(?n = 3) } LATERAL { ?s a :T }`, [b]],
      ]) {
        outcomes.push(await isRight(`SELECT * { ${where} }`, ':a a :T . :b a :T .', expected, lateralEndpoints));
      }
      await target.close();
      expect(outcomes).toEqual([true, true, true]);
    });

    test('gives all rows of a long left side, and of one left row', async () => {
      const data = times(1_000, n => `:s${n} a :T . :all :n ${n} .`);
      const expected = Array.from({ length: 1_000 }, (_, n) => n);
      expect(await isRight('SELECT * { ?s a :T LATERAL { } }', data, expected.map(n => ({ s: `:s${n}` })), lateralEndpoints)).toBe(true);
      expect(await isRight('SELECT ?n { ?s :n 0 LATERAL { ?s :n ?n } }', data, expected.map(n => ({ n })), lateralEndpoints)).toBe(true);
    });
  });
});
