// Prints algebra as SPARQL S-expressions (SSE), the notation of Jena and SEP-0006. It builds a tree of lists, and then lays it out.
import type * as RDF from '@rdfjs/types';
import { argumentsOf } from '../aggregates';
import type { Expression, OpenOperation, Operation, PathSymbol, Pattern, Values } from '../algebra';
import { cell, DF, isUnit } from '../build';
import { unseal } from '../seal';
import { asOperation } from '../unknown-operations';
import { printTerm } from './term';

type Tree = string | Tree[];

const MAX_LINE_WIDTH = 100;
const OPERATOR_NAMES = new Map([['uminus', '-'], ['uplus', '+'], ['sameterm', 'sameTerm']]);
const PATH_NAMES = { inv: 'reverse', ZeroOrOnePath: 'path?', ZeroOrMorePath: 'path*', OneOrMorePath: 'path+' };

const printTerms = (list: RDF.Term[]): Tree[] => list.map(printTerm);

function tripleTree({ subject, predicate, object, graph }: Pattern): Tree {
  return graph.termType === 'DefaultGraph' ?
    ['triple', ...printTerms([subject, predicate, object])] :
    ['quad', ...printTerms([graph, subject, predicate, object])];
}

function pathTree(symbol: PathSymbol): Tree {
  switch (symbol.type) {
    case 'link':
      return printTerm(symbol.iri);
    case 'nps':
      return ['notoneof', ...printTerms(symbol.iris)];
    case 'alt': case 'seq':
      return symbol.input.map(pathTree).reduce((left, right) => [symbol.type, left, right]);
    default:
      return [PATH_NAMES[symbol.type], pathTree(symbol.path)];
  }
}

function expressionTree(node: Expression): Tree {
  switch (node.subType) {
    case 'term':
      return printTerm(node.term);
    case 'wildcard':
      return '*';
    case 'operator':
      return [OPERATOR_NAMES.get(node.operator) ?? node.operator, ...node.args.map(expressionTree)];
    case 'named':
      return [printTerm(node.name), ...node.args.map(expressionTree)];
    case 'existence':
      return [node.not ? 'notexists' : 'exists', operationTree(node.input)];
    case 'aggregate':
      return [
        node.aggregator.includes(':') ? printTerm(DF.namedNode(node.aggregator)) : node.aggregator,
        ...node.distinct ? ['distinct'] : [],
        ...(node.separator ?? ' ') === ' ' ? [] : [['separator', printTerm(DF.literal(node.separator!))]],
        ...node.expression.subType === 'wildcard' ? [] : argumentsOf(node).map(expressionTree),
      ];
  }
}

function valuesTree({ variables, bindings }: Values): Tree {
  const rowTree = (row: Values['bindings'][number]): Tree => ['row', ...variables.flatMap((variable) => {
    const value = cell(row, variable);
    return value ? [printTerms([variable, value])] : [];
  })];
  return ['table', ['vars', ...printTerms(variables)], ...bindings.map(rowTree)];
}

