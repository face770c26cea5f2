// Patches Traqula's translation from syntax tree to algebra, for queries with LATERAL. Each constant replaces the rule of its name.
import {
  aggregatorOf, ARGUMENT_LIST, asOperation, type Assignment, build, columnsOf, type Extend, type OpenOperation, withDefaultGraph,
} from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { toAlgebra12Builder } from '@traqula/algebra-sparql-1-2';
import * as stock from '@traqula/algebra-transformations-1-1';
import { translateTerm12 } from '@traqula/algebra-transformations-1-2';
import { IndirBuilder } from '@traqula/core';
import type { AlgebraBuilder } from './traqula-types';

/**
 * Hands one of our operations to Traqula. The cast is needed because Traqula's rules are typed with a closed union of operations,
 * which has no `lateral`. The rules that wrap an operation do not mind its type.
 */
function asTraqula(operation: OpenOperation): stock.Algebra.Operation {
  return operation as stock.Algebra.Operation;
}

/** The place in the text of each translated variable, for error messages. Each occurrence of a variable is a term of its own. */
const assignments = new WeakMap<RDF.Term, Assignment>();

/** The clause and the place in the text of the variable that an `extend` or `values` of the translated algebra assigns. */
export function locateAssignment(variable: RDF.Variable): Assignment | undefined {
  return assignments.get(variable);
}

/** The offset in the query's text of any variable in the translated algebra. A variable that the text does not spell has none. */
export function offsetOf(variable: RDF.Variable): number | undefined {
  return assignments.get(variable)?.offset;
}

function markClause(variables: RDF.Variable[], clause: Assignment['clause']): void {
  for (const variable of variables) {
    const assignment = assignments.get(variable);
    if (assignment) {
      assignment.clause = clause;
    }
  }
}

/** Records where each variable stands. Its clause counts as `AS` until the rule for BIND or VALUES says otherwise. */
const translateTerm: typeof translateTerm12 = {
  name: translateTerm12.name,
  fun: rules => (context, term) => {
    const translated = translateTerm12.fun(rules)(context, term);
    if (translated.termType === 'Variable' && 'start' in term.loc) {
      assignments.set(translated, { clause: 'AS', offset: term.loc.start });
    }
    return translated;
  },
};

const translateInlineData: typeof stock.translateInlineData = {
  name: stock.translateInlineData.name,
  fun: rules => (context, values) => {
    const table = stock.translateInlineData.fun(rules)(context, values);
    markClause(table.variables, 'VALUES');
    return table;
  },
};

/** Adds the next pattern of a group to `left`, the algebra of all that precedes it. LATERAL and LET take `left` as their left side. */
const accumulateGroupGraphPattern: typeof stock.accumulateGroupGraphPattern = {
  name: stock.accumulateGroupGraphPattern.name,
  fun: rules => (context, left, pattern) => {
    if ('lateral' in pattern) {
      const right = rules.SUBRULE(stock.translateGraphPattern, pattern);
      return asTraqula(build.createLateral(asOperation(left), asOperation(right)));
    }
    if ('let' in pattern) {
      // A group with one BIND translates to an `extend`, which the rule's return type cannot tell.
      const { variable, expression } = rules.SUBRULE(stock.translateGraphPattern, pattern) as Extend;
      return asTraqula(build.createLet(asOperation(left), variable, expression));
    }
    const operation = stock.accumulateGroupGraphPattern.fun(rules)(context, left, pattern);
    if (context.astFactory.isPatternBind(pattern) && operation.type === stock.Algebra.Types.EXTEND) {
      markClause([operation.variable], 'BIND');
    }
    return operation;
  },
};

/** Translates a sub-select without restarting the count of generated variables. Traqula restarts it, and so gives out names twice. */
const translateGraphPattern: typeof stock.translateGraphPattern = {
  name: stock.translateGraphPattern.name,
  fun: rules => (context, pattern) => context.astFactory.isQuerySelect(pattern) ?
    rules.SUBRULE(stock.translateAggregates, pattern, rules.SUBRULE(stock.translateGraphPattern, pattern.where)) :
    stock.translateGraphPattern.fun(rules)(context, pattern),
};

