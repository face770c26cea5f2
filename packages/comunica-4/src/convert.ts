import {
  type Aggregate, asOperation, createSealed, type Expression, isSealed, mapChildren, mapExpression, mapExpressions, type Operation,
  type Pattern, SEALED, type SealedClause,
} from '@comunica-lateral/algebra-lateral/internal';
import { type Algebra, Factory } from 'sparqlalgebrajs';

// The two algebras differ in three things: `expressionType` for `subType`, a question mark on the keys of VALUES
// rows, and patterns that are quads. Comunica 4's rewrites also refuse a node type that they do not know.

const factory = new Factory();

/** Comunica 4 has no actor for this type, since it parses with GRAPH pushed into the patterns. */
export const CARRIER = 'graph';

export function sealedIn(operation: Algebra.Operation): SealedClause | undefined {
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

export function toShared(host: Algebra.Operation): Operation {
  const sealed = sealedIn(host);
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
  const parts = 'args' in converted ? { args: converted.args } : 'expression' in converted ? { expression: converted.expression } : {};
  return retyped({ ...rest, ...parts, expressionType: subType });
}

function patternToHost({ subject, predicate, object, graph }: Pattern): Algebra.Pattern {
  return factory.createPattern(subject, predicate, object, graph);
}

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

/** The updates of a request, or its one query. */
export function eachRequest(operation: Algebra.Operation): Algebra.Operation[] {
  return operation.type === 'compositeupdate' ? operation.updates : [operation];
}
