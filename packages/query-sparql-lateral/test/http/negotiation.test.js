const { negotiate } = require('../../src/http/negotiation');

const [JSON_RESULTS, XML_RESULTS] = ['json', 'xml'].map(name => `application/sparql-results+${name}`);
const OFFERS = [['application/json', 1], ['table', 1], [XML_RESULTS, 0.8], [JSON_RESULTS, 0.8], ['text/csv', 0.75]]
  .map(([type, preference]) => ({ type, preference }));

test.each([
  [undefined, JSON_RESULTS],
  ['*/*', JSON_RESULTS],
  ['application/json', 'application/json'],
  ['application/json, text/plain, */*', 'application/json'],
  [`application/json, ${JSON_RESULTS}`, JSON_RESULTS],
  ['application/json, text/csv', 'text/csv'],
  [`application/json;q=0.9, ${XML_RESULTS}`, XML_RESULTS],
  [`application/json, ${XML_RESULTS};q=0.9`, 'application/json'],
  [`${JSON_RESULTS};q=0, */*`, XML_RESULTS],
  ['TEXT/CSV; charset=utf-8', 'text/csv'],
  ['text/*', 'text/csv'],
  ['application/xml', XML_RESULTS],
  ['text/plain', JSON_RESULTS],
  ['text/html, text/csv;q=0.1', 'text/csv'],
])('Accept: %s gets %s', (accept, type) => {
  expect(negotiate(accept, 'bindings', OFFERS)).toBe(type);
});

test('a query is refused if no type is accepted, but not an update, which has been run by then', () => {
  expect(() => negotiate('image/png', 'bindings', OFFERS)).toThrow(expect.objectContaining({ status: 406 }));
  expect(negotiate('image/png', 'void', [{ type: 'simple', preference: 1 }])).toBe('simple');
});
