// Seals a WHERE clause with LATERAL: wraps it in one node that Comunica's optimizers cannot look into.
import type { Construct, Describe, Expression, OpenOperation, Operation } from './algebra';
import { bind, createLateral, DF, filter, freshVariables, join, operator, pattern, term, UNIT, values } from './build';
import { allVariables } from './scope';
import { flatten, hasLateral, mapChildren } from './traverse';
import { asOperation } from './unknown-operations';

/** The operation type of a sealed clause, by which the query-operation bus finds our actor. */
export const SEALED = 'sealed-lateral';

/** The content of a sealed node. It is a type alias because an interface would not fit Comunica's `metadata`, which is a record. */
export type SealedClause = {
  pattern: Operation;
  /** Set where the form matters: an update must find all solutions before it changes the data, and an ASK reads only one. */
  form?: 'update' | 'ask';
  /** The query's prefixes, for printing a plan. */
  prefixes?: Record<string, string>;
  /** The name in the query text of each variable that `correlate` has renamed, for printing a plan. */
  names?: Record<string, string>;
};

/**
 * A whole WHERE clause with LATERAL, as one node without children. Comunica's rewrites and bind joins assume that a binding
 * may be pushed anywhere, which is false with LATERAL. They do not look into `metadata`, so the clause is kept there.
 */
export interface SealedOperation {
  type: typeof SEALED;
  /** A call of a function that no endpoint claims to support, so that Comunica never sends the query to an endpoint as it is. */
  expression: Expression;
  metadata: SealedClause;
}

export function isSealed(operation: OpenOperation): operation is SealedOperation {
  return operation.type === SEALED;
}

export function createSealed(metadata: SealedClause): Operation {
  const name = DF.namedNode('urn:comunica-lateral:sealed');
  const sealed: SealedOperation = { type: SEALED, expression: { type: 'expression', subType: 'named', name, args: [] }, metadata };
  return asOperation(sealed);
}

/** Rewrites a DESCRIBE to a CONSTRUCT of the triples whose subject is a described resource, which is how Comunica describes one. */
function describeAsConstruct({ terms }: Describe, solutions: Operation): Construct {
  const fresh = freshVariables(new Set([...allVariables(solutions), ...terms.map(({ value }) => value)]));
  const resource = fresh('resource');
  const triple = pattern(resource, fresh('property'), fresh('value'));
  const variables = terms.filter(({ termType }) => termType === 'Variable');
  const candidates: Operation[] = [values(resource, terms.filter(({ termType }) => termType !== 'Variable'))];
  if (variables.length > 0) {
    const rowPerVariable: Operation = { type: 'union', input: variables.map(variable => bind(UNIT, resource, variable)) };
    candidates.push(filter(createLateral(solutions, rowPerVariable), operator('bound', term(resource))));
  }
  const resources: Operation = { type: 'project', variables: [resource], input: { type: 'union', input: candidates } };
  return {
    type: 'construct',
    input: join({ type: 'distinct', input: resources }, { type: 'bgp', patterns: [triple] }),
    template: [triple],
  };
}

/** Seals a SELECT whole. ASK and CONSTRUCT stay outside the sealed node, for Comunica's own actors to evaluate. */
function sealQuery(query: Operation, wrap: (clause: SealedClause) => Operation): Operation {
  // The parsers put FROM and LIMIT around the query form, but both apply to the solutions inside it.
  const from = query.type === 'from' ? query : undefined;
  const body = from?.input ?? query;
  const slice = body.type === 'slice' ? body : undefined;
  const form = slice?.input ?? body;
  const sliced = (input: Operation): Operation => slice ? { ...slice, input } : input;
  const sealed = (input: Operation): Operation =>
    wrap({ pattern: from ? { ...from, input } : input, form: form.type === 'ask' ? 'ask' : undefined });
  if (form.type === 'describe') {
    const construct = describeAsConstruct(form, sliced(form.input));
    return { ...construct, input: sealed(construct.input) };
  }
  return form.type === 'ask' || form.type === 'construct' ? { ...form, input: sealed(sliced(form.input)) } : wrap({ pattern: query });
}

/**
 * Seals each WHERE clause that has LATERAL, after passing it through `rewrite`. A clause that is sealed already is only rewritten.
 *
 *     before: (slice _ 5 (construct TEMPLATE (lateral LEFT RIGHT)))
 *     after:  (construct TEMPLATE (sealed-lateral)), whose `metadata.pattern` is (slice _ 5 (lateral LEFT RIGHT))
 */
export function seal(operation: Operation, rewrite: (clause: SealedClause) => SealedClause): Operation {
  // The union `Operation` has no sealed node, so `isSealed` can only narrow the wider type.
  const node: OpenOperation = operation;
  if (isSealed(node)) {
    return createSealed(rewrite(node.metadata));
  }
  if (operation.type === 'compositeupdate' || !hasLateral(operation)) {
    return mapChildren(operation, child => seal(child, rewrite));
  }
  if (operation.type === 'deleteinsert') {
    return mapChildren(operation, where => createSealed(rewrite({ pattern: where, form: 'update' })));
  }
  return sealQuery(operation, clause => createSealed(rewrite(clause)));
}

/** Replaces each sealed node by the pattern in it. */
export function unseal(operation: Operation): Operation {
  const node: OpenOperation = operation;
  return isSealed(node) ? node.metadata.pattern : mapChildren(operation, unseal);
}

/** Whether an operation has LATERAL, sealed or not. */
export function hasLateralOrSealed(operation: OpenOperation): boolean {
  return flatten(asOperation(operation)).some(each => each.type === 'lateral' || isSealed(each));
}
