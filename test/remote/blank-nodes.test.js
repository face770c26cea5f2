const { VERSIONS } = require('../support/engines');
const { PREFIX, storeOf } = require('../support/rows');
const { times } = require('../support/sources');
const { capped, QUERY, serve, withEngine } = require('./harness');

const BOOKS = times(250, n => `:b${n} a :Book ; :by _:author .`);
const AUTHORS = '?b a :Book LATERAL { SELECT ?b ?a { ?b :by ?a } LIMIT 1 }';

describe.each(VERSIONS)('%s', (version) => {
  const { engine, rows } = withEngine(version);

  test.each([
    ['COUNT(DISTINCT)', `SELECT (COUNT(DISTINCT ?a) AS ?n) { ${AUTHORS} }`, ['?n=1']],
    ['DISTINCT', `SELECT DISTINCT ?a { ${AUTHORS} }`, ['?a=[]']],
    ['GROUP BY', `SELECT (COUNT(*) AS ?n) { ${AUTHORS} } GROUP BY ?a`, ['?n=250']],
    ['a join', `SELECT (COUNT(*) AS ?n) { ${AUTHORS} { SELECT ?a { :b0 :by ?a } LIMIT 1 } }`, ['?n=250']],
    ['MINUS', `SELECT (COUNT(*) AS ?n) { ${AUTHORS} MINUS { :b0 :by ?a } }`, ['?n=0']],
  ])('one blank author is one in %s', async (_name, query, expected) => {
    expect(await rows(query, [(await serve(BOOKS)).url])).toEqual(expected);
  });

  test.each([{}, { lateralValues: 'comunica' }, { lateralValues: 'comunica', lateralPath: 'general' }])('and in a comparison, with %j', async (context) => {
    const query = 'SELECT ?n { :b0 :by ?a LATERAL { SELECT ?c ?n { :b1 :by ?c BIND(1 AS ?n) } LIMIT 1 } FILTER(?a = ?c) }';
    expect(await rows(query, [(await serve(BOOKS)).url], context)).toEqual(['?n=1']);
  });

  test('and as the first key of an ORDER BY', async () => {
    const query = `SELECT ?b { { SELECT ?b { ?b a :Book } ORDER BY DESC(?b) LIMIT 250 } ${AUTHORS.replace('?b a :Book', '')} } ORDER BY ?a ?b LIMIT 2`;
    expect(await rows(query, [(await serve(BOOKS)).url])).toEqual(['?b=:b0', '?b=:b1']);
  });

  test('an alias that reuses a name is sent with two names, since some servers refuse it', async () => {
    const intercept = ({ query, response }) => /\((\?\w+)\) AS \1\)/u.test(query) && Boolean(response.writeHead(400).end('Alias is in use'));
    const { url } = await serve(':x a :T ; :v 1, 2 .', { intercept });
    expect(await rows('SELECT ?v { ?s a :T LATERAL { SELECT ?s (SUM(?v) AS ?v) { ?s :v ?v } GROUP BY ?s } }', [url])).toEqual(['?v=3']);
  });

  // Version 4 has no triple terms.
  if (version === 'Comunica 5') {
    const CLAIMS = times(250, n => `:b${n} a :Book ; :by <<( _:author :is <<( _:author :p 1 )>> )>> .`);

    test.each([
      ['DISTINCT', `SELECT (COUNT(*) AS ?n) { SELECT DISTINCT ?a { ${AUTHORS} } }`, ['?n=1']],
      ['GROUP BY', `SELECT (COUNT(*) AS ?n) { ${AUTHORS} } GROUP BY ?a`, ['?n=250']],
      ['MINUS', `SELECT (COUNT(*) AS ?n) { ${AUTHORS} MINUS { SELECT ?a { :b0 :by ?a } LIMIT 1 } }`, ['?n=0']],
      ['sameTerm', `SELECT (COUNT(*) AS ?n) { ${AUTHORS} { SELECT ?c { :b0 :by ?c } LIMIT 1 } FILTER(sameTerm(?a, ?c)) }`, ['?n=250']],
    ])('a blank node inside a triple term is one node in %s', async (_name, query, expected) => {
      expect(await rows(query, [(await serve(CLAIMS)).url])).toEqual(expected);
    });

    test('a blank node inside a triple term has one label in the results', async () => {
      const results = await (await engine().queryBindings(`${PREFIX}SELECT * { ${AUTHORS} }`, { sources: [(await serve(CLAIMS)).url] })).toArray();
      expect([results.length, new Set(results.map(row => row.get('a').subject.value)).size]).toEqual([250, 1]);
    });
  }

  test('and has one label in the results', async () => {
    const results = await (await engine().queryBindings(`${PREFIX}SELECT * { ${AUTHORS} }`, { sources: [(await serve(BOOKS)).url] })).toArray();
    expect([results.length, new Set(results.map(row => row.get('a').value)).size]).toEqual([250, 1]);
  });

  test('a blank left row that comes late neither loses nor doubles the rows before it', async () => {
    const data = `${times(700, n => `:s${n} a :T ; :n 1, 2, 3 .`)} [] a :T ; :n 7, 8, 9 .`;
    const query = `SELECT * { { SELECT ?s { ?s a :T } ORDER BY DESC(?s) } LATERAL { ${QUERY.split('LATERAL')[1].slice(0, -1)} } }`;
    expect(await rows(query, [(await serve(data)).url])).toEqual(await rows(query, [storeOf(data)]));
  });

  test('only what the left side reaches is fetched, also in a SERVICE', async () => {
    const { url } = await serve(`:x :st [ :amt 1, 5 ], [ :amt 2 ] . ${times(100, n => `:y${n} :st [ :amt 9 ] .`)}`, { intercept: capped(20) });
    const where = ':x :st ?b LATERAL { SELECT ?b ?a { ?b :amt ?a } ORDER BY DESC(?a) LIMIT 1 }';
    expect(await rows(`SELECT ?a { ${where} }`, [url])).toEqual(['?a=2', '?a=5']);
    expect(await rows(`SELECT ?a { SERVICE <${url}> { ${where} } }`, [storeOf('')])).toEqual(['?a=2', '?a=5']);
  });

  test('where one request cannot hold it all, there is an error', async () => {
    const { url } = await serve(BOOKS, { intercept: capped(120) });
    await expect(rows(`SELECT (COUNT(DISTINCT ?a) AS ?n) { ${AUTHORS} }`, [url])).rejects.toThrow(/cannot name a blank node.*after 120 rows/u);
  });

  test.each([AUTHORS, '?b :by ?a LATERAL { }'])('blank nodes that are only passed on fail too, as one could have two labels: %s', async (where) => {
    const { url } = await serve(BOOKS, { intercept: capped(120) });
    await expect(rows(`SELECT * { ${where} }`, [url])).rejects.toThrow(/cannot name a blank node.*after 120 rows/u);
  });
});

describe('with 12,000 blank nodes in one response, and then one of them in another', () => {
  const { engine } = withEngine('Comunica 5');
  const data = `${times(12_000, n => `:s${n} :has _:b${n} .`)} :last :has _:b0 ; a :T .`;
  const query = `${PREFIX}SELECT ?s ?b { { ?s :has ?b } UNION { ?s a :T LATERAL { SELECT * { ?s :has ?b } LIMIT 1 } } }`;
  const run = async context => (await engine().queryBindings(query, { sources: [(await serve(data)).url], ...context })).toArray();

  test('each node has one label', async () => {
    const all = await run();
    expect([all.length, new Set(all.map(row => row.get('b').value)).size]).toEqual([12_002, 12_000]);
  });

  test('the query fails if lateralMemory cannot hold the rows back', async () => {
    await expect(run({ lateralMemory: 0 })).rejects.toThrow(/A blank node .* lateralMemory/u);
  });
});
