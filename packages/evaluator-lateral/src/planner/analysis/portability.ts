import {
  build, existsPatternsOf, expressionsOf, flatten, inputsOf, inScope, isAlwaysBound, type Operation, type PathSymbol, visibleVariables,
} from '@comunica-lateral/algebra-lateral/internal';
import { allowsBindJoin } from './bind-join';
import { anywhereIn, hasService, type OperationTest } from './operations';

// Servers agree on the forms that people write every day. Each rule here is one on which a real server was seen to go wrong.

const hasOwnScope = anywhereIn(({ type }) => ['project', 'minus', 'values', 'extend', 'lateral'].includes(type));
/** Blazegraph loses the row in an EXISTS that is nested in another. */
const hasExists = anywhereIn(operation => existsPatternsOf(operation).length > 0);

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

/** Whether a `*`, `+` or `?` has another, or a negated set, inside it. */
function isIntricate(path: PathSymbol, isRepeated = false): boolean {
  switch (path.type) {
    case 'link': case 'nps':
      return isRepeated && path.type === 'nps';
    case 'alt': case 'seq':
      return path.input.some(each => isIntricate(each, isRepeated));
    case 'inv':
      return isIntricate(path.path, isRepeated);
    default:
      return isRepeated || isIntricate(path.path, true);
  }
}

/** Servers hand the rows of one operand to another, also where that changes its solutions or its rows lack the variable. */
function isEntangled(operands: Operation[], firstTaker: number): boolean {
  const scopes = operands.map(operand => inScope(operand));
  const users = new Map<string, number>();
  scopes.forEach(scope => scope.forEach(name => users.set(name, (users.get(name) ?? 0) + 1)));
  return operands.some((operand, position) => {
    const isOthers = (name: string): boolean => (users.get(name) ?? 0) > Number(scopes[position].has(name));
    return (position >= firstTaker && !allowsBindJoin(operand, isOthers)) ||
      [...scopes[position]].some(name => isOthers(name) && !isAlwaysBound(operand, name));
  });
}

/** `initialBindings` put VALUES on both sides of a LATERAL, and SEP-0006 has a server refuse that in a query's text. */
function assignsLeftVariable([left, right]: Operation[]): boolean {
  return flatten(right).some(each => each.type === 'values' && each.variables.some(({ value }) => inScope(left).has(value)));
}

function hasNonPortableForm(operation: Operation): boolean {
  switch (operation.type) {
    case 'graph':
      return !isGrounded(operation.input) || (operation.input.type !== 'bgp' && visibleVariables(operation.input).has(operation.name.value));
    case 'path':
      return isIntricate(operation.predicate);
    case 'values':
      return operation.bindings.length === 0 || operation.variables.some(({ value }) => !isAlwaysBound(operation, value));
    case 'join':
      return isEntangled(operation.input, 0);
    case 'lateral':
      // Oxigraph does not inject the row into a SERVICE.
      return hasService(operation.input[1]) || assignsLeftVariable(operation.input);
    case 'leftjoin':
      return isEntangled(operation.input, 1);
    case 'minus': {
      const [left, right] = operation.input;
      return isEntangled(operation.input, 1) || ![...inScope(right)].some(name => isAlwaysBound(left, name));
    }
    default:
      return false;
  }
}

/** What servers disagree on, or what writing a row into the query would change. It is evaluated here, on parts that are sent. */
export const isNonPortable: OperationTest = anywhereIn(operation =>
  hasNonPortableForm(operation) ||
  (operation.type !== 'service' && inputsOf(operation).some(build.isUnit)) ||
  existsPatternsOf(operation).some(pattern => hasOwnScope(pattern) || hasExists(pattern) || build.isUnit(pattern)) ||
  expressionsOf(operation).some(part => (part.subType === 'operator' && part.operator.toLowerCase() === 'bnode') ||
    (part.subType === 'aggregate' && part.distinct && part.expression.subType === 'wildcard')));
