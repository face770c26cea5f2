// Queries without LATERAL, as people ask them of three published vocabularies: the DBpedia ontology, schema.org and QUDT's units.
const { DF, ex, vocabularies } = require('./data');

const NAMESPACES = {
  rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  rdfs: 'http://www.w3.org/2000/01/rdf-schema#',
  owl: 'http://www.w3.org/2002/07/owl#',
  xsd: 'http://www.w3.org/2001/XMLSchema#',
  dbo: 'http://dbpedia.org/ontology/',
  schema: 'http://schema.org/',
  qudt: 'http://qudt.org/schema/qudt/',
  unit: 'http://qudt.org/vocab/unit/',
  kind: 'http://qudt.org/vocab/quantitykind/',
};

/** Oxigraph respells some literals, and its decimals have only so many digits. */
function isKeptByOxigraph({ datatype, value }) {
  return datatype?.value.endsWith('#decimal') ? value.length <= 18 : !/#(?:double|float|dateTime)$/u.test(datatype?.value ?? '');
}

/**
 * The vocabularies, without the triples that have a blank node or a literal that Oxigraph changes. With `hasQuads`, each class also has
 * a graph of its properties' ranges and parents, and each of schema.org's domains has a reifier.
 */
function ordinaryData(hasQuads) {
  const quads = vocabularies('dbo', 'schema', 'unit').filter(({ subject, object }) =>
    subject.termType !== 'BlankNode' && object.termType !== 'BlankNode' && isKeptByOxigraph(object));
  const withPredicate = (...iris) => quads.filter(({ predicate }) => iris.includes(predicate.value));
  const domains = new Map(withPredicate(`${NAMESPACES.rdfs}domain`).map(({ subject, object }) => [subject.value, object]));
  const inGraphs = withPredicate(`${NAMESPACES.rdfs}range`, `${NAMESPACES.rdfs}subPropertyOf`).filter(({ subject }) => domains.has(subject.value))
    .map(({ subject, predicate, object }) => DF.quad(subject, predicate, object, domains.get(subject.value)));
  const reifiers = withPredicate(`${NAMESPACES.schema}domainIncludes`)
    .map((triple, position) => DF.quad(ex(`statement${position}`), DF.namedNode(`${NAMESPACES.rdf}reifies`), triple));
  return hasQuads ? [...quads, ...inGraphs, ...reifiers] : quads;
}

