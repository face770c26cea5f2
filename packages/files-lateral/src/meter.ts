import type { Chunks } from './chunks';

const MEGABYTE = 2 ** 20;
/** Dumps of RDF unpack to some tens of times their size. A file may grow this many times, or else to this size. */
const [MOST_GROWTH, ALWAYS_ALLOWED] = [300, 256 * MEGABYTE];

/** Keeps a packed file within the limit on its unpacked size. */
export class Meter {
  public packed = 0;
  private unpacked = 0;

  /** @param megabytes The user's limit, in place of ours. */
  public constructor(private readonly megabytes: unknown) {
    if (megabytes !== undefined && !(typeof megabytes === 'number' && megabytes > 0)) {
      throw new Error(`lateralMaxUnpacked must be a number of megabytes, not ${String(megabytes)}.`);
    }
  }

  /** Throws if this many bytes more would be too many. */
  public check(bytes: number): void {
    const limit = typeof this.megabytes === 'number' ? this.megabytes * MEGABYTE :
      Math.max(ALWAYS_ALLOWED, MOST_GROWTH * this.packed);
    if (this.unpacked + bytes > limit) {
      throw new Error(`It unpacks to more than ${Number((limit / MEGABYTE).toFixed(2))} MB. If that is right, raise lateralMaxUnpacked.`);
    }
  }

  /** What grows too fast is held back from the parser, which would take long to get to the limit. */
  public async* watch(chunks: Chunks): Chunks {
    const held: Uint8Array[] = [];
    for await (const chunk of chunks) {
      this.check(chunk.length);
      this.unpacked += chunk.length;
      held.push(chunk);
      if (this.megabytes !== undefined || this.unpacked <= MOST_GROWTH * this.packed) {
        yield* held.splice(0);
      }
    }
    yield* held;
  }
}
