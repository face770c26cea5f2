// The operator for a leaf that Comunica answers.
import { build, flatten, type From, type Operation, withDefaultGraph } from '@comunica-lateral/algebra-lateral/internal';
import type { BuildContext } from '@comunica-lateral/evaluator-lateral/lib/operators/context';
import { reportProgress } from '@comunica-lateral/evaluator-lateral/lib/operators/scan/report-progress';
import type { PlanOf } from '@comunica-lateral/evaluator-lateral/lib/planner/plan/nodes';
import { Cursor } from '@comunica-lateral/evaluator-lateral/lib/rows/cursor';
import type { PausableIterable } from '@comunica-lateral/evaluator-lateral/lib/rows/pausable';
import type { Operator } from '@comunica-lateral/evaluator-lateral/lib/rows/pipeline';
import { ACTIVE_GRAPH_NAME, addProvenance, bindSlot, type Row } from '@comunica-lateral/evaluator-lateral/lib/rows/row';
import type { TimeSlice } from '@comunica-lateral/evaluator-lateral/lib/rows/time-slice';
import type { Host, HostResult } from './host';
import { HostLeaf } from './leaf';
import type { LeafSolution } from './solutions';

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

function namesGraph(operation: Operation): boolean {
  return operation.type === 'bgp' ?
    operation.patterns.some(namesGraph) :
    'graph' in operation && operation.graph.termType !== 'DefaultGraph';
}

/**
 * Writes into a host leaf which graph it matches: the active graph, or the one graph of FROM. If a single graph will not do,
 * the leaf is wrapped in the FROM clause. That only happens to a leaf that a custom actor handles.
 */
export function withGraphs(leaf: Operation, inGraph: boolean, from: From | undefined): Operation {
  if (from && (flatten(leaf).some(namesGraph) || (!inGraph && from.default.length !== 1))) {
    return { ...from, input: withGraphs(leaf, inGraph, undefined) };
  }
  const graph = inGraph ? build.DF.variable(ACTIVE_GRAPH_NAME) : from?.default[0];
  return graph ? withDefaultGraph(leaf, graph) : leaf;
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
export function buildHostLeaf(plan: PlanOf<'pushdown'>, context: BuildContext, host: Host): Operator {
  const { operation, flags: { hasCustomActor }, key, scope: { repeated, inGraph }, isOuterScan } = plan;
  const { execution: { slots, timeSlice }, catalog, explainNode } = context;
  const leaf = new HostLeaf(host, withGraphs(operation, inGraph, catalog.dataset.from), { shared: key !== undefined, hasCustomActor });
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
