// Tells the planner, which never sees the engine, what it must know about the engine's functions, aggregates and order.
import {
  type Expression, functionNameOf, hasLateral, isStandardAggregate, isTableFunction, type SealedClause,
} from '@comunica-lateral/algebra-lateral/internal';
import type { Settings } from '../sources/settings';
import { aggregateName, type ExpressionHost, isCustom } from '../values/expression-host';
import { isPureAndSync } from '../values/expression-traits';
import { libraryEntryOf } from '../values/library/library';
import type { Semantics } from '../values/semantics';
import { hasOuterLimit } from './analysis/outer-limit';
import type { PlanningContext } from './context';

/** Whether a call must be computed here, because a source lacks the function or the base IRI that it needs. */
function isLocalCall(call: Expression, host: ExpressionHost, hasBaseIri: boolean): boolean {
  const { functions, custom } = host;
  if (call.subType === 'aggregate') {
    return !isStandardAggregate(call) || custom.aggregates.has(aggregateName(call));
  }
  const name = functionNameOf(call) ?? '';
  const needsBaseIri = ['iri', 'uri'].includes(name) && hasBaseIri;
  // The call of a table function in an expression is a mistake, which is reported here and not by a server.
  return isCustom(functions.get(name)) || name === 'adjust' || needsBaseIri || isTableFunction(name, host.user);
}

/** The planning context without what depends on the sources. */
export function planningContextOf(
  semantics: Semantics,
  { lateralPath, lateralCopy }: Settings,
  { names = {}, pattern, form }: SealedClause,
  hasBaseIri: boolean,
): Omit<PlanningContext, 'catalog' | 'pushdowns'> {
  const { host } = semantics;
  const usesFastPaths = lateralPath === 'prepared';
  return {
    usesFastPaths,
    copying: usesFastPaths ? lateralCopy : 'never',
    hasOuterLimit: hasOuterLimit(pattern, form === 'ask'),
    nameOf: name => Object.hasOwn(names, name) ? names[name] : name,
    isLocalCall: call => isLocalCall(call, host, hasBaseIri),
    isUnknownCall: call =>
      call.subType === 'named' && !semantics.implementsFunction(call.name.value) && !isTableFunction(call.name.value, host.user) &&
      host.functions.get(call.name.value) instanceof Error,
    isLibraryFunction: iri => libraryEntryOf(iri) !== undefined && semantics.implementsFunction(iri),
    isUserTableFunction: iri => host.user.tables.has(iri),
    isStandardSparql: !hasLateral(pattern),
    hasCustomOrder: host.custom.comparator,
    isPureAndSync: expression => isPureAndSync(expression, semantics),
    implementsAggregate: aggregate => semantics.accumulatorOf(aggregate) !== undefined,
    implementsFunction: semantics.implementsFunction,
    comparesByValue: semantics.termsEqualTo !== undefined,
  };
}
