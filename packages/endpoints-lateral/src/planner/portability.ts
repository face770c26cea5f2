// The forms of query that are not sent whole to an endpoint, because a real server answers them wrongly.
// test/servers/portability.check.js shows each fault, under the name of its rule.
import {
  build, childrenOf, existsPatternsOf, expressionsOf, flatten, functionNameOf, inputsOf, inScope, isAlwaysBound, isAnonymous,
  type Operation, type PathSymbol, visibleVariables,
} from '@comunica-lateral/algebra-lateral/internal';
import { allowsBindJoin } from '@comunica-lateral/evaluator-lateral/lib/planner/analysis/bind-join';
import { anywhereIn, hasService, isVolatile, type OperationTest } from '@comunica-lateral/evaluator-lateral/lib/planner/analysis/operations';
import type { PlanningContext } from '@comunica-lateral/evaluator-lateral/lib/planner/context';

/** Virtuoso refuses to sort wider rows as `pageRequest` asks it to, so a long result is better fetched in its parts. */
const MAX_PAGED_VARIABLES = 5;

const hasExists = anywhereIn(operation => existsPatternsOf(operation).length > 0);
const isExistsFilter: OperationTest = operation => operation.type === 'filter' && operation.expression.subType === 'existence';
const hasOwnScope = anywhereIn(({ type }) => ['project', 'minus', 'values', 'extend', 'lateral'].includes(type));
const hasSelfLoop = anywhereIn(operation =>
  operation.type === 'bgp' && operation.patterns.some(({ subject, object }) => subject.termType === 'Variable' && subject.equals(object)));

/** Whether each part starts with a triple pattern, so that a server may either try each graph or let the patterns find theirs. */
function isGrounded(operation: Operation): boolean {
  if (operation.type === 'bgp') {
    return operation.patterns.length > 0 && operation.patterns.every(({ graph }) => graph.termType === 'DefaultGraph');
  }
  const inputs = ['join', 'union', 'leftjoin', 'filter', 'extend'].includes(operation.type) ? inputsOf(operation) : [];
  return inputs.length > 0 && inputs.every(isGrounded) && !hasExists(operation);
}

/** Whether a `*`, `+` or `?` has another, or a negated set, inside it. */
function hasNestedRepeat(path: PathSymbol, isRepeated = false): boolean {
  if (path.type === 'link' || path.type === 'nps') {
    return isRepeated && path.type === 'nps';
  }
  if ('input' in path) {
    return path.input.some(each => hasNestedRepeat(each, isRepeated));
  }
  return path.type === 'inv' ? hasNestedRepeat(path.path, isRepeated) : isRepeated || hasNestedRepeat(path.path, true);
}

/** Triple patterns with constant predicates. Fuseki fails or errs when it hands a literal to a variable predicate. */
function isPlainBgp(operation: Operation): boolean {
  return operation.type === 'bgp' && isGrounded(operation) &&
    operation.patterns.every(({ predicate }) => predicate.termType === 'NamedNode');
}

/** Such patterns, or a sub-select of them with at most GROUP BY and aggregates, which lists no variable that they lack. */
function isPlainOperand(operation: Operation): boolean {
  switch (operation.type) {
    case 'project': case 'group':
      return isPlainOperand(operation.input) && operation.variables.every(({ value }) => inScope(operation.input).has(value));
    case 'extend':
      return operation.expression.subType === 'term' && ['group', 'extend'].includes(operation.input.type) &&
        isPlainOperand(operation.input);
    default:
      return isPlainBgp(operation);
  }
}

/** The operands of a join, OPTIONAL or MINUS. `isShared` tells whether another operand has a variable in scope. */
function operandsOf(operation: Operation): { operand: Operation; isShared: (name: string) => boolean }[] {
  const operands = ['join', 'leftjoin', 'minus'].includes(operation.type) ? inputsOf(operation) : [];
  const scopes = operands.map(operand => inScope(operand));
  const counts = new Map<string, number>();
  scopes.forEach(scope => scope.forEach(name => counts.set(name, (counts.get(name) ?? 0) + 1)));
  return operands.map((operand, index) => ({ operand, isShared: name => (counts.get(name) ?? 0) > Number(scopes[index].has(name)) }));
}

