// Workloads on real data: questions that one might ask of the QUDT units and of schema.org.
const PREFIXES = `PREFIX qudt: <http://qudt.org/schema/qudt/> PREFIX schema: <http://schema.org/>
PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> `;

const QUESTIONS = [
  ['the first symbol of each quantity kind', `SELECT * { { SELECT DISTINCT ?kind { ?any qudt:hasQuantityKind ?kind } } LATERAL {
    SELECT ?kind ?symbol { ?unit qudt:hasQuantityKind ?kind ; qudt:symbol ?symbol } ORDER BY ?symbol LIMIT 1 } }`],
  ['the next larger unit of each dimension', `SELECT ?unit ?larger {
    ?unit qudt:hasDimensionVector ?dimension ; qudt:conversionMultiplierSN ?factor FILTER(?factor > 1e-9 && ?factor < 1e9) LATERAL {
    SELECT ?dimension ?factor ?larger { ?larger qudt:hasDimensionVector ?dimension ; qudt:conversionMultiplierSN ?other
      FILTER(?other > 1.5 * ?factor && ?other < 1e9) } ORDER BY ?other ?larger LIMIT 1 } }`],
  ['an English label for each unit', `SELECT * { ?unit a qudt:Unit LATERAL { OPTIONAL {
    SELECT ?unit (STR(?text) AS ?label) { ?unit rdfs:label ?text FILTER(LANGMATCHES(LANG(?text), "en")) } ORDER BY STR(?text) LIMIT 1 } } }`],
  ['how many units share each symbol', `SELECT * { ?unit qudt:symbol ?symbol LATERAL {
    SELECT ?symbol (COUNT(*) AS ?units) { ?other qudt:symbol ?symbol } GROUP BY ?symbol } }`],
  ['the first three properties of each class', `SELECT * { ?class a rdfs:Class LATERAL {
    SELECT ?class ?name { ?property schema:domainIncludes ?class ; rdfs:label ?name } ORDER BY STR(?name) LIMIT 3 } }`],
  ['the properties that each class inherits', `SELECT * { ?class a rdfs:Class LATERAL {
    SELECT ?class (COUNT(DISTINCT ?property) AS ?all) { ?class rdfs:subClassOf* ?above . ?property schema:domainIncludes ?above } GROUP BY ?class } }`],
  ['the longest described subclass', `SELECT * { ?class a rdfs:Class LATERAL {
    SELECT ?class ?below { ?below rdfs:subClassOf ?class ; rdfs:comment ?text } ORDER BY DESC(STRLEN(?text)) ?below LIMIT 1 } }`],
  ['two ranges of two properties of each class', `SELECT * { ?class a rdfs:Class
    LATERAL { SELECT * { ?property schema:domainIncludes ?class } ORDER BY ?property LIMIT 2 }
    LATERAL { SELECT * { ?property schema:rangeIncludes ?range } ORDER BY ?range LIMIT 2 } }`],
].map(([name, query]) => ({ name, data: 'vocabularies', repeat: 5, query: PREFIXES + query }));

module.exports = { QUESTIONS };
