// Handles operations of a type that another plugin has added. All that we can tell of such an operation is where its variables are.
import type * as RDF from '@rdfjs/types';
import type { OpenOperation, Operation } from './algebra';
import { DF } from './build';

const KNOWN_TYPES: ReadonlySet<string> = new Set<Operation['type']>([
  'lateral', 'pattern', 'path', 'bgp', 'join', 'union', 'leftjoin', 'minus', 'filter', 'extend', 'graph', 'service', 'values',
  'project', 'distinct', 'reduced', 'slice', 'orderby', 'group', 'from', 'ask', 'construct', 'describe', 'deleteinsert',
  'compositeupdate', 'nop', 'load', 'clear', 'create', 'drop', 'add', 'move', 'copy', 'tablecall',
]);

/** Whether the type of an operation is outside the union {@link Operation}. */
export function isUnknown({ type }: OpenOperation): boolean {
  return !KNOWN_TYPES.has(type);
}

/**
 * Casts an operation of Comunica or Traqula to our type. The known types have the same shape in both algebras.
 * The result may still be of an unknown type, so a function that meets every node tests it with {@link isUnknown}.
 */
export function asOperation(operation: OpenOperation): Operation {
  return operation as Operation;
}

type Rename = (variable: RDF.Variable) => RDF.Variable;

function renameInMembers(node: object, rename: Rename, skipped: string[]): object {
  return Object.fromEntries(Object.entries(node).map(([key, part]) => [key, skipped.includes(key) ? part : renameInValue(part, rename)]));
}

/** Whether an object is no instance of a class. It does not compare with `Object.prototype`, which differs between realms. */
function isPlainObject(value: object): boolean {
  return Object.getPrototypeOf(Object.getPrototypeOf(value) ?? {}) === null;
}

/** Copies a value of any shape with its variables renamed. It enters arrays, quads and plain objects, and keeps all else as it is. */
function renameInValue(part: unknown, rename: Rename): unknown {
  if (typeof part !== 'object' || part === null) {
    return part;
  }
  if (Array.isArray(part)) {
    return part.map(each => renameInValue(each, rename));
  }
  const term = part as RDF.Term;
  if (term.termType === 'Quad') {
    return Object.assign(DF.quad(term.subject, term.predicate, term.object, term.graph), renameInMembers(term, rename, ['metadata']));
  }
  if (term.termType === 'Variable') {
    return rename(term);
  }
  return !term.termType && isPlainObject(part) ? renameInMembers(part, rename, ['metadata']) : part;
}

/** Maps the variables in all members of an unknown operation, except in its operands and its metadata. */
export function mapUnknownVariables(operation: Operation, rename: Rename): Operation {
  return renameInMembers(operation, rename, ['input', 'metadata']) as Operation;
}

/** The variables that {@link mapUnknownVariables} reaches. */
export function unknownVariables(operation: Operation): RDF.Variable[] {
  const found: RDF.Variable[] = [];
  mapUnknownVariables(operation, (variable) => {
    found.push(variable);
    return variable;
  });
  return found;
}
