// Tells the planner, which never sees the engine, what it must know about the engine's functions, aggregates and order.
import { type Expression, functionNameOf, hasLateral, type SealedClause } from '@comunica-lateral/algebra-lateral/internal';
import type { IActionContext } from '@comunica/types';
import { hasOuterLimit } from '../planner/analysis/outer-limit';
import type { PlanningContext } from '../planner/context';
import type { Settings } from '../sources/settings';
import { aggregateName, type ExpressionHost, isCustom } from '../values/expression-host';
import { isFilteredAlikeByComunica, isPureAndSync, NON_STANDARD_FUNCTIONS } from '../values/expression-traits';
import type { Semantics } from '../values/semantics';
import { KEYS } from './context-keys';

/** Whether a call must be computed here, because an endpoint lacks the function or the base IRI that it needs. */
function isLocalCall(call: Expression, { functions, custom }: ExpressionHost, context: IActionContext): boolean {
  if (call.subType === 'aggregate') {
    return custom.aggregates.has(aggregateName(call));
  }
  const name = functionNameOf(call) ?? '';
  const needsBaseIri = ['iri', 'uri'].includes(name) && Boolean(context.get(KEYS.baseIRI));
  return isCustom(functions.get(name)) || NON_STANDARD_FUNCTIONS.has(name) || needsBaseIri;
}

/** The planning context without its catalog, which differs inside each SERVICE. */
export function planningContextOf(
  semantics: Semantics,
  { lateralPath, lateralCopy }: Settings,
  { names = {}, pattern, form }: SealedClause,
  context: IActionContext,
): Omit<PlanningContext, 'catalog'> {
  const { host } = semantics;
  const prepared = lateralPath === 'prepared';
  return {
    prepared,
    copying: prepared ? lateralCopy : 'never',
    hasOuterLimit: hasOuterLimit(pattern, form === 'ask'),
    nameOf: name => Object.hasOwn(names, name) ? names[name] : name,
    isLocalCall: call => isLocalCall(call, host, context),
    isUnknownCall: call =>
      call.subType === 'named' && !semantics.implementsFunction(call.name.value) && host.functions.get(call.name.value) instanceof Error,
    isStandardSparql: !hasLateral(pattern),
    hasCustomOrder: host.custom.comparator,
    isFilteredAlikeByComunica: expression => isFilteredAlikeByComunica(expression, semantics),
    isPureAndSync: expression => isPureAndSync(expression, semantics),
    implementsAggregate: aggregate => semantics.accumulatorOf(aggregate) !== undefined,
    implementsFunction: semantics.implementsFunction,
    comparesByValue: semantics.termsEqualTo !== undefined,
  };
}
