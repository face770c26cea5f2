import { build, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import { isPure, readVariables } from '../analysis/expressions';
import { endsInOrder } from '../analysis/operations';

// A server need not keep the order of a sub-select's rows, and whatever it is sent is a sub-select.

/** Has `send` place a whole query, and sorts the rows that its LIMIT leaves again. Nothing if they would not tell their order. */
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
  return project === body ? { ...project, input: { ...order, input: send(widened) } } : undefined;
}
