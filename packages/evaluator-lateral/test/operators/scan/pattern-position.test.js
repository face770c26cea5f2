const { build } = require('@comunica-lateral/algebra-lateral/internal');
const { spell } = require('../../../../../test/support/rows');
const { positionOf } = require('../../../src/operators/scan/pattern-position');
const { ACTIVE_GRAPH_NAME } = require('../../../src/rows/row');
const { RowTerm } = require('../../../src/rows/row-term');
const { buildContext, rowOf, spellRow, termOf } = require('../../support/operators');

const { slots } = buildContext().execution;
const triple = positionOf(build.DF.quad(termOf('?s'), termOf(':p'), termOf('?o')), slots);

/** The row after a position has matched a term, or false. */
function unified(position, terms, found) {
  const row = rowOf(terms);
  return position.unify(row, new RowTerm(termOf(found))) && spellRow(row);
}

test('a variable is bound to the term that was found, unless it has another', () => {
  const position = positionOf(termOf('?s'), slots);
  expect([{}, { s: ':a' }, { s: ':b' }].map(row => unified(position, row, ':a'))).toEqual([{ s: ':a' }, { s: ':a' }, false]);
});

test('the default graph stands for the active graph', () => {
  const { lookupTerm } = positionOf(build.DF.defaultGraph(), slots);
  expect(lookupTerm(rowOf()).term.termType).toBe('DefaultGraph');
  expect(spell(lookupTerm(rowOf({ [ACTIVE_GRAPH_NAME]: ':g' })).term)).toBe(':g');
});

test('a triple term is only looked up once all of its variables are bound', () => {
  expect(triple.lookupTerm(rowOf({ s: ':a' }))).toBeUndefined();
  expect(spell(triple.lookupTerm(rowOf({ s: ':a', o: '1' })).term)).toBe('<<( :a :p 1 )>>');
});

test('a triple term is matched part by part', () => {
  expect(unified(triple, { s: ':a' }, '<<( :a :p 1 )>>')).toEqual({ s: ':a', o: '1' });
  expect(['<<( :b :p 1 )>>', '<<( :a :q 1 )>>', ':a'].map(found => unified(triple, { s: ':a' }, found))).toEqual([false, false, false]);
});
