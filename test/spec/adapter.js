const { QueryResultBindings, QueryResultBoolean, QueryResultQuads } = require('rdf-test-suite');
const { storeOf } = require('../support/rows');

/** The same order for the same seed. Seed 0 keeps the order. */
function shuffled(items, seed) {
  let state = seed * 7_919;
  const random = () => state = state * 48_271 % 2_147_483_647;
  return items.map(item => [random(), item]).sort(([a], [b]) => a - b).map(([, item]) => item);
}

/** Answers a test's SERVICE requests from its own data. No request leaves the process. */
function serviceFetch(engine, serviceData = {}) {
  return async function fetch(input, init) {
    const url = new URL(input);
    const data = serviceData[url.origin + url.pathname];
    const query = url.searchParams.get('query') ?? new URLSearchParams(init?.body).get('query');
    if (!data || !query) {
      return new Response('', { status: data ? 200 : 404, headers: { 'content-type': 'text/turtle' } });
    }
    const type = 'application/sparql-results+json';
    const result = await engine.resultToString(await engine.query(query, { sources: [storeOf(data)], fetch }), type);
    return new Response((await result.data.toArray()).join(''), { headers: { 'content-type': type } });
  };
}

/** A Comunica engine as `rdf-test-suite` drives one. */
function adapt(engine, seed, wrap = text => text) {
  const contextOf = (store, { baseIRI, nonLexicalComparison, fullTermComparison, serviceData }) => ({
    sources: [store], baseIRI, nonLexicalComparison, fullTermComparison,
    serviceAllowVariableTargets: true, fetch: serviceFetch(engine, serviceData),
  });
  return {
    parse: (query, { baseIRI }) => engine.explain(query, { baseIRI }, 'parsed'),
    async query(data, query, options) {
      const result = await engine.query(wrap(query), contextOf(storeOf(shuffled(data, seed)), options));
      if (result.resultType !== 'bindings') {
        const value = await result.execute();
        return result.resultType === 'boolean' ? new QueryResultBoolean(value) : new QueryResultQuads(await value.toArray());
      }
      const rows = (await (await result.execute()).toArray())
        .map(row => Object.fromEntries([...row].map(([{ value }, term]) => [`?${value}`, term])));
      return new QueryResultBindings((await result.metadata()).variables.map(({ value }) => `?${value}`), rows, options.checkOrder);
    },
    async update(data, query, options) {
      const store = storeOf(data);
      await engine.queryVoid(wrap(query), { ...contextOf(store, options), destination: store });
      return store.getQuads();
    },
  };
}

module.exports = { adapt };
