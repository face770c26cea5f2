const { sse } = require('../../../evaluator-lateral/test/support/algebra');
const { contextOn, endpointSource, memorySource, normalized } = require('../../../evaluator-lateral/test/support/planner');
const { liftLabelService } = require('../../src/planner/lift-label-service');

const IRIS = {
  LABELS: '<http://wikiba.se/ontology#label>',
  PARAM: '<http://www.bigdata.com/rdf#serviceParam>',
  LABEL: '<http://www.w3.org/2000/01/rdf-schema#label>',
  ALIAS: '<http://www.w3.org/2004/02/skos/core#altLabel>',
  DESCRIPTION: '<http://schema.org/description>',
};

const parsed = group => normalized(group.replaceAll(/\b[A-Z]+\b/gu, word => IRIS[word] ?? word));
const printed = operation => Object.entries(IRIS).reduce((text, [word, iri]) => text.replaceAll(iri, word), sse(operation));
/** A hidden variable such as `?s_1` was `?s` in the query text. */
const context = contextOn([endpointSource()], { nameOf: name => name.replace(/_\d+$/u, '') });
const lifted = group => printed(liftLabelService(parsed(group), context));

describe('a clause that names no texts', () => {
  test('gives those that the projected variables ask for, with its parameters', () => {
    const query = 'SELECT ?s ?sLabel { ?s :p :o SERVICE LABELS { PARAM :language "en" } }';
    expect(printed(parsed(query)))
      .toBe('(project (?s ?sLabel) (join (bgp (triple ?s :p :o)) (service LABELS (bgp (triple PARAM :language "en")))))');
    expect(lifted(query)).toBe('(project (?s ?sLabel) (lateral (bgp (triple ?s :p :o)) ' +
      '(service silent LABELS (bgp (triple PARAM :language "en") (triple ?s LABEL ?sLabel)))))');
  });

  test('gives aliases and descriptions too, also of a variable that is not projected', () => {
    expect(lifted('SELECT ?sAltLabel ?sDescription { ?s :p :o SERVICE LABELS { } }')).toBe(
      '(project (?sAltLabel ?sDescription) (lateral (bgp (triple ?s_1 :p :o)) ' +
      '(service silent LABELS (bgp (triple ?s_1 ALIAS ?sAltLabel) (triple ?s_1 DESCRIPTION ?sDescription)))))');
  });

  test('does not ask for a text that the patterns always bind', () => {
    expect(lifted('SELECT ?s ?sLabel { ?s :name ?sLabel SERVICE LABELS { } }'))
      .toBe('(project (?s ?sLabel) (bgp (triple ?s :name ?sLabel)))');
  });

  test('runs before an ORDER BY that reads its text', () => {
    expect(lifted('SELECT ?s ?sLabel { ?s :p :o SERVICE LABELS { } } ORDER BY ?sLabel')).toBe(
      '(project (?s ?sLabel) (order (?sLabel) (lateral (bgp (triple ?s :p :o)) (service silent LABELS (bgp (triple ?s LABEL ?sLabel))))))');
  });

  test('runs before a GROUP BY of its text', () => {
    expect(lifted('SELECT ?s ?sLabel { ?s :p :o SERVICE LABELS { } } GROUP BY ?s ?sLabel')).toBe('(project (?s ?sLabel) ' +
      '(group (?s ?sLabel) (lateral (bgp (triple ?s :p :o)) (service silent LABELS (bgp (triple ?s LABEL ?sLabel))))))');
  });

  test('runs after a LIMIT, below which its item is projected in place of its text', () => {
    expect(lifted('SELECT ?sLabel { ?s :p :o SERVICE LABELS { } } LIMIT 3')).toBe('(project (?sLabel) (lateral ' +
      '(slice _ 3 (project (?s_1) (bgp (triple ?s_1 :p :o)))) (service silent LABELS (bgp (triple ?s_1 LABEL ?sLabel)))))');
  });

  test('runs before a LIMIT if DISTINCT compares its text', () => {
    expect(lifted('SELECT DISTINCT ?sLabel { ?s :p :o SERVICE LABELS { } } LIMIT 3')).toMatch(/^\(slice _ 3 \(distinct .*\(lateral /u);
  });
});

describe('a clause that names its texts', () => {
  test('becomes one LATERAL for each item, after all else in its group', () => {
    expect(lifted('SERVICE LABELS { ?s LABEL ?a . ?o LABEL ?b } ?s :p ?o')).toBe('(lateral (lateral (bgp (triple ?s :p ?o)) ' +
      '(service silent LABELS (bgp (triple ?s LABEL ?a)))) (service silent LABELS (bgp (triple ?o LABEL ?b))))');
  });

  test('runs before a FILTER that reads its text', () => {
    expect(lifted('?s :p :o SERVICE LABELS { ?s LABEL ?a } FILTER(?a != "")'))
      .toBe('(filter (!= ?a "") (lateral (bgp (triple ?s :p :o)) (service silent LABELS (bgp (triple ?s LABEL ?a)))))');
  });

  test('runs after a FILTER on a text that the patterns may bind', () => {
    expect(lifted('?s :p :o OPTIONAL { ?s :name ?a } SERVICE LABELS { ?s LABEL ?a } FILTER(!BOUND(?a))')).toBe('(lateral ' +
      '(filter (! (bound ?a)) (leftjoin (bgp (triple ?s :p :o)) (bgp (triple ?s :name ?a)))) ' +
      '(service silent LABELS (bgp (triple ?s LABEL ?a))))');
  });

  test('stays in the right side in which it is written', () => {
    expect(lifted('?s :p :o LATERAL { ?s :q ?x SERVICE LABELS { ?x LABEL ?a } }'))
      .toBe('(lateral (bgp (triple ?s :p :o)) (lateral (bgp (triple ?s :q ?x)) (service silent LABELS (bgp (triple ?x LABEL ?a)))))');
  });

  test('moves to the enclosing group if its own group has nothing else', () => {
    expect(lifted('?s :p :o OPTIONAL { SERVICE LABELS { ?s LABEL ?a } }'))
      .toBe('(lateral (leftjoin (bgp (triple ?s :p :o)) (table unit)) (service silent LABELS (bgp (triple ?s LABEL ?a))))');
  });
});

test('a clause inside another SERVICE is left to that server', () => {
  const group = 'SERVICE :other { ?s :p :o SERVICE LABELS { ?s LABEL ?a } }';
  expect(lifted(group)).toBe(printed(parsed(group)));
});

test.each([
  ['no endpoint', [memorySource()]],
  ['two endpoints', [endpointSource(), endpointSource()]],
])('nothing changes with %s among the sources', (_, sources) => {
  const before = parsed('?s :p :o SERVICE LABELS { ?s LABEL ?a }');
  expect(liftLabelService(before, contextOn(sources))).toBe(before);
});
