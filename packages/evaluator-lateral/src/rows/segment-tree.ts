// A segment tree for range-minimum queries.

/** Compares the items at two positions: negative if the first is better. It must break all ties. */
type Compare = (a: number, b: number) => number;

/** Finds the best item in any range of a list, in logarithmic time. */
export class SegmentTree {
  /** Each node holds a position. The second half of the array are the leaves, and node `n` has the better of nodes `2n` and `2n + 1`. */
  private readonly tree: Int32Array;

  public constructor(private readonly length: number, private readonly compare: Compare) {
    const tree = this.tree = new Int32Array(2 * length);
    for (let node = 2 * length - 1; node > 0; node--) {
      tree[node] = node >= length ? node - length : this.better(tree[2 * node], tree[2 * node + 1]);
    }
  }

  /** The position of the best item from `start` up to, but not including, `end`. The range must not be empty. */
  public find(start: number, end: number): number {
    let best = start;
    for (let low = start + this.length, high = end + this.length; low < high; low >>= 1, high >>= 1) {
      best = low & 1 ? this.better(best, this.tree[low++]) : best;
      best = high & 1 ? this.better(best, this.tree[--high]) : best;
    }
    return best;
  }

  private better(a: number, b: number): number {
    return a === b || this.compare(a, b) < 0 ? a : b;
  }
}
