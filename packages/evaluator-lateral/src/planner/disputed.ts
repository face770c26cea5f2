import { existsPatternsOf, expressionsOf, type Operation, visibleVariables } from '@comunica-lateral/algebra-lateral/internal';
import { anywhere } from './traits';

const hasOwnScope = anywhere(({ type }) => ['project', 'minus', 'values', 'extend', 'lateral'].includes(type));

/** Each part starts with a triple pattern, so it is the same whether a server tries each graph or lets the patterns find theirs. */
function isGrounded(operation: Operation): boolean {
  switch (operation.type) {
    case 'bgp':
      return operation.patterns.length > 0 && operation.patterns.every(({ graph }) => graph.termType === 'DefaultGraph');
    case 'join': case 'union': case 'leftjoin':
      return operation.input.length > 0 && operation.input.every(isGrounded) && existsPatternsOf(operation).length === 0;
    case 'filter': case 'extend':
      return isGrounded(operation.input) && existsPatternsOf(operation).length === 0;
    default:
      return false;
  }
}

/** What servers disagree on, or what writing a row into the query would change. It is evaluated here. */
export const isDisputed = anywhere(operation =>
  existsPatternsOf(operation).some(hasOwnScope) ||
  (operation.type === 'graph' && (!isGrounded(operation.input) ||
    (operation.input.type !== 'bgp' && visibleVariables(operation.input).has(operation.name.value)))) ||
  expressionsOf(operation).some(part => (part.subType === 'operator' && part.operator.toLowerCase() === 'bnode') ||
    (part.subType === 'aggregate' && part.distinct && part.expression.subType === 'wildcard')));