/** Each is a name and a query. A third entry marks those that need graphs or triple terms, which a TPF server lacks. */
const QUERIES = [
  ['one resource', 'SELECT * { schema:Person ?p ?o }'],
  ['by a label', 'SELECT ?class { ?class rdfs:label "person"@en }'],
  ['a first page', 'SELECT (COUNT(*) AS ?n) { { SELECT * { ?s rdfs:label ?label } LIMIT 100 } }'],
  ['count a class', 'SELECT (COUNT(*) AS ?n) { ?s a owl:ObjectProperty }'],
  ['count by class', 'SELECT ?class (COUNT(*) AS ?n) { ?s a ?class } GROUP BY ?class ORDER BY DESC(?n) ?class'],
  ['count by predicate', 'SELECT ?p (COUNT(*) AS ?n) { ?s ?p ?o } GROUP BY ?p', 'quads'],
  ['distinct and sorted', 'SELECT DISTINCT ?range { ?p rdfs:range ?range } ORDER BY ?range'],
  ['distinct, sorted by another', 'SELECT DISTINCT ?kind { ?u qudt:hasQuantityKind ?kind ; qudt:symbol ?symbol } ORDER BY ?symbol ?kind LIMIT 10'],
  ['a star', 'SELECT * { ?p rdfs:domain dbo:Person ; rdfs:range ?range ; a ?type }'],
  ['a large star', 'SELECT ?u ?symbol ?vector { ?u a qudt:Unit ; qudt:symbol ?symbol ; qudt:hasDimensionVector ?vector }'],
  ['a chain', 'SELECT * { ?p rdfs:domain ?class . ?class rdfs:subClassOf ?parent . ?parent rdfs:subClassOf dbo:Person }'],
  ['a cycle', 'SELECT * { ?p schema:inverseOf ?q ; schema:domainIncludes ?class . ?q schema:rangeIncludes ?class }'],
  ['VALUES', 'SELECT * { VALUES ?class { dbo:Film dbo:Book dbo:River dbo:Planet } ?p rdfs:domain ?class ; rdfs:range ?range }'],
  ['a range of numbers', 'SELECT ?u { ?u qudt:hasQuantityKind kind:Length ; qudt:conversionMultiplier ?m FILTER(?m > 0.001 && ?m < 5000) }'],
  ['a top ten', 'SELECT ?u { ?u qudt:conversionMultiplier ?m FILTER(?m > 1 && ?m < 1000000) } ORDER BY DESC(?m) ?u LIMIT 10'],
  ['a language', 'SELECT * { ?class a owl:Class ; rdfs:label ?label FILTER(LANG(?label) = "de") }'],
  ['a text search', 'SELECT ?s { ?s rdfs:comment ?text FILTER(CONTAINS(LCASE(?text), "organization")) }'],
  ['a regular expression', 'SELECT * { ?s rdfs:label ?label FILTER(REGEX(?label, "^(birth|death) ", "i")) }'],
  ['a namespace', 'SELECT (COUNT(DISTINCT ?s) AS ?n) { ?s a ?type FILTER(STRSTARTS(STR(?s), STR(schema:))) }'],
  ['an IRI in a filter', 'SELECT * { ?p rdfs:domain ?class ; rdfs:range ?range FILTER(?class IN (dbo:Film, dbo:Book)) }'],
  ['computed text', 'SELECT ?class (CONCAT(UCASE(SUBSTR(?name, 1, 1)), ": ", REPLACE(?name, "([a-z])([A-Z])", "$1 $2")) AS ?line) {' +
  ' ?class rdfs:subClassOf schema:CreativeWork BIND(STRAFTER(STR(?class), "org/") AS ?name) }'],
  ['OPTIONAL', 'SELECT * { ?class a owl:Class OPTIONAL { ?class owl:equivalentClass ?same } OPTIONAL { ?class rdfs:subClassOf ?parent } }'],
  ['OPTIONAL with a filter', 'SELECT * { ?p rdfs:domain dbo:Place OPTIONAL { ?p rdfs:label ?label FILTER(LANGMATCHES(LANG(?label), "fr")) } }'],
  ['unbound', 'SELECT ?p { ?p a owl:ObjectProperty OPTIONAL { ?p rdfs:range ?range } FILTER(!BOUND(?range)) }'],
  ['UNION', 'SELECT * { { ?p schema:domainIncludes schema:Person } UNION { ?p schema:rangeIncludes schema:Person } ?p rdfs:label ?label }'],
  ['NOT EXISTS', 'SELECT ?class { ?class a owl:Class FILTER NOT EXISTS { ?child rdfs:subClassOf ?class } }'],
  ['EXISTS', 'SELECT ?class { ?class rdfs:subClassOf dbo:Person FILTER EXISTS { ?p rdfs:domain ?class ; rdfs:range xsd:string } }'],
  ['MINUS', 'SELECT ?p { ?p a owl:DatatypeProperty MINUS { ?p rdfs:range xsd:string } }'],
  ['MINUS of nothing shared', 'SELECT ?p { ?p a owl:DatatypeProperty MINUS { ?class rdfs:subClassOf ?parent } }'],
  ['MINUS of a path', 'SELECT ?class { ?class a owl:Class MINUS { ?class rdfs:subClassOf+ dbo:Agent } }'],
  ['MINUS by a common value', 'SELECT ?p { ?p rdfs:range ?range MINUS { ?q rdfs:range ?range ; owl:equivalentProperty ?same FILTER(CONTAINS(STR(?same), "schema.org/n")) } }'],
  ['ancestors', 'SELECT ?parent { dbo:SoccerPlayer rdfs:subClassOf+ ?parent }'],
  ['descendants', 'SELECT * { ?class rdfs:subClassOf* schema:Organization . ?p schema:domainIncludes ?class }'],
  ['a path with a filter', 'SELECT * { ?class rdfs:subClassOf+ ?parent FILTER(?class = schema:Hospital) }'],
  ['all ancestors counted', 'SELECT ?class (COUNT(*) AS ?n) { ?class rdfs:subClassOf+ ?parent } GROUP BY ?class'],
  ['a sequence of alternatives', 'SELECT * { dbo:birthPlace (rdfs:domain|rdfs:range)/rdfs:label ?label }'],
  ['HAVING', 'SELECT ?kind (COUNT(?u) AS ?n) (MIN(?symbol) AS ?first) { ?u qudt:hasQuantityKind ?kind ; qudt:symbol ?symbol } GROUP BY ?kind HAVING(COUNT(?u) > 30)'],
  ['a tiny sub-select', 'SELECT * { ?s rdfs:label ?label { SELECT ?s { ?s rdfs:subClassOf dbo:Athlete } } }'],
  ['a sub-select with LIMIT', 'SELECT * { ?p rdfs:domain ?class { SELECT ?class { ?q rdfs:range ?class } GROUP BY ?class ORDER BY DESC(COUNT(*)) ?class LIMIT 5 } }'],
  ['the last of each group', 'SELECT ?kind ?u { { SELECT ?kind (MAX(?s) AS ?last) { ?v qudt:hasQuantityKind ?kind ; qudt:symbol ?s } GROUP BY ?kind }' +
  ' ?u qudt:hasQuantityKind ?kind ; qudt:symbol ?symbol FILTER(?symbol = ?last) }'],
  ['a join on computed keys', 'SELECT ?a ?b { { ?a a owl:Class BIND(STRAFTER(STR(?a), "ontology/") AS ?name) } { ?b a rdfs:Class BIND(STRAFTER(STR(?b), "org/") AS ?name) } }'],
  ['OPTIONAL on a computed key', 'SELECT ?a ?b { ?a a owl:ObjectProperty BIND(STRAFTER(STR(?a), "ontology/") AS ?name)' +
  ' OPTIONAL { ?b a rdf:Property BIND(STRAFTER(STR(?b), "org/") AS ?name) } }'],
  ['graphs counted', 'SELECT ?g (COUNT(*) AS ?n) { GRAPH ?g { ?s ?p ?o } } GROUP BY ?g', 'quads'],
  ['UNION in each graph', 'SELECT * { ?p a owl:ObjectProperty GRAPH ?g { { ?p rdfs:range ?o } UNION { ?p rdfs:subPropertyOf ?o } } }', 'quads'],
  ['reifiers of a subject', 'SELECT * { ?p schema:rangeIncludes schema:Text . ?r rdf:reifies <<( ?p schema:domainIncludes ?class )>> }', 'quads'],
  ['ASK', 'ASK { ?p rdfs:domain dbo:Film ; rdfs:range dbo:Person }'],
  ['CONSTRUCT', 'CONSTRUCT { ?class :has ?p . ?p :gives ?range } { ?p rdfs:domain ?class ; rdfs:range ?range . ?class rdfs:subClassOf dbo:Person }'],
];

const PROLOGUE = Object.entries(NAMESPACES).map(([name, iri]) => `PREFIX ${name}: <${iri}>\n`).join('');
const ORDINARY = QUERIES.map(([name, query, needsQuads]) => ({ name, query: PROLOGUE + query, needsQuads }));

module.exports = { ORDINARY, ordinaryData };
