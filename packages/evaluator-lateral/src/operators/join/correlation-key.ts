import { isAnonymous } from '@comunica-lateral/algebra-lateral/internal';
import type { CorrelationKey } from '../../planner/plan/nodes';
import { rowKey } from '../../rows/equality';
import { ACTIVE_GRAPH, type Row, type Slots } from '../../rows/row';

/** Whether a row has any variable, which the two sides of a MINUS then have in common (rule 3). */
export function injectsAnything(slots: Slots): (row: Row) => boolean {
  let named: number[] | undefined;
  return row => (named ??= slots.ofAll(slots.names.filter(name => !isAnonymous(name)))).some(slot => row[slot] !== undefined);
}

/** Gives equal keys for rows that a pattern cannot tell apart. */
export function buildCorrelationKey({ variables, hasMinus }: CorrelationKey, slots: Slots): (row: Row) => string {
  const plain = slots.ofAll(variables);
  const withGraph = [ACTIVE_GRAPH, ...plain];
  const values = (row: Row): string => row[ACTIVE_GRAPH] ? `#${rowKey(row, withGraph)}` : rowKey(row, plain);
  const isInjected = injectsAnything(slots);
  return hasMinus ? row => `${isInjected(row)} ${values(row)}` : values;
}
