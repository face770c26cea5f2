// Prints expressions and property paths in SPARQL syntax.
import type * as RDF from '@rdfjs/types';
import { argumentsOf } from '../aggregates';
import type { Expression, Operation, PathSymbol } from '../algebra';
import { DF } from '../build';
import { printTerm } from './term';

const INFIX = new Set(['||', '&&', '=', '!=', '<', '>', '<=', '>=', '+', '-', '*', '/']);
/** Operators whose left operand needs no parentheses if it has the same operator: `(a + b + c)` for `((a + b) + c)`. */
const LEFT_ASSOCIATIVE = new Set(['||', '&&', '+', '-', '*', '/']);
const PREFIX = new Map([['!', '!'], ['uminus', '-'], ['uplus', '+']]);
const PATH_SUFFIXES = { ZeroOrOnePath: '?', ZeroOrMorePath: '*', OneOrMorePath: '+' };

type TermPrinter = (term: RDF.Term) => string;

/** Prints an expression so that it can stand as an operand. `printGroup` prints the pattern of an EXISTS. */
export function printExpression(root: Expression, printGroup: (pattern: Operation) => string, termText: TermPrinter = printTerm): string {
  const list = (args: Expression[]): string => `(${args.map(print).join(', ')})`;

  function call(name: string, args: Expression[]): string {
    const [first, ...rest] = args;
    if (INFIX.has(name)) {
      const continuesFirst = LEFT_ASSOCIATIVE.has(name) && first.subType === 'operator' && first.operator === name;
      const left = continuesFirst ? print(first).slice(1, -1) : print(first);
      return `(${[left, ...rest.map(print)].join(` ${name} `)})`;
    }
    if (name === 'in' || name === 'notin') {
      return `(${print(first)} ${name === 'in' ? 'IN' : 'NOT IN'} ${list(rest)})`;
    }
    return PREFIX.has(name) ? `(${PREFIX.get(name)}${list(args)})` : name.toUpperCase() + list(args);
  }

  function print(node: Expression): string {
    switch (node.subType) {
      case 'term':
        return termText(node.term);
      case 'wildcard':
        return '*';
      case 'operator':
        return call(node.operator.toLowerCase(), node.args);
      case 'named':
        return termText(node.name) + list(node.args);
      case 'existence':
        return `${node.not ? 'NOT ' : ''}EXISTS ${printGroup(node.input)}`;
      case 'aggregate': {
        const separator = node.aggregator === 'group_concat' && node.separator !== undefined ?
          `; SEPARATOR = ${printTerm(DF.literal(node.separator))}` :
          '';
        const name = node.aggregator.includes(':') ? termText(DF.namedNode(node.aggregator)) : node.aggregator.toUpperCase();
        return `${name}(${node.distinct ? 'DISTINCT ' : ''}${argumentsOf(node).map(print).join(', ')}${separator})`;
      }
    }
  }
  return print(root);
}

/** Prints a property path, with parentheses around each part that is more than one IRI. */
export function printPath(symbol: PathSymbol, termText: TermPrinter = printTerm): string {
  const primary = (part: PathSymbol): string => part.type === 'link' ? printPath(part, termText) : `(${printPath(part, termText)})`;
  switch (symbol.type) {
    case 'link':
      return termText(symbol.iri);
    case 'nps':
      return `!(${symbol.iris.map(termText).join('|')})`;
    case 'alt': case 'seq':
      return symbol.input.map(primary).join(symbol.type === 'alt' ? '|' : '/');
    case 'inv':
      return `^${primary(symbol.path)}`;
    default:
      return primary(symbol.path) + PATH_SUFFIXES[symbol.type];
  }
}
