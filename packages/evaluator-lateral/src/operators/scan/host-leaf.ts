// The operator for a leaf that Comunica answers.
import type { PlanOf } from '../../planner/plan/nodes';
import { Cursor } from '../../rows/cursor';
import type { PausableIterable } from '../../rows/pausable';
import type { Operator } from '../../rows/pipeline';
import { addProvenance, bindSlot, type Row } from '../../rows/row';
import type { TimeSlice } from '../../rows/time-slice';
import type { HostResult } from '../../sources/host/host';
import { HostLeaf } from '../../sources/host/leaf';
import type { LeafSolution } from '../../sources/host/solutions';
import type { BuildContext } from '../context';
import { reportProgress } from './report-progress';

/** Merges each of a leaf's solutions into the injected row, and drops those that are not compatible with it. */
class LeafJoinIterator extends Cursor<LeafSolution, Row> {
  public constructor(
    solutions: PausableIterable<LeafSolution>,
    timeSlice: TimeSlice,
    private readonly row: Row,
    private readonly slots: number[],
  ) {
    super(solutions, timeSlice);
  }

  protected map({ rowTerms, provenance }: LeafSolution): Row | undefined {
    const result = this.row.slice();
    addProvenance(result, provenance);
    return rowTerms.every((rowTerm, position) => !rowTerm || bindSlot(result, this.slots[position], rowTerm)) ? result : undefined;
  }
}

function describeCounts({ counts: { lookups, batches, hashed } }: HostLeaf): string {
  return [
    lookups > 0 && `${lookups} looked up`,
    batches > 0 && `${batches} ${batches > 1 ? 'batches' : 'batch'}`,
    hashed !== undefined && `read once, and ${hashed} rows hashed`,
  ].filter(Boolean).join(', ');
}

/**
 * Has Comunica evaluate a leaf with the injected row's terms. A leaf that is evaluated once is streamed. For one that is `repeated`,
 * `HostLeaf` chooses between a lookup for each row, batches, and reading the whole leaf into a hash table.
 */
export function buildHostLeaf({ operation, route, repeated, shared, isOuterScan }: PlanOf<'host'>, context: BuildContext): Operator {
  const { execution: { slots, timeSlice }, catalog: { dataset, hosts }, explainNode } = context;
  const host = hosts.hostFor(route.sources.flatMap(position => dataset.sources[position].members));
  const leaf = new HostLeaf(host, operation, { shared, hasCustomActor: route.hasCustomActor });
  const leafSlots = slots.ofAll(leaf.variables);
  if (explainNode) {
    explainNode.note = (): string => describeCounts(leaf);
  }
  return (row) => {
    const keys = leafSlots.map(slot => row[slot]);
    if (repeated) {
      return new LeafJoinIterator(leaf.lookup(keys), timeSlice, row, leafSlots);
    }
    let answer: HostResult | undefined;
    const rows = new LeafJoinIterator(leaf.stream(keys, opened => answer = opened), timeSlice, row, leafSlots);
    return isOuterScan ? reportProgress(rows, async () => (await answer?.size())?.rows ?? 0, context) : rows;
  };
}
