// Computes the key under which left rows can share one evaluation of a right side.
import { isAnonymous } from '@comunica-lateral/algebra-lateral/internal';
import type { CorrelationKey } from '../../planner/plan/nodes';
import { rowKey } from '../../rows/equality';
import { ACTIVE_GRAPH, type Row, type Slots } from '../../rows/row';

/**
 * Tests whether a row binds any named variable. If such a row is injected, the two sides of a MINUS have that variable in common,
 * even if neither mentions it (rule 3 in docs/semantics.md).
 */
export function injectsAnything(slots: Slots): (row: Row) => boolean {
  let namedSlots: number[] | undefined;
  return row => (namedSlots ??= slots.ofAll(slots.names.filter(name => !isAnonymous(name)))).some(slot => row[slot] !== undefined);
}

/**
 * Gives the same key to rows that a pattern cannot tell apart. The key is made of the terms of the correlated variables, the active
 * graph, and, if the pattern has a MINUS, whether the row binds anything.
 */
export function buildCorrelationKey({ variables, hasMinus }: CorrelationKey, slots: Slots): (row: Row) => string {
  const variableSlots = slots.ofAll(variables);
  const withGraph = [ACTIVE_GRAPH, ...variableSlots];
  const termsKey = (row: Row): string => row[ACTIVE_GRAPH] ? `#${rowKey(row, withGraph)}` : rowKey(row, variableSlots);
  const isInjected = injectsAnything(slots);
  return hasMinus ? row => `${isInjected(row)} ${termsKey(row)}` : termsKey;
}
