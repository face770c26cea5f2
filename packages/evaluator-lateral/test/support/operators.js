// Runs a plan that a test has written by hand, without the planner or an engine.
const { build } = require('@comunica-lateral/algebra-lateral/internal');
const { quadsOf, spell } = require('../../../../test/support/rows');
const { buildStages } = require('../../src/operators/build');
const { buildOperator } = require('../../src/operators/context');
const { MemoryBudget } = require('../../src/rows/memory-budget');
const { collect, detach } = require('../../src/rows/pausable');
const { Slots } = require('../../src/rows/row');
const { RowTerm } = require('../../src/rows/row-term');
const { TimeSlice } = require('../../src/rows/time-slice');
const { LookupForecast } = require('../../src/sources/host/lookup-forecast');
const { readSettings } = require('../../src/sources/settings');
const { semanticsOf } = require('./semantics');
const { catalogOf, memorySource } = require('./sources');

/** The variables of a test are single letters. */
const VARIABLES = [...'abcdefghijklmnopqrstuvwxyz'];

/** A variable such as `?s`, or a term in Turtle such as `:a` or `1`. */
function termOf(text) {
  return text.startsWith('?') ? build.DF.variable(text.slice(1)) : quadsOf(`:s :p ${text} .`)[0].object;
}

/** The plan node of a triple pattern such as `?s :p ?o`, in the first source. */
function pattern(text) {
  return { type: 'pattern', pattern: build.pattern(...text.split(' ').map(termOf)), route: { sources: [0], reason: 'a store' }, access: 'memory' };
}

/** The plan node of a VALUES with rows such as `{ s: ':a', n: '1' }`. */
function values(...rows) {
  const variables = [...new Set(rows.flatMap(Object.keys))].map(name => build.DF.variable(name));
  const bindings = rows.map(row => Object.fromEntries(Object.entries(row).map(([name, text]) => [name, termOf(text)])));
  return { type: 'values', values: { type: 'values', variables, bindings } };
}

/** A `BuildContext` on a store with the TriG `data`, or on `catalog`. Other options replace members of its `ExecutionContext`. */
function buildContext({ data = '', catalog = catalogOf([memorySource(data)]), explainNode, ...changes } = {}) {
  const execution = {
    settings: readSettings(() => undefined),
    slots: new Slots(VARIABLES),
    timeSlice: new TimeSlice(),
    signal: new AbortController().signal,
    semantics: semanticsOf(),
    budget: new MemoryBudget(256),
    forecast: new LookupForecast(),
    ...changes,
  };
  return { execution, catalog, explainNode, build: buildStages };
}

/** The rows of a plan, in order, each like `{ s: ':a', n: '1' }`. `injected` is such a row too. Other options go to `buildContext`. */
async function rowsOf(plan, { injected = {}, ...options } = {}) {
  const context = buildContext(options);
  const { slots, signal } = context.execution;
  const row = slots.emptyRow();
  Object.entries(injected).forEach(([name, text]) => row[slots.of(name)] = new RowTerm(termOf(text)));
  const results = await detach(collect(buildOperator(plan, context)(row)), signal);
  return results.map(result => Object.fromEntries(VARIABLES.filter(name => result[slots.of(name)])
    .map(name => [name, spell(result[slots.of(name)].term)])));
}

module.exports = { buildContext, pattern, rowsOf, termOf, values };
