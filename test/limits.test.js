const { toSparql, toSse, parse } = require('@comunica-lateral/query-sparql-lateral');
const { ENGINES, VERSIONS } = require('./support/engines');
const { PREFIX, select, storeOf } = require('./support/rows');
const { times } = require('./support/sources');

const nested = (open, close, depth, core = '?s :p ?o') => `SELECT ?o { ?s :p ?o LATERAL { ${open.repeat(depth)}${core}${close.repeat(depth)} } }`;
const chained = count => `SELECT ?o { ?s :p ?o ${times(count, n => `LATERAL { ?s :p ?o${n} }`)} }`;
const parenthesized = depth => nested('', '', 0, `FILTER${'('.repeat(depth)}true${')'.repeat(depth)}`);

const AT_THE_LIMIT = Object.entries({
  'nested LATERALs': nested('LATERAL { ', ' }', 126),
  'nested sub-selects': nested('LATERAL { SELECT * { ', ' } LIMIT 1 }', 63),
  'nested EXISTS': nested('FILTER EXISTS { { ', ' } }', 63),
  'nested OPTIONALs': nested('?s :p ?o OPTIONAL { ', ' }', 126),
  'parentheses': parenthesized(64),
  'chained LATERALs': chained(500),
  'chained OPTIONALs': nested('', '', 0, times(990, n => `OPTIONAL { ?s :p ?o${n} }`)),
  'a long expression': nested('', '', 0, `FILTER(${'false || '.repeat(990)}true)`),
  'many groups': nested('', '', 0, times(1_000, n => `{ ?s :p ?o${n} FILTER(?o${n}) }`)),
  'many triple patterns': nested('', '', 0, times(2_000, n => `?s :p ?o${n} .`)),
});

describe.each(VERSIONS)('%s', (version) => {
  const engine = ENGINES[version]();
  const run = query => select(engine, query, { sources: [storeOf(':a :p 1 .')] });

  test.each(AT_THE_LIMIT)('runs %s at the limit', async (_name, query) => {
    expect(await run(query)).toEqual([{ o: '1' }]);
  });

  test.each([
    ['one level more', nested('LATERAL { ', ' }', 127), '128 levels'],
    ['100,000 levels', nested('{', '}', 100_000), '128 levels'],
    ['one parenthesis more', parenthesized(65), '64 may be parentheses'],
    ['one LATERAL more', chained(501), 'too many LATERALs: the limit is 500'],
    ['a longer expression', nested('', '', 0, `FILTER(${'1 + '.repeat(20_000)}1)`), 'the limit is 1000'],
  ])('refuses %s', async (_name, query, message) => {
    await expect(run(query)).rejects.toThrow(message);
  });
});

test.each(AT_THE_LIMIT)('prints %s at the limit', (_name, query) => {
  const algebra = parse(PREFIX + query);
  expect(toSse(algebra)).toContain('(lateral');
  expect(toSparql(algebra)).toContain('LATERAL');
});
