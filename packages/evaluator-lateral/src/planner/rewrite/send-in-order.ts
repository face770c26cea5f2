// Keeps the order of a query with ORDER BY and LIMIT that goes to an endpoint whole. A part of `assignSources`.
import { build, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import { isPure, readVariables } from '../analysis/expressions';
import { endsInOrder } from '../analysis/operations';

/**
 * Places a whole query at an endpoint, by calling `send`. Whatever an endpoint is sent becomes a sub-select, whose order a server
 * need not keep. So the rows that the LIMIT leaves are sorted again here, and the endpoint is asked for the sort keys too.
 *
 *     SELECT ?s { ?s :n ?n } ORDER BY ?n LIMIT 2
 *
 *     before: (slice _ 2 (project (?s) (order (?n_1) (bgp (triple ?s :n ?n_1)))))
 *     after:  project
 *               orderby
 *                 endpoint[0] (slice _ 2 (project (?s ?n_1) (order (?n_1) (bgp (triple ?s :n ?n_1)))))
 *
 * @returns `undefined` if the rows could not be sorted again: a key is not pure, or adding a key would change what DISTINCT keeps.
 */
export function sendInOrder(query: Operation, send: (operation: Operation) => Operation): Operation | undefined {
  if (query.type !== 'slice' || !endsInOrder(query.input)) {
    return send(query);
  }
  const body = query.input;
  const project = body.type === 'distinct' || body.type === 'reduced' ? body.input : body;
  const order = project.type === 'project' ? project.input : project;
  if (order.type !== 'orderby' || !order.expressions.every(isPure)) {
    return undefined;
  }
  const keys = [...new Set(order.expressions.flatMap(readVariables))].map(name => build.DF.variable(name));
  const missing = project.type === 'project' ? keys.filter(key => !project.variables.some(each => each.equals(key))) : [];
  if (project.type !== 'project' || missing.length === 0) {
    return { ...order, input: send(query) };
  }
  const widened: Operation = { ...query, input: { ...project, variables: [...project.variables, ...missing] } };
  const hasDistinct = project !== body;
  return hasDistinct ? undefined : { ...project, input: { ...order, input: send(widened) } };
}
