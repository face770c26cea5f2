import { build, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import { isPlain, readVariables } from './traits';

// A server need not keep the order of a sub-select's rows, and whatever it is sent is a sub-select.

/** A sort that no LIMIT cuts is done here. */
export function endsInOrder(operation: Operation): boolean {
  return operation.type === 'orderby' ||
    ((operation.type === 'project' || operation.type === 'distinct' || operation.type === 'reduced') && endsInOrder(operation.input));
}

/** Has `send` place a whole query, and sorts the rows that its LIMIT leaves again. Nothing if they would not tell their order. */
export function keepingOrder(query: Operation, send: (operation: Operation) => Operation): Operation | undefined {
  if (query.type !== 'slice' || !endsInOrder(query.input)) {
    return send(query);
  }
  const body = query.input;
  const project = body.type === 'distinct' || body.type === 'reduced' ? body.input : body;
  const order = project.type === 'project' ? project.input : project;
  if (order.type !== 'orderby' || !order.expressions.every(isPlain)) {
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
