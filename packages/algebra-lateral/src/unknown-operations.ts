import type * as RDF from '@rdfjs/types';
import type { OpenOperation, Operation } from './algebra';
import { DF } from './build';

// Another plugin may add operations of its own. All that we can tell of one is where its variables are.

const KNOWN: ReadonlySet<string> = new Set<Operation['type']>([
  'lateral', 'pattern', 'path', 'bgp', 'join', 'union', 'leftjoin', 'minus', 'filter', 'extend', 'graph', 'service', 'values',
  'project', 'distinct', 'reduced', 'slice', 'orderby', 'group', 'from', 'ask', 'construct', 'describe', 'deleteinsert',
  'compositeupdate', 'nop', 'load', 'clear', 'create', 'drop', 'add', 'move', 'copy',
]);

export function isUnknown({ type }: OpenOperation): boolean {
  return !KNOWN.has(type);
}

/**
 * Takes an operation of Comunica's or Traqula's as one of ours. The known types have the same shape in both algebras.
 * The result may still be of an unknown type, so a function that meets every node tests it with {@link isUnknown}.
 */
export function asOperation(operation: OpenOperation): Operation {
  return operation as Operation;
}

type Rename = (variable: RDF.Variable) => RDF.Variable;

function mapMembers(node: object, rename: Rename, skipped: string[]): object {
  return Object.fromEntries(Object.entries(node).map(([key, part]) => [key, skipped.includes(key) ? part : mapPart(part, rename)]));
}

function mapPart(part: unknown, rename: Rename): unknown {
  if (typeof part !== 'object' || part === null) {
    return part;
  }
  if (Array.isArray(part)) {
    return part.map(each => mapPart(each, rename));
  }
  const term = part as RDF.Term;
  if (term.termType === 'Quad') {
    return Object.assign(DF.quad(term.subject, term.predicate, term.object, term.graph), mapMembers(term, rename, ['metadata']));
  }
  if (term.termType === 'Variable') {
    return rename(term);
  }
  return !term.termType && Object.getPrototypeOf(Object.getPrototypeOf(part) ?? {}) === null ? mapMembers(part, rename, ['metadata']) : part;
}

/** Maps the variables in all members of an unknown operation, but for its operands. */
export function mapUnknownVariables(operation: Operation, rename: Rename): Operation {
  return mapMembers(operation, rename, ['input', 'metadata']) as Operation;
}

export function unknownVariables(operation: Operation): RDF.Variable[] {
  const found: RDF.Variable[] = [];
  mapUnknownVariables(operation, variable => found[found.push(variable) - 1]);
  return found;
}
