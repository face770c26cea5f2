import type * as RDF from '@rdfjs/types';
import type { Expression, OpenOperation, Operation, PathSymbol, Pattern } from '../algebra';
import { cell, DF, isUnit } from '../build';
import { unseal } from '../seal';
import { asOperation } from '../unknown-operations';
import { printTerm } from './term';

type Tree = string | Tree[];

const WIDTH = 100;
const OPERATORS = new Map([['uminus', '-'], ['uplus', '+'], ['sameterm', 'sameTerm']]);
const PATHS = { inv: 'reverse', ZeroOrOnePath: 'path?', ZeroOrMorePath: 'path*', OneOrMorePath: 'path+' };

const terms = (list: RDF.Term[]): Tree[] => list.map(printTerm);

function triple({ subject, predicate, object, graph }: Pattern): Tree {
  return graph.termType === 'DefaultGraph' ?
    ['triple', ...terms([subject, predicate, object])] :
    ['quad', ...terms([graph, subject, predicate, object])];
}

function path(symbol: PathSymbol): Tree {
  switch (symbol.type) {
    case 'link':
      return printTerm(symbol.iri);
    case 'nps':
      return ['notoneof', ...terms(symbol.iris)];
    case 'alt': case 'seq':
      return symbol.input.map(path).reduce((left, right) => [symbol.type, left, right]);
    default:
      return [PATHS[symbol.type], path(symbol.path)];
  }
}

function expression(node: Expression): Tree {
  switch (node.subType) {
    case 'term':
      return printTerm(node.term);
    case 'wildcard':
      return '*';
    case 'operator':
      return [OPERATORS.get(node.operator) ?? node.operator, ...node.args.map(expression)];
    case 'named':
      return [printTerm(node.name), ...node.args.map(expression)];
    case 'existence':
      return [node.not ? 'notexists' : 'exists', operation(node.input)];
    case 'aggregate':
      return [
        node.aggregator,
        ...node.distinct ? ['distinct'] : [],
        ...(node.separator ?? ' ') === ' ' ? [] : [['separator', printTerm(DF.literal(node.separator!))]],
        ...node.expression.subType === 'wildcard' ? [] : [expression(node.expression)],
      ];
  }
}

function operation(node: Operation): Tree {
  if (isUnit(node)) {
    return ['table', 'unit'];
  }
  switch (node.type) {
    case 'pattern':
      return operation({ type: 'bgp', patterns: [node] });
    case 'bgp':
      return [node.patterns.every(({ graph }) => graph.termType === 'DefaultGraph') ? 'bgp' : 'quadpattern',
        ...node.patterns.map(triple)];
    case 'path': {
      const tree = ['path', printTerm(node.subject), path(node.predicate), printTerm(node.object)];
      return node.graph.termType === 'DefaultGraph' ? tree : ['graph', printTerm(node.graph), tree];
    }
    case 'join': case 'union': {
      const input = node.type === 'join' ? node.input.filter(operand => !isUnit(operand)) : node.input;
      return input.length > 0 ? input.map(operation).reduce((left, right) => [node.type, left, right]) : ['table', 'empty'];
    }
    case 'lateral': case 'minus':
      return [node.type, ...'loop' in node ? ['loop'] : [], operation(node.input[0]), operation(node.input[1])];
    case 'leftjoin':
      return ['leftjoin', ...node.input.map(operation), ...node.expression ? [expression(node.expression)] : []];
    case 'filter':
      return ['filter', expression(node.expression), operation(node.input)];
    case 'extend':
      return [node.let ? 'assign' : 'extend', [[printTerm(node.variable), expression(node.expression)]], operation(node.input)];
    case 'graph': case 'service':
      return [node.type, ...'silent' in node && node.silent ? ['silent'] : [], printTerm(node.name), operation(node.input)];
    case 'values':
      return ['table', ['vars', ...terms(node.variables)], ...node.bindings.map(row => ['row', ...node.variables
        .flatMap(variable => cell(row, variable) ? [terms([variable, cell(row, variable)!])] : [])])];
    case 'project':
      return ['project', terms(node.variables), operation(node.input)];
    case 'distinct': case 'reduced': case 'ask':
      return [node.type, operation(node.input)];
    case 'slice':
      return ['slice', node.start > 0 ? String(node.start) : '_', String(node.length ?? '_'), operation(node.input)];
    case 'orderby':
      return ['order', node.expressions.map(expression), operation(node.input)];
    case 'group': {
      const aggregates = node.aggregates.map(aggregate => [printTerm(aggregate.variable), expression(aggregate)]);
      return ['group', terms(node.variables), ...aggregates.length > 0 ? [aggregates] : [], operation(node.input)];
    }
    case 'from':
      return ['dataset', [...terms(node.default), ...node.named.map(name => ['named', printTerm(name)])], operation(node.input)];
    case 'construct':
      return ['construct', node.template.map(triple), operation(node.input)];
    case 'describe':
      return ['describe', terms(node.terms), operation(node.input)];
    case 'deleteinsert':
      return ['modify', ...(['delete', 'insert'] as const).flatMap(part => node[part] ? [[part, ...node[part].map(triple)]] : []),
        ...node.where ? [operation(node.where)] : []];
    case 'compositeupdate':
      return ['update', ...node.updates.map(operation)];
    case 'nop':
      return ['update'];
    case 'load': case 'clear': case 'create': case 'drop': case 'add': case 'move': case 'copy':
      return [node.type, ...node.silent ? ['silent'] : [], ...[node.source, node.destination ?? []].flat()
        .map(target => typeof target === 'string' ? target.toLowerCase() : printTerm(target))];
    default:
      throw new Error(`Cannot print an operation of type ${(node as OpenOperation).type}.`);
  }
}

/** The tree on one line, if it fits in `room` characters. */
function flat(tree: Tree, room: number): string | undefined {
  if (typeof tree === 'string') {
    return tree.length <= room ? tree : undefined;
  }
  let text = '';
  for (const [index, child] of tree.entries()) {
    const part = room < 0 ? undefined : flat(child, room - text.length - 2);
    if (part === undefined) {
      return undefined;
    }
    text += index > 0 ? ` ${part}` : part;
  }
  return `(${text})`;
}

function layout(tree: Tree, indent: string): string {
  if (typeof tree === 'string' || tree.every(child => typeof child === 'string')) {
    return flat(tree, Infinity)!;
  }
  const inner = `${indent}  `;
  return flat(tree, WIDTH - indent.length) ?? `(${tree.map((child, index) => {
    const isLabel = typeof child === 'string' && typeof tree[index - 1] === 'string';
    return (index === 0 ? '' : isLabel ? ' ' : `\n${inner}`) + layout(child, inner);
  }).join('')})`;
}

/** Prints algebra as SPARQL S-expressions, such as `(lateral (bgp (triple ?s ?p ?o)) (table unit))`. */
export function toSse(algebra: OpenOperation): string {
  return layout(operation(unseal(asOperation(algebra))), '');
}
