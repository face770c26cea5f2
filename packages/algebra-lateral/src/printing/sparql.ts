// Prints algebra as SPARQL text, for the serialize actor, for `toSparql` and for the queries that are sent to endpoints.
// Traqula 1.3 takes 50 times as long for a batch of 100 left rows (170 ms, and this 3 ms). It also drops the braces that keep
// `?s ?p ?o { OPTIONAL { … } }` from being a left join.
import type * as RDF from '@rdfjs/types';
import type {
  Ask, Construct, DeleteInsert, Describe, Expression, From, GraphUpdate, OpenOperation, Operation, Path, Pattern, Values,
} from '../algebra';
import { cell, DF, freshVariables, isUnit } from '../build';
import { allVariables, inScope, isAnonymous } from '../scope';
import { unseal } from '../seal';
import { asOperation } from '../unknown-operations';
import { printExpression, printPath } from './expression';
import { type Clauses, readClauses } from './modifiers';
import { printTerm } from './term';

/** Operations that can only be printed as a SELECT. */
const MODIFIERS = new Set(['slice', 'distinct', 'reduced', 'project', 'orderby', 'group']);
/** Operations that print as the same pattern whatever stands before them in a group. */
const SELF_CONTAINED = new Set(['bgp', 'pattern', 'path', 'union', 'graph', 'service', 'values', 'filter', ...MODIFIERS]);

/** Lines in braces, indented. */
function block(lines: string[]): string {
  return lines.length === 0 ? '{ }' : `{\n  ${lines.join('\n').replaceAll('\n', '\n  ')}\n}`;
}

/** One line for each pattern. Consecutive patterns in the same named graph share a GRAPH block. */
function printTriples(patterns: (Pattern | Path)[]): string[] {
  const sections: { graph: RDF.Term; lines: string[] }[] = [];
  for (const { subject, predicate, object, graph } of patterns) {
    if (!sections.at(-1)?.graph.equals(graph)) {
      sections.push({ graph, lines: [] });
    }
    const verb = 'termType' in predicate ? printTerm(predicate) : printPath(predicate);
    sections.at(-1)!.lines.push(`${printTerm(subject)} ${verb} ${printTerm(object)} .`);
  }
  return sections.flatMap(({ graph, lines }) =>
    graph.termType === 'DefaultGraph' ? lines : [`GRAPH ${printTerm(graph)} ${block(lines)}`]);
}

function printValues({ variables, bindings }: Values): string {
  const rows = bindings.map(row => variables.map(variable => cell(row, variable)).map(value => value ? printTerm(value) : 'UNDEF'));
  return `VALUES (${variables.map(printTerm).join(' ')}) ${block(rows.map(row => `(${row.join(' ')})`))}`;
}

function printDataset(keyword: string, from: From | undefined): string[] {
  return from ?
    [...from.default.map(name => `${keyword} ${printTerm(name)}`), ...from.named.map(name => `${keyword} NAMED ${printTerm(name)}`)] :
    [];
}

/** The start of a query that is no SELECT, up to its dataset. */
function printQueryForm(form: Ask | Construct | Describe): string {
  switch (form.type) {
    case 'ask':
      return 'ASK';
    case 'construct':
      return `CONSTRUCT ${block(printTriples(form.template))}`;
    case 'describe':
      return `DESCRIBE ${form.terms.map(printTerm).join(' ') || '*'}`;
  }
}

/** Prints one request. Each method returns the text of the part of the grammar that it is named after. */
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
        return this.deleteInsert(operation);
      case 'load': case 'clear': case 'create': case 'drop': case 'add': case 'move': case 'copy':
        return this.graphUpdate(operation);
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
    const head = printQueryForm(form);
    const clauses = readClauses(operation.type === 'slice' ? { ...operation, input: solutions } : solutions, false);
    return this.clauses(head, clauses, from ?? inner);
  }

  private select(operation: Operation, from?: From): string {
    const clauses = readClauses(operation, true);
    if (clauses.group) {
      // `SELECT *` is not allowed with grouping.
      clauses.project ??= { type: 'project', variables: [...inScope(operation)].map(name => DF.variable(name)), input: operation };
    }
    return this.clauses(this.selectClause(clauses), clauses, from);
  }

  private selectClause({ project, distinct, assignments, group, where }: Clauses): string {
    const selected = project?.variables.map((variable) => {
      const expression = assignments.get(variable.value);
      return expression ? `(${this.expression(expression)} AS ${printTerm(variable)})` : printTerm(variable);
    }).join(' ');
    const isWildcard = !project || (!selected && !group && [...inScope(where)].every(isAnonymous));
    // SPARQL has no empty projection, so a constant is selected in its place, under a name that is used nowhere else.
    const projection = isWildcard ? '*' : selected || `(1 AS ${printTerm(this.fresh('none'))})`;
    return ['SELECT', distinct ?? [], projection].flat().join(' ');
  }

  private clauses(head: string, { where, group, having, order, slice, values }: Clauses, from?: From): string {
    const keys = order.map(key => key.subType === 'operator' && key.operator === 'desc' ?
      `DESC(${this.expression(key.args[0])})` :
      `ASC(${this.expression(key)})`);
    return [
      head,
      ...printDataset('FROM', from),
      `WHERE ${this.group(where)}`,
      group?.variables.length ? `GROUP BY ${group.variables.map(printTerm).join(' ')}` : '',
      having.length > 0 ? `HAVING ${having.map(condition => `(${this.expression(condition)})`).join(' ')}` : '',
      keys.length > 0 ? `ORDER BY ${keys.join(' ')}` : '',
      slice?.start ? `OFFSET ${BigInt(slice.start)}` : '',
      slice?.length === undefined ? '' : `LIMIT ${BigInt(slice.length)}`,
      ...values.map(printValues),
    ].filter(Boolean).join('\n');
  }

  private deleteInsert(update: DeleteInsert): string {
    const parts = (['delete', 'insert'] as const)
      .flatMap(part => update[part]?.length ? [`${part.toUpperCase()} ${block(printTriples(update[part]))}`] : []);
    const from = update.where?.type === 'from' ? update.where : undefined;
    const where = from?.input ?? update.where;
    const templates = parts.length > 0 ? parts : ['INSERT { }'];
    return [...templates, ...printDataset('USING', from), `WHERE ${where ? this.group(where) : '{ }'}`].join('\n');
  }

  private graphUpdate({ type, source, destination, silent }: GraphUpdate): string {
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

  /** The lines of a pattern, to which a group may add more. A FILTER gets braces of its own, or it would also cover what follows. */
  private elements(operation: Operation): string[] {
    switch (operation.type) {
      case 'bgp':
        return printTriples(operation.patterns);
      case 'pattern': case 'path':
        return printTriples([operation]);
      case 'values':
        return [printValues(operation)];
      case 'join':
        return operation.input.filter(operand => !isUnit(operand)).flatMap((operand, position) =>
          position === 0 || SELF_CONTAINED.has(operand.type) ? this.elements(operand) : [this.group(operand)]);
      case 'union':
        return [operation.input.map(branch => this.group(branch)).join(' UNION ') || block(['FILTER (false)'])];
      case 'lateral': {
        const [left, right] = operation.input;
        const rightSide = right.type === 'extend' && right.let ?
          `LET (${printTerm(right.variable)} := ${this.expression(right.expression)})` :
          `${operation.loop ? 'SERVICE <loop:>' : 'LATERAL'} ${this.group(right)}`;
        return [...this.elements(left), rightSide];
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
