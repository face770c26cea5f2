// Functions that read and rebuild algebra trees. None changes its input.
// Where a comment says "this one operation", the function does not descend into operands or into the patterns of EXISTS.
import type * as RDF from '@rdfjs/types';
import type { Aggregate, Expression, Operation, PathSymbol, Pattern } from './algebra';
import { cell, DF, term } from './build';
import { isUnknown, mapUnknownVariables } from './unknown-operations';

/** The operands of an operation, without the patterns of its EXISTS expressions. */
export function inputsOf(operation: Operation): Operation[] {
  if (operation.type === 'compositeupdate') {
    return operation.updates;
  }
  if (operation.type === 'deleteinsert') {
    return operation.where ? [operation.where] : [];
  }
  if (!('input' in operation)) {
    return [];
  }
  return Array.isArray(operation.input) ? operation.input : [operation.input];
}

/** An expression and all its subexpressions. It does not enter the pattern of an EXISTS. */
export function flattenExpression(expression: Expression): Expression[] {
  const found = [expression];
  for (const next of found) {
    if ('args' in next) {
      next.args.forEach(argument => found.push(argument));
    } else if (next.subType === 'aggregate') {
      found.push(next.expression);
    }
  }
  return found;
}

/** The name by which Comunica knows the function that an expression calls. */
export function functionNameOf(expression: Expression): string | undefined {
  if (expression.subType === 'named') {
    return expression.name.value;
  }
  return expression.subType === 'operator' ? expression.operator.toLowerCase() : undefined;
}

/** Every expression of this one operation, flattened. */
export function expressionsOf(operation: Operation): Expression[] {
  switch (operation.type) {
    case 'filter': case 'extend': case 'leftjoin':
      return operation.expression ? flattenExpression(operation.expression) : [];
    case 'orderby':
      return operation.expressions.flatMap(flattenExpression);
    case 'group':
      return operation.aggregates.flatMap(flattenExpression);
    default:
      return [];
  }
}

/** The patterns of the EXISTS and NOT EXISTS expressions of this one operation. */
export function existsPatternsOf(operation: Operation): Operation[] {
  return expressionsOf(operation).flatMap(expression => expression.subType === 'existence' ? [expression.input] : []);
}

/** The operands of an operation, followed by the patterns of its EXISTS expressions. */
export function childrenOf(operation: Operation): Operation[] {
  return [...inputsOf(operation), ...existsPatternsOf(operation)];
}

/** An operation and all below it, as far as `enter` allows. Does not recurse, so any depth is safe. */
export function flatten(operation: Operation, enter: (parent: Operation) => boolean = () => true): Operation[] {
  const found = [operation];
  for (const next of found) {
    if (enter(next)) {
      childrenOf(next).forEach(child => found.push(child));
    }
  }
  return found;
}

/** Whether an operation has a lateral node. Unlike `hasLateralOrSealed`, it does not count a sealed clause. */
export function hasLateral(operation: Operation): boolean {
  return flatten(operation).some(({ type }) => type === 'lateral');
}

/** A term, or the terms inside a triple term. */
export function flattenTerm(value: RDF.Term): RDF.Term[] {
  return value.termType === 'Quad' ? [value.subject, value.predicate, value.object].flatMap(flattenTerm) : [value];
}

/** The triple patterns of this one operation. */
export function ownPatternsOf(operation: Operation): Pattern[] {
  return operation.type === 'bgp' ? operation.patterns : operation.type === 'pattern' ? [operation] : [];
}

/** The predicates that a path follows. `undefined` stands for any predicate, which a negated set such as `!:p` may follow. */
export function predicatesOf(path: PathSymbol): (RDF.Term | undefined)[] {
  if (path.type === 'nps') {
    return [undefined];
  }
  if (path.type === 'link') {
    return [path.iri];
  }
  return 'input' in path ? path.input.flatMap(predicatesOf) : predicatesOf(path.path);
}

