// The servers that are programs of Node, from both versions of Comunica. It needs the npm registry.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { ENGINES, VERSIONS } = require('../support/engines');
const { bag, PREFIX, select, storeOf } = require('../support/rows');
const { times } = require('../support/sources');
const { startComunica, startLdf } = require('./start');

const ALL = times(1_000, n => `:s${n} a :T .`);
const DATA = `${ALL}
  ${times(1_000, n => `:s${n} :n ${n}, ${n + 1}, ${n + 2} .`)}
  ${times(60, n => `:s${n} a :Few ; :cutoff ${n + n % 4} ; :knows :s${n + 1}, :s${n + 7} .`)}
  ${times(20, n => `:s${3 * n} :label ${JSON.stringify(`"${n}" \\ } >\né`)}, "name ${n}"@en .`)}`;
const TOP = 'SELECT ?s ?n { ?s :n ?n } ORDER BY DESC(?n) LIMIT 2';

const RIGHT_SIDES = Object.entries({
  'top 2': TOP,
  'a page': 'SELECT ?s ?n { ?s :n ?n } ORDER BY ?n OFFSET 1 LIMIT 1',
  'latest before': '?s :cutoff ?c LATERAL { SELECT * { ?s :cutoff ?c ; :n ?n FILTER(?n < ?c) } ORDER BY DESC(?n) LIMIT 1 }',
  'an aggregate': 'SELECT ?s (SUM(?n) AS ?sum) { ?s :n ?n } GROUP BY ?s',
  'a count with zeros': 'SELECT ?s (COUNT(?l) AS ?labels) { OPTIONAL { ?s :label ?l } } GROUP BY ?s',
  'an optional first match': 'OPTIONAL { SELECT * { ?s :label ?l } ORDER BY DESC(LANG(?l)) LIMIT 1 }',
  'two levels': '{ SELECT * { ?s :knows ?o } ORDER BY ?o LIMIT 1 } LATERAL { SELECT * { ?o :n ?n } ORDER BY ?n LIMIT 2 }',
  'awkward strings': '?s :label ?l LATERAL { SELECT * { ?same :label ?l } LIMIT 5 }',
  'a union': '{ ?s :label ?l } UNION { SELECT * { ?s :n ?n } ORDER BY ?n LIMIT 1 }',
  'NOT EXISTS': '?s :knows ?o FILTER NOT EXISTS { ?o :label ?l }',
  'MINUS': '?s :knows ?o MINUS { ?o :label ?l }',
  'a path': 'SELECT * { ?s :knows/:n ?n } ORDER BY ?n LIMIT 2',
  'a pattern with nothing left open': '?s :knows :s8',
});

const work = fs.mkdtempSync(path.join(os.tmpdir(), 'lateral-servers-'));
const data = path.join(work, 'data.ttl');
fs.writeFileSync(data, PREFIX + DATA);
const figures = [];
afterAll(() => {
  fs.rmSync(work, { recursive: true });
  process.stdout.write(`\nRequests for the top 2 of 1,000 subjects\n${figures.join('\n')}\n\n`);
});

describe.each([['comunica-sparql-http', startComunica], ['@ldf/server', startLdf]])('%s', (name, start) => {
  let server;
  beforeAll(async () => server = await start(fs.mkdtempSync(path.join(work, 'server-')), data));
  afterAll(() => server?.close());

  describe.each(VERSIONS)('from %s', (version) => {
    const rows = async (query, context) => bag(await select(ENGINES[version](), query, context));
    const local = query => rows(query, { sources: [storeOf(DATA)] });

    test.each(RIGHT_SIDES)('as the only source: %s', async (_name, right) => {
      const query = `SELECT * { ?s a :Few LATERAL { ${right} } }`;
      const expected = await local(query);
      expect(expected).not.toEqual([]);
      expect(await rows(query, { sources: [server.url] })).toEqual(expected);
    });

    test('as a SERVICE, for 1,000 left rows', async () => {
      let requests = 0;
      const context = { sources: [storeOf(ALL)], fetch: (...request) => ++requests && fetch(...request) };
      expect(await rows(`SELECT * { ?s a :T LATERAL { SERVICE <${server.url}> { ${TOP} } } }`, context))
        .toEqual(await local(`SELECT * { ?s a :T LATERAL { ${TOP} } }`));
      figures.push(`${name}, from ${version}: ${requests}`);
    });

    if (name === '@ldf/server') {
      test('the top 2 of 1,000 subjects take at most twice the requests of the plain join', async () => {
        const requestsOf = async (query) => {
          let requests = 0;
          await rows(query, { sources: [server.url], fetch: (...request) => ++requests && fetch(...request) });
          return requests;
        };
        const [plain, top] = [await requestsOf('SELECT * { ?s a :T ; :n ?n }'), await requestsOf(`SELECT * { ?s a :T LATERAL { ${TOP} } }`)];
        figures.push(`${name} as the only source, from ${version}: ${top}, and ${plain} for the plain join`);
        expect(top).toBeLessThanOrEqual(2 * plain);
      });
    }
  });
});
