import { build, type Graph, injectableVariables, type Operation, type Pattern } from '@comunica-lateral/algebra-lateral/internal';
import { ACTIVE_GRAPH_NAME } from '../../rows/row';
import { requiredInputs } from '../analysis/required-inputs';
import type { InjectedScope, PlanOf } from '../plan/nodes';
import { placementOf } from '../plan/placement';
import type { Translator } from './translator';

interface Needed {
  pattern: Pattern;
  /** The variables through which the injected row reaches it. */
  reached: string[];
}

/** The patterns that must match in the active graph for an operation to have a solution. */
function neededPatterns(operation: Operation, reached: string[]): Needed[] {
  switch (operation.type) {
    case 'pattern':
      return operation.graph.termType === 'DefaultGraph' ? [{ pattern: operation, reached }] : [];
    case 'project':
      return neededPatterns(operation.input, reached.filter(name => injectableVariables(operation).includes(name)));
    case 'graph': case 'service':
      // Their patterns match in another graph.
      return [];
    default:
      return requiredInputs(operation).flatMap(input => neededPatterns(input, reached));
  }
}

/** The pattern whose matches tell which graphs are worth trying for a row. One that the row narrows is best. */
function probeOf({ name, input }: Graph, scope: InjectedScope, translator: Translator): PlanOf<'graph'>['probe'] {
  if (name.termType !== 'Variable' || scope.alwaysBound.has(name.value) || !translator.isInMemory(input)) {
    return undefined;
  }
  const worth = ({ pattern, reached }: Needed): number => [pattern.subject, pattern.object].reduce((sum, { termType, value }) =>
    sum + (termType !== 'Variable' ? 1 : reached.includes(value) ? 3 : 0), 0);
  const best = neededPatterns(input, [...scope.maybeBound])
    .reduce((most: Needed | undefined, each) => worth(each) > (most ? worth(most) : 0) ? each : most, undefined);
  if (!best || !placementOf(best.pattern)) {
    return undefined;
  }
  const inAnyGraph = { ...best.pattern, graph: build.DF.variable(ACTIVE_GRAPH_NAME) };
  return { plan: translator.translate(inAnyGraph, scope), variables: best.reached };
}

export function translateGraph(graph: Graph, scope: InjectedScope, translator: Translator): PlanOf<'graph'> {
  const repeated = scope.repeated || graph.name.termType === 'Variable';
  const input = translator.translate(graph.input, { ...scope, repeated, inGraph: true });
  return { type: 'graph', name: graph.name, input, probe: probeOf(graph, scope, translator) };
}
