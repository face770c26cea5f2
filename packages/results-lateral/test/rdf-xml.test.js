const { Parser } = require('n3');
const oxigraph = require('oxigraph');
const { RDF_XML_WRITER } = require('../src/rdf-xml');
const { writeAll } = require('../src/writer');

const PREFIXES = '@prefix : <http://example.org/> . @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .';

async function written(trig) {
  return writeAll(RDF_XML_WRITER, new Parser().parse(PREFIXES + trig));
}

/** The triples as Oxigraph reads them, with the blank nodes numbered in their order. */
function read(text, format) {
  const labels = [];
  const number = label => `_:${labels.includes(label) ? labels.indexOf(label) : labels.push(label) - 1}`;
  return oxigraph.parse(text, { format }).map(quad => String(quad).replaceAll(/_:\S+/gu, number));
}

test.each([
  '',
  ':a a :T ; rdf:_1 <http://example.org/?a=1&b=2> ; <http://example.org/é/größe.1-b> 1, 1.5e0, true, "" .',
  ':a :p "</p:p> & ]]> \\" \\r\\n\\t 😀", "  x  "@en-gb, "<b>x</b>"^^rdf:XMLLiteral, ""@en, ""^^:t .',
  ':a :이름 1 ; :नाम 2 .',
  '_:a.b :p _:a-46-b, _:1 . _:1 <urn:x:1a> _:a.b .',
  ':a :p "x"@ar--rtl, <<( :s :q <<( _:b :r 1 )>> )>> .',
])('Oxigraph reads back %s', async (turtle) => {
  expect(read(await written(turtle), 'application/rdf+xml')).toEqual(read(PREFIXES + turtle, 'text/turtle'));
});

test.each([
  [':a <http://example.org/1> 1 .', 'the property <http://example.org/1>'],
  [':a rdf:li 1 .', 'the property'],
  [':a :p "\\u001B" .', 'the character U+001B'],
  [':g { :a :p 1 }', 'a named graph'],
])('%s is refused', async (trig, cause) => {
  await expect(written(trig)).rejects.toThrow(`XML cannot hold ${cause}`);
});
