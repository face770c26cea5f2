// The parsers of the whole engines, on local files and over HTTP. files.test.js has names, encodings and packing.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { Parser } = require('n3');
const { isomorphic } = require('rdf-isomorphic');
const { listen } = require('./support/endpoint');
const { actorOf, ENGINES, STOCK, VERSIONS } = require('./support/engines');
const { temporaryFiles } = require('./support/files');
const { runNode } = require('./support/programs');
const { quadsIn, show } = require('./support/quads');
const { EX, PREFIX, select } = require('./support/rows');

const SAMPLES = path.join(__dirname, 'files');
const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
const TYPES = { rdf: 'application/rdf+xml', jsonld: 'application/ld+json', nt: 'application/n-triples', html: 'text/html', svg: 'image/svg+xml' };
const save = temporaryFiles();
const cli = (...args) => runNode('packages/query-sparql-lateral/bin/query.js', args);
const rdfXml = (body, doctype) => `${doctype ? `<!DOCTYPE rdf:RDF [${doctype}]>` : ''}<rdf:RDF xmlns:rdf="${RDF}" xmlns="${EX}" xmlns:ex="${EX}">${body}</rdf:RDF>`;
const aboutA = (properties, doctype) => rdfXml(`<rdf:Description rdf:about="${EX}a">${properties}</rdf:Description>`, doctype);
const jsonAboutA = value => `{ "@id": "${EX}a", "${EX}n": ${value} }`;
const naming = context => JSON.stringify({ '@context': context, '@id': `${EX}a`, 'n': 'found' });
const CONTEXT = JSON.stringify({ '@context': { n: `${EX}n` } });
const times = (count, make) => Array.from({ length: count }, (_, position) => make(position)).join('');

const served = new Map();
let server;
beforeAll(async () => server = await listen(({ url }, response) => {
  const { content, headers } = served.get(url) ?? {};
  served.requests = [...served.requests ?? [], url];
  response.writeHead(content === undefined ? 404 : 200, { 'content-type': TYPES[path.extname(url).slice(1)] ?? 'text/plain', ...headers }).end(content);
}));
afterAll(() => server.close());

function serve(name, content, headers) {
  served.set(`/${name}`, { content, headers });
  return `${server.origin}/${name}`;
}

function expectQuads(quads, expected, format = 'TriG') {
  const right = new Parser({ format }).parse(format === 'TriG' ? `${PREFIX}PREFIX rdf: <${RDF}> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>\n${expected}` : expected);
  expect(isomorphic(quads, right) ? show(right) : show(quads)).toBe(show(right));
}

