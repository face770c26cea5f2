import type * as RDF from '@rdfjs/types';
import type { DeleteInsert, Expression, From, GraphUpdate, OpenOperation, Operation, Path, Pattern, Values } from '../algebra';
import { cell, DF, freshVariables, isUnit } from '../build';
import { allVariables, inScope, isAnonymous } from '../scope';
import { unseal } from '../seal';
import { asOperation } from '../unknown-operations';
import { printExpression, printPath } from './expression';
import { type Clauses, readClauses } from './modifiers';
import { printTerm } from './term';

const MODIFIERS = new Set(['slice', 'distinct', 'reduced', 'project', 'orderby', 'group']);
/** Operations that print as the same pattern whatever stands before them in a group. */
const SELF_CONTAINED = new Set(['bgp', 'pattern', 'path', 'union', 'graph', 'service', 'values', 'filter', ...MODIFIERS]);

function block(lines: string[]): string {
  return lines.length === 0 ? '{ }' : `{\n  ${lines.join('\n').replaceAll('\n', '\n  ')}\n}`;
}

function triples(patterns: (Pattern | Path)[]): string[] {
  const runs: { graph: RDF.Term; lines: string[] }[] = [];
  for (const { subject, predicate, object, graph } of patterns) {
    if (!runs.at(-1)?.graph.equals(graph)) {
      runs.push({ graph, lines: [] });
    }
    const verb = 'termType' in predicate ? printTerm(predicate) : printPath(predicate);
    runs.at(-1)!.lines.push(`${printTerm(subject)} ${verb} ${printTerm(object)} .`);
  }
  return runs.flatMap(({ graph, lines }) =>
    graph.termType === 'DefaultGraph' ? lines : [`GRAPH ${printTerm(graph)} ${block(lines)}`]);
}

function table({ variables, bindings }: Values): string {
  const rows = bindings.map(row => variables.map(variable => cell(row, variable)).map(t => t ? printTerm(t) : 'UNDEF'));
  return `VALUES (${variables.map(printTerm).join(' ')}) ${block(rows.map(row => `(${row.join(' ')})`))}`;
}

function dataset(keyword: string, from: From | undefined): string[] {
  return from ?
    [...from.default.map(name => `${keyword} ${printTerm(name)}`), ...from.named.map(name => `${keyword} NAMED ${printTerm(name)}`)] :
    [];
}

class SparqlPrinter {
  private readonly fresh: (hint: string) => RDF.Variable;

  public constructor(root: Operation) {
    this.fresh = freshVariables(allVariables(root));
  }

  public request(operation: Operation): string {
    switch (operation.type) {
      case 'nop':
        return '';
      case 'compositeupdate':
        return operation.updates.map(update => this.request(update)).join(' ;\n');
      case 'deleteinsert':
        return this.modify(operation);
      case 'load': case 'clear': case 'create': case 'drop': case 'add': case 'move': case 'copy':
        return this.manage(operation);
      default:
        return this.query(operation, undefined);
    }
  }

  private query(operation: Operation, from: From | undefined): string {
    if (operation.type === 'from') {
      return this.query(operation.input, operation);
    }
    const form = operation.type === 'slice' || operation.type === 'distinct' ? operation.input : operation;
    if (form.type !== 'ask' && form.type !== 'construct' && form.type !== 'describe') {
      return this.select(operation, from);
    }
    const inner = form.input.type === 'from' ? form.input : undefined;
    const solutions = inner?.input ?? form.input;
    const head = form.type === 'ask' ? 'ASK' : form.type === 'construct' ?
      `CONSTRUCT ${block(triples(form.template))}` :
      `DESCRIBE ${form.terms.map(printTerm).join(' ') || '*'}`;
    const clauses = readClauses(operation.type === 'slice' ? { ...operation, input: solutions } : solutions, false);
    return this.clauses(head, clauses, from ?? inner);
  }

  private select(operation: Operation, from?: From): string {
    const clauses = readClauses(operation, true);
    if (clauses.group) {
      // `SELECT *` is not allowed with grouping.
      clauses.project ??= { type: 'project', variables: [...inScope(operation)].map(name => DF.variable(name)), input: operation };
    }
    return this.clauses(this.head(clauses), clauses, from);
  }

  private head({ project, distinct, assignments, group, where }: Clauses): string {
    const selected = project?.variables.map((variable) => {
      const expression = assignments.get(variable.value);
      return expression ? `(${this.expression(expression)} AS ${printTerm(variable)})` : printTerm(variable);
    }).join(' ');
    // SPARQL has no empty projection. A constant under a name used nowhere else does the same.
    const isAll = !project || (!selected && !group && [...inScope(where)].every(isAnonymous));
    return ['SELECT', distinct ?? [], isAll ? '*' : selected || `(1 AS ${printTerm(this.fresh('none'))})`].flat().join(' ');
  }

