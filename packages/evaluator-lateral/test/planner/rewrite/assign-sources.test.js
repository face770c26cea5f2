const { placementOf } = require('../../../src/planner/plan/placement');
const { assignSources } = require('../../../src/planner/rewrite/assign-sources');
const { algebraOf, expressionOf, sse } = require('../../support/algebra');
const {
  contextOn, endpointSource, hostSource, memorySource, normalized, placementLinesOf, planningContext, ROOT_SCOPE, unknownAround,
} = require('../../support/planner');

const assigned = (group, context, mode = 'query') => assignSources(normalized(group), ROOT_SCOPE, context, mode);
const placed = async (...args) => placementLinesOf(await assigned(...args));

describe('in memory', () => {
  test('each pattern and path is a leaf of its own, and filters run here', async () => {
    expect(await placed('?s :p ?o . ?o :q+ ?x . ?x :r ?y FILTER(isIRI(?y))', planningContext())).toEqual([
      'filter',
      '  join',
      '    join',
      '      lookups[0] (bgp (triple ?s :p ?o))',
      '      lookups[0] (bgp (triple ?x :r ?y))',
      '    lookups[0] (path ?o (path+ :q) ?x)',
    ]);
  });

  test('the pattern of a SERVICE is left for when its target is known', async () => {
    expect(await placed('SERVICE :other { ?s :p ?o }', planningContext())).toEqual(['service', '  bgp']);
  });

  test('an operation of unknown type goes to the host', async () => {
    expect(placementOf(await assignSources(unknownAround('?s :p ?o'), ROOT_SCOPE, planningContext(), 'query')))
      .toEqual({ access: 'host', sources: [0], reason: 'its type is not one of SPARQL\'s', flags: { hasCustomActor: true } });
  });
});

describe('with one endpoint', () => {
  const context = contextOn([endpointSource()]);
  const LATERAL = '?s :p ?o LATERAL { SELECT ?o ?x { ?o :q ?x } LIMIT 1 }';

  test('both sides of a LATERAL are sent whole', async () => {
    expect(await placed(LATERAL, context)).toEqual([
      'lateral',
      '  endpoint[0] (bgp (triple ?s :p ?o))',
      '  endpoint[0] (slice _ 1 (project (?o ?x) (bgp (triple ?o :q ?x))))',
    ]);
  });

  test('the LATERAL itself is sent if the endpoint supports it', async () => {
    expect(await placed(LATERAL, contextOn([endpointSource('', { hasLateral: true })])))
      .toEqual([`endpoint[0] ${sse(algebraOf(LATERAL))}`]);
  });

  test('an ORDER BY without LIMIT runs here', async () => {
    expect(await placed('SELECT ?s ?n { ?s :n ?n } ORDER BY ?n', context))
      .toEqual(['orderby', '  endpoint[0] (project (?s ?n) (bgp (triple ?s :n ?n)))']);
  });

  test('ORDER BY with LIMIT is sorted again here for a whole query, but not for a part of one', async () => {
    const query = 'SELECT ?s ?n { ?s :n ?n } ORDER BY ?n LIMIT 2';
    const leaf = `endpoint[0] ${sse(algebraOf(query))}`;
    expect(await placed(query, context, 'query')).toEqual(['orderby', `  ${leaf}`]);
    expect(await placed(query, context, 'subtree')).toEqual([leaf]);
  });

  test('a query keeps its order when it is labelled after its LIMIT', async () => {
    const [rows, service] = normalized('{ SELECT ?s { ?s :p :o } ORDER BY ?s LIMIT 2 } SERVICE SILENT :labels { ?s :label ?l }').input;
    const lateral = { type: 'lateral', input: [rows, { ...service, item: expressionOf('?s').term }] };
    expect(placementLinesOf(await assignSources(lateral, ROOT_SCOPE, context, 'query')))
      .toEqual(['lateral', '  orderby', `    endpoint[0] ${sse(rows)}`, `  label-service[0] ${sse(service)}`]);
  });

  test('the mode "patterns" looks up each pattern of a BGP on its own', async () => {
    expect(await placed('?s :p ?o . ?o :q ?x', context, 'patterns'))
      .toEqual(['join', '  lookups[0] (bgp (triple ?s :p ?o))', '  lookups[0] (bgp (triple ?o :q ?x))']);
  });

  test('a function that only the server has is sent there, though its BIND runs here', async () => {
    const isUnknownCall = call => call.subType === 'named';
    const bind = await assigned('?s :p ?o LATERAL { ?o :q ?x } BIND(:f(?x) AS ?y)', { ...context, isUnknownCall });
    const call = bind.input.input[1];
    expect(sse(call)).toContain('(:f ?x)');
    expect(placementOf(call)).toMatchObject({ access: 'endpoint', sources: [0], flags: { isFunctionCall: true } });
  });
});

