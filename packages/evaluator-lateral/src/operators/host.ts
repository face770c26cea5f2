import type { PlanOf } from '../planner/plan';
import type { Step } from '../rows/chain';
import { Cursor } from '../rows/cursor';
import type { Clock, Flow } from '../rows/flow';
import { assign, attribute, type Row } from '../rows/row';
import type { Answer } from '../sources/host/host';
import { HostLeaf } from '../sources/host/leaf';
import type { LeafSolution } from '../sources/host/solutions';
import { drive } from './driver';
import type { Site } from './run';

class Joined extends Cursor<LeafSolution, Row> {
  public constructor(solutions: Flow<LeafSolution>, clock: Clock, private readonly row: Row, private readonly slots: number[]) {
    super(solutions, clock);
  }

  protected map({ atoms, provenance }: LeafSolution): Row | undefined {
    const result = this.row.slice();
    attribute(result, provenance);
    return atoms.every((atom, position) => !atom || assign(result, this.slots[position], atom)) ? result : undefined;
  }
}

function describeCounts({ counts: { lookups, batches, hashed } }: HostLeaf): string {
  return [
    lookups > 0 && `${lookups} looked up`,
    batches > 0 && `${batches} ${batches > 1 ? 'batches' : 'batch'}`,
    hashed !== undefined && `read once, and ${hashed} rows hashed`,
  ].filter(Boolean).join(', ');
}

export function buildHost({ operation, route, repeated, shared, drives }: PlanOf<'host'>, site: Site): Step {
  const { run: { slots, clock }, catalog: { dataset, hosting }, line } = site;
  const host = hosting.on(route.sources.flatMap(position => dataset.sources[position].members));
  const leaf = new HostLeaf(host, operation, { shared, isRewritten: route.isClaimed });
  const targets = slots.ofAll(leaf.variables);
  if (line) {
    line.note = (): string => describeCounts(leaf);
  }
  return (row) => {
    const keys = targets.map(slot => row[slot]);
    if (repeated) {
      return new Joined(leaf.lookup(keys), clock, row, targets);
    }
    let answer: Answer | undefined;
    const rows = new Joined(leaf.stream(keys, opened => answer = opened), clock, row, targets);
    return drives ? drive(rows, async () => (await answer?.size())?.rows ?? 0, site) : rows;
  };
}
