// Reads the host's bindings streams as solutions of a leaf, and indexes such solutions.
import { rowKey } from '@comunica-lateral/evaluator-lateral/lib/rows/equality';
import { EMPTY, type PausableIterable, Pause, wait } from '@comunica-lateral/evaluator-lateral/lib/rows/pausable';
import { Provenance, RowTerm } from '@comunica-lateral/evaluator-lateral/lib/rows/row-term';
import { readStream } from '@comunica-lateral/evaluator-lateral/lib/rows/streams';
import type { HostResult, ResultSize } from './host';

/** A solution of a leaf. `rowTerms` follows the order of the leaf's variables. */
export interface LeafSolution {
  rowTerms: (RowTerm | undefined)[];
  provenance: Provenance | undefined;
}

/**
 * Reads the variables `names` from a result of the host. `open` is only called at the first read, because a generator that is closed before
 * then does not run its `finally`, and would leave the stream open.
 */
export function* readHostResult(
  open: () => Promise<HostResult>,
  names: string[],
  onOpen?: (result: HostResult) => void,
): PausableIterable<LeafSolution> {
  const opening = open();
  try {
    const result = yield* wait(opening);
    onOpen?.(result);
    for (const bindings of readStream(result.stream)) {
      if (bindings instanceof Pause) {
        yield bindings;
        continue;
      }
      const terms = names.map(name => bindings.get(name));
      // With `unionDefaultGraph`, Comunica also binds a graph variable to the default graph, which is not a named graph.
      if (!terms.some(term => term?.termType === 'DefaultGraph')) {
        yield { rowTerms: terms.map(term => term && new RowTerm(term)), provenance: 'type' in bindings ? Provenance.of(bindings) : undefined };
      }
    }
  } finally {
    opening.then(discard, () => undefined);
  }
}

/** The estimated size of a result. It also rejects if the stream fails, since a source may report its failure only there. */
export function sizeOf({ stream, size }: HostResult, limit?: number): Promise<ResultSize> {
  return new Promise((resolve, reject) => {
    stream.on('error', reject);
    size(limit).then(resolve, reject);
  });
}

/** Closes a result's stream, and ignores any error that it still emits. */
export function discard({ stream }: HostResult): void {
  stream.on('error', () => undefined);
  stream.destroy?.();
}

/** A hash index of solutions, by their terms in some positions. */
export class SolutionIndex {
  private readonly buckets = new Map<string, LeafSolution[]>();
  /** The solutions that leave one of the positions unbound. They may be compatible with any key. */
  private readonly partlyUnbound: LeafSolution[] = [];

  public constructor(solutions: LeafSolution[], private readonly positions: number[]) {
    for (const solution of solutions) {
      if (positions.every(position => solution.rowTerms[position])) {
        const key = rowKey(solution.rowTerms, positions);
        (this.buckets.get(key) ?? this.buckets.set(key, []).get(key)!).push(solution);
      } else {
        this.partlyUnbound.push(solution);
      }
    }
  }

  public find(keys: LeafSolution['rowTerms']): readonly LeafSolution[] {
    const found = this.buckets.get(rowKey(keys, this.positions)) ?? EMPTY;
    return this.partlyUnbound.length > 0 ? [...found, ...this.partlyUnbound] : found;
  }
}
