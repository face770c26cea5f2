import type * as RDF from '@rdfjs/types';
import type { Expression, Operation, PathSymbol } from '../algebra';
import { DF } from '../build';
import { printTerm } from './term';

const INFIX = new Set(['||', '&&', '=', '!=', '<', '>', '<=', '>=', '+', '-', '*', '/']);
const CHAINING = new Set(['||', '&&', '+', '-', '*', '/']);
const PREFIX = new Map([['!', '!'], ['uminus', '-'], ['uplus', '+']]);
const SUFFIX = { ZeroOrOnePath: '?', ZeroOrMorePath: '*', OneOrMorePath: '+' };

type Spell = (term: RDF.Term) => string;

/** Prints an expression so that it can stand as an operand. `group` prints the pattern of an EXISTS. */
export function printExpression(root: Expression, group: (pattern: Operation) => string, spell: Spell = printTerm): string {
  const list = (args: Expression[]): string => `(${args.map(print).join(', ')})`;

  function call(name: string, args: Expression[]): string {
    const [first, ...rest] = args;
    if (INFIX.has(name)) {
      const chains = CHAINING.has(name) && first.subType === 'operator' && first.operator === name;
      return `(${[chains ? print(first).slice(1, -1) : print(first), ...rest.map(print)].join(` ${name} `)})`;
    }
    if (name === 'in' || name === 'notin') {
      return `(${print(first)} ${name === 'in' ? 'IN' : 'NOT IN'} ${list(rest)})`;
    }
    return PREFIX.has(name) ? `(${PREFIX.get(name)}${list(args)})` : name.toUpperCase() + list(args);
  }

  function print(node: Expression): string {
    switch (node.subType) {
      case 'term':
        return spell(node.term);
      case 'wildcard':
        return '*';
      case 'operator':
        return call(node.operator.toLowerCase(), node.args);
      case 'named':
        return spell(node.name) + list(node.args);
      case 'existence':
        return `${node.not ? 'NOT ' : ''}EXISTS ${group(node.input)}`;
      case 'aggregate': {
        const separator = node.aggregator === 'group_concat' && node.separator !== undefined ?
          `; SEPARATOR = ${printTerm(DF.literal(node.separator))}` :
          '';
        return `${node.aggregator.toUpperCase()}(${node.distinct ? 'DISTINCT ' : ''}${print(node.expression)}${separator})`;
      }
    }
  }
  return print(root);
}

export function printPath(symbol: PathSymbol, spell: Spell = printTerm): string {
  const primary = (part: PathSymbol): string => part.type === 'link' ? printPath(part, spell) : `(${printPath(part, spell)})`;
  switch (symbol.type) {
    case 'link':
      return spell(symbol.iri);
    case 'nps':
      return `!(${symbol.iris.map(spell).join('|')})`;
    case 'alt': case 'seq':
      return symbol.input.map(primary).join(symbol.type === 'alt' ? '|' : '/');
    case 'inv':
      return `^${primary(symbol.path)}`;
    default:
      return primary(symbol.path) + SUFFIX[symbol.type];
  }
}
