import type * as RDF from '@rdfjs/types';
import type { Operation } from './algebra';
import { DF } from './build';
import { expandLoops } from './loop-service';
import { ANONYMOUS, visitScopes } from './scope';
import { childrenOf, mapChildren, mapMatchedTerms, matchedTermsOf } from './traverse';

/** Where a query text assigns a variable. */
export interface Assignment {
  clause: 'BIND' | 'AS' | 'VALUES';
  /** Of the variable, in the text. */
  offset: number;
}

export function describePosition(text: string, offset: number): string {
  const lines = text.slice(0, offset).split(/\r\n?|\n/u);
  return `line ${lines.length}, column ${lines[lines.length - 1].length + 1}`;
}

/** The prefixes that a text declares. They only serve to shorten what is shown, so a rough reading will do. */
export function prefixesOf(text: string): Record<string, string> {
  const declarations = text.matchAll(/\bPREFIX\s+([^\s:<]{0,100}):\s*<([^\s<>]*)>/giu);
  return Object.fromEntries([...declarations].map(([, name, iri]) => [name, iri]));
}

/** An IRI as a prefixed name, by the longest namespace that fits. */
export function shortName(iri: string, prefixes: Record<string, string>): string {
  const fitting = Object.entries(prefixes)
    .filter(([, start]) => start && iri.startsWith(start) && /^(?:[\p{L}\p{N}_.-]*[\p{L}\p{N}_-])?$/u.test(iri.slice(start.length)));
  const [best] = fitting.sort(([, a], [, b]) => b.length - a.length);
  return best ? `${best[0]}:${iri.slice(best[1].length)}` : `<${iri}>`;
}

type Locate = (variable: RDF.Variable) => Assignment | undefined;

function checkAssignments(root: Operation, text: string, locate: Locate): void {
  function refuse(variable: RDF.Variable, where: string): never {
    const assignment = locate(variable);
    const clause = assignment ? `${assignment.clause} at ${describePosition(text, assignment.offset)}` : 'A clause';
    throw new SyntaxError(`${clause} assigns ?${variable.value}, which is ${where}. Use another name, ` +
      `compare it in a FILTER, or keep the rows that agree with LET (?${variable.value} := …).`);
  }
  visitScopes(root, (operation, injected) => {
    const assigned = operation.type === 'values' ? operation.variables :
      operation.type === 'extend' && !operation.let ? [operation.variable] : [];
    const variable = assigned.find(({ value }) => injected(value));
    if (variable) {
      refuse(variable, 'in scope on the left of LATERAL');
    }
  }, variable => refuse(variable, 'in scope before it'));
}

function checkBlankNodeLabels(root: Operation): void {
  // Patterns are numbered as they are met, so a left side is a range of numbers.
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

/** Applies an update's WITH. Unlike GRAPH, it does not need the graph to exist. */
export function inDefaultGraph(operation: Operation, graph: RDF.Term): Operation {
  return operation.type === 'graph' || operation.type === 'service' ?
    operation :
    mapChildren(
      mapMatchedTerms(operation, term => term.termType === 'DefaultGraph' ? graph : term),
      child => inDefaultGraph(child, graph),
    );
}

/** Turns the blank nodes of patterns into anonymous variables. One that Comunica has read from a source stays a term. */
export function anonymize(operation: Operation): Operation {
  return mapChildren(
    mapMatchedTerms(operation, term => term.termType === 'BlankNode' && !('skolemized' in term) ? DF.variable(ANONYMOUS + term.value) : term),
    anonymize,
  );
}

/** Rejects what SEP-0006 forbids in a query or one update, whichever parser made its algebra. A loop has no such rules. */
export function checkScopes(operation: Operation, text: string, locate: Locate): Operation {
  checkAssignments(operation, text, locate);
  checkBlankNodeLabels(operation);
  return expandLoops(operation);
}
