import type { Aggregate, Expression } from '@comunica-lateral/algebra-lateral/internal';
import type { Catalog } from '../sources/catalog';

/** All that the passes know beside the query. */
export interface PlanningContext {
  catalog: Catalog;
  /** False if `lateralPath` turns the fast paths off. */
  prepared: boolean;
  /** Whether only this engine has a function, or what it needs, so that no endpoint can be sent it. */
  isLocalCall: (call: Expression) => boolean;
  /** Whether this engine lacks a function, which a server may have. */
  isUnknownCall: (call: Expression) => boolean;
  /** The name that the user gave a variable. */
  nameOf: (name: string) => string;
  /** A comparator of the user's orders terms, which no endpoint can do. */
  hasCustomOrder: boolean;
  /** Whether the host computes an expression as we do. */
  isEvaluatedAlikeByComunica: (expression: Expression) => boolean;
  /** Whether an expression is plain, and is computed at once and without an actor of the user's. */
  isPureAndSync: (expression: Expression) => boolean;
  /** Whether an aggregate is ours. */
  implementsAggregate: (aggregate: Aggregate) => boolean;
  /** The comparisons are those of the specification, so that an index can answer them. */
  comparesByValue: boolean;
  /** About how many rows of the whole will be read. */
  wanted?: number;
}
