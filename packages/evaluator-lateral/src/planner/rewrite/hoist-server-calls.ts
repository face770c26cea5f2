import {
  ANONYMOUS, build, type Expression, expressionsOf, mapExpression, mapExpressions, type Operation,
} from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { nextNumber } from '../../rows/blank-nodes';
import type { PlanningContext } from '../context';

/**
 * Takes the calls that only the server can answer out of an operator that runs here. Each becomes a LATERAL below it,
 * whose right side `send` places, so that the calls of many rows share a request.
 */
export function hoistServerCalls(operation: Operation, context: PlanningContext, send: (call: Operation) => Operation): Operation {
  const { isUnknownCall } = context;
  if (!expressionsOf(operation).some(isUnknownCall)) {
    return operation;
  }
  if (operation.type === 'leftjoin') {
    // The condition reads both sides, which EXISTS injects.
    const input = hoistServerCalls(build.filter({ type: 'join', input: [] }, operation.expression!), context, send);
    return { ...operation, expression: { type: 'expression', subType: 'existence', not: false, input } };
  }
  let { input } = operation as { input: Operation };
  const fresh = (): RDF.Variable => build.DF.variable(`${ANONYMOUS}call${nextNumber()}`);
  const hoist = (expression: Expression): Expression => mapExpression(expression, (part) => {
    if (part.subType !== 'named' || !isUnknownCall(part)) {
      return undefined;
    }
    const args = part.args.map(hoist).map((argument) => {
      if (argument.subType === 'term') {
        return argument;
      }
      const variable = fresh();
      input = { type: 'extend', input, variable, expression: argument };
      return build.term(variable);
    });
    const variable = fresh();
    input = build.createLateral(input, send({ type: 'extend', input: build.UNIT, variable, expression: { ...part, args } }));
    return build.term(variable);
  });
  const hoisted = mapExpressions(operation, hoist);
  return { ...hoisted, input } as Operation;
}
