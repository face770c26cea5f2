import { type Expression, functionNameOf, type SealedClause } from '@comunica-lateral/algebra-lateral/internal';
import type { IActionContext } from '@comunica/types';
import type { PlanningContext } from '../planner/context';
import { aggregateName, type ExpressionHost, isCustom } from '../values/expression-host';
import { isFilteredAlikeByComunica, isPureAndSync } from '../values/expression-traits';
import type { Semantics } from '../values/semantics';
import { KEYS } from './context-keys';

function isLocalCall(call: Expression, { functions, custom }: ExpressionHost, context: IActionContext): boolean {
  if (call.subType === 'aggregate') {
    return custom.aggregates.has(aggregateName(call));
  }
  const name = functionNameOf(call) ?? '';
  // ADJUST is no standard SPARQL.
  return isCustom(functions.get(name)) || name === 'adjust' || (['iri', 'uri'].includes(name) && Boolean(context.get(KEYS.baseIRI)));
}

export function planningContextOf(
  semantics: Semantics,
  prepared: boolean,
  { names = {} }: SealedClause,
  context: IActionContext,
): Omit<PlanningContext, 'catalog'> {
  const { host } = semantics;
  return {
    prepared,
    nameOf: name => Object.hasOwn(names, name) ? names[name] : name,
    isLocalCall: call => isLocalCall(call, host, context),
    isUnknownCall: call =>
      call.subType === 'named' && !semantics.implementsFunction(call.name.value) && host.functions.get(call.name.value) instanceof Error,
    hasCustomOrder: host.custom.comparator,
    isEvaluatedAlikeByComunica: expression => isFilteredAlikeByComunica(expression, semantics),
    isPureAndSync: expression => isPureAndSync(expression, semantics),
    implementsAggregate: aggregate => semantics.accumulatorOf(aggregate) !== undefined,
    comparesByValue: semantics.termsEqualTo !== undefined,
  };
}
