import {
  type Aggregate, type Clause, createSealed, type Expression, isSealed, mapChildren, mapExpression, mapExpressions, type Operation,
  type Pattern, SEALED,
} from '@comunica-lateral/algebra-lateral/internal';
import { type Algebra, Factory } from 'sparqlalgebrajs';

// The two algebras differ in three things: `expressionType` for `subType`, a question mark on the keys of VALUES
// rows, and patterns that are quads. Comunica 4's rewrites also refuse a node type that they do not know.

const factory = new Factory();

/** Comunica 4 has no actor for this type, since it parses with GRAPH pushed into the patterns. */
export const CARRIER = 'graph';

export function sealedIn(operation: Algebra.Operation): Clause | undefined {
  return operation.metadata?.[SEALED] as Clause | undefined;
}

function renameKeys<T>(row: Record<string, T>, rename: (key: string) => string): Record<string, T> {
  return Object.fromEntries(Object.entries(row).filter(([, value]) => value).map(([key, value]) => [rename(key), value]));
}

function expressionToShared({ expressionType, ...rest }: Algebra.Expression): Expression {
  const expression = { ...rest, subType: expressionType } as unknown as Algebra.Expression;
  if (expression.args) {
    expression.args = (expression.args as Algebra.Expression[]).map(expressionToShared);
  } else if (expressionType === 'aggregate') {
    expression.expression = expressionToShared(expression.expression as Algebra.Expression);
  }
  return expression as unknown as Expression;
}

export function toShared(host: Algebra.Operation): Operation {
  const sealed = sealedIn(host);
  if (sealed) {
    return createSealed(sealed);
  }
  const operation = host as unknown as Operation;
  if (operation.type === 'values') {
    return { ...operation, bindings: operation.bindings.map(row => renameKeys(row, key => key.slice(1))) };
  }
  return mapChildren(
    mapExpressions(operation, expression => expressionToShared(expression as unknown as Algebra.Expression)),
    child => toShared(child as unknown as Algebra.Operation),
  );
}

export function expressionToHost(root: Expression | Aggregate): Algebra.Expression {
  const { subType, ...rest } = root;
  const inner = (part: Expression): Expression => expressionToHost(part) as unknown as Expression;
  const converted = mapExpression(root, part => part === root ? undefined : inner(part));
  const parts = 'args' in converted ? { args: converted.args } : 'expression' in converted ? { expression: converted.expression } : {};
  return { ...rest, ...parts, expressionType: subType } as unknown as Algebra.Expression;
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
    mapChildren(operation, child => toHost(child) as unknown as Operation),
    expression => expressionToHost(expression) as unknown as Expression,
  );
  switch (node.type) {
    case 'bgp':
      return factory.createBgp(node.patterns.map(patternToHost));
    case 'pattern':
      return patternToHost(node);
    case 'construct':
      return { ...node, template: node.template.map(patternToHost) } as unknown as Algebra.Operation;
    case 'values':
      return { ...node, bindings: node.bindings.map(row => renameKeys(row, key => `?${key}`)) } as Algebra.Operation;
    default:
      return node as unknown as Algebra.Operation;
  }
}

/** The updates of a request, or its one query. */
export function eachRequest(operation: Algebra.Operation): Algebra.Operation[] {
  return operation.type === 'compositeupdate' ? operation.updates : [operation];
}
