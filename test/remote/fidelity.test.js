// The answer at an endpoint is the server's, however many left rows there are, and a term goes back to it as the term that it has.
const { VERSIONS } = require('../support/engines');
const { collating, computing, keepingStringsApart, namingItsDefaultGraph, repeating, rounding } = require('../support/quirks');
const { bag, PREFIX, storeOf, XSD } = require('../support/rows');
const { times } = require('../support/sources');
const { capped, isBatch, serve, withEngine } = require('./harness');

const COPYING = ['auto', 'never', 'always', 'per-key'];
const subjects = count => times(count, n => `:s${n} a :T .`);
const each = (count, make) => bag(Array.from({ length: count }, (_, n) => make(n)));

describe.each(VERSIONS)('%s', (version) => {
  const { engine, rows } = withEngine(version);
  const planOf = async (query, url) => (await engine().explain(PREFIX + query, { sources: [url] }, 'physical')).data;

  async function expectAlways(query, url, expected) {
    for (const lateralCopy of COPYING) {
      expect([lateralCopy, await rows(query, [url], { lateralCopy })]).toEqual([lateralCopy, expected]);
    }
  }

  describe('at a server that rounds doubles', () => {
    const data = count => subjects(count) + times(count, n => times(3, k => `:e${n}x${k} :of :s${n} ; :v ${n + 1}.000000${k + 1}e0 .`));
    const TOP = 'SELECT ?s ?e { ?s a :T LATERAL { SELECT ?s ?e { ?e :of ?s ; :v ?v } ORDER BY DESC(?v) LIMIT 1 } }';
    const BACK = 'SELECT ?e ?same { ?e :v ?v LATERAL { SELECT ?v ?same { ?same :v ?v } LIMIT 5 } }';

    test('a copy sorts by all their digits', async () => {
      const { url } = await serve(data(60), { intercept: rounding() });
      await expectAlways(TOP, url, each(60, n => ({ s: `:s${n}`, e: `:e${n}x2` })));
      expect(await planOf(TOP, url)).toContain('quads copied');
    });

    test.each([2, 40])('those of %i subjects go back as the same terms', async (count) => {
      const { url } = await serve(data(count), { intercept: rounding() });
      await expectAlways(BACK, url, await rows(BACK, [storeOf(data(count))]));
    });

    test('the results have all digits, also after other rows and in pages', async () => {
      const inPages = async ({ answer, response }) => rounding()({
        response: { writeHead: () => ({ end: body => capped(20)({ response, answer: () => body }) }) }, answer,
      });
      const { url } = await serve(`:a :v ${times(30, n => `${n},`)} 1.2345678e0, ${times(30, n => `${n + 30},`)} 0.30000000000000004e0 .`, { intercept: inPages });
      const found = await rows('SELECT ?v { :a :v ?v LATERAL { } }', [url]);
      expect([found.length, found.filter(row => row.includes('double'))])
        .toEqual([62, [`?v="0.30000000000000004"^^<${XSD}double>`, `?v="1.2345678"^^<${XSD}double>`]]);
    });

    test('a random choice of rows is given once', async () => {
      const { url } = await serve(`:a :v ${times(200, n => `${n},`)} ${times(100, n => `${n}.5000001e0,`)} 200 .`, { intercept: rounding() });
      expect(await rows('SELECT ?v { { SELECT ?v { :a :v ?v } ORDER BY RAND() LIMIT 50 } LATERAL { } }', [url])).toHaveLength(50);
    });

    test('if it has no way to give all digits, it still sorts them, and a query that must send one back fails', async () => {
      const { url } = await serve(data(60), { intercept: rounding(6, true) });
      await expectAlways(TOP, url, each(60, n => ({ s: `:s${n}`, e: `:e${n}x2` })));
      await expect(rows(BACK, [url])).rejects.toThrow('no way to give its exact value');
    });
  });

  test.each([['first', 2], ['last', 3]])('a server that is exact, and gives the probes %s, is asked so once, and for no digits', async (place, requests) => {
    const reversed = ({ response, answer }) => {
      const body = JSON.parse(answer());
      body.results.bindings.reverse();
      return Boolean(response.writeHead(200, { 'content-type': 'application/sparql-results+json' }).end(JSON.stringify(body)));
    };
    const endpoint = await serve(':a :v 1.2345678e0 .', { intercept: place === 'last' ? reversed : undefined });
    for (let run = 0; run < 2; run++) {
      await rows('SELECT ?v { :a :v ?v LATERAL { } }', [endpoint.url], { lateralEndpoints: 'never' });
    }
    expect([endpoint.queries.length, endpoint.queries.some(query => query.includes('digits'))]).toEqual([requests, false]);
  });

  test('a query goes on if the probe for strings is refused', async () => {
    const intercept = ({ query, response }) => /sameterm/iu.test(query) && Boolean(response.writeHead(403).end());
    expect(await rows('SELECT ?s { LATERAL { ?s :name "x" } }', [(await serve(':a :name "x" .', { intercept })).url])).toEqual(['?s=:a']);
  });

  test.each([5, 60])('%i strings match under both spellings, at a server that keeps those apart', async (count) => {
    const spelled = (n, isTyped) => `"n${n}"${isTyped ? '^^:string' : ''}`;
    const data = times(count, n => `:s${n} :name ${spelled(n, n % 2)} . :o${n} :label ${spelled(n, n % 4 < 2)} .`);
    const { url } = await serve(data, { intercept: keepingStringsApart });
    for (const right of ['?o :label ?name', '?o :label ?label FILTER(?label = ?name)', '?o :label|:other ?name']) {
      const query = `SELECT ?s ?o { ?s :name ?name LATERAL { SELECT ?name ?o { ${right} } LIMIT 5 } }`;
      await expectAlways(query, url, each(count, n => ({ s: `:s${n}`, o: `:o${n}` })));
    }
  });

  describe('at a server that matches a triple once for each graph', () => {
    async function repeater(data) {
      const endpoint = await serve(data);
      return Object.assign(endpoint, { intercept: repeating(endpoint) }).url;
    }
    const data = count => `:g { ${subjects(count)} ${times(count, n => `:s${n} :p :o${n} . :o${n} :q 1 .`)} } :h { :o${count - 2} :q 1 }`;

    test.each([10, 300])('a count for %i left rows is the server\'s', async (count) => {
      const url = await repeater(data(count));
      for (const right of ['?s :p ?o . ?o :q ?n', '?s :p ?o OPTIONAL { ?o :q ?n }']) {
        const query = `SELECT ?s ?c { ?s a :T LATERAL { SELECT ?s (COUNT(*) AS ?c) { ${right} } GROUP BY ?s } }`;
        await expectAlways(query, url, each(count, n => ({ s: `:s${n}`, c: n === count - 2 ? '2' : '1' })));
      }
    });

    test('a query that needs a copy for its blank nodes fails, and says why', async () => {
      const url = await repeater(':g { _:a a :T ; :q 1 } :h { _:a :q 1 }');
      await expect(rows('SELECT * { ?s a :T LATERAL { SELECT * { ?s :q ?n } LIMIT 5 } }', [url])).rejects.toThrow(/blank node.*more than once/u);
    });
  });

  test.each([
    ['FROM', 'FROM :g FROM :default { ?s a :T LATERAL { SELECT * { ?s :n ?n } LIMIT 1 } }'],
    ['a left row', '{ GRAPH :g { ?s a :T ; :in ?g } LATERAL { SELECT * { GRAPH ?g { ?s :n ?n } } LIMIT 1 } }'],
  ])('a graph that the server does not list is read if %s names it', async (_name, where) => {
    const data = `:g { ${subjects(100)} ${times(100, n => n === 98 ? `:s${n} :in :default .` : `:s${n} :in :g ; :n ${n} .`)} } :mirror { :s98 :n 98 }`;
    const { url } = await serve(data, { intercept: namingItsDefaultGraph });
    await expectAlways(`SELECT ?s ?n ${where}`, url, each(100, n => ({ s: `:s${n}`, n: `${n}` })));
  });

  test('strings are in the server\'s order, even if that shows in only one of many left rows', async () => {
    const { url } = await serve(subjects(100) + times(100, n => `:s${n} :name "b", "${n === 98 ? 'C' : 'c'}" .`), { intercept: collating });
    const query = 'SELECT ?s ?name { ?s a :T LATERAL { SELECT * { ?s :name ?name } ORDER BY ?name LIMIT 1 } }';
    await expectAlways(query, url, each(100, n => ({ s: `:s${n}`, name: '"b"' })));
  });
});

