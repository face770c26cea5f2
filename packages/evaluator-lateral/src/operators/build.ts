// Turns a plan into operators, one for each node. An operator is a function from an injected row to the rows that extend it.
import type { Plan } from '../planner/plan/nodes';
import { type Operator, type Stage, stageOf } from '../rows/pipeline';
import { buildDistinct } from './aggregate/distinct';
import { buildGroup } from './aggregate/group';
import type { BuildContext } from './context';
import { buildCopy } from './copy/copy';
import { buildBind } from './expression/bind';
import { buildFilter } from './expression/filter';
import { buildAdaptiveJoin } from './join/adaptive-join';
import { buildBindOrHashJoin } from './join/bind-or-hash-join';
import { buildCache } from './join/cache';
import { buildEqualityLookup } from './join/equality-lookup';
import { buildHashJoin } from './join/hash-join';
import { buildLateral } from './join/lateral';
import { buildMinus } from './join/minus';
import { buildNestedLoopJoin } from './join/nested-loop-join';
import { buildOptional } from './join/optional';
import { buildUnion } from './join/union';
import { buildOrder } from './order/order';
import { buildSlice } from './order/slice';
import { buildRangeJoin } from './partition/range-join';
import { buildService } from './scope/service';
import { buildPath } from './scan/path';
import { buildPattern } from './scan/pattern';
import { buildValues } from './scan/values';
import { buildGraph } from './scope/graph';
import { buildProject } from './scope/project';
import { buildTableFunction } from './table/table-function';

// What the folders hold:
//   join/        LATERAL (start with lateral.ts), the other joins, OPTIONAL, MINUS, UNION, and the cache of a right side
//   scan/        the inputs of a plan: triple patterns, paths and VALUES
//   table/       table functions, such as list:member and lat:series
//   expression/  FILTER, BIND and EXISTS
//   scope/       sub-selects, GRAPH and SERVICE, which change what the pattern inside them sees
//   aggregate/   GROUP BY and DISTINCT
//   order/       ORDER BY, LIMIT and OFFSET
//   partition/   the range index, for a right side whose FILTER compares its solutions with the left row
//   copy/        the switch from a source that is not in memory to a copy that is

/** Gives stages for a node that can be part of its parent's pipeline, and an operator for any other. */
function buildNode(plan: Plan, context: BuildContext): Stage[] | Operator {
  switch (plan.type) {
    case 'lateral': return buildLateral(plan, context);
    case 'nested-loop-join': return buildNestedLoopJoin(plan, context);
    case 'adaptive-join': return buildAdaptiveJoin(plan, context);
    case 'equality-lookup': return buildEqualityLookup(plan, context);
    case 'range-join': return buildRangeJoin(plan, context);
    case 'optional': return buildOptional(plan, context);
    case 'minus': return buildMinus(plan, context);
    case 'filter': return buildFilter(plan, context);
    case 'bind': return buildBind(plan, context);
    case 'hash-join': return [{ run: buildHashJoin(plan, context) }];
    case 'bind-or-hash-join': return buildBindOrHashJoin(plan, context);
    case 'cache': return buildCache(plan, context);
    case 'pattern': return buildPattern(plan, context);
    case 'path': return buildPath(plan, context);
    case 'table-function': return buildTableFunction(plan, context);
    case 'values': return buildValues(plan, context);
    case 'pushdown': return context.execution.pushdowns.find(({ name }) => name === plan.name)!.build(plan, context);
    case 'copy': return buildCopy(plan, context);
    case 'service': return buildService(plan, context);
    case 'union': return buildUnion(plan, context);
    case 'graph': return buildGraph(plan, context);
    case 'project': return buildProject(plan, context);
    case 'distinct': return buildDistinct(plan, context);
    case 'slice': return buildSlice(plan, context);
    case 'order': return buildOrder(plan, context);
    case 'group': return buildGroup(plan, context);
  }
}

/** Builds a plan as the stages of a pipeline. If the query is being explained, the stages count their calls, rows and time. */
export function buildStages(plan: Plan, context: BuildContext): Stage[] {
  const explainNode = context.explainNode?.add(plan.type === 'pushdown' ? plan.name : plan.type, context.execution.describer.describe(plan));
  const built = buildNode(plan, explainNode ? { ...context, explainNode } : context);
  const stages = Array.isArray(built) ? built : [stageOf(built)];
  return explainNode ? explainNode.measure(stages) : stages;
}
