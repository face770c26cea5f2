// An endpoint for random queries: Oxigraph, with the requests on which it is known to be wrong answered correctly.
const { JSON_RESULTS, oxigraphOf, relabel, startEndpoint } = require('../support/endpoint');
const { ENGINES } = require('../support/engines');
const { PREFIX, storeOf } = require('../support/rows');

/** Standard SPARQL that Oxigraph 0.5.11 answers otherwise than we do, and how to tell that a request has it. */
const SERVER_FAULTS = [
  {
    name: 'a constant that is not in the graph is not at length zero from itself',
    data: ':a :p :b .',
    request: 'SELECT ?o { :absent :p* ?o }',
    rows: [{ o: ':absent' }],
    sign: /[>)][*?]/u,
  },
  {
    name: 'a triple that is in two graphs of FROM matches twice',
    data: ':g { :a :p :b } :h { :a :p :b }',
    request: 'SELECT ?o FROM :g FROM :h { :a :p ?o }',
    rows: [{ o: ':b' }],
    sign: /FROM <\S+\s+FROM </u,
  },
  {
    name: 'a pattern fails if a join puts a literal where its triple term has the subject or predicate',
    data: ':a :p 1 ; :q <<( :a :p 1 )>> .',
    request: 'SELECT ?o { :a :p ?o OPTIONAL { :a :q <<( ?o :p 1 )>> } }',
    rows: [{ o: '1' }],
    sign: /<<\( (?:\S+ )?\?[^\n]*\)>> \./u,
  },
];

const local = ENGINES['Comunica 5']();

/** Our own evaluator, which definition.test.js checks, answers a standard query once it has a LATERAL. */
async function answerLocally(request, data) {
  const dataset = request.match(/FROM (?:NAMED )?\S+/gu) ?? [];
  const select = dataset.reduce((rest, clause) => rest.replace(clause, ''), request);
  const result = await local.query(`${PREFIX}SELECT * ${dataset.join(' ')} { LATERAL { ${select} } }`, { sources: [storeOf(data)] });
  return JSON.stringify(JSON.parse((await (await local.resultToString(result, JSON_RESULTS)).data.toArray()).join('')));
}

/** Oxigraph respells each double. This gives it XSD's canonical form again, which the random data has. */
function withCanonicalDoubles(results) {
  return JSON.stringify(JSON.parse(results, (_key, term) => term?.datatype?.endsWith('#double') ?
    { ...term, value: Number(term.value).toExponential().replace(/^(-?\d)e/u, '$1.0e').replace(/e\+?/u, 'E') } :
    term));
}

async function startMock(options) {
  const endpoint = await startEndpoint('', options);

  /** Replaces the endpoint's data, and gives it as a source. */
  function sourceWith(data) {
    endpoint.store.free();
    async function intercept({ query, response, answer }) {
      const meetsFault = SERVER_FAULTS.some(({ sign }) => sign.test(query));
      const body = meetsFault ? relabel(await answerLocally(query, data)) : withCanonicalDoubles(answer());
      return Boolean(response.setHeader('content-type', JSON_RESULTS).end(body));
    }
    Object.assign(endpoint, { store: oxigraphOf(data), queries: [], intercept });
    return { type: 'sparql', value: endpoint.url };
  }

  const rowsOf = ({ data, rowsFrom }, engine, context) => rowsFrom(engine, { sources: [sourceWith(data)], ...context });
  return { rowsOf, sourceWith, close: endpoint.close };
}

module.exports = { answerLocally, SERVER_FAULTS, startMock };
