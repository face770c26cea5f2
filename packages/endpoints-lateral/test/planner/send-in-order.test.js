const { withPlacement } = require('@comunica-lateral/evaluator-lateral/lib/planner/plan/placement');
const { algebraOf } = require('../../../evaluator-lateral/test/support/algebra');
const { placementLinesOf } = require('../../../evaluator-lateral/test/support/planner');
const { sendInOrder } = require('../../src/planner/send-in-order');

/** The lines of a query that is sent to endpoint 0. */
function sent(query, mayKeepOrder = false) {
  const placed = sendInOrder(algebraOf(query), operation => withPlacement(operation, { access: 'endpoint', sources: [0] }), mayKeepOrder);
  return placementLinesOf(placed);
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

test('without LIMIT, the endpoint projects and drops repeats, and only the sort runs here', () => {
  expect(sent('SELECT DISTINCT ?n { ?s :n ?n } ORDER BY ?n')).toEqual(['orderby', '  endpoint[0] (distinct (project (?n) (bgp (triple ?s_1 :n ?n))))']);
});

test('a sort key that cannot be computed again is computed by the endpoint', () => {
  expect(sent('SELECT ?s { ?s :n :o } ORDER BY DESC(RAND()) LIMIT 2').at(-1))
    .toBe('    endpoint[0] (slice _ 2 (project (?s ?key_1) (order ((desc ?key_1)) (extend ((?key_1 (rand))) (bgp (triple ?s :n :o))))))');
});

test('where another column would change what DISTINCT keeps, the query keeps the order of the server, or is cut here', () => {
  const query = 'SELECT DISTINCT ?s { ?s :n ?n } ORDER BY ?n LIMIT 2';
  expect(sent(query, true)).toEqual(['endpoint[0] (slice _ 2 (distinct (project (?s) (order (?n_1) (bgp (triple ?s :n ?n_1))))))']);
  expect(sent(query, false).map(line => line.trim()))
    .toEqual(['slice', 'distinct', 'project', 'orderby', 'endpoint[0] (distinct (project (?s ?n_1) (bgp (triple ?s :n ?n_1))))']);
});
