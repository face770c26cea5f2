// Writes a left row into the algebra of a right side, so that an endpoint without LATERAL can evaluate it as plain SPARQL.
import type * as RDF from '@rdfjs/types';
import type { Bgp, Expression, Group, Operation, Path, PathSymbol, Pattern, Values } from './algebra';
import { bind, boolean, cell, DF, filter, integer, operator, pattern, term, WILDCARD } from './build';
import { isWritable } from './printing/term';
import { injectableVariables, inScope, visibleVariables } from './scope';
import { type Solution, substitute } from './substitute';
import { expressionsOf, flatten, flattenTerm, mapChildren } from './traverse';

/** Whether a path can match without following any triple, as `:p*` and `:p?` can. */
export function matchesZeroLength(path: PathSymbol): boolean {
  switch (path.type) {
    case 'link': case 'nps':
      return false;
    case 'alt':
      return path.input.some(matchesZeroLength);
    case 'seq':
      return path.input.every(matchesZeroLength);
    case 'inv': case 'OneOrMorePath':
      return matchesZeroLength(path.path);
    default:
      return true;
  }
}

/** Whether RDF allows each term of a triple in its position. If not, the triple matches nothing. */
export function canMatch({ subject, predicate, object }: Pattern | RDF.BaseQuad): boolean {
  return subject.termType !== 'Literal' &&
    (predicate.termType === 'NamedNode' || predicate.termType === 'Variable') &&
    [subject, object].every(part => part.termType !== 'Quad' || canMatch(part));
}

function canNameGraph({ termType }: RDF.Term): boolean {
  return termType !== 'Literal' && termType !== 'Quad';
}

/** Whether a term may stand in an expression. There, unlike in a pattern, the subject of a triple term may not be a triple term. */
function isLegalInExpression(value: RDF.Term): boolean {
  return value.termType !== 'Quad' || (canMatch(value) && value.subject.termType !== 'Quad' && isLegalInExpression(value.object));
}

/** Whether each term of this one operation may stand where it does. If not, a source may refuse the operation. */
export function hasLegalPositions(operation: Operation): boolean {
  switch (operation.type) {
    case 'bgp':
      return operation.patterns.every(hasLegalPositions);
    case 'pattern':
      return canMatch(operation) && canNameGraph(operation.graph);
    case 'path':
      return [operation.subject, operation.object].every(end => end.termType !== 'Quad' || canMatch(end)) && canNameGraph(operation.graph);
    case 'graph': case 'service':
      return operation.name.termType === 'NamedNode' || operation.name.termType === 'Variable';
    default:
      return expressionsOf(operation).every(part => part.subType !== 'term' || isLegalInExpression(part.term));
  }
}

type FreshVariable = (hint: string) => RDF.Variable;

/**
 * Injects a row into a path. In `?s :p* ?o` the variables range over the nodes of the graph, but `:a :p* ?o` matches `:a` in any graph.
 * So where the path can have length zero, a FILTER EXISTS checks that the injected value is a subject or an object in the graph.
 */
function injectPath(path: Path, row: Solution, fresh: FreshVariable): Operation {
  const injected = substitute(path, row);
  const ends = [path.subject, path.object];
  const value = ends.map(end => row.get(end.value)).find(Boolean);
  if (!value || ends.some(end => end.termType !== 'Variable') || !matchesZeroLength(path.predicate)) {
    return injected;
  }
  const uses = [pattern(value, fresh('p'), fresh('o')), pattern(fresh('s'), fresh('p'), value)].filter(canMatch);
  const input: Operation = { type: 'union', input: uses.map(use => ({ type: 'bgp', patterns: [use] })) };
  return filter(injected, { type: 'expression', subType: 'existence', not: false, input });
}

/**
 * Oxigraph fails on a pattern in which the subject of a triple term is another triple term. Some stores hold such terms,
 * so the pattern is still sent, with a variable for that subject and a `sameTerm` filter on the variable.
 */
function filterNestedSubjects(bgp: Bgp, fresh: FreshVariable): Operation {
  const conditions: Expression[] = [];
  function withoutNested(value: RDF.Term): RDF.Term {
    if (value.termType !== 'Quad') {
      return value;
    }
    let { subject } = value;
    if (subject.termType === 'Quad' && isLegalInExpression(subject) && flattenTerm(subject).every(part => part.termType !== 'Variable')) {
      subject = fresh('subject');
      conditions.push(operator('sameterm', term(subject), term(value.subject)));
    }
    return DF.quad(subject, value.predicate, withoutNested(value.object));
  }
  const patterns = bgp.patterns.map(each => ({ ...each, subject: withoutNested(each.subject), object: withoutNested(each.object) }));
  return conditions.reduce<Operation>(filter, { ...bgp, patterns });
}

