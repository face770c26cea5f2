const { build, NAMESPACES, TABLE_FUNCTIONS } = require('@comunica-lateral/algebra-lateral/internal');
const { columnOf, rowsOf, termOf, upTo } = require('../../support/operators');
const { semanticsOf } = require('../../support/semantics');

const data = `:a :l :one . :one <urn:first> :p ; <urn:rest> :two . :two <urn:first> :p ; <urn:rest> () . :b :l (${upTo(20).join(' ')}) . :c :l () .`
  .replaceAll('urn:', 'http://www.w3.org/1999/02/22-rdf-syntax-ns#');

/** The plan node of a call such as `?l list:index ?i ?m`, whose object has no parentheses. */
function call(text) {
  const [subject, name, ...object] = text.split(' ');
  const iri = name.replace(/^(\w+):/u, (_, prefix) => NAMESPACES[prefix]);
  const sides = { subject: [termOf(subject)], object: object.map(termOf), graph: build.DF.defaultGraph() };
  return { type: 'table-function', call: { type: 'tablecall', name: build.DF.namedNode(iri), ...sides, signature: TABLE_FUNCTIONS.get(iri) } };
}

test.each([
  [':one list:member ?x', [':p', ':p']],
  [':one list:index ?x ?m', ['0', '1']],
  [':one list:index ?x :p', ['0']],
  [':one list:index 01 ?x', [':p']],
  [':one list:index "1" ?x', []],
  ['?l list:index ?x 17', ['16']],
  ['?x list:member :p', [':one', ':one']],
  ['?l list:length ?x', ['2', '20', '0']],
  [':a list:length ?x', []],
  ['?x apf:strSplit ",a,,b,," ","', ['""', '"a"', '""', '"b"']],
  ['?x apf:strSplit "ab" ""', ['"a"', '"b"']],
  ['?x apf:strSplit ?unbound ","', []],
  ['?x lat:series 1 3', ['1', '2', '3']],
  ['?x lat:series 3 -1 -2', ['3', '1', '-1']],
  ['?x lat:series 3 1', []],
])('%s', async (text, expected) => {
  expect(await columnOf('x', call(text), { data })).toEqual(expected);
});

test('a bound subject is tested', async () => {
  expect(await rowsOf(call('?x apf:strSplit "a,b,a" ","'), { injected: { x: '"a"' } })).toHaveLength(1);
  expect(await rowsOf(call('?x lat:series 1 9 2'), { injected: { x: '7' } })).toHaveLength(1);
  expect(await rowsOf(call('?x lat:series 1 9 2'), { injected: { x: '11' } })).toHaveLength(0);
});

test('a series of doubles gathers no rounding error', async () => {
  expect((await columnOf('x', call('?x lat:series 0 1 0.1e0'), { print: ({ value }) => value })).at(-1)).toBe('1.0E0');
});

test('a user\'s function may be an async generator', async () => {
  async function* twice([term]) {
    yield* [term, [term]];
  }
  const semantics = semanticsOf({ user: { tables: new Map([[`${NAMESPACES.lat}twice`, twice]]) } });
  expect(await columnOf('x', call('?x lat:twice 1'), { semantics })).toEqual(['1', '1']);
});
