const { gzipSync } = require('node:zlib');
const { zipSync } = require('fflate');
const { ENGINES, VERSIONS } = require('./support/engines');
const { temporaryFiles } = require('./support/files');
const { EX, PREFIX, select } = require('./support/rows');

const save = temporaryFiles();
const TURTLE = `${PREFIX}:a :n "é" .`;
const TRIPLE = `<${EX}a> <${EX}n> "é"`;
const RDF = 'xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"';
const XML = `<rdf:RDF ${RDF} xmlns="${EX}">\n<T rdf:about="${EX}a">\n<n>é</n></T></rdf:RDF>`;
const JSON_LD = `{ "@id": "${EX}a",\n"${EX}n": "é" }`;
/** TURTLE, as two streams in one file, as parallel packers write it. */
const BZIP2 = Buffer.from('QlpoOTFBWSZTWfS3y0kAAAUfgEAAgBQDIFBAIkBEQCAAIiaeiGnqHqFMABNKDAdfedElVxMl8XckU4UJD0t8tJBCWmg5MUFZJlNZuZoW0AAACFmUABBQAYARIofQAAAgCAAgADFNMjExMQoNMTEbSHBKDszrpngDxYkVPxdyRThQkLmaFtA=', 'base64');
/** 40 MB of spaces. */
const BZIP2_SPACES = Buffer.from('QlpoOTFBWSZTWZOgy6ABQUEQgMAAAAEACCAAMMwFKaZAkCbFAkCeLuSKcKEhJ0GXQA==', 'base64');
const zip = files => zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, new Uint8Array(Buffer.from(text))])));
const declaring = encoding => `<?xml version="1.0" encoding="${encoding}"?>\n${XML}`;
const page = meta => `<!DOCTYPE html><html><head>${meta}</head><body><p about="${EX}a" property="${EX}n">é</p></body></html>`;
const half = content => content.slice(0, content.length >> 1);

