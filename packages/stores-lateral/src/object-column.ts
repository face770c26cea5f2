// The objects of one predicate in an array that is indexed by subject, as a table has a column for each property of its records.
import { type EncodedQuads, NO_MATCH, UNDECIDED } from './encoded-store';

/** Finds the object of a subject in one step. */
export class ObjectColumn {
  private constructor(private readonly objects: Int32Array, private readonly firstSubject: number) {}

  /**
   * Reads the quads of one predicate, twice. Gives `undefined` if their subjects are so scattered that the array would be mostly empty.
   * @param maxSpread How many places the array may have for each quad.
   */
  public static of(scan: () => EncodedQuads, maxSpread: number): ObjectColumn | undefined {
    let [first, last, size] = [Number.POSITIVE_INFINITY, -1, 0];
    for (const quads = scan(); quads.advance(); size++) {
      first = Math.min(first, quads.subject);
      last = Math.max(last, quads.subject);
    }
    if (size === 0 || last - first >= maxSpread * size) {
      return undefined;
    }
    const objects = new Int32Array(last - first + 1).fill(NO_MATCH);
    for (const quads = scan(); quads.advance();) {
      objects[quads.subject - first] = objects[quads.subject - first] === NO_MATCH ? quads.object : UNDECIDED;
    }
    return new ObjectColumn(objects, first | 0);
  }

  /** The ID of a subject's only object. It is `NO_MATCH` if there is none, and `UNDECIDED` if there are several. */
  public onlyObject(subject: number): number {
    const at = subject - this.firstSubject;
    return at >= 0 && at < this.objects.length ? this.objects[at] : NO_MATCH;
  }
}
