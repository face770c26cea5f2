// Shorthands that build terms, expressions and operations. Other packages use them as `build.join(…)`.
import type * as RDF from '@rdfjs/types';
import { DataFactory } from 'rdf-data-factory';
import type { Bgp, Expression, Filter, Lateral, Operation, Pattern, Values } from './algebra';

export const XSD = 'http://www.w3.org/2001/XMLSchema#';
export const DF: DataFactory<RDF.BaseQuad> = new DataFactory();

/** The empty group: one row that binds nothing. */
export const UNIT: Bgp = { type: 'bgp', patterns: [] };

/** The argument of `COUNT(*)`. */
export const WILDCARD: Expression = { type: 'expression', subType: 'wildcard' };

/** Whether an operation is the empty group, or a join of only empty groups. */
export function isUnit(operation: Operation): boolean {
  return (operation.type === 'bgp' && operation.patterns.length === 0) ||
    (operation.type === 'join' && operation.input.every(isUnit));
}

export function integer(value: number): RDF.Literal {
  return DF.literal(String(value), DF.namedNode(`${XSD}integer`));
}

export function boolean(value: boolean): RDF.Literal {
  return DF.literal(String(value), DF.namedNode(`${XSD}boolean`));
}

/** The datatype of a string that is printed with it. It is told from any other `xsd:string` by its identity. */
export const EXPLICIT_STRING: RDF.NamedNode = DF.namedNode(`${XSD}string`);

/** A string that is printed as `"value"^^xsd:string`, for a server to which that is another term than `"value"`. */
export function explicitString(value: string): RDF.Literal {
  return DF.literal(value, EXPLICIT_STRING);
}

export function createLateral(left: Operation, right: Operation): Lateral {
  return { type: 'lateral', input: [left, right] };
}

/** `left LET (?variable := expression)`, as a lateral node whose right side is the assignment. */
export function createLet(left: Operation, variable: RDF.Variable, expression: Expression): Lateral {
  return createLateral(left, { type: 'extend', input: UNIT, variable, expression, let: true });
}

export function pattern(subject: RDF.Term, predicate: RDF.Term, object: RDF.Term, graph?: RDF.Term): Pattern {
  return { type: 'pattern', subject, predicate, object, graph: graph ?? DF.defaultGraph() };
}

/** Joins the operands, leaving out empty groups, which change nothing. A single operand is returned as it is. */
export function join(...operands: Operation[]): Operation {
  const input = operands.filter(operand => !isUnit(operand));
  return input.length > 1 ? { type: 'join', input } : input[0] ?? UNIT;
}

export function filter(input: Operation, expression: Expression): Filter {
  return { type: 'filter', input, expression };
}

/** `input BIND(value AS ?variable)` */
export function bind(input: Operation, variable: RDF.Variable, value: RDF.Term): Operation {
  return { type: 'extend', input, variable, expression: term(value) };
}

/** `VALUES ?variable { terms }` */
export function values(variable: RDF.Variable, terms: RDF.Term[]): Values {
  return { type: 'values', variables: [variable], bindings: terms.map(value => ({ [variable.value]: value })) };
}

export function term(value: RDF.Term): Expression {
  return { type: 'expression', subType: 'term', term: value };
}

export function operator(name: string, ...args: Expression[]): Expression {
  return { type: 'expression', subType: 'operator', operator: name, args };
}

/** The value of a variable in a row of VALUES. Rows are plain objects, so a plain lookup of `?constructor` would find a function. */
export function cell(row: Values['bindings'][number], variable: RDF.Variable): RDF.Term | undefined {
  return Object.hasOwn(row, variable.value) ? row[variable.value] : undefined;
}

/**
 * Returns a function that makes a new variable from a hint: `?key_1`, then `?key_2`, for `key`.
 * Each name is legal in SPARQL and not in `taken`, and is then added to `taken`.
 */
export function freshVariables(taken: Set<string>): (hint: string) => RDF.Variable {
  const counters = new Map<string, number>();
  return (hint) => {
    const stem = hint.replaceAll(/\W/gu, '');
    let counter = counters.get(stem) ?? 0;
    let name: string;
    do {
      name = `${stem}_${++counter}`;
    } while (taken.has(name));
    counters.set(stem, counter);
    taken.add(name);
    return DF.variable(name);
  };
}