describe('a predicate that the server computes for a given subject', () => {
  const { engine, rows } = withEngine('Comunica 5');
  const QUERY = count => `SELECT ?s ?n { VALUES ?s { ${times(count, n => `:s${n}`)} } LATERAL { SELECT * { ?s :computed ?n } LIMIT 1 } }`;
  const endpointWith = (count, isListed, exists = () => true) => serve(
    times(count, n => exists(n) ? `:s${n} :computed ${n} ${isListed(n) ? `; :listed ${n}` : ''} .` : ''), { intercept: computing });

  test.each([
    ['one of its triples', n => n === 0],
    ['all but the last few', n => n < 2_990],
  ])('has all its rows, although the server lists %s', async (_name, isListed) => {
    const { url } = await endpointWith(3_000, isListed);
    expect(await rows(QUERY(3_000), [url])).toEqual(each(3_000, n => ({ s: `:s${n}`, n: `${n}` })));
    expect((await engine().explain(PREFIX + QUERY(3_000), { sources: [url] }, 'physical')).data).toContain('other results than the copy');
  });

  test('fails the query if that only shows after the copy has been trusted', async () => {
    const { url } = await endpointWith(3_000, n => n === 0, n => n === 0 || n > 1_000);
    await expect(rows(QUERY(3_000), [url])).rejects.toThrow('Set lateralCopy to never');
  });

  test('is not assumed of left rows that simply have no match', async () => {
    const endpoint = await endpointWith(3_000, () => true, n => n % 100 === 0);
    expect(await rows(QUERY(3_000), [endpoint.url])).toHaveLength(30);
    expect(endpoint.queries.filter(isBatch).length).toBeLessThan(10);
  });
});

