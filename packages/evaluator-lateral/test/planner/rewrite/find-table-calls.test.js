const { NAMESPACES } = require('@comunica-lateral/algebra-lateral/internal');
const { findTableCalls } = require('../../../src/planner/rewrite/find-table-calls');
const { algebraOf, sse } = require('../../support/algebra');

const JENA = { isJena: () => true };

async function after(group, sources = [{}], changes = {}) {
  const algebra = algebraOf(group.replaceAll(/\b(apf|list|lat):(\w+)/gu, (_, prefix, name) => `<${NAMESPACES[prefix]}${name}>`));
  const context = { catalog: { dataset: { sources } }, isUserTableFunction: iri => iri.endsWith('/own'), ...changes };
  return sse(await findTableCalls(algebra, context)).replaceAll(/<[^>]*[#:](\w+)>/gu, '$1').replaceAll(/_:\w+/gu, '_');
}

test.each([
  ['?s :t ?t . ?x apf:strSplit (?t ",") . ?x :p ?o', '(join (lateral (bgp (triple ?s :t ?t)) (propfunc strSplit (?x) (?t ","))) (bgp (triple ?x :p ?o)))'],
  ['?x lat:series (1 ?n) . ?s :n ?n', '(lateral (bgp (triple ?s :n ?n)) (propfunc series (?x) (1 ?n)))'],
  ['?s :l ?l OPTIONAL { ?l list:member ?m }', '(lateral (bgp (triple ?s :l ?l)) (leftjoin (table unit) (propfunc member (?l) (?m))))'],
  ['?s :l ?l MINUS { ?l list:member 1 }', '(minus (bgp (triple ?s :l ?l)) (propfunc member (?l) (1)))'],
  ['?s :l ?l { SELECT ?m { ?l list:member ?m } }', '(join (project (?m) (propfunc member (?l_1) (?m))) (bgp (triple ?s :l ?l)))'],
  ['?s :l/list:length ?n', '(lateral (bgp (triple ?s :l _)) (propfunc length (_) (?n)))'],
  ['?l list:member+ ?m', '(path ?l (path+ (seq (path* rest) first)) ?m)'],
  ['(?a ?b) :own ()', '(propfunc :own (?a ?b) ())'],
])('%s', async (group, expected) => {
  expect(await after(group)).toBe(expected);
});

test('Jena\'s functions are left to a Jena server only if it is the only source', async () => {
  expect(await after('?l list:member ?m', [JENA])).toBe('(bgp (triple ?l member ?m))');
  expect(await after('?l list:member ?m', [JENA, {}])).toContain('propfunc');
  expect(await after('?x lat:series (1 2)', [JENA])).toContain('propfunc');
});

test('one that we lack is an error, unless a Jena server or a custom actor may have it', async () => {
  await expect(after('?x apf:str ?y')).rejects.toThrow('apf:str is not known');
  expect([await after('?x apf:str ?y', [JENA, {}]), await after('?x apf:str ?y', [{}], { hasCustomActors: true })])
    .toEqual(Array(2).fill('(bgp (triple ?x str ?y))'));
});
