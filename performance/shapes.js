// Workloads that a simple planner gets badly wrong. They run on the forum data of data.js.

function permutations(items) {
  return items.length < 2 ? [items] : items.flatMap((item, at) => permutations(items.toSpliced(at, 1)).map(rest => [item, ...rest]));
}

/**
 * A workload with a query for every order of some triple patterns. `write` makes a query from the patterns as text. `query` has them in the
 * given order, and `orders` lists all the queries.
 */
function inAnyOrder(name, patterns, write) {
  const orders = permutations(patterns).map(order => write(order.join(' . ')));
  return { name, query: orders[0], orders };
}

const newest = (variables, where) => `SELECT ${variables} ?m ?time { ${where} } ORDER BY DESC(?time) LIMIT 1`;

const CLIFFS = [
  inAnyOrder('two bound keys, one of three values', ['?m :plan ?plan', '?m :author ?u', '?m :time ?time'], where =>
    `SELECT * { ?u a :User ; :plan ?plan LATERAL { ${newest('?u ?plan', where)} } }`),
  inAnyOrder('a cycle through a common value', ['?u a :User', '?u :plan ?p', '?m :plan ?p', '?m :author ?u'], where =>
    `SELECT * { ${where} }`),
  inAnyOrder('the key in a filter', ['?m :time ?time', '?m :author ?a'], where =>
    `SELECT * { ?u a :User LATERAL { ${newest('?u', `${where} FILTER(?a = ?u)`)} } }`),
  inAnyOrder('a number as the key in a filter', ['?m :time ?time', '?m :account ?a'], where =>
    `SELECT * { ?u :number ?n LATERAL { ${newest('?n', `${where} FILTER(?a = ?n)`)} } }`),
  inAnyOrder('the key through LCASE', ['?m :time ?time', '?m :signed ?s'], where =>
    `SELECT * { ?u :name ?name LATERAL { ${newest('?name', `${where} FILTER(LCASE(?s) = LCASE(?name))`)} } }`),
  {
    name: 'the first in each graph',
    data: 'boards',
    // Oxigraph leaves ?g unbound here.
    query: 'SELECT ?u { ?u a :User LATERAL { GRAPH ?g { SELECT ?u { ?m :author ?u } LIMIT 1 } } }',
  },
  inAnyOrder('filter and order on date-times', ['?m :author ?u', '?m :time ?time'], where =>
    `SELECT * { ?u :seen ?seen LATERAL { ${newest('?u ?seen', `${where} FILTER(?time < ?seen)`)} } }`),
  inAnyOrder('CONCAT and NOT IN', ['?m :author ?u', '?m :signed ?s', '?m :plan ?p'], where =>
    `SELECT * { ?u :name ?name LATERAL { ${where} FILTER(?p NOT IN (:plan1, :plan7)) BIND(CONCAT(?name, ": ", UCASE(?s)) AS ?line) } }`),
  {
    name: 'a + path',
    query: 'SELECT * { ?u a :User LATERAL { SELECT ?u (COUNT(*) AS ?above) { ?u :invitedBy+ ?other } GROUP BY ?u } }',
  },
].map(workload => ({ data: 'forum', repeat: 3, ...workload }));

const RANGES = [
  ['latest before, three keys', `?u :plan ?plan ; :seen ?seen ; a :User LATERAL { ${
    newest('?plan ?seen', '?m :plan ?plan ; :time ?time FILTER(?time < ?seen)')} }`],
  ['next after, no key', '?u :seen ?seen LATERAL { SELECT ?seen ?m { ?m :time ?time FILTER(?time > ?seen) } ORDER BY ?time LIMIT 1 }'],
  ['the newest 3 of a range of sizes', `?u :karma ?k LATERAL {
    SELECT ?k ?m { ?m :time ?time ; :size ?size FILTER(?size >= ?k && ?size < ?k + 50000) } ORDER BY DESC(?time) LIMIT 3 }`],
  ['rank', `?u :karma ?karma LATERAL {
    SELECT ?karma (COUNT(*) + 1 AS ?rank) { ?other :karma ?higher FILTER(?higher > ?karma) } GROUP BY ?karma }`],
  ['a moving window', `?u :karma ?k LATERAL {
    SELECT ?k (COUNT(*) AS ?count) (SUM(?size) AS ?sum) (FLOOR(AVG(?size)) AS ?mean) (MIN(?time) AS ?first) (MAX(?time) AS ?last) {
      ?m :size ?size ; :time ?time FILTER(?size > ?k - 100000 && ?size <= ?k) } GROUP BY ?k }`],
].map(([name, where]) => ({
  name, data: 'forum', query: `SELECT ?u ?m ?rank ?count ?sum (?mean = FLOOR(?sum / ?count) AS ?isMean) ?first ?last { ${where} }`,
}));

const JOINS = [
  ['a star', '?m :author ?u ; :time ?time ; :size ?size'],
  ['a chain', '?m :author ?u . ?u :invitedBy ?host . ?host :name ?name'],
  ['a cycle', '?u a :User ; :plan ?p . ?m :plan ?p ; :author ?u'],
  ['one rare value', '?u a :User ; :name "User 7" . ?m :author ?u'],
  ['OPTIONAL and a filter', '?u :karma ?k OPTIONAL { ?m :author ?u } FILTER(?k > 500000)'],
].map(([name, where]) => ({ name, data: 'forum', repeat: 3, query: `SELECT * { ${where} }` }));

module.exports = { CLIFFS, JOINS, RANGES };
