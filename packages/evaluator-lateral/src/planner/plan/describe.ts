// Gives the text that `--explain` prints for each node of a plan.
import {
  build, type Expression, flatten, isUnknown, isWritable, type Operation, printExpression, printPath, printTerm,
  type SealedClause, shortName,
} from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { ACTIVE_GRAPH_NAME } from '../../rows/row';
import type { PushdownRules } from '../context';
import type { ExpressionPlan, Grouping, Plan, PlanOf, SortKey } from './nodes';

/** Describes plan nodes with the variable names and prefixes of the query text. */
export class PlanDescriber {
  public constructor(private readonly clause: Pick<SealedClause, 'names' | 'prefixes'>, private readonly pushdowns: PushdownRules[] = []) {}

  /** What a node does, and for a leaf who answers it and why. */
  public describe(plan: Plan): string {
    switch (plan.type) {
      case 'pattern': case 'path':
        return `${this.outline(plan.type === 'path' ? plan.path : plan.pattern)}; ${plan.access}: ${plan.route.reason}`;
      case 'table-function': {
        const [subject, object] = [plan.call.subject, plan.call.object]
          .map(side => side.length === 1 ? this.term(side[0]) : `(${side.map(this.term).join(' ')})`);
        return `${subject} ${this.term(plan.call.name)} ${object}`;
      }
      case 'pushdown': {
        const detail = this.pushdowns.find(({ name }) => name === plan.name)?.describe?.(plan, names => this.variables(names));
        return `${this.outline(plan.operation)}; ${plan.name}: ${plan.route.reason}${detail ? `, ${detail}` : ''}`;
      }
      case 'copy':
        return plan.key.length > 0 ? `may copy all, or for each ${this.variables(plan.key)}` : 'may copy all';
      case 'lateral':
        return this.lateral(plan) + (plan.whyNotSent ? `; not sent whole, since ${plan.whyNotSent}` : '');
      case 'adaptive-join':
        return 'each row continues with the operand that has the fewest matches';
      case 'equality-lookup':
        return `${this.variables([plan.variable])} from ${plan.probes.map(probe => this.expression(probe)).join(', ')}`;
      case 'range-join':
        return this.partition(plan);
      case 'values':
        return this.variables(plan.values.variables.map(({ value }) => value));
      case 'service': case 'graph':
        return this.term(plan.name);
      case 'filter':
        return this.expressionPlan(plan.condition);
      case 'bind':
        return plan.assignments
          .map(({ variable, expressionPlan }) => `${this.expressionPlan(expressionPlan)} AS ${this.variables([variable])}`).join(', ');
      case 'hash-join':
        return `evaluated apart, then joined by hash${plan.hashVariables.length > 0 ? ` on ${this.variables(plan.hashVariables)}` : ''}`;
      case 'bind-or-hash-join':
        return plan.hashVariables.length > 0 ? `on ${this.variables(plan.hashVariables)}` : '';
      case 'cache':
        return this.variables(plan.key.variables);
      case 'project': case 'distinct':
        return this.variables(plan.variables);
      case 'slice':
        return `offset ${plan.start}${plan.length === undefined ? '' : `, limit ${plan.length}`}`;
      case 'order':
        return this.order(plan);
      case 'group':
        return this.grouping(plan);
      default:
        return '';
    }
  }

  private readonly term = (term: RDF.Term): string => {
    const { names = {}, prefixes = {} } = this.clause;
    switch (term.termType) {
      case 'Variable':
        if (term.value.startsWith('_:')) {
          // The variable stands for a blank node, before whose label the parser has put `e_`.
          return term.value.replace(/^_:e_/u, '_:');
        }
        return `?${Object.hasOwn(names, term.value) ? names[term.value] : term.value}`;
      case 'NamedNode':
        return shortName(term.value, prefixes);
      case 'Quad':
        return `<<( ${[term.subject, term.predicate, term.object].map(this.term).join(' ')} )>>`;
      default:
        return term.termType === 'Literal' && isWritable(term) ?
          printTerm(term).replace(/(?<="\^\^)<[^"]*>$/u, () => this.term(term.datatype)) :
          JSON.stringify(term.value);
    }
  };

