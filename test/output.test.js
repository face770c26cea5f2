// What the ready engine gives is what it claims to be: a graph is RDF, and a text keeps to its format and to its reader's pace.
const { once } = require('node:events');
const { Readable } = require('node:stream');
const oxigraph = require('oxigraph');
const { SparqlXmlParser } = require('sparqlxml-parse');
const { actorOf, ENGINES, STOCK, VERSIONS, withPluginAlone } = require('./support/engines');
const { PREFIX, spell, storeOf } = require('./support/rows');
const { pause, times } = require('./support/sources');

const engine = ENGINES['Comunica 5']();
const [JSON_RESULTS, XML_RESULTS] = ['application/sparql-results+json', 'application/sparql-results+xml'];
const spelled = quads => quads.map(({ subject, predicate, object }) => [subject, predicate, object].map(spell).join(' ')).sort();
const constructed = async (on, query, context) => spelled(await (await on.queryQuads(PREFIX + query, { sources: [storeOf('')], ...context })).toArray());

async function written(query, type, data = '', on = engine) {
  const result = await on.query(PREFIX + query, { sources: [storeOf(data)] });
  return Buffer.concat(await (await on.resultToString(result, type, result.context)).data.toArray()).toString();
}

describe('a template', () => {
  const WHERE = lateral => `WHERE { VALUES ?x { :a "text" } ${lateral} }`;
  const TEMPLATE = '{ ?x :p 1 . :s ?x 2 . :s :p ?x }';
  const RIGHT = [':a :p 1', ':s :a 2', ':s :p "text"', ':s :p :a'];
  const ENGINES_AND_FORMS = [
    ['the ready engine without LATERAL', engine, ''], ['the plugin alone', withPluginAlone(), 'LATERAL { }'],
    ...VERSIONS.map(version => [version, ENGINES[version](), 'LATERAL { }']),
  ];

  test.each(ENGINES_AND_FORMS)('makes no literal a subject or a predicate in %s', async (_name, on, lateral) => {
    expect(await constructed(on, `CONSTRUCT ${TEMPLATE} ${WHERE(lateral)}`)).toEqual(RIGHT);
    const store = storeOf('');
    await on.queryVoid(`${PREFIX}INSERT ${TEMPLATE} ${WHERE(lateral)} ; INSERT { GRAPH ?x { :in :a :graph } } ${WHERE(lateral)}`, { sources: [store] });
    expect(spelled(store.getQuads())).toEqual([...RIGHT, ':in :a :graph'].sort());
  });

  test.each(ENGINES_AND_FORMS.slice(0, 2))('nor inside a triple term in %s', async (_name, on, lateral) => {
    const template = '{ :s :p <<( ?x :p 1 )>>, <<( :s :p <<( :s ?x 2 )>> )>> }';
    const right = [':s :p <<( :a :p 1 )>>', ':s :p <<( :s :p <<( :s :a 2 )>> )>>'];
    expect(await constructed(on, `CONSTRUCT ${template} ${WHERE(lateral)}`)).toEqual(right);
    const store = storeOf('');
    await on.queryVoid(`${PREFIX}INSERT ${template} ${WHERE(lateral)}`, { sources: [store] });
    expect(spelled(store.getQuads())).toEqual(right);
  });

  test('is left to Comunica by the plugin alone, in a query without LATERAL', async () => {
    const query = `CONSTRUCT ${TEMPLATE} ${WHERE('')}`;
    expect(await constructed(withPluginAlone(), query)).toEqual(await constructed(STOCK['Comunica 5'](), query));
  });

  describe.each(['', 'LATERAL { }'])('with "%s"', (lateral) => {
    const query = `CONSTRUCT { :s :p 1 } ${WHERE(lateral)}`;

    test('gives each triple once in the ready engine, as far as lateralMemory reaches', async () => {
      expect([await constructed(engine, query), await constructed(engine, query, { lateralMemory: 0 })]).toEqual([[':s :p 1'], [':s :p 1', ':s :p 1']]);
    });

    test('does so under the plugin alone if distinctConstruct asks', async () => {
      const graphs = await Promise.all([{}, { distinctConstruct: true }].map(context => constructed(withPluginAlone(), query, context)));
      expect(graphs.map(({ length }) => length)).toEqual([2, 1]);
    });
  });
});

