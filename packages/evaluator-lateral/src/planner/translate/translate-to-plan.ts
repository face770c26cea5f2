// Translates placed algebra to a plan. The simple operations are translated here, and the others in the files beside this one.
import {
  type Extend, injectableVariables, inScope, isAnonymous, isUnknown, type Operation,
} from '@comunica-lateral/algebra-lateral/internal';
import { narrowScope } from '../analysis/correlation';
import { conjuncts } from '../analysis/expressions';
import { anywhereIn } from '../analysis/operations';
import type { PlanningContext } from '../context';
import type { InjectedScope, Plan } from '../plan/nodes';
import { placementOf } from '../plan/placement';
import { translateExpression } from './expression';
import { translateGraph } from './graph';
import { translateJoin } from './join';
import { translateLateral } from './lateral';
import { translateLeaf } from './leaf';
import { translateLeftJoin, translateMinus } from './optional-and-minus';
import type { Translator } from './translator';

/** The variables in scope, without those that stand for blank nodes. */
function namedVariables(operation: Operation): string[] {
  return [...inScope(operation)].filter(name => !isAnonymous(name));
}

/** Consecutive BINDs become one plan node, since `BNODE("x")` must give the same blank node throughout a solution. */
function translateExtend(extend: Extend, scope: InjectedScope, translator: Translator): Plan {
  const binds = [extend];
  while (binds[0].input.type === 'extend' && !placementOf(binds[0].input)) {
    binds.unshift(binds[0].input);
  }
  return {
    type: 'bind',
    input: translator.translate(binds[0].input, scope),
    assignments: binds.map(({ variable, expression, input }) =>
      ({ variable: variable.value, expressionPlan: translateExpression(expression, input, scope, translator) })),
    keepsAll: binds.every(each => !each.let && !scope.maybeBound.has(each.variable.value)),
  };
}

function translateNode(node: Operation, scope: InjectedScope, translator: Translator): Plan {
  const placement = placementOf(node);
  if (placement) {
    return translateLeaf(node, placement, scope, translator);
  }
  const translateInput = (input: Operation, inner = scope): Plan => translator.translate(input, inner);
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
      return { type: 'union', branches: node.input.map(branch => translateInput(branch)) };
    case 'graph':
      return translateGraph(node, scope, translator);
    case 'service':
      return { type: 'service', name: node.name, silent: node.silent, operation: node.input, scope: { ...scope, inGraph: false } };
    case 'project': {
      const variables = node.variables.map(({ value }) => value);
      const admitted = injectableVariables(node);
      return { type: 'project', input: translateInput(node.input, narrowScope(scope, admitted)), variables, admitted };
    }
    case 'distinct': case 'reduced':
      return { type: 'distinct', input: translateInput(node.input), variables: namedVariables(node.input) };
    case 'slice':
      return { type: 'slice', input: translateInput(node.input), start: node.start, length: node.length };
    case 'orderby':
      return {
        type: 'order',
        input: translateInput(node.input),
        keys: node.expressions.map((key) => {
          const descending = key.subType === 'operator' && key.operator === 'desc';
          return { expressionPlan: translateExpression(descending ? key.args[0] : key, node.input, scope, translator), descending };
        }),
      };
    case 'group':
      return {
        type: 'group',
        input: translateInput(node.input),
        keys: node.variables.map(({ value }) => value),
        columns: node.aggregates.map(aggregate => ({
          aggregate,
          expressionPlan: aggregate.expression.subType === 'wildcard' ?
            undefined :
            translateExpression(aggregate.expression, node.input, scope, translator),
        })),
        wildcardVariables: namedVariables(node.input),
      };
    default:
      throw new Error(`An operation of type ${node.type} cannot stand in a pattern that has LATERAL.`);
  }
}

/**
 * Turns algebra whose leaves are placed into a plan. This orders the joins, and decides what is injected, hashed, indexed and cached.
 *
 *     ?s :knows ?f LATERAL { SELECT ?f ?n { ?f :name ?n } LIMIT 1 }
 *
 *     before: (lateral (bgp (triple ?s :knows ?f)) (slice _ 1 (project (?f ?n) (bgp (triple ?f :name ?n)))))
 *     after:  lateral(prepared; once per distinct ?f)
 *               pattern(?s :knows ?f)
 *               cache(?f)
 *                 slice(offset 0, limit 1)
 *                   project(?f ?n)
 *                     pattern(?f :name ?n)
 */
export function translateToPlan(root: Operation, scope: InjectedScope, context: PlanningContext): Plan {
  const { sources } = context.catalog.dataset;
  const leavesMemory = anywhereIn((operation) => {
    const placement = placementOf(operation);
    return placement ?
      placement.access !== 'lookups' || placement.sources.some(position => !sources[position].reader) :
      operation.type === 'service' || isUnknown(operation) || (operation.type === 'graph' && sources.some(({ reader }) => !reader));
  });
  const translator: Translator = {
    ...context,
    translate: (operation, inner) => translateNode(operation, inner, translator),
    isInMemory: operation => context.prepared && !leavesMemory(operation),
  };
  return translator.translate(root, scope);
}
