// Intercepts that make the mock endpoint behave as some real servers do.
const { JSON_RESULTS, relabel } = require('./endpoint');
const { EX, XSD } = require('./rows');

const respond = (response, body) => Boolean(response.writeHead(200, { 'content-type': JSON_RESULTS }).end(body));
const mapTerms = (results, map) => JSON.stringify(JSON.parse(results, (_key, value) => value?.type === 'literal' ? map(value) : value));

/** Writes doubles with a few digits, as Virtuoso does. With `inStrings`, STR has no more of them. */
function rounding(digits = 6, inStrings = false) {
  const round = text => Number(text).toPrecision(digits);
  return ({ response, answer }) => respond(response, mapTerms(answer(), (term) => {
    if (/#(?:double|float)$/u.test(term.datatype)) {
      return { ...term, value: round(term.value) };
    }
    return inStrings && /^[-\d.]+ [-\d.]+$/u.test(term.value) ? { ...term, value: `${round(term.value.split(' ')[0])} 0.0000021` } : term;
  }));
}

/** Its default graph has each triple once for each graph that has it, as in Virtuoso and RDF4J. */
const repeating = endpoint => ({ query, response }) =>
  respond(response, relabel(endpoint.store.query(query, { results_format: JSON_RESULTS, use_default_graph_as_union: true })));

/** Has the triples of `:computed` only for a given subject. For any subject, it has those of `:listed`. */
const computing = ({ query, response, answer }) =>
  respond(response, answer(JSON_RESULTS, query.replaceAll(new RegExp(`(?<=\\?\\w+ <${EX})computed(?=>)`, 'gu'), 'listed')));

/** Keeps `"x"^^xsd:string` apart from `"x"`, as Virtuoso does. The data has the datatype `:string` for it. */
const keepingStringsApart = ({ query, response, answer }) => respond(response, mapTerms(
  answer(JSON_RESULTS, query.replaceAll(`^^<${XSD}string>`, `^^<${EX}string>`)),
  term => term.datatype === `${EX}string` ? { ...term, datatype: `${XSD}string` } : term));

/** Sorts strings without regard to case. */
const collating = ({ query, response, answer }) =>
  respond(response, answer(JSON_RESULTS, query.replaceAll(/(ASC|DESC)\((\?(?!row)\w+)\)/gu, '$1(LCASE(STR($2)))')));

/** Knows its default graph also by the name `:default`, which it does not list, as Fuseki and RDF4J do. */
const namingItsDefaultGraph = ({ query, response, answer }) => {
  const dataset = /FROM <\S+default>/u.test(query) ? query.replaceAll(`FROM <${EX}default>`, `FROM <${EX}mirror>`) : query;
  const hidden = dataset.replaceAll(`GRAPH <${EX}default>`, `GRAPH <${EX}mirror>`);
  const body = JSON.parse(answer(JSON_RESULTS, hidden));
  body.results.bindings = body.results.bindings.filter(row => Object.values(row).every(({ value }) => value !== `${EX}mirror`));
  return respond(response, JSON.stringify(body));
};

module.exports = { collating, computing, keepingStringsApart, namingItsDefaultGraph, repeating, rounding };
