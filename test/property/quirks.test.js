// Batches and copies give the same rows at servers that round numbers, repeat triples or compute a predicate.
const fc = require('fast-check');
const { CHOICES, withChoice } = require('../support/copying');
const { oxigraphOf, startEndpoint } = require('../support/endpoint');
const { ENGINES } = require('../support/engines');
const { computing, repeating, rounding } = require('../support/quirks');
const { bag, select } = require('../support/rows');

const RIGHT_SIDES = [
  'SELECT ?s ?o { ?s :computed ?o . ?o :v ?v } ORDER BY DESC(?v) ?o LIMIT 1',
  'SELECT ?s (COUNT(*) AS ?n) { ?s :computed ?o OPTIONAL { ?o :v ?v } } GROUP BY ?s',
  'SELECT ?s (MAX(?v) AS ?most) { ?s :computed ?o . ?o :v ?v } GROUP BY ?s',
  'SELECT ?s ?w (COUNT(*) AS ?n) { ?s :computed ?o . ?o :v ?v FILTER(?v < ?w) } GROUP BY ?s ?w',
  'SELECT ?w ?o { ?o :v ?w } ORDER BY ?o LIMIT 2',
  'OPTIONAL { SELECT ?s ?o { ?s :computed ?o } ORDER BY ?o LIMIT 2 }',
  'FILTER NOT EXISTS { ?s :computed ?o }',
];

/** Doubles that only differ after their sixth digit. */
const double = fc.integer({ min: 1, max: 9 }).map(last => `1.000000${last}e0`);
const rarely = fc.integer({ min: 0, max: 19 }).map(n => n === 7);
const subject = fc.record({
  weight: double,
  objects: fc.array(fc.record({ value: double, isRepeated: rarely }), { maxLength: 3 }),
  isUnlisted: rarely,
});

function dataOf(subjects, { repeats }) {
  const triples = subjects.flatMap(({ weight, objects, isUnlisted }, n) => [
    { text: `:s${n} a :T ; :w ${weight} .` },
    ...objects.map(({ value, isRepeated }, k) =>
      ({ text: `:s${n} :computed :o${n}x${k} . :o${n}x${k} :v ${value} . ${isUnlisted ? '' : `:s${n} :listed :o${n}x${k} .`}`, isRepeated })),
  ]);
  const textOf = some => some.map(({ text }) => text).join('\n');
  return repeats ? `:g { ${textOf(triples)} } :h { ${textOf(triples.filter(({ isRepeated }) => isRepeated))} }` : textOf(triples);
}

test.each([
  ['rounds', () => rounding(), {}],
  ['repeats', repeating, { repeats: true }],
  ['computes', () => computing, {}],
])('at a server that %s, each choice gives the rows of the batches', async (name, interceptFor, shape) => {
  const [engine, endpoint] = [ENGINES['Comunica 5'](), await startEndpoint('')];
  endpoint.intercept = interceptFor(endpoint);
  const subjects = fc.array(subject, { minLength: 3, maxLength: 45, size: 'max' });
  await fc.assert(fc.asyncProperty(subjects, fc.constantFrom(...RIGHT_SIDES), async (drawn, right) => {
    endpoint.store.free();
    endpoint.store = oxigraphOf(dataOf(drawn, shape));
    const rows = context => select(engine, `SELECT * { ?s a :T ; :w ?w LATERAL { ${right} } }`, { sources: [{ type: 'sparql', value: endpoint.url }], ...context }).then(bag);
    const expected = await rows({ lateralCopy: 'never' });
    for (const choice of ['auto', ...CHOICES.filter(each => each !== 'never')]) {
      expect([choice, await withChoice(choice, rows)]).toEqual([choice, expected]);
    }
  }), { numRuns: Number(process.env.LATERAL_RUNS ?? 20), seed: Number(process.env.LATERAL_SEED ?? name.length), endOnFailure: true })
    .finally(endpoint.close);
});
