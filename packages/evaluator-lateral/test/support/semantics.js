// The evaluator's own functions and order, without an engine. Comunica's functions are absent, unless a test gives them.
const { quadsOf, spell, XSD } = require('../../../../test/support/rows');
const { Slots } = require('../../src/rows/row');
const { RowTerm } = require('../../src/rows/row-term');
const { ExpressionEvaluator } = require('../../src/values/expression-evaluator');
const { rowTermOf } = require('../../src/values/outcome');
const { standardSemantics } = require('../../src/values/standard/semantics');
const { expressionOf } = require('./algebra');

/** `host` replaces members of the `ExpressionHost`. */
function semanticsOf(host = {}, warn = () => undefined) {
  const custom = { evaluator: false, comparator: false, aggregates: new Set() };
  const user = { aggregates: new Map(), tables: new Map() };
  return standardSemantics({ functions: new Map(), custom, user, notes: [], options: { isLenient: false }, ...host }, true, warn);
}

/** The row term of Turtle text such as `:a`, `1` or `"P1D"^^xsd:duration`. */
function parseRowTerm(text) {
  return new RowTerm(quadsOf(`PREFIX xsd: <${XSD}> :s :p ${text} .`)[0].object);
}

/**
 * The result of an expression in the standard semantics, as Turtle text, or `undefined` where SPARQL has an error.
 * For example, `evaluate('1 + ?a', { a: '2' })` is `'3'`. The prefixes `:` and `xsd:` are declared.
 */
function evaluate(expressionText, row = {}) {
  const slots = new Slots(Object.keys(row));
  const { evaluateSync, functionsAtHost } = new ExpressionEvaluator(expressionOf(expressionText), slots, semanticsOf(), new Map());
  if (!evaluateSync) {
    throw new Error(`Comunica computes ${[...functionsAtHost].join(', ')}, so this expression needs an engine.`);
  }
  const input = slots.emptyRow();
  Object.entries(row).forEach(([name, text]) => input[slots.of(name)] = parseRowTerm(text));
  const result = rowTermOf(evaluateSync(input));
  return result && spell(result.term);
}

/** A literal of an XSD type as `evaluate` spells it, such as `typed('1.5', 'decimal')`. It can stand in an expression too. */
function typed(text, type) {
  return `"${text}"^^<${XSD}${type}>`;
}

module.exports = { evaluate, parseRowTerm, semanticsOf, typed };
