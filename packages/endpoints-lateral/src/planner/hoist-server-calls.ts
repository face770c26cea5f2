// Lets the endpoint compute the functions that only it has, for an operation that runs here. A part of `sendSubtrees`.
import {
  ANONYMOUS, build, type Expression, expressionsOf, mapExpression, mapExpressions, type Operation,
} from '@comunica-lateral/algebra-lateral/internal';
import type { PlanningContext } from '@comunica-lateral/evaluator-lateral/lib/planner/context';
import { nextNumber } from '@comunica-lateral/evaluator-lateral/lib/rows/blank-nodes';
import type * as RDF from '@rdfjs/types';

/**
 * Takes each call of a function that this engine lacks out of an operation's expressions. The call becomes the right side of a LATERAL
 * below the operation, so that the calls of many rows share a request. `send` places that right side at the endpoint.
 *
 *     ?s :p ?o FILTER(:f(?o) > 1)
 *
 *     before: (filter (> (:f ?o) 1) (bgp (triple ?s :p ?o)))
 *     after:  (filter (> _:call1 1) (lateral (bgp (triple ?s :p ?o)) (extend ((_:call1 (:f ?o))) (table unit))))
 */
export function hoistServerCalls(operation: Operation, context: PlanningContext, send: (call: Operation) => Operation): Operation {
  const { isUnknownCall } = context;
  if (!expressionsOf(operation).some(isUnknownCall)) {
    return operation;
  }
  if (operation.type === 'leftjoin') {
    // The condition reads both sides, so no LATERAL below one side will do. It moves into an EXISTS, which gets the joined row.
    const input = hoistServerCalls(build.filter({ type: 'join', input: [] }, operation.expression!), context, send);
    return { ...operation, expression: { type: 'expression', subType: 'existence', not: false, input } };
  }
  let { input } = operation as { input: Operation };
  const freshVariable = (): RDF.Variable => build.DF.variable(`${ANONYMOUS}call${nextNumber()}`);
  const hoist = (expression: Expression): Expression => mapExpression(expression, (part) => {
    if (part.subType !== 'named' || !isUnknownCall(part)) {
      return undefined;
    }
    // An argument that is not a term is computed here, by a BIND, so the server is only sent terms.
    const args = part.args.map(hoist).map((argument) => {
      if (argument.subType === 'term') {
        return argument;
      }
      const variable = freshVariable();
      input = { type: 'extend', input, variable, expression: argument };
      return build.term(variable);
    });
    const variable = freshVariable();
    input = build.createLateral(input, send({ type: 'extend', input: build.UNIT, variable, expression: { ...part, args } }));
    return build.term(variable);
  });
  const hoisted = mapExpressions(operation, hoist);
  return { ...hoisted, input } as Operation;
}
