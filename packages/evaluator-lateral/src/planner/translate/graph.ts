// Translates GRAPH, and picks a pattern that tells which graphs are worth trying.
import { build, type Graph, injectableVariables, type Operation, type Pattern } from '@comunica-lateral/algebra-lateral/internal';
import { ACTIVE_GRAPH_NAME } from '../../rows/row';
import { requiredInputs } from '../analysis/required-inputs';
import type { InjectedScope, PlanOf } from '../plan/nodes';
import { placementOf } from '../plan/placement';
import type { Translator } from './translator';

interface RequiredPattern {
  pattern: Pattern;
  /** The variables of the injected row that reach the pattern, and that no sub-select hides from it. */
  reached: string[];
}

/** The patterns that must match in the active graph for an operation to have a solution. */
function requiredPatterns(operation: Operation, reached: string[]): RequiredPattern[] {
  switch (operation.type) {
    case 'pattern':
      return operation.graph.termType === 'DefaultGraph' ? [{ pattern: operation, reached }] : [];
    case 'project':
      return requiredPatterns(operation.input, reached.filter(name => injectableVariables(operation).includes(name)));
    case 'graph': case 'service':
      // Their patterns match in another graph.
      return [];
    default:
      return requiredInputs(operation).flatMap(input => requiredPatterns(input, reached));
  }
}

/** Picks the pattern whose matches tell which graphs to try for a row. An injected subject or object narrows it more than a constant. */
function probeOf({ name, input }: Graph, scope: InjectedScope, translator: Translator): PlanOf<'graph'>['probe'] {
  if (name.termType !== 'Variable' || scope.alwaysBound.has(name.value) || !translator.isInMemory(input)) {
    return undefined;
  }
  const scoreOf = ({ pattern, reached }: RequiredPattern): number => [pattern.subject, pattern.object].reduce((sum, term) => {
    if (term.termType !== 'Variable') {
      return sum + 1;
    }
    return reached.includes(term.value) ? sum + 3 : sum;
  }, 0);
  const best = requiredPatterns(input, [...scope.maybeBound])
    .reduce((most: RequiredPattern | undefined, each) => scoreOf(each) > (most ? scoreOf(most) : 0) ? each : most, undefined);
  if (!best || !placementOf(best.pattern)) {
    return undefined;
  }
  const inAnyGraph = { ...best.pattern, graph: build.DF.variable(ACTIVE_GRAPH_NAME) };
  return { plan: translator.translate(inAnyGraph, scope), variables: best.reached };
}

/**
 * Translates a GRAPH that `normalize` could not turn into quad patterns.
 *
 *     GRAPH ?g { ?s :p ?o OPTIONAL { ?o :q ?x } }    →    graph(?g)
 *                                                           optional
 *                                                             pattern(?s :p ?o)
 *                                                             pattern(?o :q ?x)
 *
 * If `?s` is injected, the node also gets `?s :p ?o` as its probe, and only tries the graphs in which that pattern matches.
 */
export function translateGraph(graph: Graph, scope: InjectedScope, translator: Translator): PlanOf<'graph'> {
  const repeated = scope.repeated || graph.name.termType === 'Variable';
  const input = translator.translate(graph.input, { ...scope, repeated, inGraph: true });
  return { type: 'graph', name: graph.name, input, probe: probeOf(graph, scope, translator) };
}
