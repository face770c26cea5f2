const { algebraOf, sse } = require('../../../evaluator-lateral/test/support/algebra');
const { planningContext } = require('../../../evaluator-lateral/test/support/planner');
const { hoistServerCalls } = require('../../src/planner/hoist-server-calls');

const context = planningContext({ isUnknownCall: call => call.subType === 'named' && !call.name.value.endsWith('known') });

/** The algebra after hoisting, with its new variables numbered in the order in which they are printed, and the calls that were sent. */
function hoisted(group) {
  const sent = [];
  const after = hoistServerCalls(algebraOf(group), context, (call) => {
    sent.push(call);
    return call;
  });
  const names = [...new Set(sse(after).match(/_:call\d+/gu))];
  const print = operation => sse(operation).replaceAll(/_:call\d+/gu, name => `_:call${names.indexOf(name) + 1}`);
  return { after: print(after), sent: sent.map(print) };
}

test('a call of an unknown function becomes a LATERAL below its FILTER', () => {
  expect(hoisted('?s :p ?o FILTER(:f(?o) > 1)')).toEqual({
    after: '(filter (> _:call1 1) (lateral (bgp (triple ?s :p ?o)) (extend ((_:call1 (:f ?o))) (table unit))))',
    sent: ['(extend ((_:call1 (:f ?o))) (table unit))'],
  });
});

test('an argument that is not a term is computed here first', () => {
  expect(hoisted('?s :p ?o FILTER(:f(?o + 1))').after).toBe(
    '(filter _:call1 (lateral (extend ((_:call2 (+ ?o 1))) (bgp (triple ?s :p ?o))) (extend ((_:call1 (:f _:call2))) (table unit))))');
});

test('of nested calls, the inner one is sent first', () => {
  expect(hoisted('?s :p ?o BIND(:f(:g(?o)) AS ?x)').sent)
    .toEqual(['(extend ((_:call2 (:g ?o))) (table unit))', '(extend ((_:call1 (:f _:call2))) (table unit))']);
});

test('the condition of an OPTIONAL moves into an EXISTS, where it sees both sides', () => {
  expect(hoisted('?s :p ?o OPTIONAL { ?s :q ?x FILTER(:f(?o, ?x)) }').after).toBe(
    '(leftjoin (bgp (triple ?s :p ?o)) (bgp (triple ?s :q ?x)) ' +
    '(exists (filter _:call1 (lateral (table unit) (extend ((_:call1 (:f ?o ?x))) (table unit))))))');
});

test('a function that the engine has stays where it is', () => {
  expect(hoisted('?s :p ?o FILTER(:known(?o))')).toEqual({ after: '(filter (:known ?o) (bgp (triple ?s :p ?o)))', sent: [] });
});