/** Whether an operand's solutions may change if a server hands it the rows of another, as a bind join does. */
function forbidsBindJoin(operation: Operation): boolean {
  const receivers = operandsOf(operation).slice(operation.type === 'join' ? 0 : 1);
  return receivers.some(({ operand, isShared }) => !allowsBindJoin(operand, isShared));
}

const hasForbiddenBindJoin = anywhereIn(forbidsBindJoin);

function countsDistinctRows(operation: Operation): boolean {
  return expressionsOf(operation).some(part => part.subType === 'aggregate' && part.distinct && part.expression.subType === 'wildcard');
}

/** Each rule tests one operation. Its comment gives an example of the form, and a server that gets it wrong. */
const RULES: Record<string, OperationTest> = {
  // `EXISTS { SELECT ?o { ?s :p ?o } }`: RDF4J lets the outer ?s in. Virtuoso errs or fails with MINUS, VALUES or BIND inside,
  // and Fuseki with some LATERALs.
  scopeInExists: operation => existsPatternsOf(operation).some(hasOwnScope),

  // `?s :p ?o FILTER EXISTS { ?x :q ?n FILTER EXISTS { ?s :ok ?o } }`: Blazegraph loses ?s and ?o, which the middle level lacks.
  // It also errs if the outer EXISTS is part of an expression, and Virtuoso if there is a further FILTER or a path.
  // What is sent is two levels of plain patterns, such as `FILTER NOT EXISTS { ?s :p ?o FILTER NOT EXISTS { ?s :ok ?o } }`.
  nestedExists: operation => existsPatternsOf(operation).filter(hasExists).some((middle) => {
    if (!isExistsFilter(operation) || !isExistsFilter(middle) || !childrenOf(middle).every(isPlainBgp)) {
      return true;
    }
    const [outerNames, innerNames] = [inScope(inputsOf(operation)[0]), inScope(existsPatternsOf(middle)[0])];
    return [...innerNames].some(name => outerNames.has(name) && !isAlwaysBound(middle, name));
  }),

  // `GRAPH ?g { VALUES ?n { 1 } }`, or a sub-select or GRAPH there: Oxigraph leaves ?g unbound, as Blazegraph does around a path.
  // Oxigraph takes ?g as shared by the sides of a MINUS. With MINUS or EXISTS inside, Virtuoso finds rows in a graph that is absent.
  // A LATERAL of triple patterns there has no known fault of its own, and stays in doubt.
  ungroundedGraph: operation => operation.type === 'graph' && !isGrounded(operation.input),

  // `GRAPH ?g { ?s :p ?o FILTER(BOUND(?g)) }`: all but Fuseki bind ?g before they evaluate the group.
  graphVariableInside: operation =>
    operation.type === 'graph' && operation.input.type !== 'bgp' && visibleVariables(operation.input).has(operation.name.value),

  // `(:p/:q?)+` and `(!:p)+`: Virtuoso misses and repeats rows.
  nestedRepeat: operation => operation.type === 'path' && hasNestedRepeat(operation.predicate),

  // `VALUES ?s { }`: Blazegraph counts one row. `VALUES ?s { :a UNDEF } FILTER(isIRI(?s))`: Virtuoso lets the unbound ?s pass.
  incompleteValues: operation => operation.type === 'values' &&
    (operation.bindings.length === 0 || operation.variables.some(({ value }) => !isAlwaysBound(operation, value))),

  // `?s a :T OPTIONAL { ?s :ok ?o } ?x :p ?o`: Virtuoso drops the rows without ?o. RDF4J drops those in which a BIND has an error.
  joinOnUnbound: operation => operandsOf(operation).some(({ operand, isShared }) =>
    [...inScope(operand)].some(name => isShared(name) && !isAlwaysBound(operand, name))),

  // `?s :n ?n { ?s :p ?o FILTER(!BOUND(?n)) }`: Virtuoso hands ?n to the group, and RDF4J does the like with a MINUS there.
  // Virtuoso also errs on a sub-select in MINUS, and on one with LIMIT in OPTIONAL. One with LIMIT in a plain join stays in doubt.
  // Fuseki lets the DISTINCT of a sub-select drop the duplicates of the other operand.
  // What is sent is a join or OPTIONAL of plain operands, such as `?s a :T { SELECT ?s (COUNT(*) AS ?n) { ?s :p ?o } GROUP BY ?s }`.
  wrongBindJoin: operation => forbidsBindJoin(operation) && (operation.type === 'minus' || expressionsOf(operation).length > 0 ||
    !inputsOf(operation).every(isPlainOperand) || isVolatile(operation) || inScope(operation).size > MAX_PAGED_VARIABLES),

  // `?s a :T OPTIONAL { SELECT ?x { ?x :p ?o } GROUP BY ?x } FILTER(?s = ?x)`: Virtuoso gets a FILTER over such a join wrong.
  // Other operators over it stay in doubt.
  overJoinedSubSelect: operation => operation.type !== 'lateral' && childrenOf(operation).some(hasForbiddenBindJoin),

  // `?s a :T MINUS { ?x :p ?o }`: Virtuoso removes all rows, though the sides share no variable.
  disjointMinus: operation =>
    operation.type === 'minus' && ![...inScope(operation.input[1])].some(name => isAlwaysBound(operation.input[0], name)),

  // `?s :p ?s OPTIONAL { ?s :q ?n }`: beside another pattern, Virtuoso forgets that the subject must be the object.
  joinedSelfLoop: operation => operation.type !== 'union' && operation.type !== 'lateral' && hasSelfLoop(operation) &&
    (operation.type === 'bgp' ? operation.patterns : childrenOf(operation)).length > 1,

  // `{ } UNION { ?s a :T }`: Virtuoso loses the row of an empty group, and RDF4J does not count it. Fuseki injects outer rows into
  // a LATERAL without a left side. `LATERAL { }` has no known fault, but to send it would gain nothing.
  emptyGroup: operation => operation.type !== 'service' && inputsOf(operation).some(build.isUnit),

  // `?s a :T LATERAL { SERVICE <url> { SELECT ?s ?n { ?s :n ?n } LIMIT 1 } }`: Oxigraph does not inject the row.
  serviceInLateral: operation => operation.type === 'lateral' && hasService(operation.input[1]),

  // `initialBindings` put VALUES for one variable on both sides of a LATERAL. Fuseki refuses that text, as SEP-0006 tells it to.
  reassignedInLateral: operation => operation.type === 'lateral' && flatten(operation.input[1]).some(each =>
    each.type === 'values' && each.variables.some(({ value }) => inScope(operation.input[0]).has(value))),

  // `BIND(BNODE() AS ?b)`: Blazegraph gives all rows one node, and Virtuoso fails. Nor could a later request name the node.
  blankNodeCall: operation => expressionsOf(operation).some(part => functionNameOf(part) === 'bnode'),

  // `COUNT(DISTINCT *)` over `?s :p []`: Oxigraph tells rows apart by the blank node. Any server would by the variables
  // that a request has in place of blank nodes and paths. Virtuoso also miscounts without those.
  countDistinctRows: countsDistinctRows,
};

/** Whether an operation, or any below it, has one of the forms above. It is then evaluated here, on parts that are sent. */
export const isNonPortable: OperationTest = anywhereIn(operation => Object.values(RULES).some(rule => rule(operation)));

/**
 * Whether the rules above are set aside, because a query without LATERAL has one endpoint as its only source. Its author asks that server,
 * which may hold far more than could be fetched in parts.
 */
export function isSentAsWritten({ isStandardSparql, catalog }: PlanningContext): boolean {
  return isStandardSparql && catalog.dataset.sources.length === 1;
}

/**
 * The forms that a server may answer rightly as they are written, but not as we would send them. They are never sent.
 *
 * - `COUNT(DISTINCT *)` would count the variables that a request has in place of blank nodes and paths.
 * - Blazegraph reads an UNDEF rightly at the top of a query, but not in the sub-select that the query becomes between its marker rows.
 */
export const isChangedByOurRequest: OperationTest = anywhereIn(operation => RULES.incompleteValues(operation) ||
  (countsDistinctRows(operation) &&
    ([...inScope(inputsOf(operation)[0])].some(isAnonymous) || flatten(operation).some(({ type }) => type === 'path'))));
