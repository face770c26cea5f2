import { admittedBy, type Extend, inScope, isAnonymous, isUnknown, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import { conjuncts } from './filters';
import { translateFormula } from './formulas';
import { translateGraph } from './graphs';
import { translateJoin } from './joins';
import { translateLeaf } from './leaves';
import { translateLateral, translateLeftJoin, translateMinus } from './links';
import { placementOf } from './placement';
import type { Plan, Scope } from './plan';
import { type Facts, narrowed, type Translator } from './planning';
import { anywhere } from './traits';

function namedVariables(operation: Operation): string[] {
  return [...inScope(operation)].filter(name => !isAnonymous(name));
}

/** A run of BINDs is one node, since `BNODE("x")` is the same node throughout a solution. */
function translateExtend(extend: Extend, scope: Scope, translator: Translator): Plan {
  const run = [extend];
  while (run[0].input.type === 'extend' && !placementOf(run[0].input)) {
    run.unshift(run[0].input);
  }
  return {
    type: 'bind',
    input: translator.translate(run[0].input, scope),
    assignments: run.map(({ variable, expression, input }) =>
      ({ variable: variable.value, formula: translateFormula(expression, input, scope, translator) })),
    keepsAll: run.every(each => !each.let && !scope.possible.has(each.variable.value)),
  };
}

function translateNode(node: Operation, scope: Scope, translator: Translator): Plan {
  const placement = placementOf(node);
  if (placement) {
    return translateLeaf(node, placement, scope, translator);
  }
  const below = (input: Operation, inner = scope): Plan => translator.translate(input, inner);
  switch (node.type) {
    case 'lateral':
      return translateLateral(node, scope, translator);
    case 'leftjoin':
      return translateLeftJoin(node, scope, translator);
    case 'minus':
      return translateMinus(node, scope, translator);
    case 'join':
      return translateJoin(node, [], scope, translator);
    case 'filter':
      return translateJoin(node.input, conjuncts(node.expression), scope, translator);
    case 'extend':
      return translateExtend(node, scope, translator);
    case 'values':
      return { type: 'values', values: node };
    case 'union':
      return { type: 'union', branches: node.input.map(branch => below(branch)) };
    case 'graph':
      return translateGraph(node, scope, translator);
    case 'service':
      return { type: 'service', name: node.name, silent: node.silent, operation: node.input, scope: { ...scope, inGraph: false } };
    case 'project': {
      const variables = node.variables.map(({ value }) => value);
      const admitted = admittedBy(node);
      return { type: 'project', input: below(node.input, narrowed(scope, admitted)), variables, admitted };
    }
    case 'distinct': case 'reduced':
      return { type: 'distinct', input: below(node.input), variables: namedVariables(node.input) };
    case 'slice':
      return { type: 'slice', input: below(node.input), start: node.start, length: node.length };
    case 'orderby':
      return {
        type: 'order',
        input: below(node.input),
        keys: node.expressions.map((key) => {
          const descending = key.subType === 'operator' && key.operator === 'desc';
          return { formula: translateFormula(descending ? key.args[0] : key, node.input, scope, translator), descending };
        }),
      };
    case 'group':
      return {
        type: 'group',
        input: below(node.input),
        keys: node.variables.map(({ value }) => value),
        columns: node.aggregates.map(aggregate => ({
          aggregate,
          formula: aggregate.expression.subType === 'wildcard' ? undefined : translateFormula(aggregate.expression, node.input, scope, translator),
        })),
        all: namedVariables(node.input),
      };
    default:
      throw new Error(`An operation of type ${node.type} cannot stand in a pattern that has LATERAL.`);
  }
}

/** From placed algebra to a plan. This orders the joins, and decides what is injected, hashed and cached. */
export function translate(root: Operation, scope: Scope, facts: Facts): Plan {
  const { sources } = facts.catalog.dataset;
  const isElsewhere = anywhere((operation) => {
    const placement = placementOf(operation);
    return placement ?
      placement.way !== 'lookups' || placement.sources.some(position => !sources[position].reader) :
      operation.type === 'service' || isUnknown(operation) || (operation.type === 'graph' && sources.some(({ reader }) => !reader));
  });
  const translator: Translator = {
    ...facts,
    translate: (operation, inner) => translateNode(operation, inner, translator),
    isInMemory: operation => facts.prepared && !isElsewhere(operation),
  };
  return translator.translate(root, scope);
}
