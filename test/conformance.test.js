const { CASES, hasTripleTerms, PLAIN_CASES, VALUE_CASES } = require('./cases');
const { startEndpoint } = require('./support/endpoint');
const { ENGINES, PATHS, VERSIONS } = require('./support/engines');
const { temporaryFiles } = require('./support/files');
const { bag, dealt, quadsOf, select, storeOf } = require('./support/rows');
const { quadstoreOf } = require('./support/sources');

const save = temporaryFiles();
/** An endpoint computes with values of its own. */
const atEndpoint = each => ![...VALUE_CASES, ...PLAIN_CASES].includes(each);
const hasBlankNode = ({ termType, subject, object }) => termType === 'Quad' ? [subject, object].some(hasBlankNode) : termType === 'BlankNode';

describe.each(VERSIONS)('%s', (version) => {
  const engine = ENGINES[version]();
  const cases = [...CASES, ...PLAIN_CASES].filter(each => version === 'Comunica 5' || !hasTripleTerms(each));
  const withoutBlankNodes = cases.filter(({ data }) => !quadsOf(data).some(hasBlankNode));

  async function check({ query, expect: { rows } }, context) {
    const results = select(engine, query, { ...context, lateralAllQueries: true });
    if (rows) {
      expect(bag(await results)).toEqual(bag(rows));
    } else {
      await expect(results).rejects.toThrow(SyntaxError);
    }
  }

  describe.each(PATHS)('on the %s path', (lateralPath) => {
    test.each(cases)('$id, in a store', each => check(each, { sources: [storeOf(each.data)], lateralPath }));

    test.each(cases)('$id, in a file', each => check(each, { sources: [save(`${each.id}.trig`, each.data)], lateralPath }));

    test.each(withoutBlankNodes)('$id, across two stores', each => check(each, { sources: dealt(each.data), lateralPath }));
  });

  // Quadstore holds no triple terms.
  const inQuadstore = cases.filter(each => !each.data.includes('<<('));
  test.each(inQuadstore)('$id, in quadstore', async each => check(each, { sources: [await quadstoreOf(each.data)] }));

  test.each(cases.filter(atEndpoint))('$id, at an endpoint without LATERAL', async (each) => {
    const endpoint = await startEndpoint(each.data);
    await check(each, { sources: [endpoint.url] }).finally(endpoint.close);
  });
});
