const { withPlacement } = require('../../../src/planner/plan/placement');
const { sendInOrder } = require('../../../src/planner/rewrite/send-in-order');
const { algebraOf } = require('../../support/algebra');
const { placementLinesOf } = require('../../support/planner');

/** The lines of a query that is sent to endpoint 0, or `undefined` if it cannot be. */
function sent(query) {
  const placed = sendInOrder(algebraOf(query), operation => withPlacement(operation, { access: 'endpoint', sources: [0] }));
  return placed && placementLinesOf(placed);
}

test('a LIMIT without ORDER BY is just sent', () => {
  expect(sent('SELECT ?s { ?s :p :o } LIMIT 2')).toEqual(['endpoint[0] (slice _ 2 (project (?s) (bgp (triple ?s :p :o))))']);
});

test('the rows that ORDER BY and LIMIT leave are sorted again here', () => {
  expect(sent('SELECT DISTINCT ?s ?n { ?s :n ?n } ORDER BY ?n LIMIT 2')).toEqual([
    'orderby',
    '  endpoint[0] (slice _ 2 (distinct (project (?s ?n) (order (?n) (bgp (triple ?s :n ?n))))))',
  ]);
});

test('a sort key that is not projected is asked for too, and dropped after the sort', () => {
  expect(sent('SELECT ?s { ?s :n ?n } ORDER BY ?n LIMIT 2')).toEqual([
    'project',
    '  orderby',
    '    endpoint[0] (slice _ 2 (project (?s ?n_1) (order (?n_1) (bgp (triple ?s :n ?n_1)))))',
  ]);
});

test.each([
  ['another column would change what DISTINCT keeps', 'SELECT DISTINCT ?s { ?s :n ?n } ORDER BY ?n LIMIT 2'],
  ['the sort key cannot be computed again', 'SELECT ?s ?n { ?s :n ?n } ORDER BY RAND() LIMIT 2'],
])('a query is not sent if %s', (_, query) => {
  expect(sent(query)).toBeUndefined();
});
