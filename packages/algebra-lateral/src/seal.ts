import type { Describe, Expression, OpenOperation, Operation } from './algebra';
import { bind, createLateral, DF, filter, freshVariables, join, operator, pattern, term, UNIT, values } from './build';
import { allVariables } from './scope';
import { flatten, hasLateral, mapChildren } from './traverse';
import { asOperation } from './unknown-operations';

export const SEALED = 'sealed-lateral';

// An interface would not fit the `metadata` of Comunica's operations, which is a record.
export type SealedClause = {
  pattern: Operation;
  /** In an update, all solutions must be found before the first one changes the data. An ASK reads only one. */
  form?: 'update' | 'ask';
  /** For printing a plan: the query's prefixes, and the user's name for each variable that was renamed. */
  prefixes?: Record<string, string>;
  names?: Record<string, string>;
};

/**
 * A whole WHERE clause with LATERAL in it, as one leaf. Comunica's rewrites and bind joins assume that a binding
 * may be pushed anywhere, which LATERAL makes false; they do not look into `metadata`.
 */
export interface SealedOperation {
  type: typeof SEALED;
  /** A function that no endpoint claims to know, so that Comunica never sends the query to one as it is. */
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

/** The triples of each described resource, as Comunica describes them. */
function describeAsConstruct({ terms }: Describe, solutions: Operation): Operation & { type: 'construct' } {
  const fresh = freshVariables(new Set([...allVariables(solutions), ...terms.map(({ value }) => value)]));
  const resource = fresh('resource');
  const triple = pattern(resource, fresh('property'), fresh('value'));
  const variables = terms.filter(({ termType }) => termType === 'Variable');
  const candidates: Operation[] = [values(resource, terms.filter(({ termType }) => termType !== 'Variable'))];
  if (variables.length > 0) {
    const each: Operation = { type: 'union', input: variables.map(variable => bind(UNIT, resource, variable)) };
    candidates.push(filter(createLateral(solutions, each), operator('bound', term(resource))));
  }
  const resources: Operation = { type: 'project', variables: [resource], input: { type: 'union', input: candidates } };
  return {
    type: 'construct',
    input: join({ type: 'distinct', input: resources }, { type: 'bgp', patterns: [triple] }),
    template: [triple],
  };
}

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

/** Seals each WHERE clause that has LATERAL, after `rewrite`. One that is sealed already is only rewritten. */
export function seal(operation: Operation, rewrite: (clause: SealedClause) => SealedClause): Operation {
  const open: OpenOperation = operation;
  if (isSealed(open)) {
    return createSealed(rewrite(open.metadata));
  }
  if (operation.type === 'compositeupdate' || !hasLateral(operation)) {
    return mapChildren(operation, child => seal(child, rewrite));
  }
  if (operation.type === 'deleteinsert') {
    return mapChildren(operation, where => createSealed(rewrite({ pattern: where, form: 'update' })));
  }
  return sealQuery(operation, clause => createSealed(rewrite(clause)));
}

export function unseal(operation: Operation): Operation {
  const open: OpenOperation = operation;
  return isSealed(open) ? open.metadata.pattern : mapChildren(operation, unseal);
}

/** Whether an operation has LATERAL, sealed or not. */
export function usesLateral(operation: OpenOperation): boolean {
  return flatten(asOperation(operation)).some(each => each.type === 'lateral' || isSealed(each));
}
