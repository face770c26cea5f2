// Runs the planner without an engine, and prints its plans.
const { planningContextOf } = require('../../src/comunica/planning-context');
const { ROOT_SCOPE } = require('../../src/planner/analysis/correlation');
const { PlanDescriber } = require('../../src/planner/plan/describe');
const { mapPlans } = require('../../src/planner/plan/map-plans');
const { assignSources } = require('../../src/planner/rewrite/assign-sources');
const { normalize } = require('../../src/planner/rewrite/normalize');
const { translateToPlan } = require('../../src/planner/translate/translate-to-plan');
const { algebraOf, PREFIXES } = require('./algebra');
const { semanticsOf } = require('./semantics');
const { catalogOf, memorySource } = require('./sources');

/** A `PlanningContext` on one empty store. `changes` replaces its members. */
function planningContext(changes = {}) {
  return { ...planningContextOf(semanticsOf(), true, {}, new Map()), catalog: catalogOf([memorySource()]), ...changes };
}

/** The plan of a group right after its translation, before any pass of `optimize/`. */
async function translated(group, context = planningContext()) {
  return translateToPlan(await assignSources(normalize(algebraOf(group)), ROOT_SCOPE, context, 'query'), ROOT_SCOPE, context);
}

const describer = new PlanDescriber({ prefixes: PREFIXES });

/** A plan as lines, one for each node, with its annotations in brackets. A leaf in the test's store does not say where it is. */
function linesOf(plan, indent = '') {
  const notes = [plan.wanted !== undefined && `wanted ${plan.wanted}`, plan.waits && 'waits', plan.isOuterScan && 'outer scan'].filter(Boolean);
  const detail = describer.describe(plan).replace('; memory: a store', '');
  const lines = [indent + plan.type + (detail && `(${detail})`) + (notes.length > 0 ? ` [${notes.join(', ')}]` : '')];
  mapPlans(plan, child => lines.push(...linesOf(child, `${indent}  `)));
  return lines;
}

module.exports = { linesOf, planningContext, ROOT_SCOPE, translated };
