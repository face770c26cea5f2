// Seals a WHERE clause: wraps it in one node that Comunica's optimizers cannot look into.
import type * as RDF from '@rdfjs/types';
import { isStandardAggregate } from './aggregates';
import type { Expression, OpenOperation, Operation, Pattern } from './algebra';
import { DF, XSD } from './build';
import { describeAsConstruct } from './describe';
import { isInTableNamespace } from './table-functions';
import {
  expressionsOf, flatten, functionNameOf, hasLateral, mapChildren, mapMatchedTerms, matchedTermsOf, predicateIrisOf, withQuadPatterns,
} from './traverse';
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
  /** An endpoint must not be sent the update whole, for a reason that its algebra does not show. */
  staysHere?: true;
};

/**
 * A whole WHERE clause, as one node without children. Comunica's rewrites and bind joins assume that a binding
 * may be pushed anywhere, which is false with LATERAL. They do not look into `metadata`, so the clause is kept there.
 */
export interface SealedOperation {
  type: typeof SEALED;
  /**
   * A call of a function that no endpoint claims to support, so that Comunica does not send the request to an endpoint as it is. An update
   * in standard SPARQL has none: the endpoint that it changes should get it whole, and apply it in one transaction.
   */
  expression?: Expression;
  metadata: SealedClause;
}

export function isSealed(operation: OpenOperation): operation is SealedOperation {
  return operation.type === SEALED;
}

function isExtension(call: Expression): boolean {
  if (call.subType === 'aggregate') {
    return !isStandardAggregate(call);
  }
  return call.subType === 'named' ? !call.name.value.startsWith(XSD) : functionNameOf(call) === 'adjust';
}

function isStandardSparql(pattern: Operation): boolean {
  const operations = flatten(pattern);
  return !hasLateral(pattern) && !operations.flatMap(expressionsOf).some(isExtension) &&
    !operations.flatMap(predicateIrisOf).some(isInTableNamespace);
}

export function createSealed(metadata: SealedClause): Operation {
  const expression: Expression = { type: 'expression', subType: 'named', name: DF.namedNode('urn:comunica-lateral:sealed'), args: [] };
  const mayBeSent = metadata.form === 'update' && !metadata.staysHere && isStandardSparql(metadata.pattern);
  const sealed: SealedOperation = { type: SEALED, ...!mayBeSent && { expression }, metadata };
  return asOperation(sealed);
}

/**
 * Comunica labels a template's blank node by appending the number of the solution, so `_:a` in solution 11 would be `_:a1` in solution 1.
 * A separator at the end of each label keeps them apart.
 */
function withSeparatedLabels(template: Pattern[]): Pattern[] {
  const separated = (term: RDF.Term): RDF.Term => term.termType === 'BlankNode' ? DF.blankNode(`${term.value}_`) : term;
  return template.map(pattern => matchedTermsOf(pattern).some(({ termType }) => termType === 'BlankNode') ?
    withQuadPatterns(mapMatchedTerms(pattern, separated)) as Pattern :
    pattern);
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
  if (form.type === 'construct') {
    return { ...form, template: withSeparatedLabels(form.template), input: sealed(sliced(form.input)) };
  }
  return form.type === 'ask' ? { ...form, input: sealed(sliced(form.input)) } : wrap({ pattern: query });
}

/**
 * Seals each WHERE clause that the plugin takes, after passing it through `rewrite`. A clause that is sealed already is only rewritten.
 *
 *     before: (slice _ 5 (construct TEMPLATE (lateral LEFT RIGHT)))
 *     after:  (construct TEMPLATE (sealed-lateral)), whose `metadata.pattern` is (slice _ 5 (lateral LEFT RIGHT))
 */
export function seal(operation: Operation, rewrite: (clause: SealedClause) => SealedClause, takesAll = false): Operation {
  // The union `Operation` has no sealed node, so `isSealed` can only narrow the wider type.
  const node: OpenOperation = operation;
  if (isSealed(node)) {
    return createSealed(rewrite(node.metadata));
  }
  if (operation.type === 'compositeupdate' || flatten(operation).some(isSealed)) {
    return mapChildren(operation, child => seal(child, rewrite, takesAll));
  }
  if (!isTaken(operation, takesAll)) {
    return operation;
  }
  if (operation.type === 'deleteinsert') {
    const where = createSealed(rewrite({ pattern: operation.where!, form: 'update' }));
    return { ...operation, ...operation.insert && { insert: withSeparatedLabels(operation.insert) }, where };
  }
  return sealQuery(operation, clause => createSealed(rewrite(clause)));
}

/** Replaces each sealed node by the pattern in it. */
export function unseal(operation: Operation): Operation {
  const node: OpenOperation = operation;
  return isSealed(node) ? node.metadata.pattern : mapChildren(operation, unseal);
}

/** Whether an operation has a lateral node or a sealed clause, neither of which Comunica's own actors know. */
export function hasLateralOrSealed(operation: OpenOperation): boolean {
  return flatten(asOperation(operation)).some(each => each.type === 'lateral' || isSealed(each));
}

const WITHOUT_WHERE = new Set(['nop', 'load', 'clear', 'create', 'drop', 'add', 'move', 'copy']);

function hasWhereClause(request: Operation): boolean {
  if (request.type === 'compositeupdate') {
    return request.updates.some(hasWhereClause);
  }
  return request.type === 'deleteinsert' ? request.where !== undefined : !WITHOUT_WHERE.has(request.type);
}

/** Whether the plugin evaluates a WHERE clause of a request: one that has LATERAL, or with `takesAll` any. */
export function isTaken(request: OpenOperation, takesAll: boolean): boolean {
  return (takesAll && hasWhereClause(asOperation(request))) || hasLateralOrSealed(request);
}
