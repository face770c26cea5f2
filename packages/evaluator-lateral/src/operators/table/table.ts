// The interface of a table function.
import type { TableCall } from '@comunica-lateral/algebra-lateral/internal';
import type { PausableIterable } from '../../rows/pausable';
import type { Provenance, RowTerm } from '../../rows/row-term';
import type { LookupTerm } from '../../sources/quad-lookup';
import type { BuildContext } from '../context';

/** One result of a table function. */
export interface TableRow {
  /** The terms for the arguments, in their order. An argument that has none here is left as it is. */
  terms: (RowTerm | undefined)[];
  provenance?: Provenance;
}

/**
 * Prepares a call. The function that it gives gets the subject's terms and then the object's, with `undefined` for an unbound variable.
 * Unless it reads a list, it is only called if all of the object's are bound.
 */
export type TableFunctionBuilder =
  (call: TableCall, context: BuildContext) => (args: LookupTerm[], graph: RowTerm) => PausableIterable<TableRow>;