describe('the check of a copy', () => {
  const { engine, rows } = withEngine('Comunica 5');
  const data = subjects(100) + times(100, n => times(5, k => `:s${n} :has :e${(7 * k + n) % 5}x${n} . :e${k}x${n} :at 1 .`));

  test.each([
    'SELECT * { ?s :has ?e . ?e :at ?t } ORDER BY ?t LIMIT 1',
    'SELECT ?s (SAMPLE(?e) AS ?any) (GROUP_CONCAT(STR(?e)) AS ?all) { ?s :has ?e } GROUP BY ?s',
    'SELECT * { ?s :has ?e } ORDER BY RAND() LIMIT 1',
  ])('lets a copy choose otherwise than the server in %s', async (right) => {
    const plan = await engine().explain(`${PREFIX}SELECT * { ?s a :T LATERAL { ${right} } }`, { sources: [(await serve(data)).url] }, 'physical');
    expect(plan.data).toMatch(/\d quads copied: /u);
  });

  test('calls no function of the user\'s', async () => {
    let calls = 0;
    const extensionFunctions = { 'urn:count': async ([term]) => ++calls && term };
    await rows('SELECT * { ?s a :T LATERAL { ?s :has ?e BIND(<urn:count>(?e) AS ?same) } }', [(await serve(data)).url], { extensionFunctions });
    expect(calls).toBe(500);
  });
});
