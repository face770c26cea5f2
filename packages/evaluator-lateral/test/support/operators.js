// Runs a plan that a test has written by hand, without the planner or an engine.
const { build } = require('@comunica-lateral/algebra-lateral/internal');
const { spell } = require('../../../../test/support/rows');
const { buildStages } = require('../../src/operators/build');
const { buildOperator } = require('../../src/operators/context');
const { ExplainNode } = require('../../src/operators/explain-node');
const { readVariables } = require('../../src/planner/analysis/expressions');
const { rearrangements } = require('../../src/planner/analysis/inequalities');
const { PlanDescriber } = require('../../src/planner/plan/describe');
const { MemoryBudget } = require('../../src/rows/memory-budget');
const { collect, detach, Pause } = require('../../src/rows/pausable');
const { Slots } = require('../../src/rows/row');
const { RowTerm } = require('../../src/rows/row-term');
const { LookupForecast } = require('../../src/sources/lookup-forecast');
const { readSettings } = require('../../src/sources/settings');
const { expressionOf } = require('./algebra');
const { parseRowTerm, semanticsOf } = require('./semantics');
const { catalogOf, memorySource } = require('./sources');

/** The variables of a test are single letters. */
const VARIABLES = [...'abcdefghijklmnopqrstuvwxyz'];

/** The route to the first source. */
const ROUTE = { sources: [0], reason: 'a store' };

/** A variable such as `?s`, a term in Turtle such as `:a` or `1`, or a blank node with exactly the label in `_:label`. */
function termOf(text) {
  if (text.startsWith('_:')) {
    return build.DF.blankNode(text.slice(2));
  }
  return text.startsWith('?') ? build.DF.variable(text.slice(1)) : parseRowTerm(text).term;
}

/** The plan node of a triple pattern such as `?s :p ?o`, in the first source. A fourth term is its graph. */
function pattern(text) {
  return { type: 'pattern', pattern: build.pattern(...text.split(' ').map(termOf)), route: ROUTE, access: 'memory' };
}

/** The plan node of a leaf that a pushdown answers, in the first source. `changes` replaces its members. */
function pushdown(name, operation, changes) {
  const scope = { maybeBound: new Set(), alwaysBound: new Set(), repeated: false, inGraph: false };
  return { type: 'pushdown', name, operation, route: ROUTE, flags: {}, correlated: [], ...changes, scope: { ...scope, ...changes?.scope } };
}

/** The plan node of a VALUES with rows such as `{ s: ':a', n: '1' }`. */
function values(...rows) {
  const variables = [...new Set(rows.flatMap(Object.keys))].map(name => build.DF.variable(name));
  const bindings = rows.map(row => Object.fromEntries(Object.entries(row).map(([name, text]) => [name, termOf(text)])));
  return { type: 'values', values: { type: 'values', variables, bindings } };
}

/** The plan node of a VALUES with one variable. */
function valuesOf(name, terms) {
  return values(...terms.map(term => ({ [name]: String(term) })));
}

/** The `ExpressionPlan` of a text such as `?n + 1`. With `{ variable: 'e', not: false, plan }` in `exists`, `?e` is an EXISTS. */
function expression(text, ...exists) {
  return { expression: expressionOf(text), exists };
}

function filter(text, ...exists) {
  return { type: 'filter', condition: expression(text, ...exists) };
}

function join(...steps) {
  return { type: 'nested-loop-join', steps };
}

function lateral(left, right) {
  return { type: 'lateral', left, right };
}

/** The keys of an ORDER BY, each like `?n` or `DESC ?n`. */
function sortKeys(...texts) {
  return texts.map(text => ({ expressionPlan: expression(text.replace('DESC ', '')), descending: text.startsWith('DESC ') }));
}

/** A `Grouping` by the variables named in `keys`, with aggregates such as `{ c: 'COUNT(DISTINCT ?n)' }`. */
function grouping(keys, aggregates, wildcardVariables = []) {
  const columns = Object.entries(aggregates).map(([name, text]) => {
    const [, aggregator, distinct, argument] = /^(\w+)\((DISTINCT )?(.*)\)$/u.exec(text);
    const expressionPlan = argument === '*' ? undefined : expression(argument);
    const aggregate = {
      type: 'expression',
      subType: 'aggregate',
      aggregator: aggregator.toLowerCase(),
      distinct: Boolean(distinct),
      expression: expressionPlan?.expression ?? build.WILDCARD,
      variable: build.DF.variable(name),
    };
    return { aggregate, expressionPlan };
  });
  return { keys, columns, wildcardVariables };
}