  private lateral({ how, correlated }: PlanOf<'lateral'>): string {
    if (how === 'general') {
      return 'general: lateralPath is general';
    }
    if (how === 'volatile') {
      return 'once per left row, as it calls a function that gives fresh values';
    }
    return correlated.length > 0 ? `once per distinct ${this.variables(correlated)}` : 'once, as it is not correlated';
  }

  private order({ keys, top }: { keys: SortKey[]; top?: number }): string {
    const texts = keys.map(({ expressionPlan, descending }) =>
      descending ? `DESC(${this.expressionPlan(expressionPlan)})` : this.expressionPlan(expressionPlan));
    return (top === undefined ? '' : `top ${top} by `) + texts.join(' ');
  }

  private grouping({ keys, columns }: Grouping): string {
    return [
      ...keys.length > 0 ? [`by ${this.variables(keys)}`] : [],
      ...columns.map(({ aggregate }) => `${this.expression(aggregate)} AS ${this.term(aggregate.variable)}`),
    ].join(', ');
  }

  private partition({ key, equalities, rangeKeys, topK, aggregation, isOptional }: PlanOf<'range-join'>): string {
    return [
      key.length > 0 && `for each ${this.variables(key)}`,
      ...equalities.map(({ condition }) => `by hash ${this.expression(condition)}`),
      ...rangeKeys.flatMap((inequalities, position) =>
        inequalities.map(({ condition }) => `by ${position === 0 ? 'binary search' : 'segment tree'} ${this.expression(condition)}`)),
      topK && `${topK.distance ? 'by k-d tree ' : ''}${this.order(topK)}`,
      isOptional && 'optional',
      aggregation && `grouped ${this.grouping(aggregation)}`,
    ].filter(Boolean).join(', ');
  }

  private variables(names: string[]): string {
    return names.map(name => this.term(build.DF.variable(name))).join(' ');
  }

  public expression(expression: Expression): string {
    return printExpression(expression, () => '{ … }', this.term).replace(/^\((.*)\)$/su, '$1');
  }

  private expressionPlan({ expression, exists }: ExpressionPlan): string {
    const printed = this.expression(expression);
    return exists.reduce((text, { variable, not }) => text.replace(`?${variable}`, `${not ? 'NOT ' : ''}EXISTS`), printed);
  }

  /** The types of operator in an operation, and then its patterns: `slice, project of ?s :p ?o . ?o :q ?x`. */
  private outline(root: Operation): string {
    const parts = flatten(root).flatMap(each => each.type === 'bgp' ? each.patterns as Operation[] : [each]);
    const operators = new Set(parts
      .filter(each => isUnknown(each) || !['pattern', 'path', 'join'].includes(each.type)).map(({ type }) => type));
    const triples = parts.flatMap((each) => {
      if (each.type !== 'pattern' && each.type !== 'path') {
        return [];
      }
      const predicate = each.type === 'path' ? printPath(each.predicate, this.term) : printPredicate(each.predicate, this.term);
      const triple = `${this.term(each.subject)} ${predicate} ${this.term(each.object)}`;
      const isInActiveGraph = each.graph.termType === 'DefaultGraph' || each.graph.value === ACTIVE_GRAPH_NAME;
      return isInActiveGraph ? triple : `GRAPH ${this.term(each.graph)} { ${triple} }`;
    });
    return [[...operators].join(', '), triples.join(' . ')].filter(Boolean).join(' of ');
  }
}

function printPredicate(predicate: RDF.Term, print: (term: RDF.Term) => string): string {
  return predicate.value === 'http://www.w3.org/1999/02/22-rdf-syntax-ns#type' ? 'a' : print(predicate);
}
