// Finds the variables that a FILTER allows only some IRIs, so that a join can start from those.
import { build, type Expression, isAlwaysBound, type Operation, type Values } from '@comunica-lateral/algebra-lateral/internal';
import type { PlanningContext } from '../context';
import type { InjectedScope } from '../plan/nodes';
import { allowsBindJoin } from './bind-join';
import { comparisonsIn, isEquality } from './comparisons';

/**
 * Tables that can be joined with an operation without changing which of its rows pass some conditions. For `?s :next+ ?o` and
 * `FILTER(?s IN (:a, :b))` that is `VALUES ?s { :a :b }`. An IRI equals only itself, while a literal may equal other spellings.
 */
export function irisAllowedBy(conditions: Expression[], operation: Operation, scope: InjectedScope, context: PlanningContext): Values[] {
  return conditions.flatMap(condition => comparisonsIn(condition, context)).filter(isEquality).flatMap(({ indexed, probes }) => {
    const variable = indexed.subType === 'term' && indexed.term.termType === 'Variable' ? indexed.term : undefined;
    const iris = probes.flatMap(probe => probe.subType === 'term' && probe.term.termType === 'NamedNode' ? probe.term : []);
    const applies = variable && iris.length === probes.length && !scope.maybeBound.has(variable.value) &&
      isAlwaysBound(operation, variable.value) && allowsBindJoin(operation, name => name === variable.value);
    return applies ? build.values(variable, [...new Map(iris.map(iri => [iri.value, iri])).values()]) : [];
  });
}
