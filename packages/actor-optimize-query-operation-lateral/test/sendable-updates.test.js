const { parse } = require('@comunica-lateral/actor-query-parse-lateral/lib/parse');
const { KeysInitQuery, KeysQueryOperation } = require('@comunica/context-entries');
const { ActionContext } = require('@comunica/core');
const { EX, XSD } = require('../../../test/support/rows');
const { DF } = require('../../../test/support/sources');
const { mustStayHere } = require('../src/sendable-updates');

/** Whether an update stays here, with one source whose sample of each predicate has `datatype`. Without that, the source fails. */
function stays(pattern, datatype, address = 'http://127.0.0.1/sparql') {
  async function toArray() {
    return datatype ? [new Map([['o', DF.literal('', DF.namedNode(XSD + datatype))]])] : Promise.reject(new Error('down'));
  }
  const actor = {
    name: 'urn:comunica:default:optimize-query-operation/actors#query-source-identify',
    runObservable: async ({ context }) =>
      ({ context: context.set(KeysQueryOperation.querySources, [{ source: { queryBindings: () => ({ toArray }) } }]) }),
  };
  const bus = { publish: () => [{ actor, reply: Promise.resolve({ getSideData: () => undefined }) }] };
  const context = new ActionContext().set(KeysInitQuery.querySourcesUnidentified, [{ value: address }])
    .set(KeysInitQuery.extensionFunctions, { [`${EX}own`]: { table: () => [] } });
  const update = parse(`INSERT { :a :new ?o } WHERE { ${pattern} }`, { prefixes: { '': EX, 'xsd': XSD }, lateralAllQueries: true });
  return mustStayHere(update, context, bus);
}

const DOUBLING = '?s :p ?v BIND(?v * 2 AS ?o)';

test('an update that multiplies stays here if the source has durations, or does not tell', async () => {
  expect(await Promise.all(['dayTimeDuration', undefined, 'integer'].map(datatype => stays(DOUBLING, datatype)))).toEqual([true, true, false]);
});

test('a file is not asked, since it is sent no update', async () => {
  expect(await stays(DOUBLING, 'dayTimeDuration', 'data.ttl')).toBe(false);
});

test.each([
  ['?o :own ()', true],
  ['?s :p ?v BIND(?v * "PT1H"^^xsd:duration AS ?o)', true],
  ['?s :p ?o', false],
])('the text alone decides for %s', async (pattern, expected) => {
  expect(await stays(pattern, 'integer')).toBe(expected);
});
