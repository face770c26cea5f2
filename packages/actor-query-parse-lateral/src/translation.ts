import { asOperation, type Assignment, build, type Extend, inDefaultGraph, inScope } from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { toAlgebra12Builder } from '@traqula/algebra-sparql-1-2';
import * as stock from '@traqula/algebra-transformations-1-1';
import { translateTerm12 } from '@traqula/algebra-transformations-1-2';
import { IndirBuilder } from '@traqula/core';
import type { AlgebraBuilder } from './builders';

const assignments = new WeakMap<RDF.Term, Assignment>();

/** Where the text has the variable that an `extend` or `values` of the translated algebra assigns. */
export function locateAssignment(variable: RDF.Variable): Assignment | undefined {
  return assignments.get(variable);
}

function markClause(variables: RDF.Variable[], clause: Assignment['clause']): void {
  for (const variable of variables) {
    const assignment = assignments.get(variable);
    if (assignment) {
      assignment.clause = clause;
    }
  }
}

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

const accumulateGroupGraphPattern: typeof stock.accumulateGroupGraphPattern = {
  name: stock.accumulateGroupGraphPattern.name,
  fun: rules => (context, left, pattern) => {
    if ('lateral' in pattern) {
      return { type: 'lateral', input: [left, rules.SUBRULE(stock.translateGraphPattern, pattern)] } as never;
    }
    if ('let' in pattern) {
      const { variable, expression } = rules.SUBRULE(stock.translateGraphPattern, pattern) as Extend;
      return build.createLet(asOperation(left), variable, expression) as never;
    }
    const operation = stock.accumulateGroupGraphPattern.fun(rules)(context, left, pattern);
    if (context.astFactory.isPatternBind(pattern)) {
      markClause([(operation as stock.Algebra.Extend).variable], 'BIND');
    }
    return operation;
  },
};

/** Traqula restarts its count of generated variables in each sub-select, after which it gives out names twice. */
const translateGraphPattern: typeof stock.translateGraphPattern = {
  name: stock.translateGraphPattern.name,
  fun: rules => (context, pattern) => context.astFactory.isQuerySelect(pattern) ?
    rules.SUBRULE(stock.translateAggregates, pattern, rules.SUBRULE(stock.translateGraphPattern, pattern.where)) :
    stock.translateGraphPattern.fun(rules)(context, pattern),
};

/** What `*` projects decides what is injected, so it comes from the one scope analysis. */
const translateAggregates: typeof stock.translateAggregates = {
  name: stock.translateAggregates.name,
  fun: rules => (context, query, where) => {
    const factory = context.astFactory;
    let explicit = query;
    if ('variables' in query && query.variables.some(variable => factory.isWildcard(variable))) {
      const names = inScope(asOperation(where), new Set(query.values?.variables.map(({ value }) => value)));
      const sorted = [...names].sort((a, b) => a.localeCompare(b, 'en'));
      explicit = { ...query, variables: sorted.map(name => factory.termVariable(name, factory.gen())) };
    }
    return stock.translateAggregates.fun(rules)(context, explicit, where);
  },
};

/** A sequence stays a path: the variables that would join its steps are no part of any solution. */
const simplifyPath: typeof stock.simplifyPath = {
  name: stock.simplifyPath.name,
  fun: rules => (context, subject, predicate, object) => predicate.type === stock.Algebra.Types.SEQ ?
    [context.algebraFactory.createPath(subject, predicate, object)] :
    stock.simplifyPath.fun(rules)(context, subject, predicate, object),
};

/** Templates need quads, but GRAPH in a pattern must stay a node: a sub-select below it runs once per graph. */
const translateInsertDelete: typeof stock.translateInsertDelete = {
  name: stock.translateInsertDelete.name,
  fun: rules => (context, update) => stock.translateInsertDelete.fun(rules)({ ...context, useQuads: true }, update),
};

/** With quads off, only WITH reaches this rule. */
const recurseGraph: typeof stock.recurseGraph = {
  name: stock.recurseGraph.name,
  fun: () => (_context, where, graph) => inDefaultGraph(asOperation(where), graph) as stock.Algebra.Operation,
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
  .patchRule(simplifyPath)
  .patchRule(translateInsertDelete)
  .patchRule(recurseGraph);
