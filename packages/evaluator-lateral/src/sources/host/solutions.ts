import { rowKey } from '../../rows/equality';
import { EMPTY, type PausableIterable, Pause, wait } from '../../rows/pausable';
import { Provenance, RowTerm } from '../../rows/row-term';
import { readStream } from '../../rows/streams';
import type { HostResult, ResultSize } from './host';

/** A solution of a leaf, with a term for each of its variables in turn. */
export interface LeafSolution {
  rowTerms: (RowTerm | undefined)[];
  provenance: Provenance | undefined;
}

/** The answer is asked for at the first read: a generator that is closed before then runs no clean-up. */
export function* readHostResult(open: () => Promise<HostResult>, names: string[], onOpen?: (answer: HostResult) => void): PausableIterable<LeafSolution> {
  const opening = open();
  try {
    const answer = yield* wait(opening);
    onOpen?.(answer);
    for (const bindings of readStream(answer.stream)) {
      if (bindings instanceof Pause) {
        yield bindings;
        continue;
      }
      const terms = names.map(name => bindings.get(name));
      // With `unionDefaultGraph`, the host takes the default graph for a named one.
      if (!terms.some(term => term?.termType === 'DefaultGraph')) {
        yield { rowTerms: terms.map(term => term && new RowTerm(term)), provenance: Provenance.of(bindings) };
      }
    }
  } finally {
    opening.then(discard, () => undefined);
  }
}

/** A source that fails may say so on its stream alone. */
export function sizeOf({ stream, size }: HostResult): Promise<ResultSize> {
  return new Promise((resolve, reject) => {
    stream.on('error', reject);
    size().then(resolve, reject);
  });
}

export function discard({ stream }: HostResult): void {
  stream.on('error', () => undefined);
  stream.destroy?.();
}

/** Solutions by the terms in some positions. */
export class SolutionIndex {
  private readonly buckets = new Map<string, LeafSolution[]>();
  /** Those that leave one of the positions unbound, and so may fit any key. */
  private readonly loose: LeafSolution[] = [];

  public constructor(solutions: LeafSolution[], private readonly positions: number[]) {
    for (const solution of solutions) {
      if (positions.every(position => solution.rowTerms[position])) {
        const key = rowKey(solution.rowTerms, positions);
        (this.buckets.get(key) ?? this.buckets.set(key, []).get(key)!).push(solution);
      } else {
        this.loose.push(solution);
      }
    }
  }

  public find(keys: LeafSolution['rowTerms']): readonly LeafSolution[] {
    const found = this.buckets.get(rowKey(keys, this.positions)) ?? EMPTY;
    return this.loose.length > 0 ? [...found, ...this.loose] : found;
  }
}