/** Expands `SELECT *` with our scope analysis, since what a sub-select projects decides which variables are injected into it. */
const translateAggregates: typeof stock.translateAggregates = {
  name: stock.translateAggregates.name,
  fun: rules => (context, query, where) => {
    const factory = context.astFactory;
    let explicit = query;
    if ('variables' in query && query.variables.some(variable => factory.isWildcard(variable))) {
      const names = new Set([...columnsOf(asOperation(where), offsetOf), ...query.values?.variables.map(({ value }) => value) ?? []]);
      explicit = { ...query, variables: [...names].map(name => factory.termVariable(name, factory.gen())) };
    }
    return stock.translateAggregates.fun(rules)(context, explicit, where);
  },
};

/** Takes the call of an aggregate's IRI for an aggregate. The context's `userAggregates` has the IRIs beside our own. */
const mapAggregate: typeof stock.mapAggregate = {
  name: stock.mapAggregate.name,
  fun: rules => (context, node, aggregates) => {
    const { astFactory: factory, userAggregates } = context as typeof context & { userAggregates?: string[] };
    const aggregation = factory.isExpressionFunctionCall(node) &&
      aggregatorOf(rules.SUBRULE(stock.translateNamed, node.function).value, userAggregates);
    if (!aggregation) {
      return stock.mapAggregate.fun(rules)(context, node, aggregates);
    }
    const argument = node.args.length === 1 ? node.args[0] : factory.expressionOperation(ARGUMENT_LIST, node.args, node.loc);
    // The factory would put an IRI in lower case.
    const aggregate = { ...factory.aggregate('', node.distinct, argument, undefined, node.loc), aggregation };
    return stock.mapAggregate.fun(rules)(context, aggregate, aggregates);
  },
};

/** Keeps a sequence such as `:p/:q` a path. Traqula would split it into triples, whose joining variables belong in no solution. */
const simplifyPath: typeof stock.simplifyPath = {
  name: stock.simplifyPath.name,
  fun: rules => (context, subject, predicate, object) => predicate.type === stock.Algebra.Types.SEQ ?
    [context.algebraFactory.createPath(subject, predicate, object)] :
    stock.simplifyPath.fun(rules)(context, subject, predicate, object),
};

/** Turns quads on for the templates of an update only. In a WHERE clause GRAPH must stay a node: a sub-select in it runs once per graph. */
const translateInsertDelete: typeof stock.translateInsertDelete = {
  name: stock.translateInsertDelete.name,
  fun: rules => (context, update) => stock.translateInsertDelete.fun(rules)({ ...context, useQuads: true }, update),
};

/** Applies the WITH of an update to its WHERE clause. With quads off, Traqula calls this rule for nothing else. */
const recurseGraph: typeof stock.recurseGraph = {
  name: stock.recurseGraph.name,
  fun: () => (_context, where, graph) => asTraqula(withDefaultGraph(asOperation(where), graph)),
};

/** Translates a syntax tree with LATERAL to algebra. Run it with `quads` and `blankToVariable` off. */
export const lateralAlgebraBuilder: AlgebraBuilder = IndirBuilder.create(toAlgebra12Builder);
// A builder is changed in place. The patched rules keep their types, so the builder keeps the type of the one that it copies.
lateralAlgebraBuilder
  .patchRule(translateTerm)
  .patchRule(translateInlineData)
  .patchRule(accumulateGroupGraphPattern)
  .patchRule(translateGraphPattern)
  .patchRule(translateAggregates)
  .patchRule(mapAggregate)
  .patchRule(simplifyPath)
  .patchRule(translateInsertDelete)
  .patchRule(recurseGraph);
