const { contextOn, hostSource, linesOf, planningContext, scopeWith, translated, translatedLines } = require('../../support/planner');

/** The probe of a GRAPH clause into which `injected` is injected, with the variables that it gets. */
async function probeOf(group, injected, context = planningContext()) {
  const { probe } = await translated(group, context, scopeWith(injected));
  return probe && [...linesOf(probe.plan), probe.variables];
}

test('GRAPH around more than triple patterns becomes a graph node', async () => {
  expect(await translatedLines('GRAPH ?g { ?s :p ?o OPTIONAL { ?o :q ?x } }'))
    .toEqual(['graph(?g)', '  optional', '    pattern(?s :p ?o)', '    pattern(?o :q ?x)']);
});

test('the pattern is repeated if the graph is a variable', async () => {
  const inputOf = async name => (await translated(`GRAPH ${name} { SERVICE :other { ?s :p ?o } }`)).input;
  expect((await inputOf('?g')).scope.repeated).toBe(true);
  expect((await inputOf(':g')).scope.repeated).toBe(false);
});

test('the probe is the required pattern that the row narrows, rather than one with a constant', async () => {
  expect(await probeOf('GRAPH ?g { ?o a :T . ?s :p ?o OPTIONAL { ?s :q :x } }', ['s'])).toEqual(['pattern(?s :p ?o)', ['s']]);
});

test('the probe does not get a variable that a sub-select hides', async () => {
  expect(await probeOf('GRAPH ?g { SELECT ?s { ?s :p :o } }', ['s', 'x'])).toEqual(['pattern(?s :p :o)', ['s']]);
});

test.each([
  ['the graph is a constant', 'GRAPH :g { ?s :p ?o FILTER(?o) }', ['s']],
  ['the row binds the graph', 'GRAPH ?g { ?s :p ?o FILTER(?o) }', ['s', 'g']],
  ['nothing narrows any pattern', 'GRAPH ?g { ?s :p ?o FILTER(?o) }', []],
  ['no pattern must match', 'GRAPH ?g { { ?s :p ?o } UNION { ?s :q ?o } }', ['s']],
  ['the patterns match in another graph', 'GRAPH ?g { GRAPH :h { ?s :p ?o FILTER(?o) } }', ['s']],
  ['the source is not in memory', 'GRAPH ?g { ?s :p ?o FILTER(?o) }', ['s'], contextOn([hostSource()])],
])('there is no probe if %s', async (_, ...args) => {
  expect(await probeOf(...args)).toBeUndefined();
});