/** A `Comparison` such as `?n <= ?t` or `?k IN (?a, ?b)`, with the indexed side first. */
function comparison(text) {
  const condition = expressionOf(text);
  const [indexed, ...probes] = condition.args;
  return { condition, indexed, operator: condition.operator === 'in' ? '=' : condition.operator, probes };
}

/** The `Inequality` of a text such as `?n <= ?t` or `?t - ?n < ?d`, with all terms but `?n` or `?m` moved off its first side. */
function inequality(text) {
  return rearrangements(comparison(text), term => !readVariables(term).some(name => name === 'n' || name === 'm')).at(-1);
}

/** The integers from 1 to `last`. */
function upTo(last) {
  return Array.from({ length: last }, (_, position) => position + 1);
}

/**
 * A time slice that is over twice in every 16 checks, whatever the clock says. So every test also checks that pauses are passed on.
 * Each nested iterator makes a check when it is resumed, so with only short gaps the innermost would never get to a row.
 */
function shortTimeSlice() {
  let checks = 0;
  return { work: 0, isOver: () => [3, 6].includes(++checks % 16), pause: () => new Pause(Promise.resolve()) };
}

/** A `BuildContext` on a store with the TriG `data`, or on `source` or `catalog`. Other options go into its `ExecutionContext`. */
function buildContext({ data = '', source = memorySource(data), catalog = catalogOf([source]), explainNode, ...changes } = {}) {
  const execution = {
    settings: readSettings(() => undefined),
    slots: new Slots(VARIABLES),
    timeSlice: shortTimeSlice(),
    signal: new AbortController().signal,
    semantics: semanticsOf(),
    budget: new MemoryBudget(256),
    forecast: new LookupForecast(),
    describer: Object.assign(new PlanDescriber({}), { describe: () => '' }),
    warnOfSurprise: () => undefined,
    pushdowns: [],
    ...changes,
  };
  return { execution, catalog, explainNode, build: buildStages };
}

/** The `Row` with terms such as `{ s: ':a', n: '1' }`. */
function rowOf(terms = {}, slots = new Slots(VARIABLES)) {
  const row = slots.emptyRow();
  Object.entries(terms).forEach(([name, text]) => row[slots.of(name)] = new RowTerm(termOf(text)));
  return row;
}

/** The reverse of `rowOf`. `print` spells a term. */
function spellRow(row, print = spell) {
  const slots = new Slots(VARIABLES);
  return Object.fromEntries(VARIABLES.filter(name => row[slots.of(name)]).map(name => [name, print(row[slots.of(name)].term)]));
}

/** Runs a task to its end. */
async function finish(task) {
  return detach(task, new AbortController().signal);
}

/** The rows of a plan, in order, each like `{ s: ':a', n: '1' }`. `injected` is such a row too. Other options go to `buildContext`. */
async function rowsOf(plan, { injected, print, ...options } = {}) {
  const context = buildContext(options);
  const results = await finish(collect(buildOperator(plan, context)(rowOf(injected, context.execution.slots))));
  return results.map(result => spellRow(result, print));
}

/** The terms of one variable in the rows of a plan. */
async function columnOf(name, plan, options) {
  return (await rowsOf(plan, options)).map(row => row[name]);
}

/** Like `rowsOf`, for a query that is being explained. Also gives each operator's `ExplainNode`, parents first. */
async function explained(plan, options) {
  const nodes = [];
  const rows = await rowsOf(plan, { ...options, explainNode: new ExplainNode('', '', node => nodes.push(node)) });
  return { rows, nodes };
}

module.exports = {
  buildContext, columnOf, comparison, explained, expression, filter, finish, grouping, inequality, join, lateral, pattern, pushdown,
  ROUTE, rowOf, rowsOf, sortKeys, spellRow, termOf, upTo, values, valuesOf,
};
