// What the planner knows about the sources, the settings and the engine's functions.
import type { Aggregate, Expression } from '@comunica-lateral/algebra-lateral/internal';
import type { Catalog } from '../sources/catalog';
import type { Settings } from '../sources/settings';

/** All that the passes know beside the query. */
export interface PlanningContext {
  catalog: Catalog;
  /** True on the prepared path. False if the setting `lateralPath` asks for the general path, which has no caches or indexes. */
  prepared: boolean;
  /** Whether a call cannot be sent to an endpoint, because only this engine has the function or what it needs, such as the base IRI. */
  isLocalCall: (call: Expression) => boolean;
  /** Whether this engine lacks the function of a call. A server may have it. */
  isUnknownCall: (call: Expression) => boolean;
  /** The name of a variable in the query text. It differs for a variable that a sub-select hides, which has been renamed. */
  nameOf: (name: string) => string;
  /** The query has no LATERAL, so its author may have written it for the server that it is asked of. */
  isStandardSparql: boolean;
  /** A custom actor orders terms, so no endpoint or index can do the sorting. */
  hasCustomOrder: boolean;
  /** Whether Comunica's FILTER passes the same rows for this condition as ours, so that a host leaf may take the condition along. */
  isFilteredAlikeByComunica: (expression: Expression) => boolean;
  /** Whether an expression depends only on its variables, and is computed synchronously and without a custom actor. */
  isPureAndSync: (expression: Expression) => boolean;
  /** Whether the evaluator computes an aggregate itself, and does not leave it to Comunica. */
  implementsAggregate: (aggregate: Aggregate) => boolean;
  /** `=`, `<` and the like compare as the SPARQL specification says, so an index can answer them. */
  comparesByValue: boolean;
  /** Whether the evaluator computes a function itself, by the SPARQL specification. The name is in lower case. */
  implementsFunction: (name: string) => boolean;
  /** The setting `lateralCopy`. Without it, nothing is copied. */
  copying?: Settings['lateralCopy'];
  /** A LIMIT may end the query before all its left rows have been read. */
  hasOuterLimit?: boolean;
  /** About how many rows of the whole plan will be read, if that is known: 1 for an ASK query. */
  wanted?: number;
}