/** The IRIs that this one operation has as the predicate of a triple pattern, or as a step of a path. */
export function predicateIrisOf(operation: Operation): string[] {
  const predicates = operation.type === 'path' ?
    predicatesOf(operation.predicate) :
    ownPatternsOf(operation).map(({ predicate }) => predicate);
  return predicates.filter(predicate => predicate?.termType === 'NamedNode').map(({ value }) => value);
}

/** The terms that the patterns of this one operation match against the data. */
export function matchedTermsOf(operation: Operation): RDF.Term[] {
  const terms: RDF.Term[] = [];
  for (const part of operation.type === 'bgp' ? operation.patterns : [operation]) {
    if (part.type === 'pattern') {
      terms.push(part.subject, part.predicate, part.object, part.graph);
    } else if (part.type === 'path') {
      terms.push(part.subject, part.object, part.graph);
    } else if (part.type === 'tablecall') {
      terms.push(...part.subject, ...part.object, part.graph);
    }
  }
  // Every analysis comes through here, and `flatMap` is slow.
  return terms.some(({ termType }) => termType === 'Quad') ? terms.flatMap(flattenTerm) : terms;
}

/** The IRIs, literals and blank nodes that this one operation names. */
export function constantsOf(operation: Operation): RDF.Term[] {
  const cells = operation.type === 'values' ? operation.bindings.flatMap(row => Object.values(row)) : [];
  const operands = expressionsOf(operation).map(part => part.subType === 'term' ? part.term : undefined);
  return [...matchedTermsOf(operation), ...cells, ...operands, 'name' in operation ? operation.name : undefined]
    .flatMap(each => each ? flattenTerm(each) : [])
    .filter(({ termType }) => termType !== 'Variable' && termType !== 'DefaultGraph');
}

/** Maps a term, or each term inside a triple term. */
export function mapTerm(value: RDF.Term, map: (part: RDF.Term) => RDF.Term): RDF.Term {
  return value.termType === 'Quad' ?
    DF.quad(mapTerm(value.subject, map), mapTerm(value.predicate, map), mapTerm(value.object, map)) :
    map(value);
}

/** Maps the terms of {@link matchedTermsOf}. */
export function mapMatchedTerms(operation: Operation, map: (part: RDF.Term) => RDF.Term): Operation {
  if (operation.type === 'bgp') {
    return { type: 'bgp', patterns: operation.patterns.map(pattern => mapMatchedTerms(pattern, map) as Pattern) };
  }
  if (operation.type === 'tablecall') {
    const [subject, object] = [operation.subject, operation.object].map(side => side.map(part => mapTerm(part, map)));
    return { ...operation, subject, object, graph: map(operation.graph) };
  }
  if (operation.type !== 'pattern' && operation.type !== 'path') {
    return operation;
  }
  const [subject, object, graph] = [operation.subject, operation.object, operation.graph].map(part => mapTerm(part, map));
  return operation.type === 'path' ?
    { type: 'path', subject, predicate: operation.predicate, object, graph } :
    { type: 'pattern', subject, predicate: mapTerm(operation.predicate, map), object, graph };
}

/** Rewrites an expression from the top down: where `replace` returns `undefined`, the arguments are rewritten in turn. */
export function mapExpression(
  expression: Expression,
  replace: (expression: Expression) => Expression | undefined,
): Expression {
  const replaced = replace(expression);
  if (replaced) {
    return replaced;
  }
  if ('args' in expression) {
    return { ...expression, args: expression.args.map(argument => mapExpression(argument, replace)) };
  }
  return expression.subType === 'aggregate' ?
    { ...expression, expression: mapExpression(expression.expression, replace) } :
    expression;
}