describe('a result', () => {
  const DATA = ':a :v :b, [], 1, 1.5, "x, \\"<y>\\" & \'é\'", "x"@en, "x"@ar--rtl .';

  test.each([JSON_RESULTS, XML_RESULTS, 'text/csv', 'text/tab-separated-values', 'application/json', 'table'])(
    'in %s is what Comunica writes, where that is right', async (type) => {
      const query = 'SELECT ?v ?unbound ?s { ?s :v ?v FILTER(!isBlank(?v)) }';
      expect(await written(query, type, DATA)).toBe(await written(query, type, DATA, STOCK['Comunica 5']()));
    });

  test('in XML keeps a carriage return', async () => {
    const xml = await written('SELECT ?v { BIND("a\\r\\nb\\tc" AS ?v) }', XML_RESULTS);
    const [{ v }] = await new SparqlXmlParser().parseXmlResultsStream(Readable.from([xml])).toArray();
    expect([v.value, xml.includes('\r')]).toEqual(['a\r\nb\tc', false]);
  });

  test('in XML fails on a character that XML cannot hold', async () => {
    await expect(written('SELECT ?v { BIND("a\\u0001" AS ?v) }', XML_RESULTS)).rejects.toThrow('XML cannot hold the character U+0001');
  });

  test('of ASK can be written as XML and as JSON', async () => {
    expect(await written('ASK { }', XML_RESULTS)).toContain('<boolean>true</boolean>');
    expect(JSON.parse(await written('ASK { }', JSON_RESULTS))).toEqual({ head: {}, boolean: true });
  });

  test('in TSV has each term as Turtle reads it, a triple term too', async () => {
    const terms = '<<( :a :b <<( :c :d "e\\t\\n\\r"@en--ltr )>> )>>, "1"^^:type';
    const [, ...cells] = (await written('SELECT ?v { :a :v ?v }', 'text/tab-separated-values', `:a :v ${terms} .`)).trimEnd().split('\n');
    const read = objects => oxigraph.parse(`${PREFIX}:a :v ${objects} .`, { format: 'text/turtle' }).map(String).sort();
    expect(read(cells.join(', '))).toEqual(read(terms));
  });

  test.each(['', 'LATERAL { }'])('in JSON has vars although it has no variables, with "%s"', async (lateral) => {
    expect(JSON.parse(await written(`SELECT * { ${lateral} }`, JSON_RESULTS))).toMatchObject({ head: { vars: [] }, results: { bindings: [{}] } });
  });

  test('is written by a serializer of the user\'s, if there is one for its type', async () => {
    const own = ENGINES['Comunica 5']();
    const actor = actorOf(own, 'query-result-serialize/actors#csv');
    class Mine extends actor.constructor {
      async runHandle() {
        return { data: Readable.from(['mine'], { objectMode: false }) };
      }
    }
    Object.setPrototypeOf(actor, Mine.prototype);
    expect(await written('SELECT * { }', 'text/csv', '', own)).toBe('mine');
  });

  test.each([
    ...[JSON_RESULTS, XML_RESULTS, 'text/csv', 'application/json', 'table', 'simple'].map(type => ['SELECT *', type]),
    ...['text/turtle', 'application/ld+json', 'application/rdf+xml'].map(type => ['CONSTRUCT { [] :p ?x }', type]),
  ])('of %s in %s is computed no faster than it is read, and stops when its reader leaves', async (form, type) => {
    let rows = 0;
    const extensionFunctions = { 'urn:count': async ([term]) => ++rows && term };
    const query = `${PREFIX}${form} { :a :n ?a, ?b LATERAL { :a :n ?c BIND(<urn:count>(?c) AS ?x) } }`;
    const result = await engine.query(query, { sources: [storeOf(times(200, n => `:a :n ${n} .`))], extensionFunctions });
    const { data } = await engine.resultToString(result, type, result.context);
    await once(data, 'readable');
    async function settled() {
      for (let before = -1; before < rows && rows < 50_000;) {
        before = rows;
        await pause(100);
      }
      return rows;
    }
    const unread = await settled();
    expect(unread).toBeLessThan(50_000);
    while (rows === unread) {
      data.read();
      await pause(1);
    }
    data.destroy();
    expect([await settled() < 50_000, (await result.execute()).done]).toEqual([true, true]);
  });
});