  private clauses(head: string, { where, group, having, order, slice, values }: Clauses, from?: From): string {
    const keys = order.map(key => key.subType === 'operator' && key.operator === 'desc' ?
      `DESC(${this.expression(key.args[0])})` :
      `ASC(${this.expression(key)})`);
    return [
      head,
      ...dataset('FROM', from),
      `WHERE ${this.group(where)}`,
      group?.variables.length ? `GROUP BY ${group.variables.map(printTerm).join(' ')}` : '',
      having.length > 0 ? `HAVING ${having.map(condition => `(${this.expression(condition)})`).join(' ')}` : '',
      keys.length > 0 ? `ORDER BY ${keys.join(' ')}` : '',
      slice?.start ? `OFFSET ${BigInt(slice.start)}` : '',
      slice?.length === undefined ? '' : `LIMIT ${BigInt(slice.length)}`,
      ...values.map(table),
    ].filter(Boolean).join('\n');
  }

  private modify(update: DeleteInsert): string {
    const parts = (['delete', 'insert'] as const)
      .flatMap(part => update[part]?.length ? [`${part.toUpperCase()} ${block(triples(update[part]))}`] : []);
    const from = update.where?.type === 'from' ? update.where : undefined;
    const where = from?.input ?? update.where;
    const templates = parts.length > 0 ? parts : ['INSERT { }'];
    return [...templates, ...dataset('USING', from), `WHERE ${where ? this.group(where) : '{ }'}`].join('\n');
  }

  private manage({ type, source, destination, silent }: GraphUpdate): string {
    const graph = (target: RDF.NamedNode | string): string => typeof target === 'string' ? target : `GRAPH ${printTerm(target)}`;
    return [
      type.toUpperCase(),
      silent ? 'SILENT' : [],
      type === 'load' ? printTerm(source as RDF.NamedNode) : graph(source),
      destination ? [type === 'load' ? 'INTO' : 'TO', graph(destination)] : [],
    ].flat().join(' ');
  }

  private expression(expression: Expression): string {
    return printExpression(expression, pattern => this.group(pattern));
  }

  /** A pattern in braces of its own. */
  private group(operation: Operation): string {
    if (MODIFIERS.has(operation.type)) {
      return block([this.select(operation)]);
    }
    return block(operation.type === 'filter' ? this.filtered(operation.input, operation.expression) : this.elements(operation));
  }

  private filtered(input: Operation, expression: Expression | undefined): string[] {
    return [...this.elements(input), ...expression ? [`FILTER (${this.expression(expression)})`] : []];
  }

  /** The start of a group. It holds no FILTER, which would also cover what follows. */
  private elements(operation: Operation): string[] {
    switch (operation.type) {
      case 'bgp':
        return triples(operation.patterns);
      case 'pattern': case 'path':
        return triples([operation]);
      case 'values':
        return [table(operation)];
      case 'join':
        return operation.input.filter(operand => !isUnit(operand)).flatMap((operand, position) =>
          position === 0 || SELF_CONTAINED.has(operand.type) ? this.elements(operand) : [this.group(operand)]);
      case 'union':
        return [operation.input.map(branch => this.group(branch)).join(' UNION ') || block(['FILTER (false)'])];
      case 'lateral': {
        const [left, right] = operation.input;
        const link = right.type === 'extend' && right.let ?
          `LET (${printTerm(right.variable)} := ${this.expression(right.expression)})` :
          `${operation.loop ? 'SERVICE <loop:>' : 'LATERAL'} ${this.group(right)}`;
        return [...this.elements(left), link];
      }
      case 'minus':
        return [...this.elements(operation.input[0]), `MINUS ${this.group(operation.input[1])}`];
      case 'leftjoin':
        return [...this.elements(operation.input[0]), `OPTIONAL ${block(this.filtered(operation.input[1], operation.expression))}`];
      case 'extend':
        return [...this.elements(operation.input), `BIND (${this.expression(operation.expression)} AS ${printTerm(operation.variable)})`];
      case 'graph':
        return [`GRAPH ${printTerm(operation.name)} ${this.group(operation.input)}`];
      case 'service':
        return [`SERVICE ${operation.silent ? 'SILENT ' : ''}${printTerm(operation.name)} ${this.group(operation.input)}`];
      default:
        if (!SELF_CONTAINED.has(operation.type)) {
          throw new Error(`Cannot print an operation of type ${operation.type} inside a pattern.`);
        }
        return [this.group(operation)];
    }
  }
}

/** Prints algebra as a SPARQL query or update that gives the same answers. A bare pattern becomes a `SELECT *`. */
export function toSparql(algebra: OpenOperation): string {
  const operation = unseal(asOperation(algebra));
  return new SparqlPrinter(operation).request(operation);
}
