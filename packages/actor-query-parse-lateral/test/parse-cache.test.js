const { toSse } = require('@comunica-lateral/algebra-lateral');
const { DataFactory } = require('rdf-data-factory');
const { parseWithBase } = require('../src/parse');
const { ParseCache } = require('../src/parse-cache');

const query = 'ASK { LATERAL { ?s <urn:p> 1 } }';
const patternIn = ({ operation }) => operation.input.input[1].patterns[0];

test('a text that comes again is not parsed again, and gives the same algebra', () => {
  const cache = new ParseCache();
  const [first, second] = [1, 2].map(() => cache.parse(query, { dataFactory: new DataFactory() }));
  expect(second).toStrictEqual(parseWithBase(query, { dataFactory: new DataFactory() }));
  expect(patternIn(second).predicate).toBe(patternIn(first).predicate);
});

test('a caller that changes its algebra does not change that of the next', () => {
  const cache = new ParseCache();
  const first = cache.parse(query, {});
  patternIn(first).metadata = { source: 'a store' };
  first.operation.input.input.pop();
  expect(cache.parse(query, {})).toStrictEqual(parseWithBase(query, {}));
});

test('a text is parsed again for another base IRI', () => {
  const cache = new ParseCache();
  const parse = baseIRI => toSse(cache.parse('ASK { LATERAL { ?s <p> 1 } }', { baseIRI }).operation);
  expect(parse('http://example.org/a/')).toContain('<http://example.org/a/p>');
  expect(parse('http://example.org/b/')).toContain('<http://example.org/b/p>');
});

test('a text is parsed again for another kind of data factory', () => {
  class MarkingFactory extends DataFactory {
    namedNode(iri) {
      return Object.assign(super.namedNode(iri), { isMarked: true });
    }
  }
  const cache = new ParseCache();
  expect([new DataFactory(), new MarkingFactory()].map(dataFactory => patternIn(cache.parse(query, { dataFactory })).predicate.isMarked))
    .toEqual([undefined, true]);
});

test('beyond 64 texts, the one that was used least recently is dropped', () => {
  const cache = new ParseCache();
  const texts = Array.from({ length: 65 }, (_, n) => `${query} # ${n}`);
  [...texts.slice(0, 64), texts[0], texts[64]].forEach(text => cache.parse(text, {}));
  expect(texts.filter(text => !cache.hasWithLateral(text))).toEqual([texts[1]]);
});

test('a very long text and a text with a syntax error are not kept', () => {
  const [cache, long, wrong] = [new ParseCache(), query + ' '.repeat(20_000), 'ASK { LATERAL ?x }'];
  expect(cache.parse(long, {})).toEqual(parseWithBase(query, {}));
  expect(() => cache.parse(wrong, {})).toThrow(SyntaxError);
  expect([cache.hasWithLateral(long), cache.hasWithLateral(wrong)]).toEqual([false, false]);
});
