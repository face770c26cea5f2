// Converts between Comunica 4's algebra (the host's, from `sparqlalgebrajs`) and the algebra that this project's packages share.
import {
  type Aggregate, asOperation, createSealed, type Expression, isSealed, mapChildren, mapExpression, mapExpressions, type Operation,
  type Pattern, SEALED, type SealedClause,
} from '@comunica-lateral/algebra-lateral/internal';
import { type Algebra, Factory } from 'sparqlalgebrajs';

// The host's algebra differs from the shared one in three things: an expression has `expressionType` in place of `subType`, the keys of
// a VALUES row start with a question mark, and a pattern is an RDF/JS quad.

const factory = new Factory();

/**
 * The type of the host node that carries a sealed clause in its metadata. Comunica 4's rewrites refuse a type that they do not know, so the
 * type must be one of theirs. No stock actor evaluates `graph`, because Comunica 4's parser pushes GRAPH into the patterns.
 */
export const CARRIER_TYPE = 'graph';

/** The sealed clause that a host node carries, or `undefined` for any other node. */
export function sealedClauseOf(operation: Algebra.Operation): SealedClause | undefined {
  return operation.metadata?.[SEALED] as SealedClause | undefined;
}

/**
 * Retypes a node without changing it. A conversion replaces one member at a time, so halfway a node has the type of neither algebra,
 * and the two declare their `type` members differently even where they hold the same strings.
 */
function retyped<Target>(node: object): Target {
  return node as Target;
}

function renameKeys<T>(row: Record<string, T>, rename: (key: string) => string): Record<string, T> {
  return Object.fromEntries(Object.entries(row).filter(([, value]) => value).map(([key, value]) => [rename(key), value]));
}

function expressionToShared({ expressionType, ...rest }: Algebra.Expression): Expression {
  const expression = retyped<Algebra.Expression>({ ...rest, subType: expressionType });
  if (expression.args) {
    expression.args = (expression.args as Algebra.Expression[]).map(expressionToShared);
  } else if (expressionType === 'aggregate') {
    expression.expression = expressionToShared(expression.expression as Algebra.Expression);
  }
  return retyped(expression);
}

/** Converts Comunica 4's algebra to the shared algebra. */
export function toShared(host: Algebra.Operation): Operation {
  const sealed = sealedClauseOf(host);
  if (sealed) {
    return createSealed(sealed);
  }
  const operation = asOperation(host);
  if (operation.type === 'values') {
    return { ...operation, bindings: operation.bindings.map(row => renameKeys(row, key => key.slice(1))) };
  }
  return mapChildren(
    mapExpressions(operation, expression => expressionToShared(retyped(expression))),
    child => toShared(retyped(child)),
  );
}

export function expressionToHost(root: Expression | Aggregate): Algebra.Expression {
  const { subType, ...rest } = root;
  const inner = (part: Expression): Expression => retyped(expressionToHost(part));
  const converted = mapExpression(root, part => part === root ? undefined : inner(part));
  if ('args' in converted) {
    return retyped({ ...rest, args: converted.args, expressionType: subType });
  }
  return retyped({ ...rest, ...'expression' in converted && { expression: converted.expression }, expressionType: subType });
}

function patternToHost({ subject, predicate, object, graph }: Pattern): Algebra.Pattern {
  return factory.createPattern(subject, predicate, object, graph);
}

/** Converts the shared algebra to Comunica 4's. A sealed clause becomes a carrier node, and is not converted inside. */
export function toHost(operation: Operation): Algebra.Operation {
  const open: { type: string } = operation;
  if (isSealed(open)) {
    const carrier = factory.createGraph(factory.createNop(), factory.dataFactory.namedNode(`urn:${SEALED}`));
    return { ...carrier, metadata: { [SEALED]: open.metadata } };
  }
  const node = mapExpressions(
    mapChildren(operation, child => asOperation(toHost(child))),
    expression => retyped<Expression>(expressionToHost(expression)),
  );
  switch (node.type) {
    case 'bgp':
      return factory.createBgp(node.patterns.map(patternToHost));
    case 'pattern':
      return patternToHost(node);
    case 'construct':
      return retyped({ ...node, template: node.template.map(patternToHost) });
    case 'values':
      return { ...node, bindings: node.bindings.map(row => renameKeys(row, key => `?${key}`)) } as Algebra.Operation;
    default:
      return retyped(node);
  }
}

/** The operations of a request: its updates if it has several, or else its one query or update. */
export function operationsOf(request: Algebra.Operation): Algebra.Operation[] {
  return request.type === 'compositeupdate' ? request.updates : [request];
}

/** A request with new operations in place of those that {@link operationsOf} gave. */
export function withOperations(request: Algebra.Operation, operations: Algebra.Operation[]): Algebra.Operation {
  return request.type === 'compositeupdate' ? { ...request, updates: operations as Algebra.Update[] } : operations[0];
}
