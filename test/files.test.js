const { ENGINES, VERSIONS } = require('./support/engines');
const { temporaryFiles } = require('./support/files');
const { EX, PREFIX, select } = require('./support/rows');

const save = temporaryFiles();
const TURTLE = `${PREFIX}:a :n "é" .`;

describe.each(VERSIONS)('%s', (version) => {
  const read = (name, content) => select(ENGINES[version](), 'SELECT ?n { LATERAL { :a :n ?n } }', { sources: [save(name, content)] });

  test.each([
    ['mark.ttl', `\uFEFF${TURTLE}`],
    ['utf-16le.ttl', Buffer.from(`\uFEFF${TURTLE}`, 'utf16le')],
    ['utf-16be.ttl', Buffer.from(`\uFEFF${TURTLE}`, 'utf16le').swap16()],
    ['long.ttl', `# ${'€'.repeat(100_000)}\n${TURTLE}`],
    ['mark.jsonld', `\uFEFF{ "@id": "${EX}a", "${EX}n": "é" }`],
    ['plain.rdf', `<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="${EX}"><T r:about="${EX}a"><n>é</n></T></r:RDF>`],
  ])('reads %s', async (name, content) => {
    expect(await read(name, content)).toEqual([{ n: '"é"' }]);
  });

  test('reads an empty file as no data', async () => {
    expect(await read('empty.ttl', '')).toEqual([]);
  });

  test.each([
    ['latin.ttl', Buffer.from(TURTLE, 'latin1'), 'Windows-1252'],
    ['late-latin.ttl', Buffer.from(`${PREFIX}${':a :n 1 .\n'.repeat(20_000)}:a :n "é" .`, 'latin1'), 'Windows-1252'],
    ['late-broken.ttl', `${PREFIX}${':a :n 1 .\n'.repeat(20_000)}:a :n .`, 'line 20002'],
  ])('refuses %s', async (name, content, message) => {
    await expect(read(name, content)).rejects.toThrow(message);
  });
});
