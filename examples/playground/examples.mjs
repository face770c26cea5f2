const query = (variables, pattern) => `PREFIX : <http://example.org/>
SELECT ${variables} {
  ?author a :Author ; :name ?name
  ${pattern}
}`;

const newest = (keyword, variables) => query('?name ?title ?year', `${keyword}{
    SELECT ${variables} {
      ?book :by ?author ; :title ?title ; :year ?year
    } ORDER BY DESC(?year) LIMIT 2
  }`);

const earliest = keyword => query('?name ?first', `${keyword}{
    SELECT ?author ?first { ?book :by ?author ; :year ?first }
    ORDER BY ?first LIMIT 1
  }`);

export const EXAMPLES = {
  'LATERAL: the newest two of each author': newest('LATERAL ', '?author ?title ?year'),
  'Plain sub-select: the newest two of all': newest('', '?author ?title ?year'),
  'LATERAL: the first year of each author': earliest('LATERAL '),
  'Plain sub-select: the first year of all': earliest(''),
  'A mistake: ?author is not projected': newest('LATERAL ', '?title ?year'),
};
