const { translateToPlan } = require('../../../src/planner/translate/translate-to-plan');
const { algebraOf, sse } = require('../../support/algebra');
const { linesOf, normalized, planningContext, ROOT_SCOPE, scopeWith, translated, translatedLines } = require('../../support/planner');

test('a LATERAL with a sub-select becomes a tree of plan nodes', async () => {
  const group = '?s :knows ?f LATERAL { SELECT ?f ?n { ?f :name ?n } LIMIT 1 }';
  expect(sse(normalized(group))).toBe('(lateral (bgp (triple ?s :knows ?f)) (slice _ 1 (project (?f ?n) (bgp (triple ?f :name ?n)))))');
  expect(await translatedLines(group)).toEqual([
    'lateral(once per distinct ?f)',
    '  pattern(?s :knows ?f)',
    '  cache(?f)',
    '    slice(offset 0, limit 1)',
    '      project(?f ?n)',
    '        pattern(?f :name ?n)',
  ]);
});

test('consecutive BINDs are one node', async () => {
  expect(await translatedLines('?s :p ?o BIND(?o + 1 AS ?a) BIND(?a * 2 AS ?b)'))
    .toEqual(['bind(?o + 1 AS ?a, ?a * 2 AS ?b)', '  pattern(?s :p ?o)']);
});

test('a BIND keeps all rows, unless the injected row may bind its variable already', async () => {
  expect((await translated('BIND(1 AS ?a)', planningContext(), scopeWith(['b']))).keepsAll).toBe(true);
  expect((await translated('BIND(1 AS ?a)', planningContext(), scopeWith([], ['a']))).keepsAll).toBe(false);
});

test('REDUCED is planned as DISTINCT, and DESC becomes a flag of its sort key', async () => {
  const plan = await translated('SELECT REDUCED ?s ?o { ?s :p ?o } ORDER BY DESC(?o) ?s');
  expect(linesOf(plan)).toEqual(['distinct(?s ?o)', '  project(?s ?o)', '    order(DESC(?o) ?s)', '      pattern(?s :p ?o)']);
  expect(plan.input.input.keys.map(key => [key.expressionPlan.expression.term.value, key.descending])).toEqual([['o', true], ['s', false]]);
});

test('COUNT(DISTINCT *) has no argument, and compares the variables but not the blank nodes', async () => {
  const group = (await translated('SELECT ?s (COUNT(DISTINCT *) AS ?n) { ?s :p [] } GROUP BY ?s')).input.input;
  expect(group).toMatchObject({ type: 'group', keys: ['s'], columns: [{ expressionPlan: undefined }], wildcardVariables: ['s'] });
});

test('a sub-select lets in only the injected variables that it projects', async () => {
  const project = await translated('SELECT ?s { SERVICE :other { ?s :p :o } }', planningContext(), scopeWith(['s', 'x']));
  expect(project.admitted).toEqual(['s']);
  expect(project.input.scope).toEqual(scopeWith(['s']));
});

test('a SERVICE keeps its algebra, and is outside any GRAPH around it', async () => {
  const { input } = await translated('GRAPH :g { SERVICE SILENT :other { ?s :p ?o } }');
  expect(input).toMatchObject({ type: 'service', silent: true, scope: { inGraph: false } });
  expect(sse(input.operation)).toBe('(bgp (triple ?s :p ?o))');
});

test('an operation that is no pattern is refused', () => {
  expect(() => translateToPlan({ type: 'ask', input: algebraOf('') }, ROOT_SCOPE, planningContext()))
    .toThrow('An operation of type ask cannot stand in a WHERE clause.');
});
