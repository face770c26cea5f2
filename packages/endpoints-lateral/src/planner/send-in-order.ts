// Keeps the order of a query with ORDER BY that goes to an endpoint whole. A part of `sendSubtrees`.
import { allVariables, build, type Expression, inScope, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import { isPure, readVariables } from '@comunica-lateral/evaluator-lateral/lib/planner/analysis/expressions';
import { endsInOrder } from '@comunica-lateral/evaluator-lateral/lib/planner/analysis/operations';

type OrderBy = Extract<Operation, { type: 'orderby' }>;

/** Has the endpoint compute each key that could not be computed again here, such as `RAND()` or an EXISTS, by a BIND. */
function withRepeatableKeys(order: OrderBy, taken: Set<string>): OrderBy {
  const fresh = build.freshVariables(taken);
  let { input } = order;
  function bound(key: Expression): Expression {
    if (key.subType === 'operator' && key.operator === 'desc') {
      return build.operator('desc', bound(key.args[0]));
    }
    const variable = fresh('key');
    input = { type: 'extend', input, variable, expression: key };
    return build.term(variable);
  }
  const expressions = order.expressions.map(key => isPure(key) ? key : bound(key));
  return { type: 'orderby', input, expressions };
}

/**
 * Places a whole query at an endpoint, by calling `send`. Whatever an endpoint is sent becomes a sub-select, whose order a server
 * need not keep. So the rows are sorted here, after any LIMIT has cut them there, and the endpoint is asked for the sort keys too.
 *
 *     SELECT ?s { ?s :n ?n } ORDER BY ?n LIMIT 2
 *
 *     before: (slice _ 2 (project (?s) (order (?n_1) (bgp (triple ?s :n ?n_1)))))
 *     after:  project
 *               orderby
 *                 endpoint[0] (slice _ 2 (project (?s ?n_1) (order (?n_1) (bgp (triple ?s :n ?n_1)))))
 *
 * With DISTINCT, a key that is added to the projection would change which rows a LIMIT leaves. Such a query is sent in a request that keeps
 * its order, if `mayKeepOrder`. Otherwise its LIMIT applies here.
 *
 * @returns `undefined` for modifiers in an order that no query text gives.
 */
export function sendInOrder(
  query: Operation,
  send: (operation: Operation, keepsOrder?: boolean) => Operation,
  mayKeepOrder: boolean,
): Operation | undefined {
  const slice = query.type === 'slice' ? query : undefined;
  const body = slice?.input ?? query;
  if (!endsInOrder(body)) {
    return send(query);
  }
  const distinct = body.type === 'distinct' || body.type === 'reduced' ? body : undefined;
  const selected = distinct?.input ?? body;
  const written = selected.type === 'project' ? selected.input : selected;
  if (written.type !== 'orderby') {
    return undefined;
  }
  const order = withRepeatableKeys(written, allVariables(query));
  const variables = selected.type === 'project' ? selected.variables : [...inScope(written)].map(name => build.DF.variable(name));
  const inPattern = inScope(order.input);
  const missing = [...new Set(order.expressions.flatMap(readVariables))].map(name => build.DF.variable(name))
    .filter(key => inPattern.has(key.value) && !variables.some(each => each.equals(key)));
  const withSlice = (input: Operation): Operation => slice ? { ...slice, input } : input;
  const withDistinct = (input: Operation): Operation => distinct ? { ...distinct, input } : input;
  const select = (input: Operation): Operation => withDistinct({ type: 'project', variables: [...variables, ...missing], input });
  const sortHere = (input: Operation): Operation =>
    missing.length > 0 ? { type: 'project', variables, input: { ...order, input } } : { ...order, input };
  if (!distinct || missing.length === 0) {
    return sortHere(send(slice ? withSlice(select(order)) : select(order.input)));
  }
  return mayKeepOrder && slice?.length !== undefined && selected.type === 'project' ?
    send(query, true) :
    withSlice(withDistinct(sortHere(send(select(order.input)))));
}