/** Applies {@link mapExpression} to the expressions of this one operation. */
export function mapExpressions(
  operation: Operation,
  replace: (expression: Expression) => Expression | undefined,
): Operation {
  const map = (expression: Expression): Expression => mapExpression(expression, replace);
  switch (operation.type) {
    case 'filter': case 'extend': case 'leftjoin':
      return operation.expression ? { ...operation, expression: map(operation.expression) } : operation;
    case 'orderby':
      return { ...operation, expressions: operation.expressions.map(map) };
    case 'group':
      return { ...operation, aggregates: operation.aggregates.map(map) as Aggregate[] };
    default:
      return operation;
  }
}

/** Maps the operations of {@link childrenOf}. */
export function mapChildren(operation: Operation, map: (child: Operation) => Operation): Operation {
  if (operation.type === 'compositeupdate') {
    return { ...operation, updates: operation.updates.map(update => map(update)) };
  }
  if (operation.type === 'deleteinsert') {
    return operation.where ? { ...operation, where: map(operation.where) } : operation;
  }
  if (!('input' in operation)) {
    return operation;
  }
  const input = Array.isArray(operation.input) ? operation.input.map(child => map(child)) : map(operation.input);
  return mapExpressions({ ...operation, input } as Operation, expression =>
    expression.subType === 'existence' ? { ...expression, input: map(expression.input) } : undefined);
}

/** Replaces variables where this one operation reads them: in patterns, as graph or service name, in expressions. */
export function mapReadVariables(operation: Operation, map: (variable: RDF.Variable) => RDF.Term): Operation {
  const mapVariable = (value: RDF.Term): RDF.Term => value.termType === 'Variable' ? map(value) : value;
  if (operation.type === 'graph' || operation.type === 'service') {
    return { ...operation, name: mapVariable(operation.name) };
  }
  return mapExpressions(mapMatchedTerms(operation, mapVariable), expression =>
    expression.subType === 'term' ? term(mapTerm(expression.term, mapVariable)) : undefined);
}

/** Renames every variable of this one operation. */
export function renameVariables(operation: Operation, rename: (variable: RDF.Variable) => RDF.Variable): Operation {
  const read = mapReadVariables(operation, rename);
  switch (read.type) {
    case 'extend':
      return { ...read, variable: rename(read.variable) };
    case 'project':
      return { ...read, variables: read.variables.map(rename), ...read.admits && { admits: read.admits.map(rename) } };
    case 'group':
      return {
        ...read,
        variables: read.variables.map(rename),
        aggregates: read.aggregates.map(aggregate => ({ ...aggregate, variable: rename(aggregate.variable) })),
      };
    case 'values':
      return {
        type: 'values',
        variables: read.variables.map(rename),
        bindings: read.bindings.map(row =>
          Object.fromEntries(read.variables.map(variable => [rename(variable).value, cell(row, variable)]))),
      };
    default:
      return isUnknown(read) ? mapUnknownVariables(read, rename) : read;
  }
}

function asQuad({ subject, predicate, object, graph }: Pattern): Pattern {
  return Object.assign(DF.quad(subject, predicate, object, graph), { type: 'pattern' as const });
}

/** A copy whose patterns are RDF/JS quads, as Comunica's are. */
export function withQuadPatterns(operation: Operation): Operation {
  if (operation.type === 'bgp') {
    return { type: 'bgp', patterns: operation.patterns.map(asQuad) };
  }
  return operation.type === 'pattern' ? asQuad(operation) : mapChildren(operation, withQuadPatterns);
}

/** Like {@link mapChildren}, for a function that has to wait. All children are mapped at once. */
export async function mapChildrenAsync(operation: Operation, map: (child: Operation) => Promise<Operation>): Promise<Operation> {
  const children = childrenOf(operation);
  // This unwinds the call stack, which deeply nested operations would otherwise overflow.
  await undefined;
  const mapped = await Promise.all(children.map(child => map(child)));
  const byChild = new Map(children.map((child, position) => [child, mapped[position]]));
  return mapChildren(operation, child => byChild.get(child)!);
}