describe('with several sources', () => {
  const context = contextOn([
    memorySource(':a :name "A" ; :tag 1 .'),
    endpointSource(':a :knows :b, :c, :d ; :tag 2 . :b :age 3, 4 .'),
    endpointSource(':b :city :rome .'),
  ]);

  test('each leaf goes to the source that has its patterns', async () => {
    expect(await placed('?s :name ?n LATERAL { ?s :knows ?f . ?f :age ?a }', context)).toEqual([
      'lateral',
      '  lookups[0] (bgp (triple ?s :name ?n))',
      '  endpoint[1] (bgp (triple ?s :knows ?f) (triple ?f :age ?a))',
    ]);
  });

  test('patterns stay together only if they are connected and at the same endpoint', async () => {
    const join = await assigned('?s :knows ?f . ?f :city ?c . ?x :age 4 . ?f :age ?a', context);
    expect(placementLinesOf(join)).toEqual([
      'join',
      '  endpoint[2] (bgp (triple ?f :city ?c))',
      '  endpoint[1] (bgp (triple ?x :age 4))',
      '  endpoint[1] (bgp (triple ?s :knows ?f) (triple ?f :age ?a))',
    ]);
    // The size of a leaf is that of its rarest pattern.
    expect(join.input.map(leaf => placementOf(leaf).size)).toEqual([1, 1, 2]);
  });

  test('a pattern that two sources have is looked up in both', async () => {
    expect(placementOf(await assigned('?s :tag ?t', context)))
      .toMatchObject({ access: 'lookups', sources: [0, 1], reason: 'a store, an endpoint', size: 2 });
  });

  test('a pattern that no source has is looked up in none', async () => {
    expect(placementOf(await assigned('?s :missing ?t', context))).toMatchObject({ sources: [], reason: 'no source has it', size: 0 });
  });
});

describe('on a source that the host reads', () => {
  const context = contextOn([hostSource()]);

  test('connected patterns are one leaf, with the conditions that read only them and that Comunica evaluates alike', async () => {
    const filter = await assigned('?s :p ?o . ?o :q ?x . ?a :r ?b FILTER(?x = :c && ?b > 1 && ?s = ?a)', context);
    expect(placementLinesOf(filter)).toEqual([
      'filter',
      '  join',
      '    host[0] (filter (= ?x :c) (bgp (triple ?s :p ?o) (triple ?o :q ?x)))',
      '    host[0] (bgp (triple ?a :r ?b))',
    ]);
    expect(filter.expression).toEqual(expressionOf('?b > 1 && ?s = ?a'));
  });

  test('a path is followed here', async () => {
    expect(await placed('?s :p* ?o', context)).toEqual(['lookups[0] (path ?s (path* :p) ?o)']);
  });

  test('patterns are looked up here if FROM merges several graphs', async () => {
    const from = (...graphs) => contextOn([hostSource()], { from: { default: graphs.map(iri => expressionOf(iri).term), named: [] } });
    expect(await placed('?s :p ?o', from(':g'))).toEqual(['host[0] (bgp (triple ?s :p ?o))']);
    expect(await placed('?s :p ?o', from(':g', ':h'))).toEqual(['lookups[0] (bgp (triple ?s :p ?o))']);
  });
});

describe('with a custom actor', () => {
  const handling = type =>
    contextOn([memorySource()], { hosts: { findCustomActor: async leaf => leaf.type === type ? 'my actor' : undefined } });

  test.each([['bgp', '?s :p ?o . ?a :q ?b'], ['path', '?s :p+ ?o']])('a %s that it handles goes to the host whole', async (type, group) => {
    expect(placementOf(await assigned(group, handling(type))))
      .toEqual({ access: 'host', sources: [0], reason: 'my actor', flags: { hasCustomActor: true } });
  });

  test('a filter that it handles goes to the host, but for the conditions that read other variables', async () => {
    const filter = await assigned('?s :p ?o FILTER(?o > 1 && ?o < ?max)', handling('filter'));
    expect(placementLinesOf(filter)).toEqual(['filter', '  host[0] (filter (> ?o 1) (bgp (triple ?s :p ?o)))']);
    expect(filter.expression).toEqual(expressionOf('?o < ?max'));
  });

  test('an endpoint is sent only the parts beside it, and no SERVICE that has it', async () => {
    const context = contextOn([endpointSource()], { hosts: { findCustomActor: async leaf => leaf.type === 'path' ? 'my actor' : undefined } });
    expect(await placed('?s :p ?o . ?o :q+ ?x', context)).toEqual(['join', '  endpoint[0] (bgp (triple ?s :p ?o))', '  host[0] (path ?o (path+ :q) ?x)']);
    expect(placementOf(await assigned('SERVICE :other { ?o :q+ ?x }', context))).toBeUndefined();
    expect(placementOf(await assigned('SERVICE :other { ?o :q ?x }', context))).toMatchObject({ access: 'endpoint' });
  });

  test('other leaves are still read directly', async () => {
    expect(await placed('?s :p ?o', handling('path'))).toEqual(['lookups[0] (bgp (triple ?s :p ?o))']);
  });
});