/** Keeps the rows of a VALUES that are compatible with the injected row, and drops the injected columns. */
function injectValues({ variables, bindings }: Values, row: Solution): Values {
  const agreesOn = (entry: Values['bindings'][number], variable: RDF.Variable): boolean => {
    const injected = row.get(variable.value);
    return injected === undefined || injected.equals(cell(entry, variable) ?? injected);
  };
  return {
    type: 'values',
    variables: variables.filter(({ value }) => !row.has(value)),
    bindings: bindings.filter(entry => variables.every(variable => agreesOn(entry, variable))),
  };
}

/**
 * Drops the injected keys of a GROUP BY. If no key is left, a constant key takes their place: over no rows a grouping with keys gives
 * no group, but one without keys gives one. Some servers drop a constant key, so a `HAVING (COUNT(*) > 0)` is added too.
 * That HAVING would not do alone, since Virtuoso refuses it without a key.
 */
function injectGroup(group: Group, row: Solution, fresh: FreshVariable): Operation {
  const variables = group.variables.filter(({ value }) => !row.has(value));
  if (variables.length > 0 || group.variables.length === 0) {
    return { ...group, variables };
  }
  const variable = fresh('size');
  const aggregates: Group['aggregates'] = [
    ...group.aggregates,
    { type: 'expression', subType: 'aggregate', aggregator: 'count', distinct: false, expression: WILDCARD, variable },
  ];
  const key = fresh('key');
  const input = bind(group.input, key, integer(1));
  return filter({ ...group, input, variables: [key], aggregates }, operator('>', term(variable), term(integer(0))));
}

/**
 * Injects a row (SEP-0007) by writing its values into the algebra. With `?s` bound to `:a`:
 *
 *     before: SELECT ?s ?o { ?s :p ?o FILTER(BOUND(?s)) } LIMIT 1
 *     after:  SELECT ?o { :a :p ?o FILTER(true) } LIMIT 1
 *
 * The caller must merge each solution of the result with the row. Returns `undefined` if SPARQL cannot express the injection:
 * for a blank node, a malformed IRI, or a term in a position where it cannot stand, such as a literal as subject.
 */
export function inject(root: Operation, solution: Solution, fresh: FreshVariable): Operation | undefined {
  function walk(operation: Operation, outer: Solution): Operation {
    const row = operation.type === 'project' ?
      new Map([...outer].filter(([name]) => injectableVariables(operation).includes(name))) :
      outer;
    if (row.size === 0) {
      return operation;
    }
    if (operation.type === 'path') {
      return injectPath(operation, row, fresh);
    }
    const node = substitute(mapChildren(operation, child => walk(child, row)), row);
    switch (node.type) {
      case 'bgp':
        return filterNestedSubjects(node, fresh);
      case 'values':
        return injectValues(node, row);
      case 'group':
        return injectGroup(node, row, fresh);
      case 'extend': {
        // An assignment to an injected variable becomes a test that the two values agree. An error assigns nothing, and so passes.
        const value = row.get(node.variable.value);
        const agrees = value && operator('sameterm', node.expression, term(value));
        return agrees ? filter(node.input, operator('coalesce', agrees, term(boolean(true)))) : node;
      }
      case 'minus': {
        // MINUS only removes a row that shares a variable with the other side. The injected variables were shared, and are now
        // constants, so a marker variable is bound on both sides in their place.
        const marker = fresh('shared');
        return { type: 'minus', input: [bind(node.input[0], marker, integer(1)), bind(node.input[1], marker, integer(1))] };
      }
      case 'orderby': {
        // Keys that have become constants are dropped, since some servers read a number in ORDER BY as a column position.
        const expressions = node.expressions.filter((key) => {
          const value = key.subType === 'operator' && key.operator === 'desc' ? key.args[0] : key;
          return value.subType !== 'term' || value.term.termType === 'Variable' || value.term.termType === 'Quad';
        });
        return expressions.length > 0 ? { ...node, expressions } : node.input;
      }
      case 'project': {
        const scope = inScope(node.input);
        return { ...node, variables: node.variables.filter(({ value }) => !row.has(value) && scope.has(value)) };
      }
      default:
        return node;
    }
  }

  const visible = visibleVariables(root);
  if ([...solution].some(([name, value]) => visible.has(name) && !isWritable(value))) {
    return undefined;
  }
  const injected = walk(root, solution);
  return flatten(injected).every(hasLegalPositions) ? injected : undefined;
}
