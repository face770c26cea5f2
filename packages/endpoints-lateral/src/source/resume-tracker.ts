// Skips the rows that were already emitted when a result has to be read again from its start.

/** The most distinct rows that are remembered, so that a long stream still runs in bounded memory. */
const MAX_TRACKED_ROWS = 200_000;
/** Most results are read only once, so this many rows are kept as they are before any key is made. Keys take less memory. */
const MAX_UNKEYED_ROWS = 20_000;

/**
 * Lets a second reading of a result continue where the first one stopped, even if its rows come in another order. Duplicates are counted:
 * if the first reading emitted a row twice, the second skips that row twice.
 */
export class ResumeTracker<T> {
  /** The first rows that have been emitted. It is `undefined` once they are in `emitted`. */
  private unkeyed: T[] | undefined = [];
  /** How often each row has been emitted, by its key. */
  private readonly emitted = new Map<string, number>();
  /** How often the current reading still has to skip each row. */
  private toSkip = new Map<string, number>();
  /** False once a row was emitted without being remembered. */
  private isComplete = true;

  public constructor(private readonly keyOf: (row: T) => string) {}

  /** Whether the current reading has seen all rows that the earlier ones emitted. */
  public get hasCaughtUp(): boolean {
    return this.toSkip.size === 0;
  }

  /** Starts another reading. Returns false if too many rows have been emitted to skip them all. */
  public restart(): boolean {
    this.makeKeys();
    this.toSkip = new Map(this.emitted);
    return this.isComplete;
  }

  /** Records a row of the current reading. Returns true if the caller should emit it, and false if an earlier reading did. */
  public isNew(row: T): boolean {
    if (this.unkeyed && this.unkeyed.length < MAX_UNKEYED_ROWS) {
      this.unkeyed.push(row);
      return true;
    }
    this.makeKeys();
    const key = this.keyOf(row);
    const toSkip = this.toSkip.get(key);
    if (toSkip === 1) {
      this.toSkip.delete(key);
    } else if (toSkip) {
      this.toSkip.set(key, toSkip - 1);
    } else if (this.emitted.size < MAX_TRACKED_ROWS) {
      this.emitted.set(key, (this.emitted.get(key) ?? 0) + 1);
    } else {
      this.isComplete = false;
    }
    return !toSkip;
  }

  private makeKeys(): void {
    const { unkeyed } = this;
    this.unkeyed = undefined;
    unkeyed?.forEach(row => this.isNew(row));
  }
}
