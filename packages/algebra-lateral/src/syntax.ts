// What the parsers for both Comunica versions share: SEP-0006's syntax rules, the last steps of translation, and prefixes.
import type * as RDF from '@rdfjs/types';
import type { Operation } from './algebra';
import { DF } from './build';
import { expandLoops } from './loop-service';
import { ANONYMOUS, visitScopes } from './scope';
import { childrenOf, mapChildren, mapMatchedTerms, matchedTermsOf } from './traverse';

/** Where a query text assigns a variable. */
export interface Assignment {
  clause: 'BIND' | 'AS' | 'VALUES';
  /** The offset of the variable in the text. */
  offset: number;
}

/** An offset in a text as `line 2, column 7`, both counted from 1. */
export function describePosition(text: string, offset: number): string {
  const lines = text.slice(0, offset).split(/\r\n?|\n/u);
  return `line ${lines.length}, column ${lines[lines.length - 1].length + 1}`;
}

/** A PREFIX or BASE declaration, or else a string, an IRI or a comment, in which there is none. */
const DECLARATION = new RegExp([
  String.raw`(?<![\w?$:-])(?:PREFIX\s*(?<name>[^\s:<#]{0,100}):|BASE)\s*<(?<iri>[^\s<>]*)>`,
  String.raw`"""[^]*?(?:"""|$)|'{3}[^]*?(?:'{3}|$)|"(?:[^"\\\n]+|\\.)*"?|'(?:[^'\\\n]+|\\.)*'?|<[^\s<>]*>|#[^\r\n]*`,
].join('|'), 'giu');

/** The prefixes that a text declares, resolved against its BASE. The text need not parse, as one in an editor may not. */
export function prefixesOf(text: string): Record<string, string> {
  const prefixes = new Map<string, string>();
  let base: string | undefined;
  // What follows the last declaration may be long, and need not be read.
  const last = [...text.matchAll(/PREFIX[^<]{0,200}<[^\s<>]*>/giu)].at(-1);
  for (const { groups: { name, iri } = {} } of text.slice(0, last ? last.index + last[0].length : 0).matchAll(DECLARATION)) {
    const resolved = iri !== undefined && !URL.canParse(iri) && URL.canParse(iri, base) ? new URL(iri, base).href : iri;
    if (name === undefined) {
      base = resolved ?? base;
    } else {
      prefixes.set(name, resolved);
    }
  }
  return Object.fromEntries(prefixes);
}

/** The part of a prefixed name after the colon, if it needs no escapes. */
const LOCAL_NAME = /^(?![.-])[\w.\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u02FF\u0370-\u037D\u037F-\u1FFF\u3001-\uD7FF-]*(?<!\.)$/u;

/** An IRI as a prefixed name, with the longest namespace that fits, or in angle brackets if none does. */
export function shortName(iri: string, prefixes: Record<string, string>): string {
  let best: string | undefined;
  for (const name in prefixes) {
    const { length } = prefixes[name];
    if (length > (best === undefined ? 0 : prefixes[best].length) && iri.startsWith(prefixes[name]) && LOCAL_NAME.test(iri.slice(length))) {
      best = name;
    }
  }
  return best === undefined ? `<${iri}>` : `${best}:${iri.slice(prefixes[best].length)}`;
}

type LocateAssignment = (variable: RDF.Variable) => Assignment | undefined;

/** The variables that this one operation assigns with BIND, `AS` or VALUES. LET is left out, since it may name a bound variable. */
function assignedBy(operation: Operation): RDF.Variable[] {
  if (operation.type === 'values') {
    return operation.variables;
  }
  return operation.type === 'extend' && !operation.let ? [operation.variable] : [];
}

/** Throws if a right side assigns a variable of its left side, or if a BIND or `AS` assigns one that is already in scope. */
function checkAssignments(root: Operation, text: string, locate: LocateAssignment): void {
  function refuse(variable: RDF.Variable, where: string): never {
    const assignment = locate(variable);
    const clause = assignment ? `${assignment.clause} at ${describePosition(text, assignment.offset)}` : 'A clause';
    const advice = assignment?.clause === 'AS' ?
      'Use another name.' :
      `Use another name, compare it in a FILTER, or keep the rows that agree with LET (?${variable.value} := …).`;
    throw new SyntaxError(`${clause} assigns ?${variable.value}, which is ${where}. ${advice}`);
  }
  visitScopes(root, (operation, isInjected) => {
    const variable = assignedBy(operation).find(({ value }) => isInjected(value));
    if (variable) {
      refuse(variable, 'in scope on the left of LATERAL');
    }
  }, variable => refuse(variable, 'in scope before it'));
}

/** Throws if one blank node label is used on both sides of a LATERAL. */
function checkBlankNodeLabels(root: Operation): void {
  // Operations are numbered in the order of the walk, so a left side is a range of numbers. `lastUse` maps a label to such a number.
  const lastUse = new Map<string, number>();
  let counter = 0;
  function walk(operation: Operation, onLeft: (use: number) => boolean): void {
    const start = ++counter;
    for (const { termType, value } of matchedTermsOf(operation)) {
      if (termType === 'BlankNode') {
        if (onLeft(lastUse.get(value) ?? 0)) {
          throw new SyntaxError(`The blank node label _:${value.replace(/^e_/u, '')} is used on both sides of ` +
            'LATERAL. Use a variable.');
        }
        lastUse.set(value, start);
      }
    }
    const children = childrenOf(operation);
    for (let position = 0; position < children.length; position++) {
      const end = counter;
      const isRightSide = operation.type === 'lateral' && position === 1;
      walk(children[position], isRightSide ? use => (use > start && use <= end) || onLeft(use) : onLeft);
    }
  }
  walk(root, () => false);
}

/** Moves the patterns of the default graph into `graph`, as an update's WITH does. Unlike GRAPH, this does not need the graph to exist. */
export function withDefaultGraph(operation: Operation, graph: RDF.Term): Operation {
  return operation.type === 'graph' || operation.type === 'service' ?
    operation :
    mapChildren(
      mapMatchedTerms(operation, term => term.termType === 'DefaultGraph' ? graph : term),
      child => withDefaultGraph(child, graph),
    );
}

/** Turns the blank nodes of patterns into anonymous variables. A blank node that Comunica has read from a source stays a constant. */
export function anonymize(operation: Operation): Operation {
  const anonymized = mapMatchedTerms(operation, term =>
    term.termType === 'BlankNode' && !('skolemized' in term) ? DF.variable(ANONYMOUS + term.value) : term);
  return mapChildren(anonymized, anonymize);
}

/**
 * Throws a `SyntaxError` for what SEP-0006 forbids in a query or in one update, and returns the operation with its loops expanded.
 * A `SERVICE <loop:>` becomes a lateral node only after the checks, since these rules do not apply to it.
 */
export function checkScopesAndExpandLoops(operation: Operation, text: string, locate: LocateAssignment): Operation {
  checkAssignments(operation, text, locate);
  checkBlankNodeLabels(operation);
  return expandLoops(operation);
}