describe.each(VERSIONS)('%s', (version) => {
  const engine = ENGINES[version]();
  const read = (name, content, context) => select(engine, 'SELECT ?n { LATERAL { :a :n ?n } }', { sources: [save(name, content)], ...context });

  test.each([
    ['mark.ttl', `\uFEFF${TURTLE}`],
    ['utf-16le.ttl', Buffer.from(`\uFEFF${TURTLE}`, 'utf16le')],
    ['utf-16be.ttl', Buffer.from(`\uFEFF${TURTLE}`, 'utf16le').swap16()],
    ['ontology.ttl', `<Ontology> <${EX}p> "x" .\n${TURTLE}`],
    ['ontology', `<Ontology> <${EX}p> "x" .\n${TURTLE}`],
    ['returns.ttl', `# A comment\r${TURTLE.replace('\n', '\r')}`],
    ['long.ttl', `# ${'€'.repeat(100_000)}\n${TURTLE}`],
    ['UPPER.TTL', TURTLE],
    ['turtle.owl', `# A comment\n${TURTLE}`],
    ['turtle', TURTLE],
    ['quads', `${TRIPLE} .\n${TRIPLE} <${EX}g> .\n`],
    ['mark.jsonld', `\uFEFF${JSON_LD}`],
    ['linked.json', JSON_LD],
    ['linked', `[${JSON_LD}]`],
    ['plain.rdf', XML],
    ['plain.xml', `<!-- <html> -->${XML}`],
    ['plain.rdfs', XML],
    ['misnamed.ttl', XML],
    ['entities.owl', `<!DOCTYPE rdf:RDF [ <!ENTITY ex "${EX}"> ]>${XML.replace(`"${EX}a"`, '"&ex;a"')}`],
    ['rdfa.xml', `<?xml version="1.0"?><p about="${EX}a" property="${EX}n">é</p>`],
    ['latin.rdf', Buffer.from(declaring('ISO-8859-1'), 'latin1')],
    ['utf-16.rdf', Buffer.from(`\uFEFF${declaring('UTF-16')}`, 'utf16le')],
    ['rootless.xml', `<T ${RDF} xmlns="${EX}" rdf:about="${EX}a"><n>é</n></T>`],
    ['ustar.ttl', `${'#'.repeat(257)}ustar\n${TURTLE}`],
    ['latin.html', Buffer.from(page('<meta charset="ISO-8859-1">'), 'latin1')],
    ['old-latin.html', Buffer.from(page('<META http-equiv="Content-Type" content="text/html; charset=windows-1252">'), 'latin1')],
    ['meta.ttl', `${TURTLE} :a :note "<meta charset='latin1'>" .`],
    ['dot.zip', zip({ './': '', './data.ttl': TURTLE, './.hidden.ttl': '' })],
    ['parent.zip', zip({ '../data.ttl': TURTLE })],
    ['data.ttl.gz', gzipSync(TURTLE)],
    ['TWICE.XML.GZ', gzipSync(gzipSync(XML))],
    ['data.ttl.bz2', BZIP2],
    ['data.zip', zip({ 'folder/data.nt': `${TRIPLE} .`, '__MACOSX/folder/._data.nt': 'x', 'README.txt': 'Hello' })],
  ])('reads %s', async (name, content) => {
    expect(await read(name, content)).toEqual([{ n: '"é"' }]);
  });

  test('reads the whole of Windows-1252', async () => {
    expect(await read('euro.rdf', Buffer.from(declaring('windows-1252').replace('é', '\u0080\u009F'), 'latin1'))).toEqual([{ n: '"€Ÿ"' }]);
  });

  test.each(['empty.ttl', 'empty'])('reads %s as no data', async (name) => {
    expect(await read(name, '')).toEqual([]);
  });

  test('takes the format from lateralFileFormat', async () => {
    expect(await read('turtle.nt', TURTLE, { lateralFileFormat: 'ttl' })).toEqual([{ n: '"é"' }]);
    const ontology = `<Ontology xmlns="${EX}"><n xmlns="${EX}">é</n></Ontology>`;
    await expect(read('ontology.xml', ontology)).rejects.toThrow('OWL/XML');
    expect(await read('named.xml', ontology, { lateralFileFormat: 'rdfxml' })).toEqual([]);
    await expect(read('other.nt', TURTLE, { lateralFileFormat: 'doc' })).rejects.toThrow('The formats are ttl, trig');
  });

  test.each([
    ['latin.ttl', Buffer.from(TURTLE, 'latin1'), 'Windows-1252'],
    ['late-latin.ttl', Buffer.from(`${PREFIX}${':a :n 1 .\n'.repeat(20_000)}:a :n "é" .`, 'latin1'), 'Windows-1252'],
    ['late-broken.ttl', `${PREFIX}${':a :n 1 .\n'.repeat(20_000)}:a :n .`, 'line 20002'],
    ['unmarked.ttl', Buffer.from(TURTLE.replace('é', 'e'), 'utf16le'), 'UTF-16 without a byte-order mark'],
    ['utf-32.ttl', Buffer.from([0xFF, 0xFE, 0, 0, 0x23, 0, 0, 0]), 'UTF-32'],
    ['mid-tag.rdf', XML.slice(0, -12), 'ends on line 3, in the middle of its XML'],
    ['no-end.rdf', XML.replace('</rdf:RDF>', ''), 'in the middle of its XML'],
    ['other.xml', '<?xml version="1.0"?><books><book/></books>', 'neither RDF/XML nor RDFa'],
    ['owl.owl', '<?xml version="1.0"?><Ontology xmlns="http://www.w3.org/2002/07/owl#"/>', 'OWL/XML'],
    ['cut.jsonld', JSON_LD.slice(0, -1), 'ends on line 2, in the middle of its JSON'],
    ['comma.jsonld', JSON_LD.replace(' }', ',, }'), 'not valid JSON on line 2'],
    ['plain.json', '{ "name": "Ann" }', 'no @context'],
    ['cut.svg', `<svg xmlns="http://www.w3.org/2000/svg"><title about="${EX}a" property="${EX}n">é and`, 'in the middle of its XML'],
    ['rdf.json', `{ "${EX}a": { "${EX}n": [{ "type": "literal", "value": "é" }] } }`, 'RDF/JSON'],
    ['rdf-json.jsonld', `{"_:a":{"${EX}n":[{"value":"${EX}b","type":"uri"}]}}`, 'RDF/JSON'],
    ['trix.rdf', '<?xml version="1.0"?>\n<TriX xmlns="http://www.w3.org/2004/03/trix/trix-1/"><graph/></TriX>', 'TriX'],
    ['results.json', '{ "head": { "vars": ["a"] }, "results": { "bindings": [] } }', 'SPARQL results'],
    ['functional.owl', `# A comment\nPrefix(:=<${EX}>)\nOntology()`, 'OWL Functional Syntax'],
    ['manchester.owl', `Prefix: : <${EX}>\nOntology:`, 'Manchester'],
    ['terms.obo', 'format-version: 1.2\n', 'OBO'],
    ['data.hdt', Buffer.from('$HDT\u0001<http://purl.org/HDT/hdt#HDTv1>\0\0\u00FF', 'latin1'), 'HDT'],
    ['pointer.ttl', 'version https://git-lfs.github.com/spec/v1\noid sha256:0\n', 'Git LFS'],
    ['sheet.xlsx', zip({ '[Content_Types].xml': '<a/>', 'xl/workbook.xml': '<a/>' }), 'office document'],
    ['table.csv', 'name,age\nAnn,3', '--format'],
    ['cut.ttl.gz', half(gzipSync(TURTLE)), 'incomplete gzip'],
    ['cut.ttl.bz2', BZIP2.subarray(0, -9), 'incomplete bzip2'],
    ['cut.zip', half(zip({ 'a.ttl': TURTLE })), 'incomplete zip'],
    ['two.zip', zip({ 'a.ttl': TURTLE, 'b.ttl': TURTLE }), '2 RDF files, such as a.ttl, b.ttl'],
    ['data.tar.gz', gzipSync(`data.ttl${'\0'.repeat(249)}ustar`), 'tar archive'],
  ])('refuses %s', async (name, content, message) => {
    const error = await read(name, content).catch(each => each);
    expect(error.message).toContain(message);
    // In version 4, the errors of the parser for Turtle do not pass through an actor of ours.
    expect(version === 'Comunica 4' && name === 'late-broken.ttl' ? name : error.message).toContain(name);
  });

  test.each([
    ['large.gz', gzipSync(' '.repeat(3e6))], ['large.bz2', BZIP2_SPACES], ['large.zip', zip({ 'a.ttl': ' '.repeat(3e6) })],
  ])('refuses %s past lateralMaxUnpacked', async (name, content) => {
    await expect(read(name, content, { lateralMaxUnpacked: 2 })).rejects.toThrow('unpacks to more than 2 MB');
  });
});

test('a small file that unpacks to gigabytes is refused without a setting', async () => {
  const bomb = save('bomb.ttl.gz', Buffer.concat([gzipSync('<a:a> <a:b> "'), ...Array(500).fill(gzipSync('x'.repeat(2 ** 23)))]));
  await expect(select(ENGINES['Comunica 5'](), 'SELECT * { ?s ?p ?o }', { sources: [bomb] })).rejects.toThrow('unpacks to more than 256 MB');
});
