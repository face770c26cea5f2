// Translates placed algebra to a plan. The simple operations are translated here, and the others in the files beside this one.
import {
  ANONYMOUS, argumentsOf, build, type Expression, type Extend, type Group, injectableVariables, inScope, isAnonymous, type Operation,
  visibleVariables,
} from '@comunica-lateral/algebra-lateral/internal';
import { nextNumber } from '../../rows/blank-nodes';
import { narrowScope } from '../analysis/correlation';
import { conjuncts } from '../analysis/expressions';
import { indexableTest, inMemoryTest } from '../analysis/in-memory';
import { inlined } from '../analysis/inlining';
import type { PlanningContext } from '../context';
import type { InjectedScope, Plan } from '../plan/nodes';
import { placementOf, withoutPlacements } from '../plan/placement';
import { translateBindJoin } from './bind-join';
import { copyFinder } from './copy';
import { translateExpression } from './expression';
import { translateGraph } from './graph';
import { translateJoin } from './join';
import { translateLateral } from './lateral';
import { translateLeaf, translateTableCall } from './leaf';
import { translateLeftJoin, translateMinus } from './optional-and-minus';
import type { Translator } from './translator';

type OrderBy = Extract<Operation, { type: 'orderby' }>;

/** The variables in scope, without those that stand for blank nodes. */
function namedVariables(operation: Operation): string[] {
  return [...inScope(operation)].filter(name => !isAnonymous(name));
}

/** Consecutive BINDs become one plan node, since `BNODE("x")` must give the same blank node throughout a solution. */
function translateExtend(extend: Extend, scope: InjectedScope, translator: Translator, sortKey?: Expression): Plan {
  const binds = [extend];
  while (binds[0].input.type === 'extend' && !placementOf(binds[0].input)) {
    binds.unshift(binds[0].input);
  }
  const definitions = binds.map(({ variable, expression }) => ({ variable: variable.value, expression }));
  return {
    type: 'bind',
    input: translateSorted(binds[0].input, sortKey && inlined(sortKey, definitions), scope, translator),
    assignments: binds.map(({ variable, expression, input }) =>
      ({ variable: variable.value, expressionPlan: translateExpression(expression, input, scope, translator) })),
    keepsAll: binds.every(each => !each.let && !scope.maybeBound.has(each.variable.value)),
  };
}

/**
 * Translates the input of an ORDER BY. A join gets to know the first sort key, since one that reads the injected row, such as
 * `ABS(?price - ?target)`, is a reason for an index.
 */
function translateSorted(input: Operation, sortKey: Expression | undefined, scope: InjectedScope, translator: Translator): Plan {
  if (!sortKey || !scope.repeated || !translator.comparesByValue || !translator.isIndexable(input)) {
    return translator.translate(input, scope);
  }
  if (placementOf(input)) {
    return translateJoin(input, [], scope, translator, sortKey);
  }
  switch (input.type) {
    case 'extend':
      return translateExtend(input, scope, translator, sortKey);
    case 'filter':
      return translateJoin(input.input, conjuncts(input.expression), scope, translator, sortKey);
    case 'join': case 'leftjoin': case 'union':
      return translateJoin(input, [], scope, translator, sortKey);
    default:
      return translator.translate(input, scope);
  }
}

function translateOrderBy({ input, expressions }: OrderBy, scope: InjectedScope, translator: Translator): Plan {
  const keys = expressions.map((key) => {
    const descending = key.subType === 'operator' && key.operator === 'desc';
    return { expression: descending ? key.args[0] : key, descending };
  });
  return {
    type: 'order',
    input: translateSorted(input, keys.at(0)?.expression, scope, translator),
    keys: keys.map(({ expression, descending }) =>
      ({ expressionPlan: translateExpression(expression, input, scope, translator), descending })),
  };
}

/** The arguments of an aggregate after its first are computed by BINDs below the grouping. */
function translateGroup({ input, variables, aggregates }: Group, scope: InjectedScope, translator: Translator): Plan {
  let extended = input;
  const columns = aggregates.map((aggregate) => {
    const [first, ...others] = argumentsOf(aggregate);
    const otherArguments = others.map((expression) => {
      const variable = build.DF.variable(`${ANONYMOUS}argument${nextNumber()}`);
      extended = { type: 'extend', input: extended, variable, expression };
      return variable.value;
    });
    const expressionPlan = first.subType === 'wildcard' ? undefined : translateExpression(first, input, scope, translator);
    return { aggregate, expressionPlan, ...others.length > 0 && { otherArguments } };
  });
  const keys = variables.map(({ value }) => value);
  return { type: 'group', input: translator.translate(extended, scope), keys, columns, wildcardVariables: namedVariables(input) };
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
    case 'service': {
      const { name, silent, input } = node;
      return { type: 'service', name, silent, operation: withoutPlacements(input), scope: { ...scope, inGraph: false } };
    }
    case 'project': {
      const variables = node.variables.map(({ value }) => value);
      const admitted = injectableVariables(node);
      const hidden = [...visibleVariables(node.input)].filter(name => !variables.includes(name));
      return { type: 'project', input: translateInput(node.input, narrowScope(scope, admitted)), variables, admitted, hidden };
    }
    case 'distinct': case 'reduced':
      return { type: 'distinct', input: translateInput(node.input), variables: namedVariables(node.input) };
    case 'slice':
      return { type: 'slice', input: translateInput(node.input), start: node.start, length: node.length };
    case 'orderby':
      return translateOrderBy(node, scope, translator);
    case 'group':
      return translateGroup(node, scope, translator);
    case 'tablecall':
      return translateTableCall(node, scope, translator);
    default:
      throw new Error(`An operation of type ${node.type} cannot stand in a WHERE clause.`);
  }
}

/**
 * Turns algebra whose leaves are placed into a plan. This orders the joins, and decides what is injected, hashed, indexed and cached.
 *
 *     ?s :knows ?f LATERAL { SELECT ?f ?n { ?f :name ?n } LIMIT 1 }
 *
 *     before: (lateral (bgp (triple ?s :knows ?f)) (slice _ 1 (project (?f ?n) (bgp (triple ?f :name ?n)))))
 *     after:  lateral(once per distinct ?f)
 *               pattern(?s :knows ?f)
 *               cache(?f)
 *                 slice(offset 0, limit 1)
 *                   project(?f ?n)
 *                     pattern(?f :name ?n)
 */
export function translateToPlan(root: Operation, scope: InjectedScope, context: PlanningContext): Plan {
  const findCopy = copyFinder(context);
  const tests = { isInMemory: inMemoryTest(context), isIndexable: indexableTest(context) };
  const insideCopy: Translator = { ...context, ...tests, translate: (operation, inner) => translateNode(operation, inner, insideCopy) };
  const translator: Translator = {
    ...insideCopy,
    translate(operation, inner) {
      const copy = findCopy(operation, inner);
      return copy ? { ...copy, input: insideCopy.translate(operation, inner) } : translateNode(operation, inner, translator);
    },
  };
  return translateBindJoin(root, scope, Boolean(scope.mayHashOnCopy), translator);
}
