const { UNIT } = require('../src/build');
const { isSealed, seal, unseal, hasLateralOrSealed } = require('../src/seal');
const { hasLateral } = require('../src/traverse');
const { queryOf, sse } = require('./support');

const WHERE = '{ ?s :p ?o LATERAL { } }';
const LATERAL = '(lateral (bgp (triple ?s :p ?o)) (table unit))';

const sealed = text => seal(queryOf(text), clause => clause);

test('a SELECT is sealed whole, and unsealed to what it was', () => {
  const query = queryOf(`SELECT ?s ${WHERE} LIMIT 1`);
  const node = seal(query, clause => clause);
  expect(isSealed(node)).toBe(true);
  expect(unseal(node)).toBe(query);
});

test('an ASK stays outside, and its clause is marked', () => {
  expect(sealed(`ASK ${WHERE}`)).toMatchObject({ type: 'ask', input: { type: 'sealed-lateral', metadata: { form: 'ask' } } });
});

test('FROM and LIMIT move from around a CONSTRUCT into its clause', () => {
  const { type, input } = sealed(`CONSTRUCT { ?s :q ?o } FROM :g ${WHERE} LIMIT 5`);
  expect(type).toBe('construct');
  expect(sse(input.metadata.pattern)).toBe(`(dataset (:g) (slice _ 5 ${LATERAL}))`);
});

test('a DESCRIBE becomes a CONSTRUCT of the triples of each distinct resource', () => {
  const triple = '(triple ?resource_1 ?property_1 ?value_1)';
  const named = '(table (vars ?resource_1) (row (?resource_1 :a)))';
  const found = `(filter (bound ?resource_1) (extend ((?resource_1 ?s)) ${LATERAL}))`;
  expect(sse(sealed(`DESCRIBE :a ?s ${WHERE}`)))
    .toBe(`(construct (${triple}) (join (distinct (project (?resource_1) (union ${named} ${found}))) (bgp ${triple})))`);
});

test('of several updates, only the clauses with LATERAL are sealed', () => {
  const { updates } = sealed(`INSERT { ?s :q ?o } WHERE { ?s :p ?o } ; DELETE { ?s :p ?o } WHERE ${WHERE}`);
  expect(updates.map(({ where }) => [where.type, where.metadata?.form])).toEqual([['bgp', undefined], ['sealed-lateral', 'update']]);
});

test('with takesAll, each WHERE clause is sealed, and an update in standard SPARQL may still go to an endpoint whole', () => {
  const request = queryOf('DELETE WHERE { ?s :p ?o } ; INSERT DATA { :a :p 1 } ; INSERT { ?s :q 1 } WHERE { ?s :p ?o FILTER(:f(?o)) }');
  const { updates } = seal(request, clause => clause, true);
  expect(updates.map(({ where }) => where && [isSealed(where), 'expression' in where])).toEqual([[true, false], undefined, [true, true]]);
});

test('a sealed clause is rewritten in place, not sealed twice', () => {
  const { input } = seal(sealed(`ASK ${WHERE}`), clause => ({ ...clause, pattern: UNIT }));
  expect(input.metadata).toEqual({ form: 'ask', pattern: UNIT });
});

test('sealing hides LATERAL from a walk, but not from hasLateralOrSealed', () => {
  expect(hasLateral(sealed(`ASK ${WHERE}`))).toBe(false);
  expect([sealed(`ASK ${WHERE}`), queryOf(`ASK ${WHERE}`), queryOf('ASK { }')].map(hasLateralOrSealed)).toEqual([true, true, false]);
});
