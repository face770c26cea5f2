// Tells which partition a left row belongs to.
import { flattenPlan } from '../../planner/plan/map-plans';
import type { PlanOf } from '../../planner/plan/nodes';
import type { CacheKey } from '../../rows/bounded-cache';
import { ACTIVE_GRAPH, type Row, type Slots } from '../../rows/row';
import { RowMap } from '../../rows/row-map';
import type { BuildContext } from '../context';
import { buildCorrelationKey } from '../join/correlation-key';
import { buildEqualTerms } from '../join/equality-lookup';

/** A map from the partition of a left row. */
export interface PartitionMap<T> {
  get: (row: Row) => T | undefined;
  set: (row: Row, value: T) => void;
}

/**
 * The parts of a left row that the input of a range join sees: the plan's key, and the active graph.
 *
 * With `FILTER(?owner = ?user)` the input also has an equality lookup, which it uses if `?user` is an IRI, say, and skips for a number.
 * A lookup changes the order of the solutions. So where it can be used, `?user` is part of the key too, and the index then has the
 * order that the plain loop has.
 */
export class PartitionKey {
  private readonly slots: Slots;
  private readonly keySlots: number[];
  /** The slots of the key, followed by those that the lookups read. */
  private readonly allSlots: number[];
  private readonly lookups: { slots: number[]; listTerms: (row: Row) => unknown }[];
  private readonly correlationKeyOf: (row: Row) => CacheKey;

  public constructor({ input, key, output }: PlanOf<'range-join'>, context: BuildContext) {
    const { slots } = context.execution;
    const isOuter = (name: string): boolean => !key.includes(name) && !output.includes(name);
    const lookups = flattenPlan(input).filter(plan => plan.type === 'equality-lookup').filter(({ reads }) => reads.some(isOuter));
    const variables = [...new Set([...key, ...lookups.flatMap(({ reads }) => reads.filter(isOuter))])];
    this.slots = slots;
    this.keySlots = [ACTIVE_GRAPH, ...slots.ofAll(key)];
    this.allSlots = slots.ofAll(variables);
    this.lookups = lookups.map(lookup => ({ slots: slots.ofAll(lookup.reads), listTerms: buildEqualTerms(lookup, context) }));
    this.correlationKeyOf = buildCorrelationKey({ variables, hasMinus: false }, slots);
  }

  /** The row to inject into the input, for all solutions of a left row's partition. */
  public injectedFor(row: Row): Row {
    const injected = this.slots.only(row, this.keySlots);
    for (const { slots, listTerms } of this.lookups) {
      if (listTerms(row)) {
        slots.forEach(slot => injected[slot] = row[slot]);
      }
    }
    return injected;
  }

  public cacheKeyOf(row: Row): CacheKey {
    return this.correlationKeyOf(this.keyRowOf(row));
  }

  public newMap<T>(): PartitionMap<T> {
    // Most queries have no GRAPH clause, and their rows need not be hashed by the active graph.
    const [inDefaultGraph, inNamedGraphs] = [this.allSlots, [ACTIVE_GRAPH, ...this.allSlots]].map(slots => new RowMap<T>(slots));
    return {
      get: row => (row[ACTIVE_GRAPH] ? inNamedGraphs : inDefaultGraph).get(this.keyRowOf(row)),
      set: (row, value) => (row[ACTIVE_GRAPH] ? inNamedGraphs : inDefaultGraph).set(this.keyRowOf(row), value),
    };
  }

  private keyRowOf(row: Row): Row {
    return this.lookups.length > 0 ? this.injectedFor(row) : row;
  }
}
