// Turns the triple patterns that call table functions into the right sides of LATERALs.
import {
  build, currentIri, displayName, flatten, flattenTerm, injectableVariables, inputsOf, inScope, isInTableNamespace, isJenaTableFunction,
  isUnknown, mapChildren, type Operation, type Pattern, predicateIrisOf, TABLE_FUNCTIONS,
} from '@comunica-lateral/algebra-lateral/internal';
import { isUnchangedByInjection } from '../analysis/bind-join';
import { anywhereIn, type OperationTest, readsList } from '../analysis/operations';
import { expandPath, patternsToCalls, type TableNames } from '../analysis/table-calls';
import type { PlanningContext } from '../context';

/** The variables that the calls in an operation take as input, and that nothing before them in the operation binds. */
function openInputsOf(operation: Operation): string[] {
  switch (operation.type) {
    case 'tablecall':
      return (readsList(operation) ? operation.subject : operation.object).flatMap(flattenTerm)
        .filter(({ termType }) => termType === 'Variable').map(({ value }) => value);
    case 'lateral': {
      const [left, right] = operation.input;
      return [...openInputsOf(left), ...openInputsOf(right).filter(name => !inScope(left).has(name))];
    }
    case 'project':
      return openInputsOf(operation.input).filter(name => injectableVariables(operation).includes(name));
    default:
      return inputsOf(operation).slice(0, operation.type === 'minus' ? 1 : undefined).flatMap(openInputsOf);
  }
}

/** Joins operands, with all triple patterns in one BGP. */
function joinOf(operands: Operation[]): Operation {
  const patterns = operands.filter((each): each is Pattern => each.type === 'pattern');
  return build.join(...operands.filter(({ type }) => type !== 'pattern'), { type: 'bgp', patterns });
}

/** Whether a group with calls in it is given the rows before it, which have some variables in scope. */
type TakesRows = (group: Operation, inLeft: Set<string>) => boolean;

/** Joins operands in their order. Each call gets the rows of those before it, and waits if only a later one binds its input. */
function chain(operands: Operation[], takesRows: TakesRows): Operation {
  const rest = operands.map(operand => ({ operand, inputs: openInputsOf(operand), scope: inScope(operand) }));
  const bound = new Set<string>();
  let left: Operation[] = [];
  while (rest.length > 0) {
    const isComing = (name: string): boolean => rest.some(({ scope, inputs }) => scope.has(name) && !inputs.includes(name));
    const position = rest.findIndex(({ inputs }) => inputs.every(name => bound.has(name) || !isComing(name)));
    const [{ operand, scope }] = rest.splice(Math.max(0, position), 1);
    const isRightSide = left.length > 0 && (operand.type === 'tablecall' || takesRows(operand, bound));
    left = isRightSide ? [build.createLateral(joinOf(left), operand)] : [...left, operand];
    scope.forEach(name => bound.add(name));
  }
  return joinOf(left);
}

/** Rewrites the calls of some table functions. It enters a SERVICE only if `entersServices`. */
export function withTableCalls(root: Operation, names: TableNames, entersServices = false): Operation {
  const hasCall: OperationTest = anywhereIn(operation => predicateIrisOf(operation).some(names.isCalled));
  /** Each rewritten operation as it was written. */
  const written = new Map<Operation, Operation>();
  // The rows must change nothing but the calls, and they would change a sub-select with a LIMIT, say.
  const takesRows: TakesRows = (group, inLeft) => openInputsOf(group).some(name => inLeft.has(name)) &&
    (!written.has(group) || isUnchangedByInjection(written.get(group)!, name => inLeft.has(name)));

  function operandsOf(operation: Operation): Operation[] {
    switch (operation.type) {
      case 'join':
        return operation.input.flatMap(operandsOf);
      case 'bgp':
        return operation.patterns;
      case 'path': {
        const expanded = expandPath(operation, names);
        return expanded.type === 'path' ? [expanded] : operandsOf(expanded);
      }
      default:
        return [operation.type === 'pattern' ? operation : walk(operation)];
    }
  }

  function walk(operation: Operation): Operation {
    const node = rewrite(operation);
    written.set(node, operation);
    return node;
  }

  function rewrite(operation: Operation): Operation {
    if (!hasCall(operation) || isUnknown(operation) || (operation.type === 'service' && !entersServices)) {
      return operation;
    }
    if (['join', 'bgp', 'pattern', 'path'].includes(operation.type)) {
      return chain(patternsToCalls(operandsOf(operation), names), takesRows);
    }
    const node = mapChildren(operation, walk);
    return node.type === 'leftjoin' && takesRows(node.input[1], inScope(node.input[0])) ?
      build.createLateral(node.input[0], { ...node, input: [build.UNIT, node.input[1]] }) :
      node;
  }

  return walk(root);
}

/** The names of all table functions that the engine has. */
export function tableNamesOf(isUsers: TableNames['isUsers']): TableNames {
  return { isUsers, isCalled: iri => isUsers(iri) || TABLE_FUNCTIONS.has(currentIri(iri)) };
}

/**
 * Finds the calls of table functions. As in Jena, a call sees the variables of what comes before it, also from an OPTIONAL or a UNION.
 *
 *     ?s :tags ?text . ?tag apf:strSplit (?text ",")
 *
 *     after:  (lateral (bgp (triple ?s :tags ?text)) (propfunc apf:strSplit (?tag) (?text ",")))
 *
 * If the only source is a Jena server, Jena's own table functions stay triple patterns, and are sent to it. Throws for a table function
 * that neither we nor a source has.
 */
export async function findTableCalls(root: Operation, context: PlanningContext): Promise<Operation> {
  const { catalog: { dataset: { sources } }, isUserTableFunction, hasCustomActors } = context;
  const iris = flatten(root, ({ type }) => type !== 'service').flatMap(predicateIrisOf)
    .filter(iri => isInTableNamespace(iri) || isUserTableFunction(iri));
  if (iris.length === 0) {
    return root;
  }
  const { isCalled, isUsers } = tableNamesOf(isUserTableFunction);
  const isJenas = (iri: string): boolean => isJenaTableFunction(iri) && !isUsers(iri);
  const hasJena = iris.some(iri => isJenas(iri) && (sources.length === 1 || !isCalled(iri))) &&
    (await Promise.all(sources.map(async source => source.isJena?.()))).some(Boolean);
  const lacking = iris.find(iri => !isCalled(iri) && !(hasJena && isJenas(iri)));
  if (lacking && !hasCustomActors) {
    throw new Error(`The table function ${displayName(lacking)} is not known. This engine has ` +
      `${[...TABLE_FUNCTIONS.keys()].map(displayName).join(', ')}, and leaves Jena's others to a Jena server.`);
  }
  return withTableCalls(root, { isUsers, isCalled: iri => isCalled(iri) && !(hasJena && sources.length === 1 && isJenas(iri)) });
}