function operationTree(node: Operation): Tree {
  if (isUnit(node)) {
    return ['table', 'unit'];
  }
  switch (node.type) {
    case 'pattern':
      return operationTree({ type: 'bgp', patterns: [node] });
    case 'bgp':
      return [node.patterns.every(({ graph }) => graph.termType === 'DefaultGraph') ? 'bgp' : 'quadpattern',
        ...node.patterns.map(tripleTree)];
    case 'path': {
      const tree = ['path', printTerm(node.subject), pathTree(node.predicate), printTerm(node.object)];
      return node.graph.termType === 'DefaultGraph' ? tree : ['graph', printTerm(node.graph), tree];
    }
    case 'tablecall':
      return ['propfunc', printTerm(node.name), printTerms(node.subject), printTerms(node.object)];
    case 'join': case 'union': {
      const input = node.type === 'join' ? node.input.filter(operand => !isUnit(operand)) : node.input;
      return input.length > 0 ? input.map(operationTree).reduce((left, right) => [node.type, left, right]) : ['table', 'empty'];
    }
    case 'lateral': case 'minus':
      return [node.type, ...'loop' in node ? ['loop'] : [], operationTree(node.input[0]), operationTree(node.input[1])];
    case 'leftjoin':
      return ['leftjoin', ...node.input.map(operationTree), ...node.expression ? [expressionTree(node.expression)] : []];
    case 'filter':
      return ['filter', expressionTree(node.expression), operationTree(node.input)];
    case 'extend':
      return [node.let ? 'assign' : 'extend', [[printTerm(node.variable), expressionTree(node.expression)]], operationTree(node.input)];
    case 'graph': case 'service':
      return [node.type, ...'silent' in node && node.silent ? ['silent'] : [], printTerm(node.name), operationTree(node.input)];
    case 'values':
      return valuesTree(node);
    case 'project':
      return ['project', printTerms(node.variables), operationTree(node.input)];
    case 'distinct': case 'reduced': case 'ask':
      return [node.type, operationTree(node.input)];
    case 'slice':
      return ['slice', node.start > 0 ? String(node.start) : '_', String(node.length ?? '_'), operationTree(node.input)];
    case 'orderby':
      return ['order', node.expressions.map(expressionTree), operationTree(node.input)];
    case 'group': {
      const aggregates = node.aggregates.map(aggregate => [printTerm(aggregate.variable), expressionTree(aggregate)]);
      return ['group', printTerms(node.variables), ...aggregates.length > 0 ? [aggregates] : [], operationTree(node.input)];
    }
    case 'from': {
      const graphs = [...printTerms(node.default), ...node.named.map(name => ['named', printTerm(name)])];
      return ['dataset', graphs, operationTree(node.input)];
    }
    case 'construct':
      return ['construct', node.template.map(tripleTree), operationTree(node.input)];
    case 'describe':
      return ['describe', printTerms(node.terms), operationTree(node.input)];
    case 'deleteinsert': {
      const templates = (['delete', 'insert'] as const).flatMap(part => node[part] ? [[part, ...node[part].map(tripleTree)]] : []);
      return ['modify', ...templates, ...node.where ? [operationTree(node.where)] : []];
    }
    case 'compositeupdate':
      return ['update', ...node.updates.map(operationTree)];
    case 'nop':
      return ['update'];
    case 'load': case 'clear': case 'create': case 'drop': case 'add': case 'move': case 'copy':
      return [node.type, ...node.silent ? ['silent'] : [], ...[node.source, node.destination ?? []].flat()
        .map(target => typeof target === 'string' ? target.toLowerCase() : printTerm(target))];
    default:
      throw new Error(`Cannot print an operation of type ${(node as OpenOperation).type}.`);
  }
}

/** The tree on one line, or `undefined` if it does not fit in `room` characters. */
function oneLine(tree: Tree, room: number): string | undefined {
  if (typeof tree === 'string') {
    return tree.length <= room ? tree : undefined;
  }
  let text = '';
  for (const [index, child] of tree.entries()) {
    const part = room < 0 ? undefined : oneLine(child, room - text.length - 2);
    if (part === undefined) {
      return undefined;
    }
    text += index > 0 ? ` ${part}` : part;
  }
  return `(${text})`;
}

/** The tree on one line if it fits, and else with each child on a line of its own. Consecutive words, as in `slice _ 2`, stay together. */
function layout(tree: Tree, indent: string): string {
  if (typeof tree === 'string' || tree.every(child => typeof child === 'string')) {
    return oneLine(tree, Infinity)!;
  }
  const inner = `${indent}  `;
  return oneLine(tree, MAX_LINE_WIDTH - indent.length) ?? `(${tree.map((child, index) => {
    const followsWord = typeof child === 'string' && typeof tree[index - 1] === 'string';
    const separator = followsWord ? ' ' : `\n${inner}`;
    return (index === 0 ? '' : separator) + layout(child, inner);
  }).join('')})`;
}

/** Prints algebra as SPARQL S-expressions, such as `(lateral (bgp (triple ?s ?p ?o)) (table unit))`. */
export function toSse(algebra: OpenOperation): string {
  return layout(operationTree(unseal(asOperation(algebra))), '');
}
