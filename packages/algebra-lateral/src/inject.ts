import type * as RDF from '@rdfjs/types';
import type { Bgp, Expression, Group, Operation, Path, PathSymbol, Pattern, Values } from './algebra';
import { ALL, bind, boolean, cell, DF, filter, integer, operator, pattern, term } from './build';
import { isWritable } from './printing/term';
import { injectableVariables, inScope, visibleVariables } from './scope';
import { type Solution, substitute } from './substitute';
import { expressionsOf, flatten, flattenTerm, mapChildren } from './traverse';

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

/** Whether an expression can spell a term. Unlike in a pattern, the subject of a triple term may not be another. */
function canBuild(value: RDF.Term): boolean {
  return value.termType !== 'Quad' || (canMatch(value) && value.subject.termType !== 'Quad' && canBuild(value.object));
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
      return expressionsOf(operation).every(part => part.subType !== 'term' || canBuild(part.term));
  }
}

type Fresh = (hint: string) => RDF.Variable;

/** A constant is at length zero from itself in any graph, but a variable only ranges over the graph's nodes. */
function injectPath(path: Path, row: Solution, fresh: Fresh): Operation {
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
 * so the pattern is still sent, with that subject moved to a filter.
 */
function filterNestedSubjects(bgp: Bgp, fresh: Fresh): Operation {
  const conditions: Expression[] = [];
  function withoutNested(value: RDF.Term): RDF.Term {
    if (value.termType !== 'Quad') {
      return value;
    }
    let { subject } = value;
    if (subject.termType === 'Quad' && canBuild(subject) && flattenTerm(subject).every(part => part.termType !== 'Variable')) {
      subject = fresh('subject');
      conditions.push(operator('sameterm', term(subject), term(value.subject)));
    }
    return DF.quad(subject, value.predicate, withoutNested(value.object));
  }
  const patterns = bgp.patterns.map(each => ({ ...each, subject: withoutNested(each.subject), object: withoutNested(each.object) }));
  return conditions.reduce<Operation>(filter, { ...bgp, patterns });
}

function injectValues({ variables, bindings }: Values, row: Solution): Values {
  return {
    type: 'values',
    variables: variables.filter(({ value }) => !row.has(value)),
    bindings: bindings.filter(entry => variables.every(v => row.get(v.value)?.equals(cell(entry, v) ?? row.get(v.value)) ?? true)),
  };
}

/**
 * With an injected key there is one group or none, where no key at all would always give one. So a constant key stands
 * in for it. The count is for servers that drop a constant key; Virtuoso takes no HAVING without one.
 */
function injectGroup(group: Group, row: Solution, fresh: Fresh): Operation {
  const variables = group.variables.filter(({ value }) => !row.has(value));
  if (variables.length > 0 || group.variables.length === 0) {
    return { ...group, variables };
  }
  const variable = fresh('size');
  const aggregates: Group['aggregates'] = [
    ...group.aggregates,
    { type: 'expression', subType: 'aggregate', aggregator: 'count', distinct: false, expression: ALL, variable },
  ];
  const key = fresh('key');
  const input = bind(group.input, key, integer(1));
  return filter({ ...group, input, variables: [key], aggregates }, operator('>', term(variable), term(integer(0))));
}

/**
 * Injects a row (SEP-0007) by writing it into the algebra. Merged with the row, the solutions of the result are those
 * of `root` with the row injected. Gives nothing if SPARQL cannot say that: for a blank node, a malformed IRI,
 * or a term in a position where it cannot stand.
 */
export function inject(root: Operation, solution: Solution, fresh: Fresh): Operation | undefined {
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
        const value = row.get(node.variable.value);
        const agrees = value && operator('sameterm', node.expression, term(value));
        return agrees ? filter(node.input, operator('coalesce', agrees, term(boolean(true)))) : node;
      }
      case 'minus': {
        // Both sides have the injected variables in common; a marker stands in for them.
        const marker = fresh('shared');
        return { type: 'minus', input: [bind(node.input[0], marker, integer(1)), bind(node.input[1], marker, integer(1))] };
      }
      case 'orderby': {
        // Some servers read a number in ORDER BY as a column position.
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
