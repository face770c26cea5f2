const { toSse } = require('@comunica-lateral/algebra-lateral');
const { createAlgebraContext } = require('@traqula/algebra-transformations-1-2');
const { completeParseContext } = require('@traqula/rules-sparql-1-2');
const { lateralAlgebraBuilder, lateralLexerBuilder, lateralParserBuilder, parse } = require('../src');

test('the exported builders make a parser of their own', () => {
  const query = 'ASK { ?s ?p ?o LATERAL { ?o ?p ?x } }';
  const parser = lateralParserBuilder.build({ tokenVocabulary: lateralLexerBuilder.tokenVocabulary });
  const syntax = parser.queryOrUpdate(query, completeParseContext({}));
  const algebra = lateralAlgebraBuilder.build().translateQuery(createAlgebraContext({}), syntax, false, false);
  expect(algebra.input.type).toBe('lateral');
  expect(toSse(algebra)).toBe(toSse(parse(query)));
});

test('a base and prefixes can be given', () => {
  const { input } = parse('ASK { LATERAL { <s> ex:p 1 } }', { baseIRI: 'http://example.org/', prefixes: { ex: 'urn:ex:' } });
  expect(input.input[1].patterns).toMatchObject([{ subject: { value: 'http://example.org/s' }, predicate: { value: 'urn:ex:p' } }]);
});
