// Runs the planner without an engine, and prints its plans.
const { childrenOf } = require('@comunica-lateral/algebra-lateral/internal');
const { isFilteredAlikeByComunica } = require('@comunica-lateral/bridge-lateral/lib/host/conditions');
const { hostPushdown } = require('@comunica-lateral/bridge-lateral/lib/host/pushdown');
const { ENDPOINT_PUSHDOWNS } = require('@comunica-lateral/endpoints-lateral/lib/pushdowns');
const { EndpointSource } = require('@comunica-lateral/endpoints-lateral/lib/source/endpoint-source');
const { ROOT_SCOPE } = require('../../src/planner/analysis/correlation');
const { PlanDescriber } = require('../../src/planner/plan/describe');
const { mapPlans } = require('../../src/planner/plan/map-plans');
const { placementOf } = require('../../src/planner/plan/placement');
const { planningContextOf } = require('../../src/planner/planning-context');
const { assignSources } = require('../../src/planner/rewrite/assign-sources');
const { normalize } = require('../../src/planner/rewrite/normalize');
const { translateToPlan } = require('../../src/planner/translate/translate-to-plan');
const { collect } = require('../../src/rows/pausable');
const { algebraOf, PREFIXES, sse } = require('./algebra');
const { semanticsOf } = require('./semantics');
const { catalogOf, memorySource } = require('./sources');

/** The pushdowns of an engine. `hosts` may have its `findCustomActor`. */
function pushdownsOf(hosts) {
  const isFilteredAlike = condition => isFilteredAlikeByComunica(condition, semanticsOf());
  return [hostPushdown({ isFilteredAlike, ...hosts }), ...ENDPOINT_PUSHDOWNS];
}

/** A `PlanningContext` on one empty store. `changes` replaces its members. */
function planningContext(changes = {}) {
  const context = planningContextOf(semanticsOf(), { lateralPath: 'prepared', lateralCopy: 'never' }, { pattern: algebraOf('') }, false);
  return { ...context, isStandardSparql: false, catalog: catalogOf([memorySource()]), pushdowns: pushdownsOf(), ...changes };
}

/** A `PlanningContext` on these sources. `hosts` goes to the pushdowns and `from` to the catalog. Other options replace its members. */
function contextOn(sources, { hosts, from, ...changes } = {}) {
  return planningContext({ catalog: catalogOf(sources, { from }), pushdowns: pushdownsOf(hosts), ...changes });
}

/** A fake SPARQL endpoint at `:sparql`, with some TriG in it. It answers only the planner's questions. */
function endpointSource(trig = '', { hasLateral = false, refused = [] } = {}) {
  const { match } = memorySource(trig);
  const name = `${PREFIXES['']}sparql`;
  const endpoint = {
    name,
    url: name,
    hasLateral: async () => hasLateral,
    serviceRefusals: { refused: new Set(refused) },
    match,
    * count(terms) {
      return (yield* collect(match(...terms))).length;
    },
  };
  return new EndpointSource(endpoint, 'an endpoint', new AbortController().signal);
}

/** A fake source that only the host can read, with some TriG in it. */
function hostSource(trig = '') {
  return { access: 'host', reason: 'a hypermedia source', match: memorySource(trig).match };
}

/** The `InjectedScope` of a right side whose left rows bind the variables in `always`, and may bind those in `maybe`. */
function scopeWith(always, maybe = []) {
  return { ...ROOT_SCOPE, alwaysBound: new Set(always), maybeBound: new Set([...always, ...maybe]), repeated: true };
}

/** The algebra of a group, normalized as most passes and analyses get it. */
function normalized(group) {
  return normalize(algebraOf(group));
}

/** The plan of a group right after its translation, before any pass of `optimize/`. */
async function translated(group, context = planningContext(), scope = ROOT_SCOPE) {
  return translateToPlan(await assignSources(normalized(group), scope, context, 'query'), scope, context);
}

/** Placed algebra as lines: the type of each operation that runs here, and for each leaf who answers it, from which sources. */
function placementLinesOf(operation, indent = '') {
  const placement = placementOf(operation);
  return placement ?
    [`${indent}${placement.access}[${placement.sources}] ${sse(operation)}`] :
    [indent + operation.type, ...childrenOf(operation).flatMap(child => placementLinesOf(child, `${indent}  `))];
}

const describer = new PlanDescriber({ prefixes: PREFIXES }, ENDPOINT_PUSHDOWNS);

/** A plan as lines, one for each node, with its annotations in brackets. A leaf in the test's store does not say where it is. */
function linesOf(plan, indent = '') {
  const notes = [plan.wanted !== undefined && `wanted ${plan.wanted}`, plan.waits && 'waits', plan.isOuterScan && 'outer scan']
    .filter(Boolean);
  const detail = describer.describe(plan).replace('; memory: a store', '');
  const lines = [indent + (plan.type === 'pushdown' ? plan.name : plan.type) + (detail && `(${detail})`) + (notes.length > 0 ? ` [${notes.join(', ')}]` : '')];
  mapPlans(plan, child => lines.push(...linesOf(child, `${indent}  `)));
  return lines;
}

/** The lines of a group's plan right after its translation. */
async function translatedLines(group, context, scope) {
  return linesOf(await translated(group, context, scope));
}

/** An operation of a type that another plugin might add, around the algebra of a group. */
function unknownAround(group) {
  return { type: 'custom', input: algebraOf(group) };
}

module.exports = {
  contextOn, endpointSource, hostSource, linesOf, memorySource, normalized, placementLinesOf, planningContext, ROOT_SCOPE, scopeWith,
  translated, translatedLines, unknownAround,
};