describe.each(VERSIONS)('%s', (version) => {
  const engine = ENGINES[version]();
  const warnings = [];
  const log = { trace() {}, debug() {}, info() {}, flush() {}, warn: message => warnings.push(message) };
  const read = (source, context) => (warnings.length = 0, quadsIn(engine, { sources: [source], log, ...context }));
  let count = 0;
  const fresh = extension => `${version.at(-1)}-${count++}.${extension}`;

  describe('on the web', () => {
    const CAFE = `<${EX}a> <${EX}n> "café" .\n`;
    const ASCII = `# ${'-'.repeat(200_000)}\n`;
    const as = (type, content, extension = 'ttl') => serve(fresh(extension), content, { 'content-type': type });
    const valuesIn = async (...args) => (await read(...args)).map(({ object }) => object.value);

    test.each([
      ['Turtle in the Latin-1 that it names', 'text/turtle; charset=ISO-8859-1', Buffer.from(CAFE, 'latin1')],
      ['the same after much ASCII', 'text/turtle; charset=ISO-8859-1', Buffer.from(ASCII + CAFE, 'latin1')],
      ['N-Triples in the Latin-1 that it names', 'application/n-triples; charset="windows-1252"', Buffer.from(CAFE, 'latin1')],
      ['Turtle in UTF-16', 'text/turtle', Buffer.from(`\uFEFF${CAFE}`, 'utf16le')],
      ['Turtle that is sent as HTML', 'text/html', CAFE],
    ])('it reads %s', async (_name, type, content) => {
      expect([await valuesIn(as(type, content)), await valuesIn(as(type, content), { lenient: true })]).toEqual([['café'], ['café']]);
    });

    test.each([
      ['text/turtle', CAFE], ['application/ld+json', jsonAboutA('"café"')], ['application/rdf+xml', aboutA('<n>café</n>')],
    ])('it refuses %s in a Latin-1 that it does not name', async (type, text) => {
      await expect(read(as(type, Buffer.from(text, 'latin1')))).rejects.toThrow('It is not UTF-8');
    });

    const LOGIN = '<!DOCTYPE html><html><head><title>Log in</title></head><body><form></form></body></html>';

    test.each([LOGIN, LOGIN.replace('<title>', '<meta property="og:title" content="Log in"><title>')])('it refuses a page in place of a .ttl', async (page) => {
      await expect(read(as('text/html', page))).rejects.toThrow(/\.ttl cannot be read\. .*login page/u);
    });

    const WITH_RDFA = LOGIN.replace('<form>', `<form about="${EX}a" property="${EX}n" content="café">`);

    test.each([['data.ttl', LOGIN], ['data.ttl', WITH_RDFA], ['data', LOGIN]])('it refuses a redirect from %s to a login page', async (name, page) => {
      const login = as('text/html', page, 'php');
      const gate = await listen((_request, response) => response.writeHead(302, { location: login }).end());
      await expect(read(`${gate.origin}/${name}`).finally(gate.close)).rejects.toThrow('login page');
    });

    test.each(['owl', 'json'])('it reads the RDFa of a page whose name ends in .%s', async (extension) => {
      expect(await valuesIn(as('text/html', WITH_RDFA, extension))).toEqual(['café']);
    });

    test.each(['', 'LATERAL'])('a SERVICE for a page without triples has no rows, with "%s"', async (lateral) => {
      const query = `SELECT * { ${lateral} { SERVICE <${as('text/html', LOGIN, 'html')}> { ?s ?p ?o } } }`;
      expect(await select(engine, query, { sources: [save(fresh('ttl'), CAFE)], log })).toEqual([]);
    });

    test('it warns of a page without triples that is itself a source', async () => {
      expect([await read(as('text/html', LOGIN, 'html')), warnings]).toEqual([[], [expect.stringContaining('has no triples')]]);
    });
  });

  describe.each([['a local file', save], ['a file over HTTP', serve]])('%s', (_place, put) => {
    const samples = fs.readdirSync(SAMPLES).filter(name => !name.endsWith('.nq') && name !== 'context.jsonld');

    test.each(samples)('reads %s', async (name) => {
      put('context.jsonld', fs.readFileSync(path.join(SAMPLES, 'context.jsonld')));
      const quads = await read(put(name, fs.readFileSync(path.join(SAMPLES, name))), { lenient: name.startsWith('lenient') });
      expectQuads(quads, fs.readFileSync(path.join(SAMPLES, name.replace(/\w+$/u, 'nq')), 'utf8'), 'N-Quads');
    });

    test.each([
      ['an entity that holds elements', aboutA('&p;', '<!ENTITY v "&#38;#60;&amp;"><!ENTITY p "<n>&v;</n>">'), ':a :n "<&" .'],
      ['the first of two entities, and none from a comment', aboutA('<n>&v;</n>', '<!-- <!ENTITY v "0"> --><!ENTITY v \'"1>\'><!ENTITY v "2">'), ':a :n \'"1>\' .'],
      ['an entity from a parameter entity', aboutA('<n>&v;&e;</n>', '<!ENTITY % d "<!ENTITY v \'1\'>"> %d; <!ENTITY e "">'), ':a :n "1" .'],
      ['a line break in an entity', aboutA('<n>&v;</n><m ex:o="&v;&#10;"/>', '<!ENTITY v "1\n2">'), ':a :n "1\\n2" ; :m [ :o "1 2\\n" ] .'],
      ['a default attribute', aboutA('<n>1</n><n xml:lang="fr">2</n>', '<!ATTLIST n id ID #IMPLIED xml:lang CDATA "en">'), ':a :n "1"@en, "2"@fr .'],
      ['an external entity that is not used', aboutA('<n>1</n>', '<!ENTITY v SYSTEM "other.xml">'), ':a :n "1" .'],
      ['attributes without a prefix', rdfXml(`<T about="${EX}a"><n resource="${EX}b"/></T>`), ':a a :T ; :n :b .'],
      ['a base on a property', aboutA(`<n xml:base="${EX}x/" rdf:resource="../b"/><m xml:base="${EX}"><T rdf:about="c"/></m>`), ':a :n :b ; :m :c . :c a :T .'],
      ['a type on a property', aboutA(`<n ex:o="1" rdf:type="${EX}T" xml:lang="en" rdf:resource="${EX}b"/>`), ':a :n :b . :b a :T ; :o "1"@en .'],
      ['an unknown parse type', aboutA('<n rdf:parseType="Other"><b z="&#9;" a="1"/><!--c--></n>'), `:a :n '<b xmlns="${EX}" a="1" z="&#x9;"></b><!--c-->'^^rdf:XMLLiteral .`],
      ['a character that lies across two chunks', aboutA(`<n>${'€'.repeat(99_999)}</n>`), `:a :n "${'€'.repeat(99_999)}" .`],
      ['Latin-1', Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${aboutA('<n>é</n>')}`, 'latin1'), ':a :n "é" .'],
    ])('reads RDF/XML with %s', async (_name, text, expected) => {
      expectQuads(await read(put(fresh('rdf'), text)), expected);
      expect(warnings).toEqual([]);
    });

    test.each([
      ['-9007199254740993', '-9007199254740993'], ['999999999999999999999', '999999999999999999999'], ['1.5e18', '1500000000000000000'],
      ['9007199254740993.5', '9.007199254740994E15'], ['1e-7', '1.0E-7'], ['0.30000000000000004', '3.0000000000000004E-1'], ['5.0', '5'],
      ['"9007199254740993 \\" 9007199254740993"', '\'9007199254740993 " 9007199254740993\''],
      ['{ "@value": "INF", "@type": "http://www.w3.org/2001/XMLSchema#double" }', '"INF"^^xsd:double'],
      ['{ "@value": 9007199254740993, "@type": "http://www.w3.org/2001/XMLSchema#long" }', '"9007199254740993"^^xsd:long'],
      ['[12345678901234567890123,]', '1.2345678901234568E22'], ['["@annotation", 9007199254740993]', '"@annotation", 9007199254740993'],
      ['{ "@value": [1e20], "@type": "@json" }', '"[100000000000000000000]"^^rdf:JSON'],
    ])('reads the JSON-LD value %s', async (value, expected) => {
      expectQuads(await read(put(fresh('jsonld'), jsonAboutA(value))), `:a :n ${expected} .`);
    });

    test('reads JSON-LD with a document on each line', async () => {
      expectQuads(await read(put(fresh('jsonld'), `${jsonAboutA(1)}\n${jsonAboutA(2)}\n`)), ':a :n 1, 2 .');
    });

    test('reads HTML in Latin-1, with JSON-LD in a script', async () => {
      const page = `<html><meta charset=latin1><script type="application/ld+json">${jsonAboutA('["é", 9007199254740993]')}</script></html>`;
      expectQuads(await read(put(fresh('html'), Buffer.from(page, 'latin1'))), ':a :n "é", 9007199254740993 .');
    });

    test.each([
      ['rdf', aboutA('<n>lost <T/></n>\n<n>too <T/></n>'), 'has text where RDF/XML allows none'],
      ['jsonld', jsonAboutA(`[1, { "@id": "${EX}b c" }, { "@id": "${EX}d e" }]`), `"${EX}b c" is not a valid IRI`],
      ['jsonld', jsonAboutA('{ "@value": "x", "@direction": "ltr" }'), '@direction'],
      ['jsonld', `{ "@context": { "@vocab": "${EX}" }, "first name": "Ann", "age": 3 }`, `"${EX}first name" is not a valid IRI`],
      ['rdf', rdfXml('<T title="a"/><T title="b"/>'), 'The attribute title on line 1 has no namespace'],
      ['rdf', aboutA(`<n xml:base="${EX}" rdf:ID="s">1</n>`), 'not applied to its rdf:ID'],
    ])('warns once of what it leaves out of %s', async (extension, text, warning) => {
      await read(put(fresh(extension), text));
      expect(warnings).toEqual([expect.stringContaining(warning)]);
    });

    test('keeps the @direction of a string with a language, where its terms can have one', async () => {
      const [{ object }] = await read(put(fresh('jsonld'), jsonAboutA('{ "@value": "x", "@language": "ar", "@direction": "rtl" }')));
      expect([object.language, object.direction || '', warnings.length]).toEqual(version === 'Comunica 5' ? ['ar', 'rtl', 0] : ['ar', '', 1]);
    });

    test('refuses JSON-LD-star with an integer that its parser would round', async () => {
      const star = `{ "@id": { "@id": "${EX}a", "${EX}p": "b" }, "${EX}n": 9007199254740993 }`;
      await expect(read(put(fresh('jsonld'), star))).rejects.toThrow('would round 9007199254740993');
    });

    test('warns of each kind of invalid term', async () => {
      await read(put(fresh('jsonld'), jsonAboutA(`[1, { "@id": "${EX}b c" }, { "@value": "x", "@language": "en_US" }]`)));
      expect(warnings).toEqual([expect.stringContaining('not a valid IRI'), expect.stringContaining('not a valid language tag')]);
    });

    test.each([
      ['xml', 'application/xml', aboutA('<n>1</n>')],
      ['xml', 'text/xml', `<T xmlns="${EX}" xmlns:r="${RDF}" r:about="${EX}a"><n>1</n></T>`, 'a :T ;'],
      ['xml', 'text/plain', aboutA('<n>1</n>')],
      ['owl', TYPES.rdf, `${PREFIX}:a :n "1" .`],
      ['rdf', TYPES.rdf, `{ "@id": "${EX}a", "${EX}n": "1" }`],
      ['json', 'application/json', `{ "@context": { "@vocab": "${EX}" }, "@id": "${EX}a", "n": "1" }`],
    ].map(row => [...row, ''].slice(0, 4)))('tells the format of a .%s file, sent as %s, from its text', async (extension, type, text, more) => {
      expectQuads(await read(put(fresh(extension), text, { 'content-type': type })), `:a ${more} :n "1" .`);
    });

    test.each([
      ['TriX', 'xml', '<TriX xmlns="http://www.w3.org/2004/03/trix/trix-1/"><graph/></TriX>', 'TriX'],
      ['an external entity', 'rdf', aboutA('<n>&v;</n>', `<!ENTITY v SYSTEM "${pathToFileURL(__filename)}">`), 'external entities are never read'],
      ['an entity that uses itself', 'rdf', aboutA('<n>&v;</n>', '<!ENTITY v "&w;"><!ENTITY w "&v;">'), 'uses itself'],
      ['RDF/XML that is cut off', 'rdf', aboutA('<n>1</n>').slice(0, -9), 'cut off'],
      ['an SVG that is cut off', 'svg', `<svg><title property="${EX}n">Half a`, 'cut off'],
      ['RDF/JSON', 'jsonld', `{ "${EX}a": { "${EX}n": [{ "type": "literal", "value": "1" }] } }`, 'RDF/JSON'],
      ['JSON without end of depth', 'jsonld', jsonAboutA('['.repeat(1e5) + ']'.repeat(1e5)), 'nested too deeply'],
    ])('refuses %s', async (_name, extension, text, cause) => {
      const name = fresh(extension);
      await expect(read(put(name, text))).rejects.toThrow(new RegExp(`${name} cannot be read.*${cause}`, 'u'));
    });

    test('skips only the bad lines for a lenient query, and counts them', async () => {
      const good = number => `_:a <${EX}n> "${number}" .\r\n`;
      const text = `${times(3_000, good)}_:a <${EX}n> "open .\r\n${good('x')}_:a <${EX}n> "é" .\r\n${good('y')}_:a <${EX}n>`;
      const quads = await read(put(fresh('nt'), Buffer.from(text, 'latin1')), { lenient: true });
      expect([quads.length, new Set(quads.map(({ subject }) => subject.value)).size]).toEqual([3_002, 1]);
      expect(warnings).toEqual([expect.stringContaining('3 bad lines were skipped. The first is line 3001: ')]);
    });

    test('says that a lenient query lacks the rest of another format', async () => {
      expectQuads(await read(put(fresh('rdf'), aboutA('<n>1</n><n>&none;</n><n>3</n>')), { lenient: true }), ':a :n "1" .');
      expect(warnings).toEqual([expect.stringMatching(/undefined entity.*The rest of the file was not read/u)]);
    });
  });

  test('RDF/XML is in the encoding that its HTTP header names', async () => {
    const headers = { 'content-type': `${TYPES.rdf}; charset=ISO-8859-1` };
    expectQuads(await read(serve(fresh('rdf'), Buffer.from(aboutA('<n>é</n>'), 'latin1'), headers)), ':a :n "é" .');
  });

  test.each([
    ['ttl', '<!DOCTYPE html><html><body>Please log in</body></html>', 'text/html'],
    ['json', '{ "scripts": { "test:unit": "jest" } }', TYPES.jsonld],
    ['xml', '<feed xmlns="http://www.w3.org/2005/Atom"><link rel="self" href="a"/></feed>', 'application/xml'],
  ])('warns of a local .%s file that turns out to have no triples', async (extension, text, type) => {
    expect(await read(save(fresh(extension), text))).toEqual([]);
    expect(warnings).toEqual([expect.stringContaining(`It was read as ${type}, and has no triples.`)]);
  });

  test.each(['<!-- dump -->', '{"level":"info"}'])('a lenient query skips the first line %s of N-Triples', async (line) => {
    expectQuads(await read(save(fresh('nt'), `${line}\n<${EX}a> <${EX}n> "1" .\n`), { lenient: true }), ':a :n "1" .');
  });

  describe('a JSON-LD context', () => {
    const secret = pathToFileURL(save('site/secret.jsonld', CONTEXT)).href;

    test('may be in a folder below, and import its neighbour', async () => {
      save('site/below/terms.json', `\uFEFF${CONTEXT}`);
      save('site/below/context.json', '{ "@context": { "@import": "terms.json" } }');
      expectQuads(await read(save('site/data.jsonld', naming('below/context.json'))), ':a :n "found" .');
    });

    test('that two folders import under one name is read for each', async () => {
      for (const name of ['one', 'two']) {
        save(`${name}/terms.json`, CONTEXT.replace('/n', `/${name}`));
        expectQuads(await read(save(`${name}/data.jsonld`, naming({ '@import': 'terms.json' }))), `:a :${name} "found" .`);
      }
    });

    test.each(['../secret.jsonld', '%2e%2e/secret.jsonld', secret, '../missing.jsonld', 'link.jsonld'])('may not be %s', async (address) => {
      const file = save(`site/${fresh('folder')}/data.jsonld`, naming(address));
      fs.symlinkSync('../secret.jsonld', path.join(path.dirname(file), 'link.jsonld'));
      await expect(read(file)).rejects.toThrow('not in the folder of the file');
    });

    test('is never a local file for a remote document, a remote context or a string', async () => {
      await expect(read(serve(fresh('jsonld'), naming(secret)))).rejects.toThrow('Only a local JSON-LD file');
      await expect(read({ type: 'serialized', value: naming('secret.jsonld'), mediaType: TYPES.jsonld, baseIRI: secret })).rejects.toThrow('Only a local');
      for (const context of [secret, { '@import': secret }, { n: { '@id': `${EX}n`, '@context': secret } }]) {
        const remote = serve(fresh('jsonld'), JSON.stringify({ '@context': context }));
        await expect(read(save(`site/${fresh('jsonld')}`, naming(remote)))).rejects.toThrow('never reads a local file');
      }
    });

    test('that cannot be fetched is named, with what to do', async () => {
      const address = `${server.origin}/missing.jsonld`;
      await expect(read(save(fresh('jsonld'), naming(address)))).rejects.toThrow(new RegExp(`${address}.*404.*local copy`, 'u'));
    });

    test('that is missing is named, also under a term', async () => {
      const file = save(fresh('jsonld'), naming({ n: { '@id': `${EX}n`, '@context': 'none.jsonld' } }));
      await expect(read(file)).rejects.toThrow(/none\.jsonld cannot be loaded: There is no such file\.$/mu);
    });

    test('must have the key @context', async () => {
      save('bare.jsonld', `{ "@vocab": "${EX}" }`);
      await expect(read(save(fresh('jsonld'), naming('bare.jsonld')))).rejects.toThrow('not an object with the key @context');
    });

    test('may be behind a web page, or in a Link header', async () => {
      const context = serve(fresh('jsonld'), CONTEXT);
      const page = serve(fresh('html'), '<html>', { link: `<${context}>; rel="alternate"; type="${TYPES.jsonld}"` });
      expectQuads(await read(save(fresh('jsonld'), naming(page))), ':a :n "found" .');
      const headers = { 'content-type': 'application/json', 'link': `<${context}>; rel="http://www.w3.org/ns/json-ld#context"` };
      expectQuads(await read(serve(fresh('json'), naming(undefined), headers)), ':a :n "found" .');
    });

    test('comes from the user\'s document loader', async () => {
      const context = { '@comunica/actor-rdf-parse-jsonld:documentLoader': { load: async () => JSON.parse(CONTEXT) } };
      expectQuads(await read(save(fresh('jsonld'), naming(`${server.origin}/missing.jsonld`)), context), ':a :n "found" .');
    });
  });

  test('a user\'s own parser gets its documents untouched', async () => {
    const own = ENGINES[version]();
    const stock = actorOf(own, 'rdf-parse/actors#rdfxml');
    stock.constructor = class MyOwnParser {};
    expectQuads(await quadsIn(own, { sources: [save(fresh('rdf'), aboutA('<n>1<!-- -->2</n>'))] }), ':a :n "2" .');
  });
});

describe('on Comunica 5', () => {
  const engine = ENGINES['Comunica 5']();

  test.each([
    ['JSON-LD-star', jsonAboutA(`{ "@value": 1, "@annotation": { "${EX}by": 2 } }`), {}],
    ['a triple as a subject', `{ "@id": ${jsonAboutA(1)}, "${EX}by": 2 }`, {}],
    ['the options of Comunica\'s parser', jsonAboutA('{ "@value": "x", "@language": "en", "@direction": "rtl" }'), { '@comunica/actor-rdf-parse-jsonld:parserOptions': {} }],
  ])('%s gives what stock Comunica gives', async (_name, value, context) => {
    const [ours, stock] = await Promise.all([engine, STOCK['Comunica 5']()].map(each =>
      select(each, 'SELECT ?p ?o { ?s ?p ?o }', { sources: [{ type: 'serialized', value, mediaType: TYPES.jsonld }], ...context })));
    expect([ours, stock.length > 0]).toEqual([stock, true]);
  });

  test('a file is read again when its context has changed', async () => {
    const sources = [save('changing/data.jsonld', naming('context.json'))];
    for (const name of ['n', 'other']) {
      save('changing/context.json', CONTEXT.replace('/n', `/${name}`));
      expectQuads(await quadsIn(engine, { sources }), `:a :${name} "found" .`);
    }
  });

  test('a named pipe with a fault fails its query, and is read anew for the next', async () => {
    const pipe = path.join(path.dirname(save('a.txt', '')), 'pipe.ttl');
    execFileSync('mkfifo', [pipe]);
    const readWith = text => Promise.all([quadsIn(engine, { sources: [pipe] }), fs.promises.writeFile(pipe, PREFIX + text)]);
    await expect(readWith(':a :n 1 . oops .')).rejects.toThrow('oops');
    expectQuads((await readWith(':a :n 1 .'))[0], ':a :n 1 .');
  });

  test('a context that may be cached is fetched once', async () => {
    const context = serve('cached.jsonld', CONTEXT, { 'cache-control': 'max-age=600' });
    for (const name of ['first', 'second']) {
      await quadsIn(engine, { sources: [save(`${name}.jsonld`, naming(context))] });
    }
    expect(served.requests.filter(url => url === '/cached.jsonld')).toHaveLength(1);
  });
});

describe('the query program', () => {
  const COUNT = 'SELECT (COUNT(*) AS ?n) { ?s ?p ?o }';
  const capped = file => runNode('--max-old-space-size=256', ['packages/query-sparql-lateral/bin/query.js', file, COUNT, '-t', 'csv'], { timeout: 60_000 });
  const laughs = (first, mark = '&', kind = '') => `<!ENTITY ${kind}e0 "${first}">${times(12, n => `<!ENTITY ${kind}e${n + 1} "${`${mark}e${n};`.repeat(10)}">`)}`;

  test.each([
    ['in text', aboutA('<n>&e12;</n>', laughs('ha'))],
    ['of empty entities in an attribute', aboutA('<n ex:o="&e12;"/>', laughs(''))],
    ['of one large entity', aboutA(`<n>${'&v;'.repeat(50_000)}</n>`, `<!ENTITY v "${'x'.repeat(50_000)}">`)],
    ['of parameter entities', aboutA('', `${laughs(' ', '&#37;', '% ')} %e12;`)],
  ])('refuses an entity bomb %s, in a minute and 256 MB', async (_name, text) => {
    expect(await capped(save('bomb.rdf', text))).toMatchObject({ code: 1, stderr: expect.stringContaining('entities expand past the limit') });
  });

  test('reads 60,000 typed nodes in one array, in a minute and 256 MB', async () => {
    const nodes = Array.from({ length: 60_000 }, (_, number) => ({ '@type': 'T', '@id': `${EX}${number}` }));
    const file = save('many.jsonld', JSON.stringify({ '@context': { '@vocab': EX }, '@id': `${EX}a`, 'n': nodes }));
    expect(await capped(file)).toEqual({ code: 0, stdout: 'n\r\n120000\r\n', stderr: '' });
  });

  test('reports skipped lines and unread rests under --lenient', async () => {
    const files = [path.join(SAMPLES, 'lenient-bad-line.nt'), save('broken.ttl', `${PREFIX}:a :n 1 .\n:a :n .\n:a :n 3 .`)];
    const { code, stdout, stderr } = await cli(...files, COUNT, '--lenient', '-t', 'csv');
    expect([code, stdout]).toEqual([0, 'n\r\n4\r\n']);
    expect(stderr.trim().split('\n')).toHaveLength(2);
    expect(stderr).toMatch(/lenient-bad-line\.nt: 1 bad line was skipped, which is line 2/u);
    expect(stderr).toMatch(/broken\.ttl cannot be read.*The rest of the file was not read/u);
  });

  test.each([
    ['Turtle', `${PREFIX}:a :n 1 .\noops .`, 'oops'],
    ['a long text', `${PREFIX}oops .\n${':a :n 1 .\n'.repeat(5_000)}`, 'oops'],
    ['RDF/XML', aboutA('<n>1</n>').slice(0, -9), 'cut off'],
    ['CSV', 'a,b\n1,2\n', 'as no RDF format does'],
  ])('reports a fault in %s from standard input', async (_name, input, cause) => {
    for (const query of [COUNT, 'SELECT * { ?s ?p ?o LATERAL { } }']) {
      const { code, stderr } = await runNode('packages/query-sparql-lateral/bin/query.js', ['-', query], { input });
      expect([code, stderr]).toEqual([1, expect.stringMatching(new RegExp(`Standard input cannot be read.*${cause}`, 'u'))]);
    }
  });

  const named = save('named.trig', `${PREFIX}:g { :a :n 1 }`);
  const other = save('other.ttl', `${PREFIX}:b :m 2 .`);

  test.each([
    [true, [named, 'SELECT * { ?s ?p ?o }']],
    [true, [named, save('named.nq', `<${EX}a> <${EX}n> "1" <${EX}h> .`), `${PREFIX}ASK { LATERAL { ?s :n+ ?o } }`]],
    [false, [named, 'SELECT * { ?s ?p ?o }', '--unionDefaultGraph']],
    [false, [named, 'SELECT * { GRAPH ?g { ?s ?p 2 } }']],
    [false, [named, `${PREFIX}SELECT * FROM :g { ?s ?p 2 }`]],
    [false, [named, other, 'SELECT * { ?s ?p 3 }']],
  ])('names --unionDefaultGraph only if the default graph is all that is read, and is empty: %#', async (isHinted, args) => {
    expect(await cli(...args)).toMatchObject({ code: 0, stderr: isHinted ? expect.stringContaining('--unionDefaultGraph') : '' });
  });
});
