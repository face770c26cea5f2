// Limits the size to which a packed file may unpack, as a guard against decompression bombs.
import type { Chunks } from './chunks';

const MEGABYTE = 2 ** 20;
/** By default, a file may unpack to this many times its size. Real dumps of RDF unpack to some tens of times theirs. */
const MAX_GROWTH = 300;
/** The default limit is never lower than this, however small the file is. */
const MIN_LIMIT_BYTES = 256 * MEGABYTE;

/** Counts the packed and unpacked bytes of one file, and throws when the unpacked bytes pass the limit. */
export class UnpackLimit {
  /** The packed bytes so far, which the reader of the file keeps up to date. */
  public packedBytes = 0;
  private unpackedBytes = 0;

  /** @param megabytes The setting `lateralMaxUnpacked`, which replaces the default limit. */
  public constructor(private readonly megabytes: unknown) {
    if (megabytes !== undefined && !(typeof megabytes === 'number' && megabytes > 0)) {
      throw new Error(`lateralMaxUnpacked must be a number of megabytes, not ${String(megabytes)}.`);
    }
  }

  /** Throws if this many more unpacked bytes would pass the limit. */
  public check(bytes: number): void {
    const limit = typeof this.megabytes === 'number' ? this.megabytes * MEGABYTE :
      Math.max(MIN_LIMIT_BYTES, MAX_GROWTH * this.packedBytes);
    if (this.unpackedBytes + bytes > limit) {
      throw new Error(`It unpacks to more than ${Number((limit / MEGABYTE).toFixed(2))} MB. If that is right, raise lateralMaxUnpacked.`);
    }
  }

  /**
   * Passes on unpacked chunks, and counts them. While a file grows by more than `MAX_GROWTH` under the default limit, its chunks are held
   * back: parsing them would make it slow to reach the limit and fail.
   */
  public async* watch(chunks: Chunks): Chunks {
    const held: Uint8Array[] = [];
    for await (const chunk of chunks) {
      this.check(chunk.length);
      this.unpackedBytes += chunk.length;
      held.push(chunk);
      if (this.megabytes !== undefined || this.unpackedBytes <= MAX_GROWTH * this.packedBytes) {
        yield* held.splice(0);
      }
    }
    yield* held;
  }
}
