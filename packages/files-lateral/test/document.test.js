const { readDocument } = require('../src/document');

async function read(name, text, choice) {
  const bytes = async function* () {
    yield Buffer.from(text);
  };
  const { format, ifUnreadable } = await readDocument(name, bytes(), choice);
  return { format, ifUnreadable: ifUnreadable?.message };
}
const TRIX = '<TriX xmlns="http://www.w3.org/2004/03/trix/trix-1/"></TriX>';

test.each([
  ['data.ttl', '<a:a> <a:b> 1 .', 'text/turtle'],
  ['data.ttl.gz', '<a:a> <a:b> 1 .', 'text/turtle'],
  ['data', '<a:a> <a:b> <a:c> <a:g> .', 'application/n-quads'],
  ['data', 'PREFIX : <a:> :g { :a :b 1 }', 'application/trig'],
  ['misnamed.ttl', '{ "@id": "a:a" }', 'application/ld+json'],
  ['data.owl', '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"/>', 'application/rdf+xml'],
])('%s with %s is %s', async (name, text, format) => {
  expect(await read(name, text)).toEqual({ format });
});

test('a text that starts like a foreign format is left to its parser, with the words for a failure', async () => {
  expect(await read('data.ttl', '<Ontology> <a:p> "x" .')).toEqual({ format: 'text/turtle', ifUnreadable: expect.stringContaining('OWL/XML') });
});

test('foreign XML, on which no parser would fail, is refused unless the user names a format', async () => {
  await expect(read('data.rdf', TRIX)).rejects.toThrow('It is in TriX');
  expect(await read('data.rdf', TRIX, 'rdfxml')).toMatchObject({ format: 'application/rdf+xml' });
});

test('a text in no format gets advice', async () => {
  await expect(read('notes', 'Dear Ann,')).rejects.toThrow('It starts with "Dear Ann,", as no RDF format does. Name its format');
});
